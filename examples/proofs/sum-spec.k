// The loop adds up the numbers from 1 to N.
// kprove sum-spec.k --definition imp1

module SUM-SPEC
  syntax Id ::= "n" [token] | "s" [token]

  // From any round on, the loop adds what is left.
  claim [loop]:
    <k> while (0 < n) { s = s + n; n = n - 1; } => .K ...</k>
    <mem>... n |-> (N:Int => 0)  s |-> (S:Int => S +Int N *Int (N +Int 1) /Int 2) ...</mem>
    requires N >=Int 0

  claim [sum]:
    <k> int n = N; int s = 0; while (0 < n) { s = s + n; n = n - 1; } => .K </k>
    <mem> .Map => n |-> 0  s |-> N *Int (N +Int 1) /Int 2 </mem>
    requires N >=Int 0
endmodule
