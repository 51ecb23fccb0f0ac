"""The README and each page of docs/ work as shown.

A block marked `LANGUAGE FILE` writes that file, and `diff FILE` edits it. In a `console` block each `$` line is run,
with the `>` lines that continue it, and must print the lines below it. `...` at the end of a line stands for any text.
"""

import os
import re
import shutil
import unittest
from pathlib import Path

from support import BUILD, ROOT, SystemTest

PAGES = [*ROOT.glob("*.md"), *sorted((ROOT / "docs").rglob("*.md"))]
# A page that uses one of these is skipped without it.
TOOLS = "maude", "pdflatex", "dot", "cc"


def blocks_of(page):
    return re.findall(r"^```(\w*) ?(\S*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


class Pages(SystemTest):
    def edit(self, name, diff):
        old, new = ("".join(line[1:] + "\n" for line in diff.splitlines() if not line.startswith(left_out))
                    for left_out in "+-")
        self.assertEqual(self.read(name).count(old), 1, old)
        self.write(name, self.read(name).replace(old, new))

    def console(self, block):
        environment = {**os.environ, "PATH": f"{BUILD / 'bin'}{os.pathsep}{os.environ['PATH']}"}
        for line, shown in re.findall(r"^\$ ((?:.*\n> )*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            for tool in TOOLS:
                if re.search(rf"(^|[|;&] ){tool} ", line) and not shutil.which(tool):
                    self.skipTest(f"needs {tool}")
            if re.search(r"^kprove |^krun grade sum-suite", line) and not shutil.which("z3"):
                self.skipTest("needs z3")
            script = "exec 2>&1\n" + line.replace("\n> ", "\n")
            printed = self.command("bash", "-c", script, env=environment, status=None).stdout
            if not re.fullmatch(".*".join(map(re.escape, shown.split("...\n"))), printed, re.DOTALL):
                self.assertEqual(printed, shown, line)

    def follow(self, page):
        for name in "examples", "kdefs", "configs":
            shutil.copytree(ROOT / name, self.folder / name)
        self.write("krun/plugin.h", (ROOT / "krun/plugin.h").read_bytes())
        for kind, name, block in blocks_of(page):
            if kind == "console":
                self.console(block)
            elif kind == "diff":
                self.edit(name, block)
            elif name:
                self.write(name, block)
        # The tutorial ends with the files of this example.
        for example in (ROOT / "examples/tiny").iterdir() if page.stem == "tutorial" else ():
            self.assertEqual(self.read(example.name), example.read_text(encoding="utf-8"))

    def test_each_language_has_a_page(self):
        for definition in (ROOT / "kdefs").glob("*.kdef"):
            self.assertIn("console", [kind for kind, _, _ in blocks_of(ROOT / f"docs/languages/{definition.stem}.md")])

    def test_links_lead_somewhere(self):
        broken = []
        for page in PAGES:
            prose = re.sub(r"```.*?```|`[^`\n]*`|^    .*?$", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
                target = page.parent / path if path else page
                if not target.exists() or (anchor and anchor not in anchors(target)):
                    broken.append(f"{page.relative_to(ROOT)}: {path}#{anchor}")
        self.assertEqual(broken, [])


def anchors(page: Path):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


for path in PAGES:
    if any(kind == "console" for kind, _, _ in blocks_of(path)):
        setattr(Pages, f"test_{path.parent.name}_{path.stem}", lambda self, page=path: self.follow(page))

if __name__ == "__main__":
    unittest.main()
