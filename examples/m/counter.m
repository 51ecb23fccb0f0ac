(* Each counter is a closure over a reference of its own. *)
let
  val counter = fn step => let val count = malloc 0 in fn unused => count := !count + step end
  val up = counter 1
  val down = counter ~10
in
  write up 0; write up 0; write down 0; write up 0
end
