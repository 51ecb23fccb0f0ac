"""Reads the format that tests/cases/README.md describes."""

import json
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

SINGLE = {"definition", "language", "program", "stdin", "expect", "stdout", "stderr", "status", "steps", "stuck"}
PARTS = {"stdout-has", "stderr-has", "stdout-lacks", "stderr-lacks"}
REPEATED = PARTS | {"edit", "args", "command", "needs"}
NAMED = {"file", "file-has", "file-lacks"}
QUOTABLE = PARTS | {"stdin", "stdout", "stderr", "file-has", "file-lacks"}
DEFINITION_ENDINGS = (".kdef", ".k", ".md", ".kmaude")


class FormatError(Exception):
    pass


@dataclass
class Case:
    name: str
    place: str
    entries: list[tuple[str, str]] = field(default_factory=list)

    def all(self, key: str) -> list[str]:
        return [value for name, value in self.entries if name == key]

    def get(self, key: str) -> str | None:
        values = self.all(key)
        return values[-1] if values else None

    def named(self, key: str) -> list[tuple[str, str]]:
        """The (NAME, value) of each `key NAME: value`."""
        return [(name.partition(" ")[2], value) for name, value in self.entries if name.startswith(key + " ")]


def blocks(text: str) -> Iterator[tuple[int, str, str]]:
    """Each line that is neither indented nor a comment, with its number and the indented text below it."""
    for match in re.finditer(r"^([^\s#].*)\n((?:(?:[ \t].*)?\n)*)", text + "\n", re.MULTILINE):
        below = textwrap.dedent(match[2]).rstrip("\n")
        yield text.count("\n", 0, match.start()) + 1, match[1], below + "\n" if below else ""


def short_case(line: str, place: str) -> Case:
    program, arrow, result = line.rpartition(" ==> ")
    if not arrow:
        return Case(line, place, [("program", line)])
    expectation = result if re.match(r"\s*<[A-Za-z][\w-]*>", result) else f"<k> {result} </k>"
    return Case(program.strip(), place, [("program", program.rstrip()), ("expect", expectation)])


def entry(head: str, below: str, place: str) -> tuple[str, str]:
    key, colon, value = head.partition(":")
    kind, _, name = key.partition(" ")
    if not colon or kind not in (NAMED if name else SINGLE | REPEATED):
        raise FormatError(f"{place}: unknown key `{key}`")
    value = value.strip()
    if value and below:
        raise FormatError(f"{place}: a value stands either beside its key or below it")
    if kind in QUOTABLE and re.fullmatch(r'"([^"\\]|\\.)*"', value):
        return key, json.loads(value)
    return key, value or below


def read_cases(path: Path) -> list[Case]:
    cases: list[Case] = []
    defaults: list[tuple[str, str]] = []
    target = defaults
    for number, head, below in blocks(path.read_text(encoding="utf-8")):
        place = f"{path}:{number}"
        if head.rstrip() == "defaults:":
            target = defaults = []
        elif head.startswith((">", "case:")):
            short = head.startswith(">")
            case = short_case(f"{head[1:]} {below}".strip(), place) if short else Case(head[5:].strip(), place)
            target = case.entries = defaults + case.entries
            cases.append(case)
        else:
            target.append(entry(head, below, place))
    if not cases:
        raise FormatError(f"{path}: no cases")
    return cases


def read_examples(folder: Path) -> list[Case]:
    """A case for each program in a folder of examples/ that has its expected result beside it."""
    companions = {".expect": "expect", ".out": "stdout", ".in": "stdin"}
    own = [folder / (folder.name + ending) for ending in DEFINITION_ENDINGS]
    language = next((str(path.resolve()) for path in own if path.exists()), folder.name)
    cases = []
    for program in sorted(folder.iterdir()):
        if not program.is_file() or program.suffix in companions or program in own:
            continue
        beside = {key: program.with_suffix(ending) for ending, key in companions.items()}
        entries = [(key, path.read_text(encoding="utf-8")) for key, path in beside.items() if path.exists()]
        if any(key != "stdin" for key, _ in entries):
            entries += [("language", language), ("program", program.read_text(encoding="utf-8")), ("args", "-o none")]
            cases.append(Case(program.name, str(program), entries))
    return cases
