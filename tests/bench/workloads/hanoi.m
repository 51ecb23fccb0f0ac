(* Counts the moves of the towers of Hanoi with N discs, in a reference. *)
let val moves = malloc 0
    rec hanoi = fn n => if n = 0 then 0 else (hanoi (n - 1); moves := !moves + 1; hanoi (n - 1))
in hanoi @N@; write !moves end
