"""M: its grammar, its dynamic semantics and its type system."""

from dataclasses import dataclass
from typing import Any

from interpreter import Interpreter, Stuck, Unsuitable, look_up, of_kind, require
from trees import Grammar, Tree

GRAMMAR = Grammar(("left", "_ _"), ("left", "_.1", "_.2"), ("right", "!_", "malloc _"), ("left", "_ and _"),
                  ("left", "_ + _", "_ - _", "_ or _"), ("left", "_ = _"), ("right", "if _ then _ else _"),
                  ("right", "_ := _"), ("right", "write _"), ("right", "fn _ => _"), ("left", "_;\n_"))
LET, REC = "let val _ = _ in _ end", "let rec _ = fn _ => _ in _ end"


@dataclass(eq=False)
class Location:
    content: Any


@dataclass
class Closure:
    name: str | None  # if it is recursive
    parameter: str
    body: Tree
    environment: dict[str, Any]


def written(value: Any) -> str:
    match value:
        case int():
            return str(value).lower()
        case str():
            return f'"{value}"'
        case (first, second):
            return f"pair({written(first)}, {written(second)})"
    return "loc(_)" if isinstance(value, Location) else "_"


class Semantics(Interpreter):
    def run(self, program: Tree) -> str:
        return f"<k> {written(self.value(program, {}))} </k>"

    def value(self, expression: Tree, environment: dict[str, Any]) -> Any:
        def value(part: Tree) -> Any:
            return self.value(part, environment)

        self.step()
        match expression:
            case int(number):
                return number
            case ('"_"', text):
                return text
            case ("~_", number):
                return -number
            case ("true",) | ("false",):
                return expression == ("true",)
            case str(name):
                return look_up(environment, name)
            case ("fn _ => _", parameter, body):
                return Closure(None, parameter, body, environment)
            case ("_ _", left, right):
                function, argument = value(left), value(right)
                inner = of_kind(Closure, function).environment | {function.parameter: argument}
                return self.value(function.body, inner | ({function.name: function} if function.name else {}))
            case ("let val _ = _ in _ end", name, first, scope):
                return self.value(scope, environment | {name: value(first)})
            case ("let rec _ = fn _ => _ in _ end", name, parameter, body, scope):
                return self.value(scope, environment | {name: Closure(name, parameter, body, environment)})
            case ("if _ then _ else _", condition, then, otherwise):
                return value(then if of_kind(bool, value(condition)) else otherwise)
            case ("_ + _" | "_ - _" as form, left, right):
                first, second = [of_kind(int, operand) for operand in (value(left), value(right))]
                return first + second if form == "_ + _" else first - second
            case ("_ and _" | "_ or _" as form, left, right):
                first, second = [of_kind(bool, operand) for operand in (value(left), value(right))]
                return (first and second) if form == "_ and _" else (first or second)
            case ("_ = _", left, right):
                first, second = value(left), value(right)
                require(type(first) is type(second) and type(first) in (int, bool, str, Location))
                return first == second
            case ("read",):
                return self.read()
            case ("write _", operand):
                result = value(operand)
                require(type(result) in (int, bool, str))
                self.write(written(result))
                return result
            case ("malloc _", operand):
                return Location(value(operand))
            case ("_ := _", left, right):
                location, result = value(left), value(right)
                of_kind(Location, location).content = result
                return result
            case ("!_", operand):
                return of_kind(Location, value(operand)).content
            case ("_;\n_", first, second):
                value(first)
                return value(second)
            case ("(_, _)", first, second):
                return (value(first), value(second))
            case ("_.1" | "_.2" as form, pair):
                return of_kind(tuple, value(pair))[form == "_.2"]
        raise Unsuitable


Type = Any  # ("i",), ("b",), ("s",), ("loc", T), ("*", T, T), ("->", T, T), or an Unknown
INT, BOOL, STRING = ("i",), ("b",), ("s",)


class Unknown:
    solution: Type = None


def solved(type_: Type) -> Type:
    if isinstance(type_, Unknown):
        return type_ if type_.solution is None else solved(type_.solution)
    return (type_[0], *map(solved, type_[1:]))


def occurs(unknown: Unknown, type_: Type) -> bool:
    return type_ is unknown or (isinstance(type_, tuple) and any(occurs(unknown, part) for part in type_[1:]))


def unify(first: Type, second: Type) -> Type:
    first, second = solved(first), solved(second)
    if isinstance(second, Unknown):
        first, second = second, first
    if not isinstance(first, Unknown):
        require(first[0] == second[0])
        for parts in zip(first[1:], second[1:]):
            unify(*parts)
    elif first is not second:
        require(not occurs(first, second))
        first.solution = second
    return first


def shown(type_: Type) -> str:
    match type_:
        case Unknown():
            return "i"
        case (str(name),):
            return name
        case ("loc", content):
            return f"{shown(content)} loc"
        case ("*", first, second):
            return f"({shown(first)} * {shown(second)})"
    raise Stuck


class Types(Interpreter):
    def run(self, program: Tree) -> str:
        self.demands: list[tuple[Type, list[str]]] = []  # a type, and the constructors that it may have
        result = self.type(program, {})
        for type_, allowed in self.demands:
            require(isinstance(solved(type_), Unknown) or solved(type_)[0] in allowed)
        self.write(shown(solved(result)))
        return "<k> _ </k>"

    def type(self, expression: Tree, environment: dict[str, Type]) -> Type:
        def type_of(part: Tree) -> Type:
            return self.type(part, environment)

        one, other = Unknown(), Unknown()
        match expression:
            case int() | ("~_", _) | ("read",):
                return INT
            case ("true",) | ("false",):
                return BOOL
            case ('"_"', _):
                return STRING
            case str(name):
                return look_up(environment, name)
            case ("fn _ => _", parameter, body):
                return ("->", one, self.type(body, environment | {parameter: one}))
            case ("_ _", function, argument):
                unify(type_of(function), ("->", type_of(argument), one))
                return one
            case ("let val _ = _ in _ end", name, first, scope):
                return self.type(scope, environment | {name: type_of(first)})
            case ("let rec _ = fn _ => _ in _ end", name, parameter, body, scope):
                own = {name: ("->", one, other)}
                unify(other, self.type(body, environment | {parameter: one} | own))
                return self.type(scope, environment | own)
            case ("if _ then _ else _", condition, then, otherwise):
                unify(type_of(condition), BOOL)
                return unify(type_of(then), type_of(otherwise))
            case ("_ + _" | "_ - _", left, right):
                return unify(unify(type_of(left), INT), type_of(right))
            case ("_ and _" | "_ or _", left, right):
                return unify(unify(type_of(left), BOOL), type_of(right))
            case ("_ = _", left, right):
                unify(unify(one, type_of(left)), type_of(right))
                self.demands.append((one, ["i", "b", "s", "loc"]))
                return BOOL
            case ("write _", operand):
                self.demands.append((one, ["i", "b", "s"]))
                return unify(one, type_of(operand))
            case ("malloc _", operand):
                return ("loc", type_of(operand))
            case ("_ := _", left, right):
                unify(type_of(left), ("loc", one))
                return unify(one, type_of(right))
            case ("!_", operand):
                unify(type_of(operand), ("loc", one))
                return one
            case ("_;\n_", first, second):
                type_of(first)
                return type_of(second)
            case ("(_, _)", first, second):
                return ("*", type_of(first), type_of(second))
            case ("_.1" | "_.2" as form, pair):
                unify(type_of(pair), ("*", one, other))
                return one if form == "_.1" else other
        raise Unsuitable
