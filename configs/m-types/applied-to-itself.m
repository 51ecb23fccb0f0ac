(fn x => x x); 1
