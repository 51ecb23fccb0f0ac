"""Runs a program in krun, and in Maude on the export, and gives both results as trees that can be compared.

A tree is a head and its arguments. Constructs have their names in Maude, and what has no order is sorted.
"""

import json
import re
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from support import KRUN, PATIENCE

sys.setrecursionlimit(100_000)

# Each associative operator, as KAST and as Maude call it and its unit.
JOINS = {"~>": ("_~>_", ".K"), "_Map_": ("_&_", ".Map"), "_Set_": ("_|_", ".Set"), "_List_": ("_++_", ".List")}
UNITS = dict(JOINS.values())
ESCAPES = dict(zip("ntrfabv", "\n\t\r\f\a\b\v"))
UNORDERED = ("_&_", "_|_")
STRING = r'"(?:[^"\\]|\\.)*"'


class Refused(Exception):
    """There is no export."""


@dataclass(frozen=True)
class Result:
    configuration: tuple  # with nothing in the cells of streams
    output: str = ""


def node(head, arguments):
    if head in UNITS:
        parts = [part for tree in arguments for part in (tree[1:] if tree[0] == head else [tree])]
        parts = [part for part in parts if part != (UNITS[head],)]
        if len(parts) < 2:
            return parts[0] if parts else (UNITS[head],)
        return (head, *(sorted(parts) if head in UNORDERED else parts))
    return (head, *arguments)


def cells_in(trees):
    return [cell for tree in trees for cell in (cells_in(tree[1:]) if tree[0] == "__" else [tree])
            if cell not in [(".Cells",), (".K",)]]


def unquoted(literal, digits):
    """K writes other bytes in hexadecimal, and Maude in octal."""
    def character(escape):
        code = escape[1]
        return chr(int(code.lstrip("x"), digits)) if len(code) == 3 else ESCAPES.get(code, code)
    wide = re.sub(r"\\(?:(\\)|u(\w{4})|U(\w{8}))", lambda m: m[0] if m[1] else chr(int(m[2] or m[3], 16)),
                  literal[1:-1])
    return re.sub(r"\\(x\w\w|[0-7]{3}|.)", character, wide.encode().decode("latin-1"))


def constant(sort, text, digits):
    if sort == "String":
        return ("#String", (unquoted(text, digits),))
    if sort == "Float":
        text = repr(float(re.sub(r"p53x11$", "", text)))
    return ("#" + sort, (text,))


class Export:
    def __init__(self, folder: Path, arguments: list[str], stdin: str = "") -> None:
        """The arguments are a definition, and what else both `krun --def` and `krun export maude` take."""
        self.folder, self.arguments, self.stdin = folder, arguments, stdin
        done = self.command(KRUN, "export", "maude", *arguments, "-o", "export.maude")
        if done.returncode != 0:
            raise Refused(done.stderr)
        self.text = (folder / "export.maude").read_text()
        self.names = {unquoted(label, 8).encode("latin-1").decode(): name
                      for name, label in re.findall(rf"^  op (\S+) : .* metadata ({STRING})", self.text, re.MULTILINE)}
        self.streams = dict(re.findall(r"^  op (<\S+?>)_\S+ : .* metadata \"(std\w+)\"", self.text, re.MULTILINE))
        self.parents = re.findall(r"^  op (<\S+?>)_\S+ : .* gather ", self.text, re.MULTILINE)

    def command(self, *words, patience=PATIENCE):
        return subprocess.run(words, cwd=self.folder, input=self.stdin, capture_output=True, text=True,
                              errors="replace", timeout=patience)

    def maude(self, commands: str) -> str:
        """Loads the export without its last line, and runs the commands. A warning is a failure."""
        modules = self.text.removesuffix("rewrite start .\n")
        (self.folder / "run.maude").write_text(f"set print mixfix off .\n{modules}\n{commands}\nquit\n")
        done = self.command("maude", "-no-banner", "-no-wrap", "-no-ansi-color", "-batch", self.folder / "run.maude")
        assert (done.returncode, done.stderr) == (0, ""), done.stderr[:2000]
        return done.stdout

    def cell(self, name, arguments):
        return (name, *sorted(cells_in(arguments))) if name in self.parents else (name, *arguments)

    def from_maude(self, text):
        stack = [[]]
        for word in re.findall(rf"{STRING}|[(),]|[^\s(),]+", re.sub(rf"({STRING})|\(([^\s(),]+)\)\.\w+",
                                                                    lambda m: m[1] or m[2], text)):
            if word == "(":
                stack.append([])
            elif word == ")":
                arguments = stack.pop()
                stack[-1].append(self.maude_node(stack[-1].pop()[0], arguments))
            elif word != ",":
                stack[-1].append((word,))
        return stack[0][0]

    def maude_node(self, head, arguments):
        first = arguments[0][0]
        if head == "#_":
            sort = "String" if first[0] == '"' else "Bool" if first in ("true", "false") else \
                "Int" if re.fullmatch(r"-?\d+", first) else "Float"
            return constant(sort, first, 8)
        if first[0] == '"':
            return ("#Token", (unquoted(first, 8),))
        if head == "counted":
            return arguments[0]
        if cell := re.fullmatch(r"(<\S+?>)_+</\S+>(-fragment)?", head):
            return self.cell(cell[1], arguments)
        if fragment := re.fullmatch(r"(<\S+>)-fragment", head):
            return self.cell(fragment[1], arguments)
        return node(head, arguments)

    def from_kast(self, term):
        if term["node"] == "KToken":
            sort, text = term["sort"]["name"], term["token"]
            is_built_in = sort in ("Int", "Bool", "String", "Float")
            return constant(sort, text, 16) if is_built_in else ("#Token", (text.encode().decode("latin-1"),))
        label = term["label"]["name"] if term["node"] == "KApply" else "~>"
        arguments = [self.from_kast(part) for part in term.get("args", term.get("items"))]
        if label in self.names:
            return node(self.names[label], arguments)
        if label in JOINS:
            return node(JOINS[label][0], arguments)
        if re.fullmatch(r"_\w+Cell(Map|Set|List|Bag)_|\.\w+Cell\w*|no\w+Cell|#cells", label):
            return ("__", *arguments)
        if re.fullmatch(r"\w+Cell\w+Item", label):
            return arguments[-1]
        return self.cell(label.removesuffix("-fragment"), arguments)

    def without_streams(self, tree, written):
        if tree[0] not in self.streams:
            return (tree[0], *(self.without_streams(part, written) for part in tree[1:]))
        if self.streams[tree[0]] == "stdout":
            items = tree[1][1:] if tree[1][0] == "_++_" else [tree[1]] if tree[1] != (".List",) else []
            written += [item[1][1][0] for item in items if item[1][0] in ("#Int", "#String")]
        return (tree[0],)

    def result(self, tree):
        written = []
        return Result(self.without_streams(tree, written), "".join(written).encode("latin-1").decode(errors="replace"))

    def krun(self, *options):
        done = self.command(KRUN, "--def", *self.arguments, "-o", "json", "--output-file", "krun.json", *options)
        return json.loads((self.folder / "krun.json").read_text())["term"], done.stdout

    def result_of_krun(self) -> Result:
        term, output = self.krun()
        return replace(self.result(self.from_kast(term)), output=output)

    def result_of_maude(self) -> Result:
        assert self.text.endswith("rewrite start .\n")
        return self.result(self.from_maude(re.search(r"^result \S+: (.*)", self.maude("rewrite start ."), re.M)[1]))

    def outcomes_of_krun(self) -> set[tuple]:
        def alternatives(tree):
            if tree[0] == "#Bottom":
                return []
            return [one for part in tree[1:] for one in alternatives(part)] if tree[0] == "#Or" else [tree]
        term, _ = self.krun("--search", "--no-pattern")
        return {self.result(tree).configuration for tree in alternatives(self.from_kast(term))}

    def outcomes_of_maude(self) -> set[tuple]:
        found = re.findall(r"^End:Cells --> (.*)", self.maude("search start =>! End:Cells ."), re.MULTILINE)
        return {self.result(self.from_maude(text)).configuration for text in found}
