"""Random programs of KCHALLENGE. They have no reference interpreter, and may block or run for ever."""

from collections.abc import Callable

from generator import Generator, chain
from trees import Grammar, Tree

# Every compound argument is bracketed by its form.
GRAMMAR = Grammar()
THEN = "(_;\n_)"
VARIABLES = ["x", "y", "z"]


class Programs(Generator):
    def program(self) -> Tree:
        return self.agent(lambda: [self.statement(2, 0), self.loop(3, 0), self.statement(1, 0)])

    def agent(self, body: Callable[[], list[Tree]]) -> Tree:
        """Declares the integers, a float `r`, a pointer `p`, a function `f` and the counter `i`."""
        values: dict[str, Tree] = {name: self.integer() for name in VARIABLES}
        values |= {"i": 0, "r": "0.5", "p": ("ref _", 1)}
        declarations = [("(var _; _ := _)", name, name, value) for name, value in values.items()]
        function = ("(var f; f := lambda z . _)", self.expression(2, calls=False))
        return chain(THEN, [*declarations, function, *body(), ("output x",), ("output r",)])

    def variable(self) -> str:
        return self.among(["unbound", "r", "p"] if self.slips() else VARIABLES)

    def expression(self, depth: int, calls: bool = True) -> Tree:
        def part() -> Tree:
            return self.expression(depth - 1, calls)

        if depth <= 0:
            return self.either((4, self.variable), (2, lambda: ("(_)", self.integer())), (1, lambda: "i"),
                               (1, lambda: ("(++_)", self.variable())), (1, lambda: ("(*p)",)))
        return self.either(
            (2, part),
            (5, lambda: ("(_ + _)", part(), part())),
            (1, lambda: ("(_ * _)", part(), self.among([-1, 0, 2, 3]))),
            (2 * calls, lambda: ("(f _)", part())),
            (1, lambda: ("((lambda _ . _) _)", self.variable(), part(), part())),
            (1, lambda: ("(callcc lambda k . _)", part())),
            (2, lambda: ("(callcc lambda k . (if _ then z := k _ else y := _; _))",
                         self.condition(depth - 1, calls), part(), part(), part())),
            (0.5, lambda: ("((mu g . lambda n . (var s; s := _; if n <= 0 then var n else s := s + g (n + -1); s)) _)",
                           part(), self.small())),
            (0.5, lambda: ("(eval quote (_ + unquote quote _))", part(), part())))

    def condition(self, depth: int, calls: bool = True) -> Tree:
        return self.either(
            (3, lambda: ("(_ <= _)", self.expression(depth, calls), self.expression(depth, calls))),
            (3, lambda: ("(_ <= i)", self.round())),
            (0.5, lambda: ("(r <= 20.0)",)),
            (0.3, lambda: ("randomBool",)),
            (1, lambda: ("(not _)", self.condition(depth - 1, calls))),
            (1, lambda: ("(_ and _)", self.condition(depth - 1, calls), self.condition(depth - 1, calls))))

    def statement(self, depth: int, loops: int) -> Tree:
        def part() -> Tree:
            return self.statement(depth - 1, loops)

        if depth <= 0:
            return self.either(
                (6, lambda: ("_ := _", self.variable(), self.expression(2))),
                (1, lambda: ("output _", self.expression(1))),
                (1, lambda: ("*p := _", self.expression(1))),
                (0.5, lambda: ("p := _", self.among([("&_", self.variable()), ("ref _", self.expression(0))]))),
                (0.5, lambda: ("r := r * 1.25 + 0.5",)))
        lock = self.small()
        outside = 3 if loops == 0 else 0.3
        return self.either(
            (2, part),
            (3, lambda: (THEN, part(), part())),
            (3, lambda: ("(if _ then _ else _)", self.condition(1), part(), part())),
            (1, lambda: self.loop(depth - 1, loops)),
            (1, lambda: ("(acquire _; _; release _)", lock, part(), self.small() if self.slips() else lock)),
            (outside, lambda: ("(spawn _)", self.loop(depth - 1, loops))),
            (outside, lambda: ("(spawn (_; rv _); _; rv _)", self.loop(depth - 1, loops), lock, part(), lock)),
            (outside / 3, lambda: ("(var done; done := false; spawn (_; done := true); while not done do y := y)",
                                   part())),
            (outside / 2, lambda: self.conversation(depth - 1, loops)),
            (0.3, lambda: ("(aspect y := y + _)", self.small())),
            (0.1, lambda: ("(if _ <= i then halt else var unused)", self.round())))

    def loop(self, depth: int, loops: int) -> Tree:
        """By `while`, or by going back to a continuation."""
        rounds, body = self.small() if loops else self.rounds, self.statement(depth, loops + 1)
        return self.either(
            (3, lambda: ("z := (lambda i . (while ++i <= _ do _; z)) 0", rounds, body)),
            (1, lambda: ("z := (lambda i . (var c; c := callcc lambda k . k; _; if ++i <= _ then c := c c else c := 0;"
                         " z)) 0", body, rounds)))

    def conversation(self, depth: int, loops: int) -> Tree:
        """An agent that answers each message of its parent."""
        rounds = self.small() if loops else self.rounds
        send = self.among(["send-synch", "send-asynch"])
        server = self.agent(lambda: [("(while ++i <= _ do (y := _; _; _ parent y))", rounds,
                                      self.among(["receive", "receive-from parent"]),
                                      self.statement(depth - 1, 1), send)])
        return ("z := (lambda i . (var a; a := new-agent _; while ++i <= _ do (_ a x; x := receive-from a); z)) 0",
                server, rounds, send)
