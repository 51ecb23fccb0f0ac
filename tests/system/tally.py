"""A small homework for the tests of grading: `double N` leaves twice N in <total>."""

import json
from typing import Any

from support import PATIENCE, SystemTest

SYNTAX = """module TALLY-SYNTAX
  imports INT-SYNTAX
  syntax Job ::= "double" Int
endmodule
"""
CELLS = "<k> $PGM:Job </k> <total> 0:K </total>"


def semantics(result: str = "N *Int 2", cells: str = CELLS, more: str = "") -> str:
    return f"""module TALLY
  imports TALLY-SYNTAX
  imports DOMAINS
  configuration {cells}
  rule <k> double N => .K </k> <total> _ => {result} </total>
  {more}
endmodule
"""


RIGHT = SYNTAX + semantics()
WRONG = SYNTAX + semantics("N +Int 1")


class TallyTest(SystemTest):
    def setUp(self) -> None:
        super().setUp()
        self.set_homework(RIGHT, "<k> .K </k> <total> 8 </total>", "<k> .K </k> <total> 14 </total>")

    def set_homework(self, reference: str | None, four: str, seven: str, key: str = "expect") -> None:
        """Two cases, with what `double 4` and `double 7` should give."""
        suite: dict[str, Any] = {"format": 1, "limits": {"timeout": PATIENCE}, "cases": [
            {"name": name, "program": f"{name}.job", key: f"{name}.wanted"} for name in ("four", "seven")]}
        if reference is not None:
            suite["definition"] = "tally.k"
            self.write("hw/tally.k", reference)
        self.write("hw/suite.json", json.dumps(suite))
        for name, number, wanted in ("four", 4, four), ("seven", 7, seven):
            self.write(f"hw/{name}.job", f"double {number}")
            self.write(f"hw/{name}.wanted", wanted)

    def grade(self, *words: str) -> list[dict[str, Any]]:
        """The rows of the JSON report. What krun said beside it is in `self.remarks`."""
        done = self.krun("grade", "hw/suite.json", *words, "--json", "-", status=None)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        self.remarks = done.stderr
        return json.loads(done.stdout)["submissions"]

    def assert_full_marks(self, path: str) -> dict[str, Any]:
        (row,) = self.grade(path)
        self.assertEqual(row["score"], 2, row)
        return row

    def assert_no_marks(self, path: str, reason: str) -> None:
        (row,) = self.grade(path)
        self.assertEqual(row["score"], 0, row)
        self.assertIn(reason, row["cases"][0]["message"])
