"""What the generators of programs share."""

import random
from collections.abc import Callable, Sequence
from functools import reduce
from typing import TypeVar

from trees import Tree

T = TypeVar("T")
# Where an integer outgrows an instruction's operand, a tagged word or a machine word.
EDGES = [1 << bits for bits in (31, 32, 60, 61, 62, 63, 64)]


class Generator:
    """Makes programs that are well typed but for rare slips, so that most run long and some get stuck late."""

    def __init__(self, seed: int, rounds: int) -> None:
        self.random = random.Random(seed)
        self.rounds = self.random.randint(rounds // 2, rounds)  # of an outermost loop
        self.slip_rate = self.random.choice([0, 0, 0.01, 0.04])
        self.edge_rate = self.random.choice([0, 0.05, 0.2])

    def program(self) -> Tree:
        raise NotImplementedError

    def input(self) -> list[int]:
        return [self.integer() for _ in range(self.random.choice([3, 50 * self.rounds, 50 * self.rounds]))]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def slips(self) -> bool:
        return self.chance(self.slip_rate)

    def among(self, options: Sequence[T]) -> T:
        return self.random.choice(options)

    def either(self, *options: tuple[float, Callable[[], Tree]]) -> Tree:
        """Makes one of the options, by weight."""
        weights, makers = zip(*options)
        return self.random.choices(makers, weights)[0]()

    def small(self) -> int:
        return self.random.randint(0, 4)

    def round(self) -> int:
        return self.random.randint(0, self.rounds)

    def integer(self) -> int:
        if self.chance(self.edge_rate):
            return self.among([1, -1]) * (self.among(EDGES) - self.among([0, 1, self.round()]))
        return self.random.randint(-3, 9)


def chain(form: str, parts: Sequence[Tree]) -> Tree:
    """The parts joined by a binary form, nested to the right."""
    return reduce(lambda rest, part: (form, part, rest), reversed(parts))
