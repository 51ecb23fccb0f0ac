"""`krun grade --mutants`, and the suites of configs/."""

import json
import re
import unittest
from typing import Any

from support import ROOT, SystemTest
from tally import SYNTAX, TallyTest, semantics

RULES = """module TALLY
  imports TALLY-SYNTAX
  imports DOMAINS
  syntax Job ::= twice(Job) [strict] | "no" Job [left, seqstrict(1)] | Job "too" [strict, right]
  syntax KResult ::= Int
  configuration <k> $PGM:Job </k> <total> 0 </total>
  rule [double]: <k> double N => .K </k> <total> _ => N *Int /* é */ 2 </total>
    requires (N >Int 0) andBool notBool (N ==Int 5) [priority(9)]
  rule [again]: double N => double (N +Int 1) requires N >=Int 100
endmodule
"""


class Mutants(TallyTest):
    def survivors(self) -> list[dict[str, Any]]:
        return json.loads(self.krun("grade", "hw/suite.json", "--mutants", "--json", "-", status=1).stdout)["survivors"]

    def test_each_kind_of_edit_is_tried(self) -> None:
        self.write("hw/tally.k", SYNTAX + RULES)
        self.assertEqual([(one["line"], one["old"], one["new"]) for one in self.survivors()], [
            (8, " [strict]", ""), (8, ", seqstrict(1)", ""), (8, "strict, ", ""),
            (12, "    requires (N >Int 0) andBool notBool (N ==Int 5)", ""),
            (12, "N >Int 0", "true"), (12, ">Int", ">=Int"), (12, "andBool", "orBool"),
            (12, "notBool (N ==Int 5)", "true"),
            (13, "rule [again]: double N => double (N +Int 1) requires N >=Int 100", ""),
            (13, "+Int", "-Int"), (13, " requires N >=Int 100", ""), (13, ">=Int", ">Int")])

    def test_a_survivor_gets_full_marks_as_a_submission(self) -> None:
        self.write("hw/syntax.k", SYNTAX)
        self.write("hw/rules.md", f"# Règles\n\n```k\n{RULES}```\n")
        self.write("hw/tally.k", 'requires "syntax.k"\nrequires "rules.md"\n')
        lines = self.read("hw/rules.md").splitlines(keepends=True)
        survivors = self.survivors()
        self.assertEqual({one["file"] for one in survivors}, {"hw/rules.md"})
        for one in survivors:
            head, rest = "".join(lines[:one["line"] - 1]), "".join(lines[one["line"] - 1:])
            head, rest = head + rest[:one["column"] - 1], rest[one["column"] - 1:]
            self.assertTrue(rest.startswith(one["old"]), one)
            self.write("sam/syntax.k", SYNTAX)
            self.write("sam/tally.k", self.read("hw/tally.k"))
            self.write("sam/rules.md", head + one["new"] + rest.removeprefix(one["old"]))
            self.assert_full_marks("sam")

    def test_a_mutant_that_never_ends_is_caught(self) -> None:
        countdown = "syntax Int ::= f(Int) [function] rule f(0) => 0 rule f(N) => f(N -Int 1) +Int 2 [owise]"
        self.write("hw/tally.k", SYNTAX + semantics("f(N)", more=countdown))
        self.assertEqual(self.krun("grade", "hw/suite.json", "--mutants").stdout, "0 of 5 mutants get full marks\n")

    def test_a_case_without_points_catches_nothing(self) -> None:
        suite = json.loads(self.read("hw/suite.json"))
        suite["cases"] = [{**suite["cases"][0], "points": 0}, {"name": "no", "program": "suite.json", "refused": True}]
        self.write("hw/suite.json", json.dumps(suite))
        self.assertEqual([one["change"] for one in self.survivors()], ["it is dropped", "`*Int` becomes `+Int`"])

    def test_it_needs_a_reference_that_passes(self) -> None:
        self.assertIn("takes no submission", self.krun("grade", "hw/suite.json", "a.k", "--mutants", status=2).stderr)
        self.assertIn("only report is --json",
                      self.krun("grade", "hw/suite.json", "--mutants", "--csv", "-", status=2).stderr)
        self.write("hw/seven.wanted", "<total> 15 </total>")
        self.assertIn("it fails the case 'seven'", self.krun("grade", "hw/suite.json", "--mutants", status=2).stderr)


class ShippedSuites(SystemTest):
    def suites(self) -> list[str]:
        return [line.split()[0].replace(".kdef", ".json") for line in self.krun("list").stdout.splitlines()]

    def test_each_language_passes_its_suite(self) -> None:
        for suite in self.suites():
            with self.subTest(suite):
                self.krun("grade", ROOT / "configs" / suite)

    def test_the_docs_explain_each_survivor(self) -> None:
        page = (ROOT / "docs/mutants.md").read_text(encoding="utf-8")
        rows = re.findall(r"^\| (\S+\.json.*?) \| (.*?) \| (\d+) \|", page, re.MULTILINE)
        for suite in self.suites():
            with self.subTest(suite):
                done = self.krun("grade", ROOT / "configs" / suite, "--mutants", "-j", "2", "--json", "-", status=None)
                found = [f"{one['file']}:{one['line']}" for one in json.loads(done.stdout)["survivors"]]
                own = [(places, int(count)) for suites, places, count in rows if suite in suites.split(", ")]
                self.assertEqual(set(found), {place for places, _ in own for place in places.split(", ")})
                self.assertEqual(len(found), sum(count for _, count in own))


if __name__ == "__main__":
    unittest.main()
