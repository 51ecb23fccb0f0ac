"""The page of --trace-html, in Chromium."""

import json
import os
import select
import subprocess
import unittest

from support import PATIENCE, SystemTest, needs, wait_until

COUNT = "int i = 0;\nwhile (i < {}) {{\n  i = i + 1;\n}}\n"


class Browser:
    """Drives Chromium through its DevTools protocol, over a pair of pipes."""

    def __init__(self, test):
        commands, self.commands = os.pipe()
        self.answers, answers = os.pipe()
        process = subprocess.Popen(
            ["bash", "-c", f'exec "$@" 3<&{commands} 4>&{answers}', "-",
             *test.browser_words("--remote-debugging-pipe")],
            pass_fds=(commands, answers), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        test.addCleanup(os.close, self.answers)
        test.addCleanup(process.wait)
        test.addCleanup(os.close, self.commands)
        os.close(commands)
        os.close(answers)
        self.unread = b""
        self.events = []
        self.session = {}
        target = self.call("Target.createTarget", url="about:blank", width=1200, height=800, newWindow=True)
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Runtime.enable")
        self.call("Network.enable")

    def call(self, method, **params):
        request = {"id": 1, "method": method, "params": params, **self.session}
        os.write(self.commands, json.dumps(request).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                assert select.select([self.answers], [], [], PATIENCE)[0], method
                more = os.read(self.answers, 65536)
                assert more, "the browser has ended"
                self.unread += more
            text, _, self.unread = self.unread.partition(b"\0")
            message = json.loads(text)
            if "id" in message:
                assert "result" in message, message
                return message["result"]
            self.events.append(message)

    def value(self, expression):
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value")

    def open(self, url):
        self.call("Page.navigate", url=url)
        wait_until(lambda: self.value("location.protocol + document.readyState") == "file:complete")

    def texts(self, selector):
        return self.value(f"[...document.querySelectorAll({json.dumps(selector)})].map(node => node.innerText)")

    def press(self, *keys):
        for key in keys:
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key)

    def click(self, selector):
        x, y = self.value(f"(box => [box.x + box.width / 2, box.y + box.height / 2])"
                          f"(document.querySelector('{selector}').getBoundingClientRect())")
        for kind in "mousePressed", "mouseReleased":
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def step(self):
        return int(self.value("document.getElementById('number').value"))

    def seen(self, method):
        return [event["params"] for event in self.events if event["method"] == method]


@needs("chromium")
class TracePageTest(SystemTest):
    def show(self, language, program, *words, status=0, anchor=""):
        self.krun("--def", language, self.write("program", program), "--trace-html", "trace.html", *words,
                  status=status)
        page = Browser(self)
        page.open((self.folder / "trace.html").as_uri() + anchor)
        self.addCleanup(lambda: self.assertEqual(page.seen("Runtime.exceptionThrown"), []))
        return page

    def test_keys_show_each_change_with_its_rule(self):
        page = self.show("imp1", COUNT.format(2))
        self.assertEqual(page.texts("[data-cell=T] .cell > .cell-name"), ["k", "mem"])
        colours = page.value("[...document.querySelectorAll('.cell')].map(box => getComputedStyle(box).borderColor)")
        self.assertEqual(len(set(colours)), 3)
        page.press("ArrowRight", "ArrowRight")
        self.assertEqual(page.step(), 2)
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
        self.assertEqual(page.step(), 10000)
        for move in lambda: None, lambda: page.click("#slider"), lambda: page.press("End", "PageUp", "ArrowLeft"):
            move()
            self.krun("--def", "imp1", "program", "--depth", page.step(), "--report", "report.json")
            value = json.loads(self.read("report.json"))["configuration"]["mem"]["i"]
            self.assertEqual(page.texts("[data-cell=mem] .items > :not(del)"), [f"i |-> {value}"])
            self.assertGreater(page.step(), 4000)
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
