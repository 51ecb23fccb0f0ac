"""One slip in a shipped definition gives one error, on its line, and each fix that is offered loads."""

import collections
import json
import random
import shutil
import subprocess
import sys
import unittest
from pathlib import Path
from typing import Any

from harness import BAD_INPUT, KRUN, PATIENCE, ROOT, PropertyTest, seeds
from slips import edited, make_slip, tokens_of

# Each file, and the language that it is loaded as a part of.
LANGUAGES = {**{path.name: path.name for path in sorted((ROOT / "kdefs").glob("*.kdef"))},
             "modules/kminus-core.kdef": "kminus.kdef", "modules/m-syntax.kdef": "m.kdef",
             "modules/unification.kdef": "m-types.kdef"}


class Slips(PropertyTest):
    def errors_of(self, language: str) -> list[dict[str, Any]]:
        done = subprocess.run([KRUN, "check", language, "--diagnostics", "json"], cwd=self.folder, text=True,
                              capture_output=True, timeout=PATIENCE)
        errors = [message for message in map(json.loads, done.stderr.splitlines()) if message["severity"] == "error"]
        self.assertEqual(done.returncode, BAD_INPUT if errors else 0, done.stderr)
        return errors

    def files_after(self, fix: dict[str, Any]) -> dict[Path, str]:
        names = {edit["file"] for edit in fix["edits"]}
        return {self.folder / name: edited((self.folder / name).read_text(),
                                           [edit for edit in fix["edits"] if edit["file"] == name]) for name in names}

    def errors_with(self, files: dict[Path, str], language: str) -> list[dict[str, Any]]:
        before = {path: path.read_text() for path in files}
        for path, text in files.items():
            path.write_text(text)
        errors = self.errors_of(language)
        for path, text in before.items():
            path.write_text(text)
        return errors

    def examine(self, seed: int, counts: collections.Counter[str]) -> None:
        chance = random.Random(seed)
        name = chance.choice(sorted(LANGUAGES))
        path, original = self.folder / name, (ROOT / "kdefs" / name).read_text()
        slip = make_slip(original, chance)
        path.write_text(slip.text)
        errors = self.errors_of(LANGUAGES[name])
        fixes = [fix for error in errors for fix in error.get("fixes", [])]
        changes = [self.files_after(fix) for fix in fixes]
        for fix, files in zip(fixes, changes):
            with self.subTest(f"KRUN_SEEDS={seed}", fix=fix["message"]):
                self.assertEqual([error["message"] for error in self.errors_with(files, LANGUAGES[name])], [])
        path.write_text(original)

        undoes_slip = bool(fixes) and tokens_of(changes[0].get(path, "")) == tokens_of(original)
        is_certain = bool(fixes) and fixes[0]["certain"]
        places = [(error.get("file"), error.get("line")) for error in errors]
        counts.update({"slips": 1, "do not load": bool(errors), "one error on the line": places == [(name, slip.line)],
                       "with a fix": bool(fixes), "fixes": len(fixes), "first fix undoes the slip": undoes_slip,
                       "certain": is_certain, "certain and undoes the slip": is_certain and undoes_slip})

    def test_one_slip_is_one_error_and_its_fixes_load(self) -> None:
        shutil.copytree(ROOT / "kdefs", self.folder, dirs_exist_ok=True)
        counts: collections.Counter[str] = collections.Counter()
        for seed in seeds(400):
            self.examine(seed, counts)
        print(dict(counts), file=sys.stderr)
        self.assert_often("faulty definitions", counts["do not load"], counts["slips"], 0.6)
        self.assert_often("single errors on the line", counts["one error on the line"], counts["do not load"], 0.9)
        self.assert_often("fixes", counts["with a fix"], counts["do not load"], 0.4)


if __name__ == "__main__":
    unittest.main()
