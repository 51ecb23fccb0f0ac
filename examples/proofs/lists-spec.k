// Reversing a list of any length keeps its length and its sum.
// kprove lists-spec.k --definition lists.k

module LISTS-SPEC
  imports BOOL

  syntax Int ::= length(Items) [function, total]
  rule length(nil)   => 0
  rule length(_ : L) => 1 +Int length(L)

  syntax Int ::= sum(Items) [function, total]
  rule sum(nil)   => 0
  rule sum(X : L) => X +Int sum(L)

  // The proof takes L to be nil, and then to have a first item. In that case the claim itself covers the rest.
  claim [move]: <k> move(L, To) => done(?R) ...</k>
    ensures length(?R) ==Int length(L) +Int length(To) andBool sum(?R) ==Int sum(L) +Int sum(To)

  claim [reverse]: <k> reverse(L) => done(?R) </k>
    ensures length(?R) ==Int length(L) andBool sum(?R) ==Int sum(L)
endmodule
