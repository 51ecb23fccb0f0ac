let
  rec repeat = fn n => fn f => fn x => if n = 0 then x else repeat (n - 1) f (f x)
  val double = fn x => x + x
in
  repeat read double 1
end
