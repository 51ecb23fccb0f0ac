// A machine that reverses a list, one item at a time.

module LISTS
  imports INT

  syntax Items ::= "nil" | Int ":" Items

  syntax Task ::= reverse(Items)
                | move(Items, Items)
                | done(Items)

  configuration <k> $PGM:Task </k>

  rule reverse(L)      => move(L, nil)
  rule move(X : L, To) => move(L, X : To)
  rule move(nil, To)   => done(To)
endmodule
