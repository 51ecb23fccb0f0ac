"""Programs as trees: how they are written out, and how a failing one is made smaller.

A tree is a form and its arguments, such as ("_ + _", "x", 1). A leaf is a name or an integer.
"""

from collections.abc import Callable, Iterator
from typing import Any

Tree = Any


class Grammar:
    """Each level is an associativity and its forms, the tightest first. Other forms never need brackets."""

    def __init__(self, *levels: tuple[str, ...]) -> None:
        self.levels = {form: (level, side) for level, (side, *forms) in enumerate(levels) for form in forms}

    def text(self, tree: Tree) -> str:
        """With no more brackets than the levels ask for, so that a run also tests the definition's priorities."""
        if not isinstance(tree, tuple):
            return str(tree)
        form, *arguments = tree
        pieces = form.split("_")
        text: str = pieces[0]
        for index, argument in enumerate(arguments):
            last = index == len(arguments) - 1
            edge = "left" if index == 0 and not pieces[0] else "right" if last and not pieces[-1] else None
            inner = self.text(argument)
            text += (f"({inner})" if self.needs_brackets(form, edge, argument) else inner) + pieces[index + 1]
        return text

    def needs_brackets(self, form: str, edge: str | None, argument: Tree) -> bool:
        if not edge or not isinstance(argument, tuple) or form not in self.levels or argument[0] not in self.levels:
            return False
        (outer, side), (inner, _) = self.levels[form], self.levels[argument[0]]
        return inner > outer or (inner == outer and side != edge)


def smaller(tree: Tree) -> Iterator[Tree]:
    """The trees in which one part has given way to one of its arguments."""
    if isinstance(tree, tuple):
        yield from tree[1:]
        for index in range(1, len(tree)):
            yield from ((*tree[:index], part, *tree[index + 1:]) for part in smaller(tree[index]))


def shrink(tree: Tree, fails: Callable[[Tree], bool], tries: int = 1500) -> Tree:
    tried = 0  # Candidates that came before a success are unlikely to succeed after it.
    for _ in range(tries):
        candidates = list(smaller(tree))
        if tried >= len(candidates):
            break
        if fails(candidates[tried]):
            tree = candidates[tried]
        else:
            tried += 1
    return tree
