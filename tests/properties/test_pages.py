"""The tutorial and the languages' pages work as shown.

A block marked `LANGUAGE FILE` writes that file, and `diff FILE` edits it. In a `console` block each `$` line is run,
and must print the lines below it, where `...` stands for any text.
"""

import os
import re
import subprocess
import unittest
from pathlib import Path

from harness import KRUN, PATIENCE, ROOT, PropertyTest


class Pages(PropertyTest):
    maxDiff = None

    def edit(self, path: Path, diff: str) -> None:
        old, new = ("".join(line[1:] + "\n" for line in diff.splitlines() if not line.startswith(left_out))
                    for left_out in "+-")
        self.assertEqual(path.read_text().count(old), 1, old)
        path.write_text(path.read_text().replace(old, new))

    def console(self, block: str, folder: Path) -> None:
        environment = {**os.environ, "PATH": f"{KRUN.parent}{os.pathsep}{os.environ['PATH']}"}
        for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, _, wanted = entry.partition("\n")
            printed = subprocess.run(command, shell=True, cwd=folder, env=environment, text=True, timeout=PATIENCE,
                                     input="", stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
            pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n", wanted)))
            if not re.fullmatch(pattern, printed, re.DOTALL):
                self.assertEqual(printed, wanted, command)

    def follow(self, page: Path, folder: Path) -> None:
        blocks = re.findall(r"^```(\w*) ?(\S*)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)
        self.assertIn("console", [kind for kind, _, _ in blocks])
        for kind, name, block in blocks:
            if kind == "console":
                self.console(block, folder)
            elif kind == "diff":
                self.edit(folder / name, block)
            elif name:
                (folder / name).write_text(block)

    def test_tutorial(self) -> None:
        self.follow(ROOT / "docs/tutorial.md", self.folder)
        for example in (ROOT / "examples/tiny").iterdir():
            self.assertEqual((self.folder / example.name).read_text(), example.read_text())

    def test_each_language_has_a_page(self) -> None:
        (self.folder / "examples").symlink_to(ROOT / "examples")
        for definition in (ROOT / "kdefs").glob("*.kdef"):
            with self.subTest(definition.stem):
                self.follow(ROOT / f"docs/languages/{definition.stem}.md", self.folder)


if __name__ == "__main__":
    unittest.main()
