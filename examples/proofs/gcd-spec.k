// Euclid's algorithm leaves the greatest common divisor in both variables.
// kprove gcd-spec.k --definition imp1

module GCD-SPEC
  imports BOOL

  syntax Id ::= "a" [token] | "b" [token]

  // What the program should compute, for positive numbers.
  syntax Int ::= gcd(Int, Int) [function]
  rule gcd(A, A) => A
  rule gcd(A, B) => gcd(A -Int B, B) requires A >Int B andBool B >Int 0
  rule gcd(A, B) => gcd(A, B -Int A) requires B >Int A andBool A >Int 0

  claim [gcd]:
    <k> while (!(a == b)) if (b < a) a = a - b; else b = b - a; => .K ...</k>
    <mem>... a |-> (A:Int => gcd(A, B))  b |-> (B:Int => gcd(A, B)) ...</mem>
    requires A >Int 0 andBool B >Int 0
endmodule
