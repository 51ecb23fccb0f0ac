"""Random formulas of linear temporal logic, and their meaning on a run that ends in a cycle."""

import random
from collections.abc import Callable
from dataclasses import dataclass

IN_MAUDE = {"!": "~", "&&": "/\\", "||": "\\/", "V": "R", "X": "O", "true": "True", "false": "False"}


@dataclass(frozen=True)
class Formula:
    top: str
    parts: tuple["Formula", ...] = ()

    def text(self, in_maude: bool) -> str:
        top = IN_MAUDE.get(self.top, self.top) if in_maude else self.top
        parts = [f"({part.text(in_maude)})" for part in self.parts]
        return " ".join([*parts[:-1], top, *parts[-1:]])

    def values(self, truths: list[set[str]], cycle: int) -> list[bool]:
        """At each state of a run that goes back to the state `cycle` after its last."""
        def later(values: list[bool]) -> list[bool]:
            return [*values[1:], values[cycle]]

        def until(left: list[bool], right: list[bool], for_ever_will_do: bool) -> list[bool]:
            values = [for_ever_will_do] * len(truths)
            while (better := [b or (a and c) for a, b, c in zip(left, right, later(values))]) != values:
                values = better
            return values

        if not self.parts:
            return [self.top == "true" or self.top in now for now in truths]
        a, b = self.parts[0].values(truths, cycle), self.parts[-1].values(truths, cycle) if self.parts[1:] else []
        both = [x and y for x, y in zip(a, b)]
        meanings: dict[str, Callable[[], list[bool]]] = {
            "!": lambda: [not x for x in a], "&&": lambda: both, "||": lambda: [x or y for x, y in zip(a, b)],
            "->": lambda: [y or not x for x, y in zip(a, b)], "<->": lambda: [x == y for x, y in zip(a, b)],
            "X": lambda: later(a), "[]": lambda: until(a, [False] * len(a), True),
            "<>": lambda: until([True] * len(a), a, False), "U": lambda: until(a, b, False),
            "W": lambda: until(a, b, True), "V": lambda: until(b, both, True)}
        return meanings[self.top]()


def apply(top: str, *parts: Formula) -> Formula:
    return Formula(top, parts)


def random_formula(chance: random.Random, names: list[str], depth: int = 3) -> Formula:
    if depth == 0 or chance.random() < 0.15:
        return Formula(chance.choice(names * 8 + ["true", "false"]))
    top = chance.choice(["!", "!", "[]", "[]", "<>", "<>", "<>", "X", "&&", "||", "->", "<->", "U", "W", "V"])
    arity = 1 if top in ("!", "[]", "<>", "X") else 2
    return apply(top, *(random_formula(chance, names, depth - 1) for _ in range(arity)))


def usual_formulas(chance: random.Random, names: list[str]) -> list[Formula]:
    """Those of liveness, which random ones seldom are."""
    one, other = map(Formula, chance.sample(names, 2))
    return [apply("<>", one), apply("[]", apply("<>", apply("!", other))),
            apply("[]", apply("->", one, apply("<>", chance.choice([other, apply("!", one)]))))]
