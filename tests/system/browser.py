"""A real browser, used as a person would use it: by keys and clicks."""

import base64
import json
import os
import select
import subprocess

from support import PATIENCE, wait_until

MODIFIERS = {"Alt": 1, "Control": 2, "Meta": 4, "Shift": 8}
KEY_CODES = {"Backspace": 8, "Tab": 9, "Enter": 13, "Escape": 27, " ": 32, "End": 35, "Home": 36, "ArrowLeft": 37,
             "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40, "F8": 119, ".": 190}


def nodes_of(selector):
    """A script that gives the visible nodes. `A >> B` looks for B in the shadow root of A."""
    host, _, inner = selector.rpartition(" >> ")
    root = f"document.querySelector({json.dumps(host)}).shadowRoot" if host else "document"
    return f"[...{root}.querySelectorAll({json.dumps(inner)})].filter(node => node.checkVisibility())"


class Browser:
    """Drives Chromium through its DevTools protocol, over a pair of pipes."""

    def __init__(self, test, width=1200, height=800):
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
        target = self.call("Target.createTarget", url="about:blank", newWindow=True)
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)
        self.call("Runtime.enable")
        self.call("Network.enable")
        test.addCleanup(lambda: test.assertEqual(self.seen("Runtime.exceptionThrown"), []))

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
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def open(self, url):
        self.call("Page.navigate", url=url)
        wait_until(lambda: self.value("location.protocol !== 'about:' && document.readyState === 'complete'"))

    def reload(self):
        self.value("window.isOld = true")
        self.call("Page.reload")
        wait_until(lambda: self.value("!window.isOld && document.readyState === 'complete'"))

    def texts(self, selector):
        return self.value(f"{nodes_of(selector)}.map(node => node.innerText)")

    def press(self, *keys):
        """Each is a key's name, perhaps after modifiers: Control+Enter."""
        for name in keys:
            *held, key = name.split("+")
            event = {"key": key, "modifiers": sum(MODIFIERS[modifier] for modifier in held),
                     "windowsVirtualKeyCode": KEY_CODES.get(key, ord(key.upper()) if len(key) == 1 else 0)}
            self.call("Input.dispatchKeyEvent", type="keyDown", text="\r" if name == "Enter" else "", **event)
            self.call("Input.dispatchKeyEvent", type="keyUp", **event)

    def type(self, text):
        self.call("Input.insertText", text=text)

    def point_at(self, selector, text=""):
        """Moves the mouse to the first node that contains the text, and gives the place."""
        x, y = self.value(f"""{{
            const node = {nodes_of(selector)}.find(node => node.textContent.includes({json.dumps(text)}));
            node.scrollIntoView({{block: "nearest"}});
            const box = node.getBoundingClientRect();
            [box.x + box.width / 2, box.y + box.height / 2];
        }}""")
        self.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
        return x, y

    def click(self, selector, text=""):
        x, y = self.point_at(selector, text)
        for kind in "mousePressed", "mouseReleased":
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def picture(self):
        return base64.b64decode(self.call("Page.captureScreenshot")["data"])

    def seen(self, method):
        return [event["params"] for event in self.events if event["method"] == method]
