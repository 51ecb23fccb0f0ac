"""What the reference interpreters share. They follow the languages' big-step rules, and nothing in kdefs/."""

import sys
from dataclasses import dataclass
from typing import Any, TypeVar

from trees import Tree

T = TypeVar("T")
MAX_STEPS = 100_000
MAX_BITS = 1000

sys.setrecursionlimit(20_000)


class Stuck(Exception):
    """No inference rule applies."""


class Unsuitable(Exception):
    """The tree runs too long, makes huge numbers, or is no program."""


@dataclass
class Meaning:
    output: str
    expectation: str | None  # None if the program is stuck


class Interpreter:
    def __init__(self, numbers: list[int]) -> None:
        self.input = numbers[::-1]
        self.output = ""
        self.steps = 0

    def run(self, program: Tree) -> str:
        """The final configuration, as an expectation."""
        raise NotImplementedError

    def meaning(self, program: Tree) -> Meaning:
        try:
            expectation = self.run(program)
        except Stuck:
            expectation = None
        except RecursionError:
            raise Unsuitable from None
        return Meaning(self.output, expectation)

    def step(self) -> None:
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise Unsuitable

    def read(self) -> int:
        require(bool(self.input))
        return self.input.pop()

    def write(self, text: str) -> None:
        self.output += text + "\n"


def require(premise: bool) -> None:
    if not premise:
        raise Stuck


def of_kind(kind: type[T], value: Any) -> T:
    """Unlike isinstance, this does not take a Boolean for an integer."""
    require(type(value) is kind)
    result: T = value
    return result


def look_up(table: dict[Any, T], key: Any) -> T:
    require(key in table)
    return table[key]


def product(left: int, right: int) -> int:
    if left.bit_length() + right.bit_length() > MAX_BITS:
        raise Unsuitable
    return left * right
