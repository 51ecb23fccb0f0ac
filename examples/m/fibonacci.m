(* `from n` is the pair of the Fibonacci numbers n and n + 1. *)
let rec from = fn n =>
  if n = 0 then (0, 1)
  else let val before = from (n - 1) in (before.2, before.1 + before.2) end
in
  (from 100).1
end
