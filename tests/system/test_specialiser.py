"""The specialiser does take the steps. All engines give the same results, so no other test would miss it."""

import re
import unittest

from support import ROOT, SystemTest, needs_machine_code

WORKLOADS = ROOT / "tests/bench/workloads"
PATTERNS = WORKLOADS / "patterns.kdef"
TREE = ROOT / "tests/bench/functions/tree.kdef"
LOOP = "int i = 0; int s = 0; while (i < 1000) { if (i < 900) s = s + i; else s = s - 1; i = i + 1; }"


class Specialiser(SystemTest):
    def share(self, definition, program, *words):
        """Of the steps, in percent. It is counted, not timed, so it is the same on every machine."""
        done = self.krun("--def", definition, self.write("program", program), "-o", "none", "--statistics", *words)
        return float(re.search(r"\[([\d.]+)% of them in compiled code\]", done.stderr)[1])

    def test_the_workloads_run_in_compiled_code(self):
        for name, definition, size, least in [("primes.imp1", "imp1", 500, 99), ("queens.kminus", "kminus", 7, 95),
                                              ("hanoi.m", "m", 15, 99), ("tree.patterns", PATTERNS, 2000, 95),
                                              ("pipeline.patterns", PATTERNS, 10, 95)]:
            program = (WORKLOADS / name).read_text(encoding="utf-8").replace("@N@", str(size))
            for engine in "specialised", "portable":
                with self.subTest(name=name, engine=engine):
                    self.assertGreaterEqual(self.share(definition, program, "--engine", engine), least)

    def test_the_plain_engine_and_a_short_run_compile_nothing(self):
        self.assertEqual(self.share("imp1", LOOP, "--engine", "plain"), 0)
        self.assertEqual(self.share("imp1", LOOP.replace("1000", "10")), 0)

    def test_a_loop_is_one_block_and_its_other_branch_grows_at_a_side_exit(self):
        blocks = self.krun("--def", "imp1", self.write("program", LOOP), "--print-blocks").stderr
        loop = re.search(r"^block (\d+), from anchor (\d+), at `while.*\n((?:  .*\n)*)", blocks, re.MULTILINE)
        self.assertIn(f"go to anchor {loop[2]}\n", loop[3])
        self.assertNotIn("call", loop[3])
        side_exit = re.search(r"< `900`, or exit (\S+)", loop[3])[1]
        self.assertIn(f"from exit {side_exit},", blocks)

    def test_a_program_that_is_data_in_a_cell_runs_in_compiled_code(self) -> None:
        program = (WORKLOADS / "lcg.vm").read_text(encoding="utf-8").replace("@N@", "20000")
        self.assertGreaterEqual(self.share(WORKLOADS / "vm.kdef", program), 95)

    @needs_machine_code
    def test_only_hot_functions_are_compiled(self) -> None:
        def blocks(keys: int, *words: str) -> str:
            return self.krun("--def", TREE, self.write("program", str(keys)), "--print-blocks", *words).stderr

        self.assertIn("ins(", blocks(5000))
        self.assertEqual(blocks(50), "")
        self.assertEqual(blocks(5000, "--engine", "plain"), "")


if __name__ == "__main__":
    unittest.main()
