(fn x => if true then (x, 1) else x); 1
