"""What the system tests share: each test has an empty folder, and runs the krun under test in it."""

import os
import re
import select
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("KRUN_BUILD_DIR", ROOT / "build")).resolve()
KRUN = str(BUILD / "bin/krun")
KRYPTO = BUILD / "lib/krun/KRYPTO.so"
CACHE = "".join(file.read_text() for file in BUILD.glob("CMakeCache.txt"))
SANITIZED = "KRUN_SANITIZE:BOOL=ON" in CACHE
# Only for catching a hang: no test depends on how fast the machine is.
PATIENCE = int(os.environ.get("KRUN_PATIENCE", 600))


def needs(*programs):
    missing = [program for program in programs if not shutil.which(program)]
    return unittest.skipIf(missing, f"needs {' '.join(missing)}")


needs_machine_code = unittest.skipUnless(re.search(r"^ASMJIT_LIBRARY:FILEPATH=/", CACHE, re.MULTILINE), "needs AsmJit")


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)


class Terminal:
    """A pseudo-terminal. Give `device` to a process as one of its streams."""

    def __init__(self):
        self.keyboard, self.device = os.openpty()
        self.shown = b""

    def screen(self):
        """All that has been written so far."""
        while select.select([self.keyboard], [], [], 0)[0]:
            self.shown += os.read(self.keyboard, 65536)
        return self.shown.decode(errors="replace")

    def close(self):
        os.close(self.keyboard)
        os.close(self.device)


class SystemTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="krun-test-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def command(self, *words, status=0, stdin=b"", **options):
        """Runs to the end and checks the exit status, unless that is None. The result's streams are text."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": self.folder, **options}
        done = subprocess.run([str(word) for word in words], input=stdin, timeout=PATIENCE, **options)
        done.stdout, done.stderr = ((stream or b"").decode(errors="replace") for stream in (done.stdout, done.stderr))
        if status is not None:
            self.assertEqual(done.returncode, status, done.stdout[-3000:] + done.stderr[-3000:])
        return done

    def krun(self, *words, **options):
        return self.command(KRUN, *words, **options)

    def start(self, *words, **options):
        """Starts krun with pipes for its streams; it is ended with the test."""
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        process = subprocess.Popen([KRUN, *words], cwd=self.folder, **{**pipes, **options})
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def terminal(self):
        terminal = Terminal()
        self.addCleanup(terminal.close)
        return terminal

    def browser_words(self, *words):
        """The command for headless Chromium, with its own traffic turned off."""
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", f"--user-data-dir={tempfile.mkdtemp(dir=self.folder)}"]
        return ["chromium", *flags, *(["--no-sandbox"] if os.geteuid() == 0 else []), *words]

    def browser(self, *words):
        return self.command(*self.browser_words(*words))
