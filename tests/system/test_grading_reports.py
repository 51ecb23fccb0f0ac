"""The class page, and that reports and suites of the release still mean what they meant."""

import json
import re
import shutil
import unittest
from typing import Any
from xml.etree import ElementTree

from support import ROOT, SystemTest, needs
from tally import RIGHT, SYNTAX, WRONG, TallyTest, semantics


class Format1(SystemTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(ROOT / "tests/system/format1", self.folder, dirs_exist_ok=True)
        self.krun("grade", "suite.json", "class/ada", "class/ben", "class/cho", "--json", "marks.json", "--csv",
                  "marks.csv", "--junit", "junit.xml", "--gradescope", "results.json", status=1)

    def assert_kept(self, old: Any, new: Any) -> None:
        """There may be new keys, and a message may be worded anew."""
        if isinstance(old, dict):
            for key, value in old.items():
                if key in ("message", "output"):
                    self.assertEqual(bool(new[key]), bool(value))
                else:
                    self.assert_kept(value, new[key])
        elif isinstance(old, list):
            for pair in zip(old, new, strict=True):
                self.assert_kept(*pair)
        else:
            self.assertEqual(new, old)

    def test_the_json_reports(self) -> None:
        for name in "marks.json", "results.json":
            self.assert_kept(json.loads(self.read(f"reports/{name}")), json.loads(self.read(name)))

    def test_the_junit_report(self) -> None:
        old, new = ([[element.tag, element.attrib] for element in ElementTree.fromstring(self.read(path)).iter()]
                    for path in ("reports/junit.xml", "junit.xml"))
        self.assert_kept(old, new)

    def test_the_csv_report(self) -> None:
        self.assertEqual(self.read("marks.csv"), self.read("reports/marks.csv"))


class ClassPage(TallyTest):
    def setUp(self) -> None:
        super().setUp()
        half_right = SYNTAX + semantics("8")
        work = {"s10": RIGHT, "s9": WRONG, "<b>&": "// Mine\n" + WRONG, "s2": half_right, "s3": RIGHT, "s4": WRONG,
                "s5": "module A", "s6": "\n\nmodule A"}
        paths = [self.write(f"{name}/tally.k", text).removesuffix("/tally.k") for name, text in work.items()]
        self.krun("grade", "hw/suite.json", *paths, "--html", "page.html", status=1)

    def words_of(self, pattern: str) -> list[str]:
        """The text of each match in the page."""
        parts = re.findall(pattern, self.read("page.html"))
        return [" ".join(re.sub("<.*?>", " ", part).split()) for part in parts]

    def test_the_spread_of_marks(self) -> None:
        self.assertEqual(self.words_of('<div id="spread">.*?<p>(.*?)</p>'),
                         ["The mean is 0.63 and the median is 0, of 2 points. 2 of 8 have full marks."])
        self.assertEqual(self.words_of('<div id="spread">.*?<ol>(.*?)</ol>'), ["5 0 1 1 2 2"])

    def test_the_hardest_case_comes_first(self) -> None:
        self.assertEqual(self.words_of('<div id="hardest">.*?<ol>(.*?)</ol>'),
                         ["seven 6 of 8 4 with &lt;total&gt;: wanted 14, got 8 "
                          "four 5 of 8 3 with &lt;total&gt;: wanted 8, got 5"])

    def test_the_same_fault_is_one_group_wherever_it_stands(self) -> None:
        self.assertEqual(self.words_of('<details class="group">.*?<ul>(.*?)</ul>'), ["s9 &lt;b&gt;&amp; s4", "s5 s6"])

    @needs("chromium")
    def test_a_heading_sorts(self) -> None:
        probe = """<script>
            const after = column => {
              document.querySelectorAll("thead button")[column].click();
              return [...document.querySelectorAll("tbody th")].map(name => name.textContent.slice(1, 3)).join(" ");
            };
            document.title = [0, 1, 1, 3].map(after).join("|").replaceAll(">", "");
            </script>"""
        self.write("page.html", self.read("page.html").replace("</body>", probe))
        page = self.browser("--dump-dom", (self.folder / "page.html").as_uri()).stdout
        self.assertEqual(re.findall("<title>(.*)</title>", page)[0].split("|"),
                         ["b 2 3 4 5 6 9 10", "b 4 5 6 9 2 3 10", "3 10 2 b 4 5 6 9", "5 6 2 b 4 9 3 10"])


if __name__ == "__main__":
    unittest.main()
