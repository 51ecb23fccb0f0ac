"""A class with every kind of submission, marked in every format."""

import csv
import json
import re
import signal
import unittest
from xml.etree import ElementTree

from support import PATIENCE, ROOT, SystemTest, needs, wait_until

IMP1 = (ROOT / "kdefs/imp1.kdef").read_text(encoding="utf-8")
PRODUCT = "I1 *Int I2"
SUITE = {
    "format": 1,
    "limits": {"timeout": 300, "max_steps": 1_000_000, "max_memory": 64},
    "cases": [
        {"name": "sum", "program": "sum.imp1", "expect": "sum.expect"},
        {"name": "product", "program": "product.imp1", "expect": "product.expect", "points": 2},
        {"name": "<undeclared>", "program": "stuck.imp1", "stuck": True, "points": 0.5, "hidden": True},
    ],
}
POINTS = [1, 2, 0.5]


def imp1_with(product, extra=""):
    assert IMP1.count(PRODUCT) == 1
    return IMP1.replace(PRODUCT, f"{product}\n  {extra}").replace("  imports MAP\n", "  imports DOMAINS\n")


def only_product(status):
    return ["passed", status, "passed"]


# Each submission's text, and the statuses that it deserves.
CLASS = {
    "right": (IMP1, ["passed"] * 3),
    "renamed": (IMP1.replace("<T>", "<top>").replace("</T>", "</top>").replace("Exp", "Term"), ["passed"] * 3),
    "utf16": (IMP1.replace("\n", "\r\n").encode("utf-16"), ["passed"] * 3),
    "=wrong": (imp1_with("I1 +Int I2"), only_product("failed")),
    "stuck": (imp1_with(f"{PRODUCT} requires I1 <Int 0"), only_product("stuck")),
    "looping": (imp1_with("I1 * I2"), only_product("limit")),
    "hungry": (imp1_with("(I1 *Int I1) * I2"), only_product("limit")),
    "no <mem> & more": (IMP1.replace("mem>", "store>"), ["failed", "failed", "passed"]),
    "unparsable": (IMP1.replace("endmodule", "\x1b[2J ]]> </pre><script>", 1), ["error"] * 3),
    "opens": (imp1_with('#open("secret.k", "r")').replace("imports DOMAINS", "imports DOMAINS imports K-IO"),
              only_product("stuck")),
    "requires": ('requires "../secret.k"\n', ["error"] * 3),
    "linked": ('requires "link.k"\n', ["error"] * 3),
    "shipped": ('requires "imp1.kdef"\nmodule MINE imports IMP1 endmodule\n', ["error"] * 3),
}
PATHS = [f"{name}/imp.k" for name in CLASS]
STATUSES = [statuses for _, statuses in CLASS.values()]
SCORES = [sum(points for points, status in zip(POINTS, statuses) if status == "passed") for statuses in STATUSES]


class Grading(SystemTest):
    def setUp(self):
        super().setUp()
        self.write("suite.json", json.dumps(SUITE))
        self.write("sum.imp1", "int x = 3; x = x + 4;")
        self.write("sum.expect", "<T> <k> . </k> <mem> x |-> 7 </mem> </T>")
        self.write("product.imp1", "int x = 3; x = x * 4;")
        self.write("product.expect", "<k> . </k> <mem> x |-> 12 </mem>")
        self.write("stuck.imp1", "x = 1;")
        self.write("secret.k", IMP1)
        for path, (text, _) in zip(PATHS, CLASS.values()):
            self.write(path, text)
        (self.folder / "linked/link.k").symlink_to("../secret.k")

    def marks(self, *words, status=1):
        return json.loads(self.krun("grade", "suite.json", *words, "--json", "-", status=status).stdout)["submissions"]

    def test_every_format_has_the_right_marks(self):
        formats = [word for name in ("json", "junit", "csv", "html", "gradescope") for word in (f"--{name}", name)]
        table = self.krun("grade", "suite.json", *PATHS, *formats, "-j", "2", status=1).stdout
        for check in self.check_json, self.check_junit, self.check_csv, self.check_html, self.check_gradescope:
            with self.subTest(check.__name__):
                check()
        letters = ["".join("." if one == "passed" else one[0].upper() for one in row) for row in STATUSES]
        self.assertEqual([line.split(maxsplit=2) for line in table.splitlines()[1:-1]],
                         [[f"{score:g}/3.5", marks, path] for score, marks, path in zip(SCORES, letters, PATHS)])

    def check_json(self):
        submissions = json.loads(self.read("json"))["submissions"]
        self.assertEqual([(one["path"], one["score"], one["max_score"], [case["status"] for case in one["cases"]])
                          for one in submissions], list(zip(PATHS, SCORES, [3.5] * len(PATHS), STATUSES)))
        messages = {name: one["cases"][1]["message"] for name, one in zip(CLASS, submissions)}
        self.assertEqual(messages["=wrong"], "<mem>: for the key x, wanted 12, got 7")
        self.assertIn("1000000 steps", messages["looping"])
        self.assertIn("64 MiB", messages["hungry"])
        self.assertIn("it has <T>, <k>, <store>", messages["no <mem> & more"])
        self.assertIn("--allow-io", messages["opens"])
        for name in "requires", "linked", "shipped":
            self.assertIn(f"{name}/imp.k:1:", messages[name])

    def check_junit(self):
        suites = ElementTree.fromstring(self.read("junit"))
        self.assertEqual([suite.get("name") for suite in suites], PATHS)
        statuses = [[case[0].get("type") if len(case) else "passed" for case in suite] for suite in suites]
        self.assertEqual(statuses, STATUSES)
        self.assertEqual(int(suites.get("failures")) + int(suites.get("errors")),
                         sum(status != "passed" for row in STATUSES for status in row))
        for element in suites, *suites, *suites.iter("testcase"):
            self.assertRegex(element.get("time"), r"^\d+\.\d{3}$")
        self.assertAlmostEqual(float(suites.get("time")), sum(float(suite.get("time")) for suite in suites), delta=0.01)

    def check_csv(self):
        self.assertTrue(self.read("csv").startswith("submission,score,max_score,"))
        rows = list(csv.reader(self.read("csv").splitlines()))[1:]
        self.assertEqual([row[0] for row in rows], [path.replace("=", "'=") for path in PATHS])
        self.assertEqual([(float(row[1]), row[6:]) for row in rows], list(zip(SCORES, STATUSES)))
        self.assertEqual([sum(map(float, row[3:6])) for row in rows], SCORES)

    def check_html(self):
        page = self.read("html")
        cells = [re.findall(r'<td class="(\w+)">([\d.]*)', row) for row in re.findall('<th scope="row">.*', page)]
        self.assertEqual([(float(row[0][1]), [name for name, _ in row[1:]]) for row in cells],
                         list(zip(SCORES, STATUSES)))
        self.assertNotRegex(page, "<undeclared>|<mem>|\x1b|https?:")
        self.assertEqual(page.count("<script"), 1)

    def check_gradescope(self):
        results = json.loads(self.read("gradescope"))
        self.assertEqual(results["score"], sum(SCORES))
        self.assertIsInstance(results["execution_time"], int)
        self.assertEqual([(test["score"], test["status"], test["visibility"]) for test in results["tests"]],
                         [(points, "passed", seen) if status == "passed" else (0, "failed", seen)
                          for row in STATUSES
                          for status, points, seen in zip(row, POINTS, ["visible", "visible", "hidden"])])

    def test_results_depend_neither_on_jobs_nor_on_shards(self):
        alone = self.marks(*PATHS)
        for shard in range(3):
            self.assertEqual(self.marks(*PATHS, "-j", "4", "--shard", f"{shard + 1}/3"), alone[shard::3])

    def test_time_runs_out_for_one_case_only(self):
        cases = [{**SUITE["cases"][1], "limits": {"timeout": 0.2, "max_steps": 1e15}}, SUITE["cases"][0]]
        self.write("suite.json", json.dumps({**SUITE, "cases": cases}))
        slow, quick = self.marks("looping/imp.k")[0]["cases"]
        self.assertEqual((slow["message"], quick["status"]), ("the time limit of 0.2 s was reached", "passed"))

    def test_a_link_to_the_reference_earns_nothing(self):
        (self.folder / "right/answer.k").symlink_to("../secret.k")
        self.assertIn("outside its folder", self.marks("right/answer.k")[0]["cases"][0]["message"])

    def test_a_submission_may_have_several_files(self):
        self.write("split/imp.k", 'requires "parts/all.k"\nmodule IMP imports IMP1 endmodule\n')
        self.write("split/parts/all.k", IMP1)
        self.write("suite.json", json.dumps({**SUITE, "definition": "reference/imp.k"}))
        self.assertEqual(self.marks("split", status=0)[0]["score"], 3.5)

    def test_a_folder_stands_for_its_only_definition(self):
        self.write("own/my semantics.kdef", IMP1)
        self.write("own/README.md", "Late, sorry.")
        self.assertEqual(self.marks("own", status=0)[0]["score"], 3.5)

    def test_limits_hold_while_a_submission_loads(self):
        rules = "".join(f"rule unused({number}) => {number}\n" for number in range(20_000))
        self.write("large/imp.k", imp1_with(PRODUCT, f"syntax KItem ::= unused(Int)\n{rules}"))
        self.write("suite.json", json.dumps({**SUITE, "limits": {"timeout": PATIENCE, "max_memory": 4}}))
        large, right = self.marks("large/imp.k", "right/imp.k")
        self.assertEqual({case["message"] for case in large["cases"]}, {"the memory limit of 4 MiB was reached"})
        self.assertEqual(right["score"], 3.5)

    def test_students_learn_nothing_of_a_hidden_case(self):
        self.write("suite.json", json.dumps({**SUITE, "cases": [{**SUITE["cases"][1], "hidden": True}]}))
        done = self.krun("grade", "suite.json", "=wrong/imp.k", "--for-students", "--html", "html", status=1)
        self.assertIn("this case is hidden", done.stdout)
        self.assertNotRegex(done.stdout + self.read("html"), "wanted 12|&gt; 12")

    def test_an_interrupted_run_keeps_what_was_finished(self):
        self.write("suite.json", json.dumps({**SUITE, "limits": {"timeout": PATIENCE, "max_steps": 1e15}}))
        terminal = self.terminal()
        process = self.start("grade", "suite.json", "right/imp.k", "looping/imp.k", "--json", "json",
                             stderr=terminal.device)
        wait_until(lambda: "graded 1 of 2" in terminal.screen())
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE), 130)
        report = json.loads(self.read("json"))
        self.assertTrue(report["interrupted"])
        self.assertEqual([(one["path"], one["score"]) for one in report["submissions"]], [("right/imp.k", 3.5)])

    @needs("chromium")
    def test_a_cell_of_the_page_opens_its_difference(self):
        self.krun("grade", "suite.json", "right/imp.k", "=wrong/imp.k", "--html", "page.html", status=1)
        probe = """<script>
            const visible = () => document.body.innerText.includes("wanted 12, got 7");
            const before = visible();
            document.querySelector("td.failed a").click();
            onload = () => document.title = `before ${before}, after ${visible()}`;
            </script>"""
        self.write("page.html", self.read("page.html").replace("</body>", probe))
        page = self.browser("--dump-dom", (self.folder / "page.html").as_uri()).stdout
        self.assertIn("<title>before false, after true</title>", page)


if __name__ == "__main__":
    unittest.main()
