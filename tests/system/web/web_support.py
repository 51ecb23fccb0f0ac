"""What scripts/build-web has made, and the playground in a browser."""

import functools
import http.server
import os
import shutil
import threading
from pathlib import Path

from browser import Browser
from support import ROOT, SystemTest, wait_until

WEB = Path(os.environ.get("KRUN_WEB_DIR", ROOT / "build-web")).resolve()
DEFINITION, PROGRAM = "#definition-editors .cm-content", "#program-editors .cm-content"


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


class Playground(Browser):
    def text(self, selector):
        return "\n".join(self.texts(selector))

    def wait_for(self, selector, text):
        try:
            wait_until(lambda: text in self.text(selector))
        except AssertionError:
            raise AssertionError(f"{selector} lacks {text!r}: {self.text(f'{selector}, #notice, #status')}") from None

    def replace_all(self, editor, text):
        self.value(f"[...document.querySelectorAll('{editor}')].find(node => node.checkVisibility()).focus()")
        self.press("Control+a")
        self.type(text)

    def choose(self, entry):
        self.value("history.replaceState(null, '', '#')")
        self.value(f"menu.value = '{entry}'; menu.dispatchEvent(new Event('change'))")
        wait_until(lambda: self.value("decodeURIComponent(location.hash).replaceAll('+', ' ')") == f"#open={entry}")

    def step(self):
        return int(self.value("stepper.shadowRoot.getElementById('number').value"))

    def share(self):
        self.click("#share")
        self.wait_for("#sharing", "This link holds")
        link = self.value("link.value")
        self.press("Escape")
        return link


class PlaygroundTest(SystemTest):
    """Each test has a copy of the site, in a subfolder of a plain static server."""

    def setUp(self):
        super().setUp()
        shutil.copytree(WEB / "site", self.folder / "host/course")
        handler = functools.partial(QuietHandler, directory=self.folder / "host")
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.site = f"http://127.0.0.1:{server.server_port}/course/"

    def visit(self, address="", status="Finished"):
        """In a new browser that has stored nothing, on a small laptop's screen."""
        page = Playground(self, width=1366, height=650)
        page.open(address if "://" in address else self.site + address)
        page.wait_for("#status", status)
        return page
