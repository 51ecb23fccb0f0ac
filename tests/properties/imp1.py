"""IMP1: its grammar, its natural semantics, and random programs."""

from generator import Generator, chain
from interpreter import Interpreter, Unsuitable, look_up, product
from trees import Grammar, Tree

GRAMMAR = Grammar(("right", "!_"), ("left", "_ * _"), ("left", "_ + _", "_ - _"), ("left", "_ < _"), ("left", "_ == _"),
                  ("left", "_ && _"), ("left", "_ || _"), ("right", "_ = _"))


class Semantics(Interpreter):
    def run(self, program: Tree) -> str:
        self.memory: dict[str, int] = {}
        self.execute(program)
        entries = " ".join(f"{name} |-> {value}" for name, value in self.memory.items())
        return f"<T> <k> . </k> <mem> {entries or '.'} </mem> </T>"

    def value(self, expression: Tree) -> int:
        self.step()
        match expression:
            case int(number):
                return number
            case str(name):
                return look_up(self.memory, name)
            case ("_ + _", left, right):
                return self.value(left) + self.value(right)
            case ("_ - _", left, right):
                return self.value(left) - self.value(right)
            case ("_ * _", left, right):
                return product(self.value(left), self.value(right))
            case ("_ < _", left, right):
                return int(self.value(left) < self.value(right))
            case ("_ == _", left, right):
                return int(self.value(left) == self.value(right))
            case ("_ && _", left, right):
                return int(self.value(left) != 0 and self.value(right) != 0)
            case ("_ || _", left, right):
                return int(self.value(left) != 0 or self.value(right) != 0)
            case ("!_", operand):
                return int(self.value(operand) == 0)
            case ("_ = _", name, right):
                look_up(self.memory, name)
                self.memory[name] = self.value(right)
                return self.memory[name]
        raise Unsuitable

    def execute(self, statement: Tree) -> None:
        match statement:
            case ("{}",):
                pass
            case ("{ _ }", statements):
                self.execute(statements)
            case ("_\n_", first, rest):
                self.execute(first)
                self.execute(rest)
            case ("_;", expression):
                self.value(expression)
            case ("if (_) _ else _", condition, then, otherwise):
                self.execute(then if self.value(condition) != 0 else otherwise)
            case ("while (_) _", condition, body):
                while self.value(condition) != 0:
                    self.execute(body)
            case ("int _ = _;", name, number):
                self.memory[name] = number
            case _:
                raise Unsuitable


class Programs(Generator):
    VARIABLES = ["a", "b", "c", "d"]
    COUNTERS = ["i", "j", "k"]  # of loops, the outermost first

    def program(self) -> Tree:
        declarations = [("int _ = _;", name, self.integer()) for name in self.VARIABLES + self.COUNTERS]
        body = [self.statement(2, 0), self.loop(3, 0), self.statement(2, 0)]
        return chain("_\n_", [*declarations, ("{ _ }", chain("_\n_", body))])

    def variable(self) -> str:
        return "undeclared" if self.slips() else self.among(self.VARIABLES)

    def expression(self, depth: int) -> Tree:
        def part() -> Tree:
            return self.expression(depth - 1)

        if depth <= 0:
            return self.either((3, self.variable), (2, self.integer), (1, lambda: self.among(self.COUNTERS)))
        return self.either(
            (2, part),
            (4, lambda: (self.among(["_ + _", "_ - _"]), part(), part())),
            (1, lambda: ("_ * _", part(), self.among([self.integer(), "i", part()]))),
            (3, lambda: (self.among(["_ < _", "_ == _", "_ && _", "_ || _"]), part(), part())),
            (1, lambda: ("!_", part())),
            (1, lambda: ("_ = _", self.variable(), part())))

    def statement(self, depth: int, loops: int) -> Tree:
        def part() -> Tree:
            return self.statement(depth - 1, loops)

        if depth <= 0:
            return ("_;", ("_ = _", self.variable(), self.expression(2)))
        late = ("_ < _", self.round(), "i")
        return self.either(
            (2, part),
            (3, lambda: ("{ _ }", ("_\n_", part(), part()))),
            (2, lambda: ("if (_) _ else _", self.expression(2), part(), part())),
            (1, lambda: ("if (_) _ else _", late, part(), ("{}",))),
            (1, lambda: ("_;", self.expression(3))),
            (0.1, lambda: ("_;", ("_ && _", late, "undeclared"))),
            (loops < len(self.COUNTERS), lambda: self.loop(depth - 1, loops)))

    def loop(self, depth: int, loops: int) -> Tree:
        counter = self.COUNTERS[loops]
        body = ("_\n_", self.statement(depth, loops + 1), ("_;", ("_ = _", counter, ("_ + _", counter, 1))))
        loop = ("while (_) _", ("_ < _", counter, self.small() if loops else self.rounds), ("{ _ }", body))
        return ("{ _ }", ("_\n_", ("_;", ("_ = _", counter, 0)), loop))
