// Division by repeated subtraction gives the quotient and the remainder.
// kprove division-spec.k --definition imp1

module DIVISION-SPEC
  imports BOOL

  syntax Id ::= "d" [token] | "q" [token] | "r" [token]

  // ?Q and ?R are the values at the end, of which the claim says only what `ensures` does.
  claim [loop]:
    <k> while (!(r < d)) { r = r - d; q = q + 1; } => .K ...</k>
    <mem>... d |-> D:Int  q |-> (Q:Int => ?Q:Int)  r |-> (R:Int => ?R:Int) ...</mem>
    requires R >=Int 0 andBool D >Int 0
    ensures ?Q *Int D +Int ?R ==Int Q *Int D +Int R andBool 0 <=Int ?R andBool ?R <Int D

  claim [division]:
    <k> int r = N; int d = D; int q = 0; while (!(r < d)) { r = r - d; q = q + 1; } => .K </k>
    <mem> .Map => d |-> D  q |-> N /Int D  r |-> N %Int D </mem>
    requires N >=Int 0 andBool D >Int 0
endmodule
