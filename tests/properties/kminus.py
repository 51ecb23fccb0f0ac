"""K- and K- v0.2: their grammar and their inference rules.

The output of a stuck program shows the order in which premises were tried, which the rules leave open. Here it is left
to right, except that a procedure and the variable of a `for` are looked up when they are needed.
"""

from dataclasses import dataclass
from itertools import count
from typing import Any

from interpreter import Interpreter, Stuck, Unsuitable, look_up, of_kind, product, require
from trees import Grammar, Tree

GRAMMAR = Grammar(("left", "_._"), ("right", "not _", "*_"), ("left", "_ * _", "_ / _"), ("left", "_ + _", "_ - _"),
                  ("left", "_ < _"), ("left", "_ = _"), ("right", "_ := _"), ("right", "write _"), ("left", "_;\n_"))
UNIT, BOTTOM = "unit", "bottom"
Environment = dict[str, Any]  # name to Location or Procedure; a record is one too, from fields to locations


@dataclass(frozen=True)
class Location:
    base: int
    offset: int


@dataclass
class Procedure:
    parameter: str
    body: Tree
    environment: Environment


def operate(form: str, left: Any, right: Any) -> Any:
    if type(left) is int and type(right) is int:
        match form:
            case "_ + _":
                return left + right
            case "_ - _":
                return left - right
            case "_ * _":
                return product(left, right)
            case "_ / _" if right != 0:
                return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
            case "_ < _":
                return left < right
    match form, left, right:
        case ("_ + _", Location(base, offset), number) | ("_ + _", number, Location(base, offset)):
            return Location(base, offset + of_kind(int, number))
        case "_ - _", Location(), Location() if left.base == right.base:
            return left.offset - right.offset
        case "_ - _", Location(base, offset), number:
            return Location(base, offset - of_kind(int, number))
        case "_ < _", Location(), Location() if left.base == right.base:
            return left.offset < right.offset
        case "_ < _", "unit", "unit":
            return False
        case "_ = _", _, _ if type(left) is type(right) and BOTTOM not in (left, right):
            return left == right
    raise Stuck


class Semantics(Interpreter):
    def run(self, program: Tree) -> str:
        self.memory: dict[Location, Any] = {}
        self.bases = count()
        value = self.value(program, {})
        text = {Location: "loc(_, _, _)", dict: "record(_)"}.get(type(value), str(value).lower())
        return f"<k> {text} </k>"

    def allocate(self, *values: Any) -> Location:
        base = next(self.bases)
        self.memory |= {Location(base, offset): value for offset, value in enumerate(values)}
        return Location(base, 0)

    def operate(self, form: str, left: Any, right: Any) -> Any:
        return operate(form, left, right)

    def leave_for(self, name: str, number: int, environment: Environment) -> None:
        self.memory[self.place(name, environment)] = number

    def place(self, expression: Tree, environment: Environment) -> Location:
        match expression:
            case str(name):
                return of_kind(Location, look_up(environment, name))
            case ("_._", record, field):
                return self.place(field, of_kind(dict, self.value(record, environment)))
        raise Unsuitable

    def call(self, name: str, argument: Any, environment: Environment) -> Any:
        procedure = of_kind(Procedure, look_up(environment, name))
        return self.value(procedure.body, procedure.environment | {procedure.parameter: argument} | {name: procedure})

    def value(self, expression: Tree, environment: Environment) -> Any:
        def value(part: Tree) -> Any:
            return self.value(part, environment)

        self.step()
        match expression:
            case int(number):
                return number
            case ("true",) | ("false",):
                return expression == ("true",)
            case ("unit",):
                pass
            case str() | ("_._", _, _):
                place = self.place(expression, environment)
                return self.memory[place]
            case ("call _(_)", name, argument):
                return self.call(name, self.allocate(value(argument)), environment)
            case ("call _<_>", name, variable):
                return self.call(name, look_up(environment, variable), environment)
            case ("_ + _" | "_ - _" | "_ * _" | "_ / _" | "_ = _" | "_ < _" as form, left, right):
                return self.operate(form, value(left), value(right))
            case ("not _", operand):
                return not of_kind(bool, value(operand))
            case ("_ := _", str() | ("_._", _, _) as left, right):
                place = self.place(left, environment)
                self.memory[place] = value(right)
            case ("_ := _", left, right):
                place = of_kind(Location, value(left))
                require(place in self.memory)
                self.memory[place] = result = value(right)
                return result
            case ("_;\n_", first, second):
                value(first)
                return value(second)
            case ("if _ then _ else _ end", condition, then, otherwise):
                value(then if of_kind(bool, value(condition)) else otherwise)
            case ("if _ then _ end", condition, then):
                if of_kind(bool, value(condition)):
                    value(then)
            case ("while _ do _ end", condition, body):
                while of_kind(bool, value(condition)):
                    value(body)
            case ("for _ := _ to _ do _ end", name, first, last, body):
                number = of_kind(int, value(first))
                while number <= of_kind(int, value(last)):
                    self.memory[self.place(name, environment)] = number
                    value(body)
                    number += 1
                self.leave_for(name, number, environment)
            case ("read _", name):
                self.memory[self.place(name, environment)] = self.read()
            case ("write _", operand):
                self.write(str(of_kind(int, value(operand))))
            case ("let _ := _ in _ end", name, first, body):
                return self.value(body, environment | {name: self.allocate(value(first))})
            case ("let procedure _(_) = _ in _ end", name, parameter, body, scope):
                return self.value(scope, environment | {name: Procedure(parameter, body, environment)})
            case ("{_ := _, _ := _}", first_field, first, second_field, second):
                record = {first_field: self.allocate(value(first)), second_field: self.allocate(value(second))}
                require(first_field != second_field)
                return record
            case ("malloc(_)", operand):
                size = of_kind(int, value(operand))
                if size > 1000:
                    raise Unsuitable
                return self.allocate(*[BOTTOM] * max(size, 0))
            case ("&_", name):
                return self.place(name, environment)
            case ("*_", operand):
                return look_up(self.memory, of_kind(Location, value(operand)))
            case _:
                raise Unsuitable
        return UNIT


class SemanticsV02(Semantics):
    def operate(self, form: str, left: Any, right: Any) -> Any:
        if form == "_ < _" and type(left) is bool and type(right) is bool:
            return (left, right) == (False, True)
        return operate(form, left, right)

    def leave_for(self, name: str, number: int, environment: Environment) -> None:
        pass
