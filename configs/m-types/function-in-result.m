(1, malloc (fn x => x))
