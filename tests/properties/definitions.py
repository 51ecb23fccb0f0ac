"""Random definitions: functions over integers, trees, lists and collections, and rules that call them in a loop.

Every function takes a depth first, and calls others only with a smaller one. So all calls end, and terms stay small.
"""

from collections.abc import Callable
from string import Formatter

from generator import Generator

SORTS = ["Int", "Bool", "Tree", "Ints", "Exp", "Map", "Set", "List", "String", "Bytes", "K"]

# What every definition has. The functions named cut... keep the cells small from round to round.
COMMON = """
  imports DOMAINS
  imports BYTES
  syntax Colour ::= "red" | "black"
  syntax Tree ::= "leaf" | one(Tree) | node(Colour, Tree, Int, Tree) | twin(Tree, Tree) | box(Map, Tree)
                | wide(Int, Int, Tree, Int, Int, Int, Ints, Int, Int, Int) | a(Int) | b(Int) | c(Tree) | "d" | "e"
  syntax Ints ::= "nil" | cons(Int, Ints)
  syntax Val ::= Int | pair(Val, Val) [overload(pair)]
  syntax Exp ::= Val | neg(Exp) | pair(Exp, Exp) [overload(pair)]
  syntax KItem ::= go(Int) | act(Int, Int)
  rule neg(neg(E)) => E [anywhere]
  rule twin(leaf, T) => T [anywhere]

  syntax Tree ::= cutTree(Tree, Int) [function]
  rule cutTree(one(T), N) => one(cutTree(T, N -Int 1)) requires N >Int 0
  rule cutTree(node(C, L, X, R), N) => node(C, cutTree(L, N -Int 1), X, cutTree(R, N -Int 1)) requires N >Int 0
  rule cutTree(twin(L, R), N) => twin(cutTree(L, N -Int 1), cutTree(R, N -Int 1)) requires N >Int 0
  rule cutTree(box(M, T), N) => box(M, cutTree(T, N -Int 1)) requires N >Int 0
  rule cutTree(a(X), _) => b(X)
  rule cutTree(b(X), _) => a(X)
  rule cutTree(_, _) => leaf [owise]
  syntax Ints ::= cutInts(Ints, Int) [function]
  rule cutInts(cons(X, Xs), N) => cons(X, cutInts(Xs, N -Int 1)) requires N >Int 0
  rule cutInts(_, _) => nil [owise]
  syntax Exp ::= cutExp(Exp, Int) [function]
  rule cutExp(I:Int, _) => I
  rule cutExp(neg(E), N) => neg(cutExp(E, N -Int 1)) requires N >Int 0
  rule cutExp(pair(A, B), N) => pair(cutExp(A, N -Int 1), cutExp(B, N -Int 1)) requires N >Int 0
  rule cutExp(_, _) => 0 [owise]
  syntax List ::= cutList(List) [function]
  rule cutList(L) => #if size(L) >Int 12 #then range(L, 1, size(L) -Int 10) #else L #fi
  syntax String ::= cutString(String) [function]
  rule cutString(S) => #if lengthString(S) >Int 20 #then substrString(S, 3, 18) #else S #fi
  syntax Bytes ::= cutBytes(Bytes) [function]
  rule cutBytes(B) => #if lengthBytes(B) >Int 40 #then substrBytes(B, 3, 35) #else B #fi
  syntax K ::= cutK(K) [function]
  rule cutK(A:KItem ~> B:KItem ~> _:KItem ~> _) => B ~> A
  rule cutK(K) => K [owise]
  syntax Int ::= positive(Int) [function]
  rule positive(I) => absInt(I) +Int 1
"""

# In these forms, a sort in braces is a hole for a term of it. Number, Small and Key are special kinds of Int.
TERMS = {
    "Int": ["{Int} +Int {Int}", "{Int} -Int {Int}", "{Int} +Int {Number}", "({Int} *Int {Int}) %Int (2 ^Int 300)",
            "({Int} *Int {Number}) modInt (2 ^Int 64)", "{Int} /Int positive({Int})", "{Int} %Int positive({Int})",
            "{Int} divInt {Divisor}", "{Int} modInt {Divisor}", "{Int} /Int {Divisor}", "{Int} %Int {Divisor}",
            "{Int} modInt positive({Int})", "{Int} divInt positive({Int})", "{Int} &Int {Int}", "{Int} |Int {Int}",
            "{Int} xorInt {Int}", "{Int} &Int (2 ^Int 256 -Int 1)", "{Int} >>Int ({Int} modInt 70)",
            "({Int} <<Int ({Int} modInt 70)) %Int (2 ^Int 300)", "minInt({Int}, {Int})", "size({Map}):Int",
            "size({List}):Int", "{{{Map} [ {Key} ] orDefault 0}}:>Int", "lengthString({String})",
            "Bytes2Int({Bytes}, BE, Unsigned)"],
    "Bool": ["{Int} <Int {Int}", "{Int} <=Int {Int}", "{Int} >Int {Number}", "{Int} >=Int {Int}", "{Int} ==Int {Int}",
             "{Int} <Int 2 ^Int 64", "{Int} modInt 3 =/=Int 0", "notBool {Bool}", "{Bool} andBool {Bool}",
             "{Bool} orBool {Bool}", "{Tree} ==K {Tree}", "{Exp} =/=K {Exp}", "{Key} in_keys({Map})",
             "{Key} in {Set}:Set", "{Int} in {List}:List", "isVal({Exp})", "{String} ==String {String}"],
    "Tree": ["one({Tree})", "one(one({Tree}))", "node(red, {Tree}, {Int}, {Tree})",
             "node(black, {Tree}, {Int}, {Tree})",
             "twin({Tree}, {Tree})", "box({Map}, {Tree})", "a({Int})", "b({Int})", "c({Tree})",
             "wide({Int}, 1, {Tree}, {Int}, 2, {Int}, {Ints}, 3, 4, {Int})"],
    "Ints": ["cons({Int}, {Ints})", "cons({Int}, cons({Int}, {Ints}))"],
    "Exp": ["{Int}", "neg({Exp})", "pair({Exp}, {Exp})"],
    "Map": ["{Map} [ {Key} <- {Int} ]", "{Map} [ ({Int} modInt 6) <- {Int} ]", "{Map} [ {Key} <- undef ]",
            "updateMap({Map}, {Map})", "{Key} |-> {Int}"],
    "Set": ["{Set} |Set SetItem({Key})", "{Set} -Set SetItem({Key})", "keys({Map})"],
    "List": ["ListItem({Int}) {List}", "{List} ListItem({Int})", "cutList({List} {List})"],
    "String": ["cutString({String} +String {String})", "Int2String({Int} modInt 100)"],
    "Bytes": ["cutBytes({Bytes} +Bytes {Bytes})", "Int2Bytes(9, {Int}, LE)", "padRightBytes({Bytes}, 4, 1) [ 2 <- 7 ]"],
    "K": ["cutK({K} ~> {K})", "{Int} ~> {K}", "{Key}"],
}
# These fail for some values.
SLIPS = ["{Int} /Int ({Int} modInt 50)", "{{{Map} [ {Key} ]}}:>Int", "{{{Exp}}}:>Int", "1 <<Int ({Int} %Int 9)"]
LEAVES = {"Bool": ["true", "false"], "Tree": ["leaf", "d", "e", "one(leaf)"], "Ints": ["nil"], "Exp": ["neg(1)"],
          "Map": [".Map"], "Set": [".Set"], "List": [".List"], "String": ['"s"', '""'], "Bytes": [".Bytes"],
          "K": [".K"]}
PATTERNS: dict[str, list[str]] = {
    "Int": ["{Small}"],
    "Bool": ["true", "false"],
    "Tree": ["leaf", "d", "one({Tree})", "node(red, {Tree}, {Int}, {Tree})", "node(_, {Tree}, {Int}, {Tree})",
             "twin({Tree}, {Tree})", "box({Map}, {Tree})", "a({Int})", "b({Int})", "c({Tree})",
             "wide({Int}, _, {Tree}, _, _, {Int}, {Ints}, _, _, _)"],
    "Ints": ["nil", "cons({Int}, {Ints})", "cons({Int}, {Ints})"],
    "Exp": ["{Int}", "_:Val", "neg({Exp})", "pair({Exp}, {Exp})"],
    "Map": ["{Small} |-> {Int} {Map!}", "red |-> {Int} {Map!}", "{Int!} |-> {Int} {Map!}", ".Map"],
    "Set": ["SetItem({Int!}) {Set!}", "SetItem({Small}) {Set!}", "SetItem({Int!}) SetItem({Int!}) {Set!}"],
    "List": ["ListItem({Int}) {List!}", "{List!} ListItem({Int})", ".List"],
    "String": ['"s"'],
    "Bytes": [],
    "K": [".K", "{Int} ~> {K!}"],
}
CUTS = {"Int": "{} %Int (2 ^Int 140)", "Tree": "cutTree({}, 4)", "Ints": "cutInts({}, 9)", "Exp": "cutExp({}, 3)",
        "List": "cutList({})", "K": "cutK({})"}


def fill(form: str, hole: Callable[[str], str]) -> str:
    return "".join(text + ("" if name is None else hole(name)) for text, name, _, _ in Formatter().parse(form))


class Definitions(Generator):
    def __init__(self, seed: int, rounds: int) -> None:
        super().__init__(seed, rounds)
        self.sorts = ["Int", "Int", *self.random.sample(SORTS, self.random.randint(2, 5))]
        self.functions = [(f"f{number}", self.among(self.sorts), self.parameters())
                          for number in range(self.random.randint(3, 7))]
        self.cells = [(f"c{number}", sort) for number, sort in enumerate(self.sorts)]
        self.variables: list[tuple[str, str]] = []
        self.made_calls: list[tuple[str, str]] = []
        self.calls_left = 0
        self.depth = ""

    def parameters(self) -> list[str]:
        return [self.among(self.sorts) for _ in range(self.among([1, 1, 2, 2, 3, 4, 9]))]

    def number(self, kind: str) -> str:
        if kind == "Small":
            return str(self.small())
        if kind == "Divisor":
            return str(self.among([1, 2, 3, 7, 8, 10, 1 << 32, (1 << 61) + 1, 1 << 64, -3, abs(self.integer()) + 1]))
        return str(self.integer())

    def variable(self, sort: str) -> str:
        self.variables.append((f"V{len(self.variables)}", sort))
        return f"{self.variables[-1][0]}:{sort}"

    def pattern(self, sort: str, height: int) -> str:
        if sort == "Small":
            return self.number(sort)
        known = [name for name, its in self.variables if its == sort]
        if known and sort in ("Int", "Tree") and self.chance(0.05):
            return self.among(known)
        if height == 0 or not PATTERNS.get(sort) or self.chance(0.8 if sort == "Int" else 0.35):
            return self.variable(sort.rstrip("!"))
        form = self.among(PATTERNS[sort]).replace("!}", "?}")
        return "(" + fill(form, lambda hole: self.pattern(hole.replace("?", "!"), height - 1)) + ")"

    def call(self, sort: str, height: int) -> str | None:
        """A call that has been made before in this rule may stand again, to be shared."""
        if (before := [text for text, its in self.made_calls if its == sort]) and self.chance(0.3):
            return self.among(before)
        callees = [function for function in self.functions if function[1] == sort]
        if not callees or self.calls_left == 0:
            return None
        self.calls_left -= 1
        name, _, parameters = self.among(callees)
        text = f"{name}({', '.join([self.depth, *(self.term(wanted, height - 1) for wanted in parameters)])})"
        self.made_calls.append((text, sort))
        return text

    def binding(self, sort: str, height: int) -> str:
        bound = self.among(self.sorts)
        value, outside, calls = self.term(bound, height - 1), list(self.variables), list(self.made_calls)
        text = f"(#let {self.variable(bound)} = {value} #in {self.term(sort, height - 1)})"
        self.variables = outside + [(name, "") for name, _ in self.variables[len(outside):]]
        self.made_calls = calls
        return text

    def term(self, sort: str, height: int) -> str:
        if sort in ("Number", "Small", "Divisor"):
            return self.number(sort)
        if sort == "Key":
            return self.among(["red", "black", self.number("Small"), f"({self.term('Int', height)} modInt 6)"])
        if height > 0 and self.chance(0.4) and (call := self.call(sort, height)):
            return call
        if height <= 0 or self.chance(0.25):
            known = [name for name, its in self.variables if its == sort]
            if known and self.chance(0.9):
                return self.among(known)
            return self.number(sort) if sort == "Int" else self.among(LEAVES[sort])
        if self.chance(0.05):
            return self.binding(sort, height)
        forms = SLIPS if sort == "Int" and self.slips() else TERMS[sort]
        form = f"#if {{Bool}} #then {{{sort}}} #else {{{sort}}} #fi" if self.chance(0.12) else self.among(forms)
        return "(" + fill(form, lambda hole: self.term(hole, height - 1)) + ")"

    def begin_rule(self, calls: int, depth: str) -> None:
        self.variables, self.made_calls, self.calls_left, self.depth = [], [], calls, depth

    def condition(self) -> str:
        return f" andBool {self.term('Bool', 2)}" if self.chance(0.5) else ""

    def equation(self, name: str, sort: str, parameters: list[str]) -> str:
        self.begin_rule(3, "N -Int 1")
        left = f"{name}(N, {', '.join(self.pattern(wanted, 3) for wanted in parameters)})"
        cell, its_sort = self.among(self.cells)
        reads = f" <{cell}> {self.variable(its_sort)} </{cell}>" if self.chance(0.03) else ""
        condition, right = self.condition(), self.term(sort, 3)
        if sort in ("Tree", "Ints") and self.chance(0.4):
            again = f"{name}(N -Int 1, {', '.join(self.term(wanted, 1) for wanted in parameters)})"
            right = f"one({again})" if sort == "Tree" else f"cons({self.term('Int', 1)}, {again})"
        body = f"[[ {left} => {right} ]]{reads}" if reads else f"{left} => {right}"
        return f"rule {body} requires N >Int 0{condition}"

    def function(self, name: str, sort: str, parameters: list[str]) -> list[str]:
        lines = [f"syntax {sort} ::= {name}(Int, {', '.join(parameters)}) [function]"]
        lines += [self.equation(name, sort, parameters) for _ in range(self.among([1, 2, 3, 4, 9]))]
        self.begin_rule(0, "")
        left = f"{name}(_, {', '.join(map(self.variable, parameters))})"
        gap = f" requires {self.term('Int', 1)} modInt 97 =/=Int 13" if self.chance(5 * self.slip_rate) else ""
        return [*lines, f"rule {left} => {self.term(sort, 2)}{gap} [owise]"]

    def step(self, action: int) -> str:
        self.begin_rule(2, str(self.random.randint(1, 4)))
        self.variables = [("R", "Int")]
        cells = [(name, sort, self.pattern(sort, 1) if self.chance(0.3) else self.variable(sort))
                 for name, sort in self.random.sample(self.cells, self.random.randint(1, len(self.cells)))]
        condition = self.condition()
        if self.chance(0.1):
            self.variables.append(("!F:Int", "Int"))
        rewrites = [f"<{name}> {left} => {CUTS.get(sort, '{}').format(self.term(sort, 3))} </{name}>"
                    for name, sort, left in cells]
        if self.chance(0.3):
            rewrites.append(f"<log> ... .List => ListItem({self.term(self.among(['Int', 'Bool']), 2)}) </log>")
        return f"rule <k> act({action}, R) => .K ... </k> {' '.join(rewrites)} requires true{condition}"

    def text(self) -> str:
        """Its program is the number of rounds."""
        actions = range(self.random.randint(2, 4))
        self.begin_rule(0, "")
        cells = " ".join(f"<{name}> {self.among(LEAVES.get(sort, ['1']))} </{name}>" for name, sort in self.cells)
        acts = " ~> ".join(f"act({action}, R)" for action in actions)
        lines = [f"configuration <k> go($PGM:Int) </k> {cells} <log> .List </log>",
                 f"rule go(R) => {acts} ~> go(R -Int 1) requires R >Int 0",
                 "rule go(0) => .K",
                 "rule act(_, _) => .K [owise]",
                 *(self.step(action) for action in actions for _ in range(self.random.randint(1, 3))),
                 *(line for function in self.functions for line in self.function(*function))]
        return f"module RANDOM{COMMON}\n" + "".join(f"  {line}\n" for line in lines) + "endmodule\n"
