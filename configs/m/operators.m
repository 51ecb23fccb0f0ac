let val a = malloc (1 + 1)
    val b = malloc 2
in
  write ((1 = 1) and false);
  write ((1 = 2) or true);
  write (true = true);
  write ("a" = "b");
  write (a = b);
  write "done"
end
