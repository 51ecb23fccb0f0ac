"""The later K-: its grammar, the rules in which it differs from K-, and random programs."""

from typing import Any

import kminus
import kminus_programs
from interpreter import look_up, of_kind
from kminus import UNIT, Environment, Procedure
from trees import Grammar, Tree

GRAMMAR = Grammar(("left", "_._"), ("right", "not _"), ("left", "_ * _", "_ / _"), ("left", "_ + _", "_ - _"),
                  ("left", "_ < _", "_ = _"), ("right", "write _"), ("right", "_ := _"),
                  ("right", "if _ then _ else _"), ("right", "while _ do _", "for _ := _ to _ do _"),
                  ("left", "_;\n_"), ("right", "let _ := _ in _", "let proc _(_, other) = _ in _"))


class Semantics(kminus.Semantics):
    """Every procedure of these programs has a second parameter, `other`."""

    def operate(self, form: str, left: Any, right: Any) -> Any:
        if form == "_ = _":
            return type(left) is type(right) and left == right
        return super().operate(form, of_kind(int, left), of_kind(int, right))

    def enter(self, name: str, first: Any, second: Any, environment: Environment) -> Any:
        procedure = of_kind(Procedure, look_up(environment, name))
        parameters = {procedure.parameter: first, "other": second}
        return self.value(procedure.body, procedure.environment | parameters | {name: procedure})

    def value(self, expression: Tree, environment: Environment) -> Any:
        def value(part: Tree) -> Any:
            return self.value(part, environment)

        self.step()
        match expression:
            case ("_(_, _)", name, first, second):
                return self.enter(name, self.allocate(value(first)), self.allocate(value(second)), environment)
            case ("_<_, _>", name, first, second):
                return self.enter(name, look_up(environment, first), look_up(environment, second), environment)
            case ("_ := _", left, right):
                place = self.place(left, environment)
                self.memory[place] = result = value(right)
                return result
            case ("read _", name):
                super().value(expression, environment)
                return value(name)
            case ("write _", operand):
                self.write(str(number := of_kind(int, value(operand))))
                return number
            case ("if _ then _ else _", condition, then, otherwise):
                return value(then if of_kind(bool, value(condition)) else otherwise)
            case ("for _ := _ to _ do _", name, first, last, body):
                start, end = value(first), value(last)
                for number in range(of_kind(int, start), of_kind(int, end) + 1):
                    self.memory[self.place(name, environment)] = number
                    value(body)
                return UNIT
            case ("while _ do _" | "let _ := _ in _" as form, *parts):
                return super().value((form + " end", *parts), environment)
            case ("let proc _(_, other) = _ in _", name, parameter, body, scope):
                return self.value(scope, environment | {name: Procedure(parameter, body, environment)})
        return super().value(expression, environment)


class Programs(kminus_programs.Programs):
    """Programs of K- without pointers, respelled."""

    TYPES = ["int", "int", "bool", "unit", "record"]
    POINTERS = False
    ORDERED = ["int"]

    def program(self) -> Tree:
        return self.respelled(super().program())

    def respelled(self, tree: Tree) -> Tree:
        if not isinstance(tree, tuple):
            return tree
        form, parts = tree[0], [self.respelled(part) for part in tree[1:]]
        match form:
            case "call _(_)":
                return ("_(_, _)", *parts, ("_ := _", "v0", ("_ + _", "v0", 1)))
            case "call _<_>":
                return ("_<_, _>", *parts, "v1")
            case "let procedure _(_) = _ in _ end":
                return ("let proc _(_, other) = _ in _", *parts[:2], ("_ - _", parts[2], "other"), parts[3])
            case "if _ then _ end":
                return ("if _ then _ else _", *parts, ("unit",))
        return (form.removesuffix(" end"), *parts)
