let val cell = malloc ~1 in
  write (cell := 1 + 1);
  write "text";
  write ((1 = 1) and true);
  (cell = cell) or false;
  (!cell, (cell, true))
end
