"""Every rule of every shipped language fires in one of its cases or examples."""

import json
import subprocess
import sys
import unittest

from harness import KRUN, PATIENCE, ROOT, STUCK, PropertyTest

sys.path.append(str(ROOT / "tests/runner"))
from case_file import Case, read_cases, read_examples  # noqa: E402


class Coverage(PropertyTest):
    def suite_case(self, number: int, case: Case) -> dict[str, object]:
        """The case as `krun grade` takes it. What it should give is recorded: the case's own test checks that."""
        for key in "program", "stdin":
            (self.folder / f"{number}.{key}").write_text(case.get(key) or "")
        entry: dict[str, object] = {"name": case.place, "program": f"{number}.program", "stdin": f"{number}.stdin"}
        if any("--search" in line for line in case.all("args")):
            return entry | {"outcomes": f"{number}.outcomes"}
        return entry | {"stuck": case.get("status") == str(STUCK), "stdout": f"{number}.out"}

    def never_fired(self, language: str, cases: list[Case]) -> list[str]:
        suite, report = self.folder / "suite.json", self.folder / "report.json"
        entries = [self.suite_case(number, case) for number, case in enumerate(cases)]
        suite.write_text(json.dumps({"format": 1, "definition": language + ".kdef", "cases": entries,
                                     "limits": {"timeout": PATIENCE}}))
        for options in ["--record", "--overwrite"], ["--coverage", "--json", str(report)]:
            done = subprocess.run([KRUN, "grade", suite, *options], capture_output=True, text=True, timeout=PATIENCE)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        rules: list[str] = json.loads(report.read_text())["submissions"][0]["coverage"]["never_fired"]
        return rules

    def test_every_rule_fires(self) -> None:
        cases = [case for file in sorted((ROOT / "tests/cases/languages").glob("*.cases")) for case in read_cases(file)]
        for definition in sorted((ROOT / "kdefs").glob("*.kdef")):
            own = [case for case in cases if case.get("language") == definition.stem and case.get("status") != "2"]
            own += read_examples(ROOT / "examples" / definition.stem)
            with self.subTest(definition.stem):
                self.assertEqual(self.never_fired(definition.stem, own), [])

    def test_a_rule_without_a_case_is_noticed(self) -> None:
        rules = self.never_fired("kchallenge", [Case("one", "one", [("program", "output 1")])])
        self.assertTrue(any("[rendezvous]" in rule for rule in rules), rules)
        self.assertFalse(any("[output]" in rule for rule in rules), rules)


if __name__ == "__main__":
    unittest.main()
