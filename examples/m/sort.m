(* Insertion sort on a linked list: (true, (head, tail)) or, when empty, (false, 0).
   M has no `<`, so `below` counts two natural numbers down together. *)
let
  val nil = (false, 0)
  val cons = fn head => fn tail => (true, (head, tail))
  rec below = fn a => fn b => if b = 0 then false else if a = 0 then true else below (a - 1) (b - 1)
  rec insert = fn x => fn list =>
    if list.1 then
      if below (list.2.1) x then cons (list.2.1) (insert x (list.2.2)) else cons x list
    else cons x nil
  rec gather = fn n => if n = 0 then nil else insert read (gather (n - 1))
  rec print = fn list => if list.1 then (write list.2.1; print (list.2.2)) else "sorted"
in
  print (gather read)
end
