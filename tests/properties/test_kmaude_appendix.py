"""The appendix of the K-Maude paper, read as a .kmaude file, agrees with kdefs/kchallenge.kdef.

The appendix is not part of this repository, so these tests are skipped without it.
"""

import json
import os
import re
import subprocess
import unittest
from pathlib import Path
from typing import Any

from harness import BAD_INPUT, KCHALLENGE, KRUN, PATIENCE, ROOT, PropertyTest, seeds

APPENDIX = Path(os.environ.get("KRUN_SHARED", ROOT.parent / "shared")) / "specs/kchallenge.kmaude"
SEARCH = ("--search", "--no-pattern")


def krun(definition: str | Path, program: str, *words: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([KRUN, *words, "--def", definition, "-"], input=program, text=True, capture_output=True,
                          timeout=PATIENCE)


def bracketed(term: dict[str, Any]) -> str:
    """The appendix leaves most precedences to Maude's defaults, so every construct gets parentheses."""
    if term["node"] == "KToken":
        return str(term["token"])
    first, *pieces = term["label"]["name"].partition("_KCHALLENGE")[0].split("_")
    return f"({first}{''.join(f' {bracketed(part)} {piece}' for part, piece in zip(term['args'], pieces))})"


def outcomes(definition: str | Path, program: str, *words: str) -> set[str]:
    """The results, and "stuck" if some run has none."""
    done = krun(definition, program, *words, "-o", "line", "--max-memory", "1024")
    assert done.returncode != BAD_INPUT and done.stdout, done.stderr
    return set(re.findall(r"<result>.*?</result>", done.stdout)) | ({"stuck"} if "<T>" in done.stdout else set())


@unittest.skipUnless(APPENDIX.exists(), f"needs {APPENDIX}")
class Appendix(PropertyTest):
    def agree(self, program: str, *words: str) -> None:
        with self.subTest(program):
            text = bracketed(json.loads(krun("kchallenge", program, "kast", "-o", "json").stdout)["term"])
            self.assertEqual(outcomes(APPENDIX, text, *words), outcomes("kchallenge", text, *words))

    def test_every_outcome_of_each_example(self) -> None:
        for path in sorted((ROOT / "examples/kchallenge").glob("*.kch")):
            self.agree(path.read_text(), *SEARCH)

    def test_every_outcome_of_each_case(self) -> None:
        text = "".join(path.read_text() for path in sorted((ROOT / "tests/cases/languages").glob("kchallenge*.cases")))
        programs = re.findall(r"^(?:>|program:) (.*?)(?: ==> .*)?$", text, re.MULTILINE)
        self.assertGreater(len(programs), 50)
        for program in programs:
            # A loop that waits for another thread may have no end of states.
            self.agree(program, *(() if "spawn" in program and "while" in program else SEARCH))

    def test_random_programs_of_one_thread(self) -> None:
        for seed in seeds(60):
            program = KCHALLENGE.grammar.text(KCHALLENGE.programs(seed, 6).program())
            if "spawn" not in program and "new-agent" not in program:
                self.agree(program)


if __name__ == "__main__":
    unittest.main()
