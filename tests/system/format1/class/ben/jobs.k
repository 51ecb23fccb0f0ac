module JOBS-SYNTAX
  imports INT-SYNTAX
  imports ID-SYNTAX
  syntax Job ::= "set" Id Int | "fork" Id | "flip" | "echo" | "fail"
               > Job ";" Job [right]
endmodule

module JOBS
  imports JOBS-SYNTAX
  imports DOMAINS
  syntax Value ::= boxed(Int) | "zero" [alias]
  rule zero => boxed(0)

  configuration <T>
                  <threads> <thread multiplicity="*" type="Set"> <k> $PGM:Job </k> <id> 0 </id> </thread> </threads>
                  <mem> .Map </mem>
                  <base> $BASE:Int </base>
                  <in stream="stdin"> .List </in>
                  <out stream="stdout"> .List </out>
                </T>

  rule A ; B => A ~> B
  rule <k> set X N => .K ...</k> <mem> M => M[X <- boxed(N -Int B)] </mem> <base> B </base>
  rule <thread> <k> fork X => .K ...</k> <id> I </id> </thread>
       (.Bag => <thread> <k> set X 1 </k> <id> I +Int 1 </id> </thread>)
  rule <k> flip => .K ...</k> <base> _ => 1 </base>
  rule <k> echo => .K ...</k> <in> ListItem(N:Int) => .List ...</in> <out>... .List => ListItem(N) </out>
endmodule
