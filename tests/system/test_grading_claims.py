"""A suite's case can be a claim, which marks a definition for all inputs."""

import json
import unittest

from support import PATIENCE, needs
from tally import RIGHT, SYNTAX, TallyTest, semantics

CLAIM = """module TALLY-SPEC
  imports INT
  claim <k> double N => .K </k> <total> _ => N +Int N </total>
endmodule
"""
ALMOST = "#if N ==Int 123456 #then 0 #else N *Int 2 #fi"
OPAQUE = "syntax Int ::= twice(Int) [function, total{}]"


@needs("z3")
class Claims(TallyTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("hw/tally-spec.k", CLAIM)
        self.set_cases({"name": "four", "program": "four.job", "expect": "four.wanted"},
                       {"name": "all", "claims": "tally-spec.k"},
                       {"name": "seven", "program": "seven.job", "expect": "seven.wanted"})

    def set_cases(self, *cases: dict[str, str]) -> None:
        self.write("hw/suite.json", json.dumps({"format": 1, "definition": "tally.k", "cases": cases,
                                                "limits": {"timeout": PATIENCE}}))

    def claim_of(self, definition: str) -> dict[str, str]:
        (row,) = self.grade(self.write("sam.k", definition))
        return row["cases"][1]

    def test_the_reference_and_a_right_submission_pass(self) -> None:
        self.assertEqual(self.grade()[0]["score"], 3)
        by_cases = SYNTAX + semantics("#if N <Int 0 #then 0 -Int 2 *Int absInt(N) #else N <<Int 1 #fi")
        self.assertEqual(self.claim_of(by_cases.replace("TALLY", "MINE"))["status"], "passed")

    def test_one_wrong_input_is_found_and_costs_only_that_case(self) -> None:
        (row,) = self.grade(self.write("sam.k", SYNTAX + semantics(ALMOST)))
        self.assertEqual([case["status"] for case in row["cases"]], ["passed", "failed", "passed"])
        self.assertIn("this claim is false for N = 123456", row["cases"][1]["message"])

    def test_nothing_that_a_submission_says_is_trusted(self) -> None:
        for more in (OPAQUE.format("") + " rule twice(N) => N *Int 2 [simplification]",
                     OPAQUE.format(", smt-hook((* 2 #1))"),
                     OPAQUE.format("") + " claim <k> .K </k> <total> twice(N) => N +Int N </total> [trusted]"):
            self.assertEqual(self.claim_of(SYNTAX + semantics("twice(N)", more=more))["status"], "failed", more)

    def test_a_definition_that_never_ends_fails(self) -> None:
        endless = RIGHT.replace("double N => .K", "double (N => N +Int 0)")
        self.set_cases({"name": "one", "claims": "tally-spec.k"}, {"name": "two", "claims": "tally-spec.k"})
        self.assertIn("no run from its left side ends", self.claim_of(endless)["message"])

    def test_claims_that_the_submission_cannot_read_are_an_error(self) -> None:
        self.assertEqual(self.claim_of(RIGHT.replace("total>", "sum>"))["status"], "error")

    def test_a_case_with_claims_has_no_program(self) -> None:
        self.set_cases({"name": "all", "claims": "tally-spec.k", "program": "four.job"})
        self.assertIn("cases[0].program: a case with claims runs no program",
                      self.krun("grade", "hw/suite.json", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
