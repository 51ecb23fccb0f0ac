"""Random programs of M."""

from generator import Generator
from m import BOOL, INT, LET, REC, STRING, Type
from trees import Tree

Scope = dict[str, Type]
NAMES = ["a", "b", "f", "x'", "Y_1"]
THEN = "_;\n_"


class Programs(Generator):
    def program(self) -> Tree:
        cell = ("loc", self.type(1))
        scope = {"total": ("loc", INT), "cell": cell}
        body = (THEN, self.loop(self.type(1), scope, 3, self.rounds),
                (THEN, ("write _", ("!_", "total")), self.expression(self.type(2), scope, 3)))
        return (LET, "total", ("malloc _", self.number()), (LET, "cell", self.expression(cell, {}, 1), body))

    def number(self) -> Tree:
        number = self.integer()
        return ("~_", -number) if number < 0 else number

    def type(self, depth: int) -> Type:
        if depth <= 0 or self.chance(0.5):
            return self.among([INT, INT, BOOL, STRING])
        constructor = self.among(["loc", "*", "->"])
        return (constructor, *(self.type(depth - 1) for _ in range(1 if constructor == "loc" else 2)))

    def expression(self, wanted: Type, scope: Scope, depth: int) -> Tree:
        def part(type_: Type = wanted) -> Tree:
            return self.expression(type_, scope, depth - 1)

        if self.slips():
            return self.among([*scope, *NAMES]) if self.chance(0.5) else part(self.type(2))
        names = [name for name, type_ in scope.items() if type_ == wanted]
        if depth <= 0:
            return self.among(names) if names and self.chance(0.7) else self.construct(wanted, scope, 0)
        name, other = self.among(NAMES), self.among([self.type(2), *scope.values()])
        return self.either(
            (6, lambda: self.construct(wanted, scope, depth - 1)),
            (2, lambda: ("_ _", part(("->", other, wanted)), part(other))),
            (2, lambda: (LET, name, part(other), self.expression(wanted, scope | {name: other}, depth - 1))),
            (2, lambda: ("if _ then _ else _", part(BOOL), part(), part())),
            (2, lambda: (THEN, part(other), part())),
            (1, lambda: ("!_", part(("loc", wanted)))),
            (2, lambda: ("_ := _", part(("loc", wanted)), part())),
            (0.5, lambda: ("_.1", part(("*", wanted, other)))),
            (0.5, lambda: ("_.2", part(("*", other, wanted)))),
            (2 if len(wanted) == 1 else self.slip_rate * 10, lambda: ("write _", part())),
            (0.5, lambda: self.loop(wanted, scope, depth - 1, self.small())))

    def construct(self, wanted: Type, scope: Scope, depth: int) -> Tree:
        def part(type_: Type = wanted) -> Tree:
            return self.expression(type_, scope, depth)

        simple = depth == 0 and self.chance(0.7)
        match wanted:
            case ("i",):
                return self.number() if simple else self.either(
                    (8, lambda: (self.among(["_ + _", "_ - _"]), part(), part())), (1, lambda: ("read",)))
            case ("b",):
                compared = self.type(2) if self.slips() else self.among([INT, BOOL, STRING, ("loc", INT)])
                return (self.among(["true", "false"]),) if simple else self.either(
                    (2, lambda: ("_ = _", part(compared), part(compared))),
                    (1, lambda: ("_ = _", part(INT), self.round())),
                    (1, lambda: (self.among(["_ and _", "_ or _"]), part(), part())))
            case ("loc", content):
                return ("malloc _", part(content))
            case ("*", first, second):
                return ("(_, _)", part(first), part(second))
            case ("->", argument, result):
                name = self.among(NAMES)
                return ("fn _ => _", name, self.expression(result, scope | {name: argument}, depth))
        return ('"_"', self.among(["", "one", "two words"]))

    def loop(self, wanted: Type, scope: Scope, depth: int, rounds: int) -> Tree:
        """A recursion over n, with its work before or after the call."""
        inner = scope | {"n": INT}
        again = ("_ _", "loop", ("_ - _", "n", 1))
        work = self.expression(self.type(1), inner, depth)
        if "total" in scope:
            work = (THEN, work, ("_ := _", "total", ("_ + _", ("!_", "total"), self.expression(INT, inner, depth - 1))))
        after = (LET, "result", again, (THEN, work, self.expression(wanted, inner | {"result": wanted}, 1)))
        body = ("if _ then _ else _", ("_ = _", "n", 0), self.expression(wanted, inner, 0),
                self.among([(THEN, work, again), after]))
        return (REC, "loop", "n", body, ("_ _", "loop", rounds))
