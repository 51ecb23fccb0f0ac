"""krun.js: what its JavaScript does in place of the operating system."""

import json
import signal
import subprocess
import sys
import unittest
from unittest import mock

import test_process
from support import PATIENCE, ROOT, SystemTest, wait_until
from web_support import WEB

KRUN_JS = WEB / "krun.js"


class OnNode(SystemTest):
    def setUp(self):
        super().setUp()
        self.enterContext(mock.patch("support.KRUN", str(KRUN_JS)))


class Process(OnNode, test_process.Process):
    # These limit Node.js itself, or need machine code.
    test_a_file_that_cannot_be_finished_keeps_its_old_content = None
    test_the_system_runs_out_of_memory_inside_gmp = None
    test_ctrl_c_ends_a_function = None
    # Node.js cannot end while a thread waits to open a named pipe.
    test_time_runs_out_while_loading = None

    # Node.js ignores the signal, so this is the status by which a shell would report it.
    def test_a_closed_pipe_ends_the_run_quietly(self):
        process = self.start(*self.arguments("shout"))
        self.assertEqual(process.stdout.readline(), b"more\n")
        process.stdout.close()
        self.assertEqual(process.wait(PATIENCE), 128 + signal.SIGPIPE)
        self.assertEqual(process.stderr.read(), b"")


class Commands(OnNode):
    def test_the_examples(self):
        (self.folder / "krun").symlink_to(KRUN_JS)
        self.command(sys.executable, ROOT / "tests/runner/run_cases.py", ROOT / "examples", "--bin", self.folder,
                     "--timeout", PATIENCE)

    def test_files_and_statuses(self):
        self.krun("new", "calc")
        self.krun("kompile", "calc/calc.kdef", "--output-definition", "é-kompiled")
        self.write("größe.calc", "print x;")
        self.krun("--definition", "é-kompiled", "größe.calc", "--report", "report.json", status=3)
        self.assertEqual(json.loads(self.read("report.json"))["status"], "stuck")
        self.assertIn("absent.calc", self.krun("--def", "calc/calc.kdef", "absent.calc", status=2).stderr)
        self.assertIn("42", self.krun("--def", "calc/calc.kdef", "-", stdin=b"print 6 * 7;").stdout)

    def test_a_limit_of_memory(self):
        self.write("test.k", test_process.DEFINITION)
        self.krun("--def", "test.k", self.write("program", "square 3"), "--max-memory", "20", status=4)

    def test_grading_survives_an_endless_submission(self):
        self.krun("new", "calc")
        right = self.read("calc/calc.kdef")
        self.write("ann.kdef", right)
        self.write("bob.kdef", right.replace("A +Int B", "A -Int B"))
        self.write("eve.kdef", right.replace("A +Int B", "A + B"))
        suite = json.loads(self.read("calc/suite.json"))
        self.write("calc/suite.json", json.dumps({**suite, "limits": {"timeout": 5}}))
        self.krun("grade", "calc/suite.json", "ann.kdef", "bob.kdef", "eve.kdef", "--json", "marks.json", status=None)
        marks = json.loads(self.read("marks.json"))["submissions"]
        self.assertEqual([one["cases"][0]["status"] for one in marks], ["passed", "failed", "limit"])

    def test_watch_runs_again_after_a_change(self):
        self.write("program", "int x = 0; x = 111;")
        with open(self.folder / "shown", "wb") as shown:
            process = self.start("--def", "imp1", "program", "--watch", stdout=shown, stderr=subprocess.STDOUT)
        wait_until(lambda: "x |-> 111" in self.read("shown"))
        self.write("program", "int x = 0; x = 2222;")
        wait_until(lambda: "x |-> 2222" in self.read("shown"))
        process.send_signal(signal.SIGTERM)
        process.wait(PATIENCE)

    def test_paths_of_windows(self):
        script = """import(process.argv[1]).then(({pathsFor}) => {
          const {toSystem, fromSystem, fromArgument} = pathsFor("win32");
          console.log(JSON.stringify([fromSystem(process.argv[2]), toSystem(fromSystem(process.argv[2])),
                                      ...process.argv.slice(3).map(fromArgument)]));
        })"""
        self.write("paths.mjs", (ROOT / "krun/cli/host/node/paths.js").read_text())
        done = self.command("node", "-e", script, "--", self.folder / "paths.mjs", r"c:\work\a.k", r"--def=D:\b.k",
                            r"sub\c.imp", r'<k> "a\n" </k>')
        self.assertEqual(json.loads(done.stdout),
                         ["/C:/work/a.k", "C:/work/a.k", "--def=/D:/b.k", "sub/c.imp", r'<k> "a\n" </k>'])


if __name__ == "__main__":
    unittest.main()
