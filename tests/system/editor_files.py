"""A language in two files, for the tests of `krun lsp`. Most lines have text that is not ASCII before their K."""

SYNTAX = """module CALC-SYNTAX
  imports DOMAINS-SYNTAX
  syntax Exp ::= Int | Id
               /* 덧셈 😀 */ | Exp "+" Exp [left, strict]
               | "let" Id "=" Exp "in" Exp [strict(2)]
               | "(" Exp ")" [bracket]
endmodule
"""

CALC = """requires "parts/syntax.k"
module CALC
  imports CALC-SYNTAX
  imports DOMAINS
  syntax KResult ::= Int
  syntax Int ::= twice(Int) [function]
  configuration <T> <k> $PGM:Exp </k> <env> .Map </env> </T>
  /* é 😀 */ rule twice(N) => N +Int N
  /* é 😀 */ rule [add]: A + B => A +Int B
  /* é 😀 */ rule <k> X:Id => V ...</k> <env>... X |-> V ...</env>
  /* é 😀 */ rule <k> let X = V:Int in E => E + twice(0) ...</k> <env> Env => Env[X <- V] </env>
endmodule
"""
