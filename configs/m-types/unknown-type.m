let rec loop = fn x => loop x in write (loop 1) end
