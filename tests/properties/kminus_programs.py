"""Random programs of K- and K- v0.2."""

from collections.abc import Callable

from generator import Generator, chain
from trees import Tree

Scope = dict[str, str]  # name to type. A "counter" is an int that only its loop assigns.
LET, THEN = "let _ := _ in _ end", "_;\n_"
NAMES = ["a", "b", "c", "x'", "Y_1"]


class Programs(Generator):
    # A pointer leads to three integers, and a record has the integer `n` and the Boolean `b`.
    TYPES = ["int", "int", "bool", "unit", "pointer", "record"]
    ORDERED = ["int", "int", "int", "unit"]  # what `<` takes
    PROCEDURES = RECORDS = POINTERS = True

    def program(self) -> Tree:
        scope: Scope = {}
        declarations = []
        for number, kind in enumerate(self.TYPES):
            declarations.append((f"v{number}", self.expression(kind, scope, 0)))
            scope[f"v{number}"] = kind

        def body(inner: Scope) -> Tree:
            return chain(THEN, [self.loop(inner, 3), ("write _", "v0"), ("write _", "v1"),
                                self.expression(self.among(self.TYPES), inner, 2)])

        program = self.procedure(scope, 3, body) if self.PROCEDURES else body(scope)
        for name, value in reversed(declarations):
            program = (LET, name, value, program)
        return program

    def name(self, scope: Scope, *kinds: str) -> str:
        names = [name for name, kind in scope.items() if kind in kinds]
        return self.among([*scope, "unbound"] if self.slips() or not names else names)

    def expression(self, kind: str, scope: Scope, depth: int) -> Tree:
        if self.slips():
            kind = self.among(self.TYPES)
        if depth <= 0:
            kinds = ("int", "counter") if kind == "int" else (kind,)
            known = any(other in kinds for other in scope.values())
            return self.name(scope, *kinds) if known and self.chance(0.7) else self.constant(kind)
        name, other = self.among(NAMES), self.among(self.TYPES)
        return self.either(
            (1, lambda: self.expression(kind, scope, 0)),
            (8, lambda: getattr(self, kind + "_expression")(scope, depth - 1)),
            (1, lambda: (THEN, self.expression("unit", scope, depth - 1), self.expression(kind, scope, depth - 1))),
            (1, lambda: (LET, name, self.expression(other, scope, depth - 1),
                         self.expression(kind, scope | {name: other}, depth - 1))),
            (0.3 * self.PROCEDURES, lambda: self.procedure(scope, depth - 1,
                                                           lambda inner: self.expression(kind, inner, depth - 1))))

    def constant(self, kind: str) -> Tree:
        match kind:
            case "int":
                return self.integer()
            case "bool":
                return (self.among(["true", "false"]),)
            case "record":
                return ("{_ := _, _ := _}", "n", self.integer(), "n" if self.slips() else "b", ("true",))
            case "pointer":
                cells = [("_ := _", ("_ + _", "p", offset), self.integer()) for offset in range(3) if not self.slips()]
                return (LET, "p", ("malloc(_)", 3), chain(THEN, [*cells, "p"]))
        return ("unit",)

    def cell(self, scope: Scope, depth: int) -> Tree:
        pointer = self.expression("pointer", scope, depth - 1)
        offset = self.among([-1, 3]) if self.slips() else self.among([0, 1, 2])
        return self.among([("_ + _", pointer, offset), ("_ + _", offset, pointer), ("_ - _", pointer, -offset),
                           ("&_", self.name(scope, "int"))])

    def int_expression(self, scope: Scope, depth: int) -> Tree:
        def part(kind: str = "int") -> Tree:
            return self.expression(kind, scope, depth)

        calls = "procedure" in scope.values()
        pointer = self.name(scope, "pointer")
        return self.either(
            (5, lambda: (self.among(["_ + _", "_ - _"]), part(), part())),
            (1, lambda: ("_ * _", part(), self.among([self.integer(), self.integer(), part()]))),
            (1, lambda: ("_ / _", part(), self.among([-1, 2, -3, 7, self.integer() or 1, part()]))),
            (2 * calls, lambda: ("call _(_)", self.name(scope, "procedure"), part())),
            (calls, lambda: ("call _<_>", self.name(scope, "procedure"), self.name(scope, "int"))),
            (self.RECORDS, lambda: ("_._", part("record"), "missing" if self.slips() else "n")),
            (self.POINTERS, lambda: ("*_", self.cell(scope, depth))),
            (0.3 * self.POINTERS, lambda: ("_ := _", self.cell(scope, depth), part())),
            (0.3 * self.POINTERS, lambda: ("_ - _", ("_ + _", pointer, part()), self.name(scope, "pointer"))))

    def bool_expression(self, scope: Scope, depth: int) -> Tree:
        def part(kind: str) -> Tree:
            return self.expression(kind, scope, depth)

        kind = self.among(self.TYPES)
        ordered = self.among(self.ORDERED)
        pointer = self.name(scope, "pointer")
        return self.either(
            (3, lambda: ("_ < _", part(ordered), part(ordered))),
            (2, lambda: ("_ < _", self.round(), self.name(scope, "counter", "int"))),
            (2, lambda: ("_ = _", part(kind), part(kind))),
            (1, lambda: ("not _", part("bool"))),
            (0.5 * self.RECORDS, lambda: ("_._", part("record"), "b")),
            (0.5 * self.POINTERS, lambda: ("_ < _", ("_ + _", pointer, part("int")), self.name(scope, "pointer"))))

    def unit_expression(self, scope: Scope, depth: int) -> Tree:
        def part(kind: str = "unit") -> Tree:
            return self.expression(kind, scope, depth)

        kind = self.among(self.TYPES)
        return self.either(
            (5, lambda: ("_ := _", self.name(scope, kind), part(kind))),
            (3, lambda: (THEN, part(kind), part())),
            (2, lambda: ("if _ then _ else _ end", part("bool"), part(), part(kind))),
            (2, lambda: ("if _ then _ end", part("bool"), part())),
            (2, lambda: ("write _", part("int"))),
            (0.5, lambda: ("read _", self.name(scope, "int"))),
            (1, lambda: self.loop(scope, depth)),
            (self.RECORDS, lambda: ("_ := _", ("_._", part("record"), "n"), part("int"))))

    def pointer_expression(self, scope: Scope, depth: int) -> Tree:
        return (LET, "p", self.expression("pointer", scope, depth), self.among(["p", ("*_", ("&_", "p"))]))

    def record_expression(self, scope: Scope, depth: int) -> Tree:
        return ("{_ := _, _ := _}", "b", self.expression("bool", scope, depth),
                "n", self.expression("int", scope, depth))

    def loop(self, scope: Scope, depth: int) -> Tree:
        rounds = self.small() if "counter" in scope.values() or "n" in scope else self.rounds
        inner = scope | {"i": "counter"}
        body = (THEN, self.expression("unit", inner, depth), self.expression(self.among(self.TYPES), inner, depth))
        if self.chance(0.2):
            slip = ("_ := _", self.name(scope, "int"), self.constant(self.among(self.TYPES)))
            body = (THEN, ("if _ then _ end", ("_ = _", "i", self.round()), slip), body)
        last = self.among([rounds, (THEN, self.expression("unit", inner, 1), rounds)])
        count = ("_ := _", "i", ("_ + _", "i", 1))
        loop = self.among([("for _ := _ to _ do _ end", "i", self.small(), last, body),
                           ("while _ do _ end", ("_ < _", "i", last), (THEN, body, count))])
        return (LET, "i", 0, (THEN, loop, ("write _", "i")))

    def procedure(self, scope: Scope, depth: int, make_scope: Callable[[Scope], Tree]) -> Tree:
        """One from integers to integers, which may call itself a few times."""
        name = self.among(["f", "g"])
        inner = {other: kind for other, kind in scope.items() if other != name} | {"n": "int"}
        again = (LET, "m", ("_ - _", "n", 1), self.among([("call _(_)", name, "m"), ("call _<_>", name, "m")]))
        recursion = ("if _ then _ end", ("_ < _", 0, "n"),
                     ("if _ then _ end", ("_ < _", "n", 6), ("_ := _", "r", ("_ + _", again, "r"))))
        body = self.expression("int", inner, depth)
        if self.chance(0.5):
            body = (LET, "r", body, (THEN, recursion, "r"))
        return ("let procedure _(_) = _ in _ end", name, "n", body, make_scope(scope | {name: "procedure"}))


class ProgramsV02(Programs):
    TYPES = ["int", "int", "bool", "unit"]
    ORDERED = ["int", "int", "int", "unit", "bool"]
    PROCEDURES = RECORDS = POINTERS = False
