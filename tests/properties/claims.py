"""Random programs over unknown integers, in IMP1 and in K-, with claims that are true of them.

An expression is a number, a name, or (operator, left, right). A statement is ("set", name, expression),
("if", test, statements, statements) or ("while", test, statements).
"""

import operator
import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

Node = Any
NAMES = "a", "b", "c"
AT_START = {name: name.upper() for name in NAMES}


def divided(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


MEANINGS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": divided, "<": operator.lt, "==": operator.eq,
    "<=": operator.le}


def value(term: Node, names: Mapping[str, int]) -> int:
    if not isinstance(term, tuple):
        return names[term] if isinstance(term, str) else int(term)
    if term[0] == "?":
        return value(term[2] if value(term[1], names) else term[3], names)
    return MEANINGS[term[0]](value(term[1], names), value(term[2], names))


def in_k(term: Node) -> str:
    if not isinstance(term, tuple):
        return f"{term}:Int" if isinstance(term, str) else str(term)
    parts = [in_k(part) for part in term[1:]]
    return "#if {} #then {} #else {} #fi".format(*parts) if term[0] == "?" else f"({parts[0]} {term[0]}Int {parts[1]})"


def substituted(term: Node, terms: Mapping[str, Node]) -> Node:
    if isinstance(term, tuple):
        return (term[0], *(substituted(part, terms) for part in term[1:]))
    return terms.get(term, term)


def effect(statements: Node, terms: Mapping[str, Node]) -> dict[str, Node]:
    """The value of each name after statements that have no loop."""
    after = dict(terms)
    for statement in statements:
        if statement[0] == "set":
            after[statement[1]] = substituted(statement[2], after)
            continue
        test, yes, no = substituted(statement[1], after), effect(statement[2], after), effect(statement[3], after)
        after = {name: yes[name] if yes[name] == no[name] else ("?", test, yes[name], no[name]) for name in after}
    return after


class Imp1:
    name = "imp1"
    operators = "+-*"

    def expression(self, term: Node) -> str:
        if isinstance(term, tuple):
            return f"({self.expression(term[1])} {term[0]} {self.expression(term[2])})"
        return str(term)

    def statements(self, statements: Node) -> str:
        return "{ " + " ".join(self.statement(*statement) for statement in statements) + " }"

    def statement(self, kind: str, first: Node, *parts: Node) -> str:
        if kind == "set":
            return f"{first} = {self.expression(parts[0])};"
        return f"{kind} ({self.expression(first)}) " + " else ".join(map(self.statements, parts))

    def program(self, body: Node, inputs: Mapping[str, str]) -> str:
        """It keeps each input under a second name too."""
        names = [*inputs, *(name + "0" for name in inputs)]
        start = " ".join(f"{name}0 = {text}; {name} = {name}0;" for name, text in inputs.items())
        return " ".join(f"int {name} = 0;" for name in names) + f" {{ {start} {self.statements(body)} }}"

    def cells(self, statement: Node, results: Mapping[str, Node]) -> str:
        entries = " ".join(f"{name} |-> ({name.upper()}:Int => {in_k(results[name])})" for name in NAMES)
        return f"<k> {self.statement(*statement)} => .K ...</k> <mem>... {entries} ...</mem>"


class KMinus(Imp1):
    name = "kminus"
    operators = "+-*/"

    def expression(self, term: Node) -> str:
        return super().expression(term).replace("==", "=")

    def statements(self, statements: Node) -> str:
        return "(" + " ; ".join(self.statement(*statement) for statement in statements) + ")"

    def statement(self, kind: str, first: Node, *parts: Node) -> str:
        if kind == "set":
            return f"({first} := {self.expression(parts[0])})"
        joint = "then" if kind == "if" else "do"
        return f"{kind} {self.expression(first)} {joint} {' else '.join(map(self.statements, parts))} end"

    def program(self, body: Node, inputs: Mapping[str, str]) -> str:
        start = " ".join(f"let {name}0 := {text} in let {name} := {name}0 in" for name, text in inputs.items())
        return f"{start} {self.statements(body)}" + " end end" * len(inputs)

    def cells(self, statement: Node, results: Mapping[str, Node]) -> str:
        places = " ".join(f"{name} |-> At{name}:Int" for name in NAMES)
        entries = " ".join(f"At{name} |-> ({name.upper()}:Int => {in_k(results[name])})" for name in NAMES)
        return (f"<k> {self.statement(*statement)} => unit ...</k> "
                f"<env>... {places} ...</env> <mem>... {entries} ...</mem>")


@dataclass(frozen=True)
class Claim:
    """Where `required` holds of A, B and C, the statement ends with these results in a, b and c."""
    statement: Node
    required: Node
    results: Node

    def text(self, language: Imp1) -> str:
        tokens = " | ".join(f'"{name}" [token]' for name in NAMES)
        cells = language.cells(self.statement, dict(zip(NAMES, self.results)))
        return f"module SPEC\n syntax Id ::= {tokens}\n claim {cells}\n requires {in_k(self.required)}\nendmodule\n"


class Claims:
    def __init__(self, seed: int, language: Imp1) -> None:
        self.random = random.Random(seed)
        self.operators = language.operators

    def number(self) -> int:
        return self.random.choice([-3, -2, -1, 1, 1, 2, 2, 3, 7])

    def expression(self, depth: int, names: tuple[str, ...] = NAMES) -> Node:
        if depth == 0 or self.random.random() < 0.25:
            return self.random.choice([*names, *names, self.number()])
        sign = self.random.choice(self.operators)
        is_linear = sign == "/" or (sign == "*" and self.random.random() < 0.8)
        left = self.expression(depth - 1, names)
        return sign, left, self.number() if is_linear else self.expression(depth - 1, names)

    def test(self) -> Node:
        return self.random.choice(["<", "<", "=="]), self.expression(1), self.expression(1)

    def statement(self, depth: int) -> Node:
        if depth == 0:
            return "set", self.random.choice(NAMES), self.expression(2)
        return "if", self.test(), self.statements(depth - 1), self.statements(depth - 1)

    def statements(self, depth: int) -> Node:
        return tuple(self.statement(self.random.randint(0, depth)) for _ in range(self.random.randint(1, 2)))

    def without_loop(self) -> Claim:
        statement = self.statement(2)
        results = effect([statement], AT_START)
        return Claim(statement, ("<=", self.number(), "A"), tuple(results[name] for name in NAMES))

    def with_loop(self) -> Claim:
        """It counts a down to a bound, and each round adds to b a multiple of a and something that stays the same."""
        bound, factor, same = self.number(), self.number(), self.expression(1, ("c",))
        body = ("set", "b", ("+", "b", ("+", ("*", "a", factor), same))), ("set", "a", ("-", "a", 1))
        rounds = "-", "A", bound
        gauss = "/", ("*", rounds, ("+", "A", bound + 1)), 2
        added = "+", ("*", gauss, factor), ("*", rounds, substituted(same, AT_START))
        return Claim(("while", ("<", bound, "a"), body), ("<=", bound, "A"), (bound, ("+", "B", added), "C"))

    def claim(self) -> Claim:
        return self.with_loop() if self.random.random() < 0.4 else self.without_loop()

    def mutant(self, claim: Claim) -> Claim:
        part = self.random.choice(["statement", "statement", "required", "results", "results"])
        names = NAMES if part == "statement" else tuple(AT_START.values())
        return replace(claim, **{part: self.changed(getattr(claim, part), names)})

    def changed(self, node: Node, names: tuple[str, ...]) -> Node:
        """With one number, name or operator that is different."""
        if isinstance(node, int):
            return self.random.choice([node + 1, node - 1, self.random.choice(names)])
        if isinstance(node, str):
            others = [group for group in (names, tuple(self.operators), ("<", "==")) if node in group]
            return self.random.choice([other for other in others[0] if other != node]) if others else node
        keywords = "set", "if", "while", "?", "<="
        place = self.random.choice([at for at, part in enumerate(node) if part not in keywords])
        return (*node[:place], self.changed(node[place], names), *node[place + 1:])
