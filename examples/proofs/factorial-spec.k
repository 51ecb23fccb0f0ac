// A recursive procedure of K- puts N! into r.
// kprove factorial-spec.k --definition kminus

module FACTORIAL-SPEC
  syntax Id ::= "f" [token] | "n" [token] | "r" [token]

  syntax Int ::= factorial(Int) [function, total]
  rule factorial(N) => 1 requires N <=Int 0
  rule factorial(N) => N *Int factorial(N -Int 1) requires N >Int 0

  syntax Exp ::= "body" [macro]
  rule body => if n < 1 then r := 1 else call f(n - 1) ; r := r * n end

  // Any call changes r alone. It also leaves behind the places of its arguments, which K- never frees.
  claim [call]:
    <k> call f(N:Int) => unit ...</k>
    <env>... f |-> closure(n, body, r |-> R:Int) ...</env>
    <mem> R |-> (_:Int => factorial(N))  _Others:Map  (.Map => ?_Arguments:Map) </mem>
    <next> _ => ?_ </next>

  claim [program]:
    <k> let r := 0 in let procedure f(n) = body in call f(N:Int) ; write r end end => unit </k>
    <env> .Map </env>
    <mem> .Map => ?_ </mem>
    <next> 0 => ?_ </next>
    <out> .List => ListItem(factorial(N)) ListItem("\n") </out>
endmodule
