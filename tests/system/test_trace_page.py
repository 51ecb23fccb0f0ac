"""The page of --trace-html, in Chromium."""

import json
import unittest

from browser import Browser
from support import SystemTest, needs

COUNT = "int i = 0;\nwhile (i < {}) {{\n  i = i + 1;\n}}\n"


def step_of(page):
    return int(page.value("document.getElementById('number').value"))


@needs("chromium")
class TracePageTest(SystemTest):
    def show(self, language, program, *words, status=0, anchor=""):
        self.krun("--def", language, self.write("program", program), "--trace-html", "trace.html", *words,
                  status=status)
        page = Browser(self)
        page.open((self.folder / "trace.html").as_uri() + anchor)
        return page

    def test_a_counterexample_shows_its_cycle(self):
        page = self.show("imp1", "int i = 0;\nwhile (1) {\n  i = 1 - i;\n}\n", "--ltl", "<> [] one",
                         "--prop", "one=<mem> i |-> 1 </mem>", status=1)
        (begins,) = page.texts("#cycle")
        self.assertRegex(begins, r"^The cycle begins after step \d+$")
        page.click("#cycle")
        self.assertEqual(step_of(page), int(begins.split()[-1]))
        at_first = page.texts("[data-cell=mem] .items")
        page.press("End")
        self.assertIn("In the cycle", page.texts("#cycle")[0])
        self.assertIn("can repeat for ever", page.texts("#ending")[0])
        self.assertEqual(page.texts("[data-cell=mem] .items"), at_first)

    def test_keys_show_each_change_with_its_rule(self):
        page = self.show("imp1", COUNT.format(2))
        self.assertEqual(page.texts("[data-cell=T] .cell > .cell-name"), ["k", "mem"])
        colours = page.value("[...document.querySelectorAll('.cell')].map(box => getComputedStyle(box).borderColor)")
        self.assertEqual(len(set(colours)), 3)
        page.press("ArrowRight", "ArrowRight")
        self.assertEqual(step_of(page), 2)
        self.assertEqual(page.texts("[data-cell=mem] ins"), ["i |-> 0"])
        self.assertEqual(page.texts("[data-cell=k] del"), ["int i = 0;"])
        self.assertIn("rule [declare]: <k> int X = I ; => .K ...</k>", page.texts("#rule")[0])
        self.assertEqual(page.texts("#program mark")[0], "while (i < 2) {")
        page.press("ArrowLeft")
        self.assertEqual(page.texts("[data-cell=mem] .items"), [".Map"])

        page.press("ArrowRight", "ArrowRight")
        page.click("#skip")
        page.click("#forward")
        self.assertIn("[variable]", page.texts("#rule-title")[0])
        page.press("End")
        self.assertEqual(page.texts("[data-cell=mem] .items"), ["i |-> 2"])
        self.assertEqual(page.texts("#ending"), ["The run is finished."])
        self.assertEqual([request["request"]["url"] for request in page.seen("Network.requestWillBeSent")],
                         [(self.folder / "trace.html").as_uri()])

    def test_agrees_with_the_run_anywhere_in_more_than_10000_steps(self):
        page = self.show("imp1", COUNT.format(600), anchor="#10000")
        self.assertEqual(step_of(page), 10000)
        for move in lambda: None, lambda: page.click("#slider"), lambda: page.press("End", "PageUp", "ArrowLeft"):
            move()
            self.krun("--def", "imp1", "program", "--depth", step_of(page), "--report", "report.json")
            value = json.loads(self.read("report.json"))["configuration"]["mem"]["i"]
            self.assertEqual(page.texts("[data-cell=mem] .items > :not(del)"), [f"i |-> {value}"])
            self.assertGreater(step_of(page), 4000)
        self.assertLess(page.value("document.querySelectorAll('*').length"), 200)
        self.assertLess((self.folder / "trace.html").stat().st_size, 1 << 20)

    def test_a_long_cell_opens_on_a_click(self):
        page = self.show("kminus", "write 1; malloc(100); write 2", "--hide", "env")
        page.press("End")
        self.assertEqual(page.texts("#output"), ["1\n2\n"])
        self.assertEqual(page.texts("[data-cell=env]"), [])
        self.assertEqual(page.texts(".more"), ["84 more"])
        page.value("document.querySelector('.more').click()")
        self.assertEqual(page.texts("[data-cell=mem] .items > *"), [f"{address} |-> bottom" for address in range(100)])
        page.press("PageUp")
        self.assertEqual(page.texts("#output"), ["1\n"])

    def test_threads_come_and_go(self):
        page = self.show("kchallenge", "spawn rv 1; rv 1", anchor="#2")
        self.assertEqual(page.texts("[data-cell=thread] > .cell-name"), ["thread 1", "thread 2"])
        self.assertEqual(page.texts("[data-cell=thread].new > .cell-name"), ["thread 2"])
        page.press("End")
        self.assertEqual(page.texts("#configuration > :not(.gone) > .cell-name"), ["result"])
        page.press("Home")
        self.assertEqual(page.texts("[data-cell=thread] > .cell-name"), ["thread 1"])

    def test_a_step_shows_its_bindings_and_what_it_matched(self):
        page = self.show("imp1", "int a = 5; int b = 6; a = b + b;")
        while "[variable]" not in page.texts("#rule-title")[0]:
            page.press("ArrowRight")
        first_use = step_of(page)
        self.assertEqual(dict(zip(page.texts("#bindings dt"), page.texts("#bindings dd"))), {"X": "b", "I": "6"})
        self.assertEqual(page.texts("[data-cell=mem] .matched"), ["b |-> 6"])
        page.click("#next-use")
        self.assertIn("[variable]", page.texts("#rule-title")[0])
        self.assertGreater(step_of(page), first_use)
        self.assertTrue(page.value("document.getElementById('next-use').disabled"))
        page.press("N")
        self.assertEqual(step_of(page), first_use)
        self.assertEqual(page.texts("#search"), [])

    def test_choices_and_the_graph_lead_to_each_outcome(self):
        page = self.show("kchallenge", "var x; x := 1; spawn (x := 2); output x")
        self.assertIn("2 outcomes", page.texts("#search-title")[0])
        results = set()
        for outcome in 1, 2:
            page.click(f"#outcomes button:nth-child({outcome})")
            results.update(page.texts("[data-cell=result] .items"))
        self.assertEqual(results, {"ListItem(1)", "ListItem(2)"})

        page.press("Home", "c")
        before = step_of(page)
        self.assertEqual(len(page.texts("#choices button")), 2)
        states = set()
        for key in "12":
            page.press(key)
            self.assertEqual(step_of(page), before + 1)
            states.update(page.texts("#configuration"))
            page.press("ArrowLeft")
        self.assertEqual(len(states), 2)

    def test_text_stays_text_and_a_stuck_run_is_explained(self):
        text = "</script><b>&amp;<!--"
        page = self.show("m", f'write "{text}"; 1 2', status=3)
        self.assertIn(text, page.texts("[data-cell=k]")[0])
        page.press("End")
        self.assertEqual(page.texts("b"), [])
        self.assertEqual(page.texts("#output"), [f'"{text}"\n'])
        self.assertIn("the run is stuck on `1 2`", page.texts("#ending")[0])


if __name__ == "__main__":
    unittest.main()
