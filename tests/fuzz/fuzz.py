#!/usr/bin/env python3
"""Builds the fuzzer with clang++ and runs its targets, one after another. See README.md."""

import argparse
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("KRUN_BUILD_DIR", ROOT / "build")).resolve()
WORK = BUILD / "fuzz"
TARGETS = ["definition", "kmaude", "program"]
CHECKS = "-fsanitize=fuzzer,address,undefined"
MAX_BYTES = 6000

sys.path.insert(0, str(ROOT / "tests/runner"))
from case_file import Case, read_cases  # noqa: E402


def build() -> None:
    """Only the parsers are instrumented. The rest comes from the ordinary build's libraries."""
    subprocess.run(["cmake", "--build", str(BUILD), "--target", "kparse"], check=True, stdout=subprocess.DEVNULL)
    sources = [*(ROOT / "kparse/inner").rglob("*.cpp"), ROOT / "tests/fuzz/targets.cpp", ROOT / "tests/fuzz/fuzzer.cpp"]
    for parser in ("text", "outer", "load", "kmaude"):
        sources += (ROOT / "kparse" / parser).glob("*.cpp")
    compiler = [*(["ccache"] if shutil.which("ccache") else []), "clang++"]
    flags = ["-std=c++20", "-O1", "-gline-tables-only", "-D_GLIBCXX_ASSERTIONS", "-fno-sanitize-recover=all", CHECKS]
    objects = []
    for folder in sorted({path.parent for path in sources}):
        unit = WORK / f"{folder.name}.cxx"
        unit.write_text("".join(f'#include "{path}"\n' for path in sorted(sources) if path.parent == folder))
        objects.append(f"{unit}.o")
        subprocess.run([*compiler, *flags, f"-I{ROOT}", "-c", str(unit), "-o", objects[-1]], check=True)
    libraries = [f"{BUILD}/kparse/libkparse.a", f"{BUILD}/kcore/libkcore.a", "-lfmt", "-lre2", "-lmpfr", "-lgmp"]
    subprocess.run(["clang++", CHECKS, "-no-pie", *objects, *libraries, "-o", str(WORK / "fuzzer")], check=True)


def definition_of(case: Case, text: str) -> str:
    for edit in case.all("edit"):
        old, _, new = edit.partition("~~>")
        text = text.replace(old.strip(), new.strip())
    return text


def seeds() -> Iterator[tuple[str, str]]:
    """The texts of the project's own tests and examples, each with its target."""
    for path in (ROOT / "tests/cases").rglob("*.cases"):
        for case in read_cases(path):
            for name, text in [("test.k", case.get("definition") or ""), *case.named("file")]:
                if name.endswith((".k", ".md", ".kmaude")):
                    yield "kmaude" if name.endswith(".kmaude") else "definition", definition_of(case, text)
            for key in "program", "expect":
                if (ROOT / f"kdefs/{case.get('language')}.kdef").exists():
                    yield "program", f"{case.get('language')}\n{case.get(key) or ''}"
    for path in (ROOT / "examples").glob("*/*.*"):
        if path.suffix == ".kmaude":
            yield "kmaude", path.read_text()
        elif (ROOT / f"kdefs/{path.parent.name}.kdef").exists():
            yield "program", f"{path.parent.name}\n{path.read_text()}"


def fuzz(target: str, seconds: int) -> bool:
    corpus, found = WORK / "corpus" / target, WORK / "found" / target
    for folder in corpus, found:
        folder.mkdir(parents=True, exist_ok=True)
    for index, text in enumerate(sorted({text for kind, text in seeds() if kind == target})):
        (corpus / f"seed-{index}").write_text(text)
    command = [str(WORK / "fuzzer"), str(corpus), f"-artifact_prefix={found}/", f"-max_total_time={seconds}",
               f"-max_len={MAX_BYTES}", "-rss_limit_mb=2048", "-timeout=60", "-print_final_stats=1"]
    # Interned terms live as long as the process does.
    environment = {**os.environ, "FUZZ_TARGET": target, "ASAN_OPTIONS": "detect_leaks=0:quarantine_size_mb=32"}
    return subprocess.run(command, env=environment, cwd=WORK).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"{', '.join(TARGETS)}; all by default")
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    parser.add_argument("--no-build", action="store_true", help="run the fuzzer as it was last built")
    options = parser.parse_args()
    if unknown := set(options.targets) - set(TARGETS):
        parser.error(f"there is no target {min(unknown)}")
    WORK.mkdir(exist_ok=True)
    if not options.no_build:
        build()
    failed = [target for target in options.targets or TARGETS if not fuzz(target, options.seconds)]
    for target in failed:
        print(f"{target} found a fault: see {WORK / 'found' / target}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
