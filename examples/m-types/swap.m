(* Nothing says what `swap` takes: its type comes from how its body and its caller use it. *)
let val swap = fn pair => (pair.2, malloc pair.1) in
  swap ("one", 1 = 1)
end
