"""The playground in Chromium."""

import base64
import json
import unittest
import zlib

from support import needs, wait_until
from web_support import DEFINITION, PROGRAM, WEB, Playground, PlaygroundTest

STARTER = WEB / "site/examples/starter/starter.kdef"
MARKUP = '<img src=x onerror="document.title=1"><script>document.title=2</script>'
COIN = '''module COIN
  imports DOMAINS
  syntax Toss ::= "toss"
  configuration <k> $PGM:Toss </k> <count> 0 </count>
  rule [heads]: <k> toss </k> <count> N => N *Int 2 +Int 1 </count>
  rule [tails]: <k> toss </k> <count> N => N *Int 2 +Int 2 </count>
endmodule
'''


def fragment_of(snapshot):
    return "#work=" + base64.urlsafe_b64encode(zlib.compress(json.dumps(snapshot).encode())).decode().rstrip("=")


def snapshot_of(definition, program, name="test.k", **fields):
    return {"format": 1, "title": "test", "definition": [{"name": name, "text": definition}],
            "program": {"name": "program.txt", "text": program}, "stdin": "", "expect": "", "stdout": "", **fields}


@needs("chromium")
class StudentTest(PlaygroundTest):
    def test_a_slip_a_fix_a_run_steps_an_endless_loop_a_reload_and_a_link(self):
        page = self.visit(status="The expectation holds")
        page.choose("imp1/factorial")
        page.wait_for("#configuration", "r |-> 120")

        page.click(f"{DEFINITION} .cm-line")
        page.press("Control+End", "ArrowUp")
        page.type("  syntax Int ::= twice(Itn) [function]\n  rule twice(N) => N +Int N\n")
        page.wait_for("#status", "There is an error")
        page.wait_for("#problems .fix", "Int")
        self.assertEqual(len(page.texts("#problems li")), 1)
        page.click("#problems .fix")
        page.wait_for("#problems", "No problems")
        page.wait_for("#status", "The expectation holds")

        page.replace_all(PROGRAM, "int x = 6; x = x * 7;")
        page.click("#run")
        page.wait_for("#configuration", "x |-> 42")
        page.wait_for("#status", "The expectation does not hold")
        self.assertIn("the key r is missing", page.text("#differences"))

        page.click("#view-tabs button", "Steps")
        page.wait_for("#stepper >> #rule-title", "Start")
        page.press("ArrowRight")
        self.assertEqual(page.step(), 1)
        page.press("End")
        last = page.step()
        self.assertEqual(page.texts("#stepper >> [data-cell=mem] .items"), ["x |-> 42"])
        for _ in range(4):
            page.click("#stepper >> #back")
        self.assertEqual(page.step(), last - 4)
        self.assertEqual(page.texts("#stepper >> [data-cell=mem] .items"), ["x |-> 6"])
        page.press("Home", "ArrowRight", "ArrowRight")
        page.wait_for(".current-rule", "declare")

        page.click("#view-tabs button", "Program")
        page.replace_all(PROGRAM, "int x = 0; while (1) { x = x + 1; }")
        page.wait_for("#status", "Stopped at a limit. Run has no limit of time.")
        page.click("#run")
        page.wait_for("#status", "Running")
        page.click("#stop")
        page.wait_for("#status", "Stopped. ")
        page.replace_all(PROGRAM, "int kept = 0; kept = 7;")
        page.wait_for("#configuration", "kept |-> 7")

        page.reload()
        page.wait_for("#configuration", "kept |-> 7")
        page.click(f"{DEFINITION} .cm-line")
        page.press("Control+End")
        page.wait_for(DEFINITION, "twice(Int)")

        friend = self.visit(page.share())
        friend.wait_for("#configuration", "kept |-> 7")
        friend.click(f"{DEFINITION} .cm-line")
        friend.press("Control+End")
        friend.wait_for(DEFINITION, "twice(Int)")
        for browser in page, friend:
            addresses = [request["request"]["url"] for request in browser.seen("Network.requestWillBeSent")]
            self.assertEqual([url for url in addresses if not url.startswith((self.site, "data:"))], [])

    def test_the_site_is_at_most_six_megabytes(self):
        self.assertLess(sum(file.stat().st_size for file in (WEB / "site").rglob("*")), 6_000_000)

    def test_each_shipped_example_meets_its_expectation(self):
        page = self.visit()
        for example in json.loads((WEB / "site/examples.json").read_text())["examples"]:
            if "expect" in example or "stdout" in example:
                with self.subTest(example["program"]):
                    page.choose(f"{example['group']}/{example['title']}")
                    page.click("#run")
                    wait_until(lambda: "Running" not in page.text("#status"))
                    self.assertIn("The expectation holds", page.text("#status"))
                    page.wait_for("#problems", "No problems")

    def test_the_keyboard_is_enough(self):
        page = self.visit()
        reached = set()
        for _ in range(30):
            page.press("Tab")
            reached.add(page.value("document.activeElement.id || document.activeElement.ariaLabel"))
        self.assertLessEqual({"menu", "open", "share", "starter.kdef", "example.starter", "run", "search"}, reached)

        page.replace_all(DEFINITION, "// é😀\n" + STARTER.read_text().replace("A +Int B", "A +Itn B"))
        page.wait_for("#problems .fix", "+Int")
        page.press("Control+.")
        page.wait_for("#status", "The expectation holds")
        page.press("Control+End", "ArrowUp", "ArrowUp", "End", "ArrowLeft", "Control+i")
        page.wait_for(".hover", "Stmt")
        page.press("Control+End", "ArrowUp")
        page.type("syntax A ::= a(KRes")
        page.wait_for(".cm-tooltip-autocomplete", "KResult")

    def test_a_stuck_run_is_explained_and_its_places_are_links(self):
        page = self.visit("#open=imp1/factorial")
        page.replace_all(PROGRAM, "int total = 1;\ntotal = totl + 1;\n")
        page.wait_for("#messages", "did you mean `total`?")
        self.assertIn("Stuck after", page.text("#status"))
        page.click("#messages .place", "imp1.kdef")
        self.assertEqual(page.value("document.activeElement.ariaLabel"), "imp1.kdef")
        page.wait_for(DEFINITION, "rule [variable]")

    def test_output_outlives_a_run_that_is_stopped(self):
        page = self.visit("#open=kminus/factorial")
        page.replace_all(PROGRAM, "write 12345; while true do 1 end")
        page.press("Control+Enter")
        page.wait_for("#output", "12345")
        page.press("Escape")
        page.wait_for("#status", "Stopped")
        self.assertEqual(page.text("#output").strip(), "12345")

    def test_a_search_and_its_graph(self):
        page = self.visit("#open=kchallenge/race")
        page.click("#search")
        page.wait_for("#status", "The search is finished")
        for outcome in "ListItem ( 2 )", "ListItem ( 3 )":
            self.assertIn(outcome, page.text("#configuration"))
        page.click("#view-tabs button", "Steps")
        page.wait_for("#stepper >> #search-title", "2 outcomes")

    def test_a_choice_in_a_space_too_large_for_a_graph(self):
        page = self.visit(fragment_of(snapshot_of(COIN, "toss")), status="")
        page.click("#view-tabs button", "Steps")
        page.wait_for("#stepper >> #choices", "tails")
        self.assertEqual(page.texts("#stepper >> #search"), [])
        for rule, count in ("tails", "2"), ("heads", "5"), ("tails", "12"):
            page.click("#stepper >> #choices button", rule)
            wait_until(lambda: page.texts("#stepper >> [data-cell=count] ins") == [count])


@needs("chromium")
class WorkTest(PlaygroundTest):
    def open_files(self, page, *names):
        field = page.call("Runtime.evaluate", expression="files")["result"]["objectId"]
        page.call("DOM.setFileInputFiles", objectId=field, files=[str(self.folder / name) for name in names])

    def test_files_are_opened_as_people_save_them_and_saved(self):
        page = self.visit()
        self.write("main.k", 'requires "parts/starter.k"\r\nmodule MAIN imports STARTER endmodule\r\n'.encode("utf-16"))
        self.write("starter.k", ("// café\n" + STARTER.read_text()).encode("cp1252"))
        self.write("sum.txt", "\ufeffprint 1000 + 234;")
        self.write("sum.out", "1234\n")
        self.open_files(page, "starter.k", "main.k", "sum.txt", "sum.out")
        page.wait_for("#output", "1234")
        page.wait_for("#status", "The expectation holds")
        self.assertEqual(page.texts("#definition-tabs button"), ["main.k", "parts/starter.k"])

        page.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(self.folder / "saved"))
        page.click("#definition-tabs button", "parts")
        page.click("#save-definition")
        wait_until((self.folder / "saved/starter.k").exists)
        self.assertEqual(self.read("saved/starter.k"), "// café\n" + STARTER.read_text())

        self.open_files(page, self.write("picture.png", b"\x89PNG\0\0"))
        page.wait_for("#notice", "picture.png is not a text file")
        self.assertIn("print 1000", page.text(PROGRAM))

    def test_a_link_overwrites_nothing(self):
        page = self.visit()
        link = page.share()
        page.replace_all(PROGRAM, "print 777;")
        page.wait_for("#output", "777")
        page.open(link)
        page.wait_for("#status", "The expectation holds")
        page.choose("starter/example")
        page.wait_for("#output", "777")
        page.value("window.confirm = () => true")
        page.click("#reset")
        page.wait_for("#status", "The expectation holds")

    def test_text_from_a_link_stays_text(self):
        name = MARKUP.replace("/", "") + ".k"
        definition = f"module A imports DOMAINS configuration <k> $PGM:String </k> endmodule // {MARKUP}"
        page = self.visit(fragment_of(snapshot_of(definition, json.dumps(MARKUP), name, title=MARKUP, stdout=MARKUP)),
                          status="does not hold")
        self.assertIn("<img", page.text("#configuration"))
        self.assertEqual(page.texts("#definition-tabs button"), [name])
        page.click("#view-tabs button", "Steps")
        page.wait_for("#stepper >> #configuration", "<img")
        self.assertEqual(page.value("stepper.shadowRoot.querySelectorAll('img, script').length"), 0)
        self.assertEqual(page.value("document.querySelectorAll('img[src=x], body script').length"), 0)
        self.assertEqual(page.value("document.title"), MARKUP + " - krun")

    def test_a_bad_link_is_refused(self):
        good = snapshot_of("module A endmodule", "")
        for fragment in (fragment_of(good)[:-9], "#work=%%", fragment_of([]), fragment_of({**good, "stdin": 1}),
                         fragment_of(snapshot_of("", "", name="../a.k")), fragment_of({**good, "stdin": "x" * 2**23})):
            with self.subTest(fragment[:40]):
                page = self.visit(fragment, status="The expectation holds")
                self.assertIn("The link cannot be opened", page.text("#notice"))

    def test_a_teacher_adds_to_the_menu(self):
        self.write("host/course/week 1/calc.k", 'requires "../common/starter.k" module CALC imports STARTER endmodule')
        self.write("host/course/common/starter.k", STARTER.read_text())
        self.write("host/course/week 1/one.calc", "print 2 * 4;")
        self.write("host/course/week 1/one.out", "8\n")
        example = {"title": "Doubling", "definition": "week 1/calc.k", "program": "week 1/one.calc",
                   "stdout": "week 1/one.out"}
        self.write("host/course/course.json", json.dumps({"format": 1, "examples": [example]}))
        page = self.visit(status="The expectation holds")
        self.assertEqual(page.texts("#definition-tabs button"), ["week 1/calc.k", "common/starter.k"])

        for fault, message in ({"programme": ""}, 'unknown field "programme"'), ({"program": "gone"}, "no file"):
            self.write("host/course/course.json", json.dumps({"format": 1, "examples": [{**example, **fault}]}))
            page = self.visit()
            page.wait_for("#notice", message)
            page.choose("imp1/factorial")
            page.wait_for("#configuration", "r |-> 120")

    def test_without_a_server_the_page_says_what_to_do(self):
        page = Playground(self)
        page.open((WEB / "site/index.html").as_uri())
        page.wait_for("#notice", "needs a web server")


if __name__ == "__main__":
    unittest.main()
