#!/usr/bin/env python3
"""type_inferencers.py KRUN CLONES: the type inferencers of K's tutorial give their recorded types, up to renaming."""

import re
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

ONE_CELL = "<k> T:Type </k>"
ONE_TASK = "<tasks> <task> <k> T:Type </k> ...</task> </tasks>"
K7 = "e997843", "k-distribution/tests/regression-new/pl-tutorial/1_k/5_types"
K4 = "8800a91", "k-distribution/tutorial/1_k/5_types"
# A lesson also takes the programs and results of those that it names, unless it has its own of that name.
LESSONS = [(K7, [6], ONE_TASK, "--smt=none"),
           *((K4, lessons, ONE_TASK if lessons[0] == 6 else ONE_CELL, "--symbolic-execution")
             for lessons in ([4], [5, 4], [6, 5, 4], [7, 5, 4], [8, 7, 5, 4], [9, 8, 7, 5, 4]))]


def unpack(clones: Path, commit: str, path: str, folder: Path) -> Path:
    clone = clones / "runtimeverification+k"
    clone = clone / "repo" if (clone / "repo").exists() else clone
    archive = subprocess.check_output(["git", "-C", clone, "archive", f"{commit}:{path}"])
    tarfile.open(fileobj=BytesIO(archive)).extractall(folder / commit)
    return folder / commit


def types_in(text: str) -> list[str]:
    """Each with its variables numbered in order, and without the brackets that only one of the printers writes."""
    types = set()
    for found in re.findall(r"T:Type\s*(?:#Equals|-->)\s*(.*)", text):
        names: dict[str, str] = {}
        tokens = re.findall(r"->|[()]|[^\s()]+", found)
        words = [word if word in ("int", "bool", "->", "(", ")") else names.setdefault(word, f"v{len(names)}")
                 for word in tokens]
        types.add(arrows(iter([*words, ")"])))
    return sorted(types)


def arrows(words: Iterator[str]) -> str:
    parts = []
    while (word := next(words)) != ")":
        parts.append(arrows(words) if word == "(" else word)
    return parts[0] if len(parts) == 1 else f"({' '.join(parts)})"


def main(krun: str, clones: str) -> int:
    agreed = total = 0
    with tempfile.TemporaryDirectory() as folder:
        for source, lessons, pattern, option in LESSONS:
            root = unpack(Path(clones), *source, Path(folder))
            files = {path.name: path for lesson in reversed(lessons) for path in root.glob(f"lesson_{lesson}/tests/*")}
            for program in sorted(path for name, path in files.items() if name + ".out" in files):
                done = subprocess.run([krun, "--def", root / f"lesson_{lessons[0]}/lambda.k", program, "--search",
                                       "--syntax-module=LAMBDA", "--pattern", pattern, option, "--timeout=30"],
                                      capture_output=True, text=True, stdin=subprocess.DEVNULL)
                wanted = types_in(files[program.name + ".out"].read_text())
                agrees = done.returncode == 0 and types_in(done.stdout) == wanted
                agreed, total = agreed + agrees, total + 1
                if not agrees:
                    print(f"{source[0]}, lesson {lessons[0]}, {program.name}: wanted {str(wanted)[:200]}, but got "
                          f"{str(types_in(done.stdout))[:200]} {done.stderr[:300]}", flush=True)
    print(f"{agreed} of {total} types agree")
    return 0 if agreed == total else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
