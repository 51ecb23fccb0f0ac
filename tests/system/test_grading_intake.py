"""Work as it arrives: folders, archives, changed names, and the exports of course sites."""

import csv
import io
import json
import tarfile
import unittest
import zipfile
from collections.abc import Mapping

from tally import RIGHT, SYNTAX, WRONG, TallyTest, semantics

Files = Mapping[str, str | bytes]

MAC_FORK = b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X"
REPORT = b"%PDF-1.7\n\x00\x01"
SYNTAX_LAST = semantics() + SYNTAX
LITERATE = f"# Tally\n\nThe syntax:\n\n```k\n{SYNTAX}```\n\nThe rules:\n\n```k\n{semantics()}```\n"


def requiring(name: str) -> str:
    return f'requires "{name}"\n{semantics()}'


def zipped(files: Files) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files: Files, compression: str = "gz", links: Mapping[str, tuple[bytes, str]] = {}) -> bytes:
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=f"w:{compression}") as archive:
        for name, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
        for name, (kind, target) in links.items():
            entry = tarfile.TarInfo(name)
            entry.type, entry.linkname = kind, target
            archive.addfile(entry)
    return buffer.getvalue()


# Each of these is right, and leaves nothing to choose.
CLEAR: dict[str, Files] = {
    "one folder down": {"README.txt": "Late, sorry.", "homework/tally.k": RIGHT},
    "from a Mac": {"hw/mine.k": RIGHT, "__MACOSX/hw/._mine.k": MAC_FORK, "hw/.DS_Store": MAC_FORK},
    "beside what tools leave": {"a.k": RIGHT, "a.k~": WRONG, "a-kompiled/all.k": WRONG, ".git/old.k": WRONG},
    "beside a report and tests": {"a.k": RIGHT, "report.pdf": REPORT, "tests/1.job": "double 1", "notes.md": "# Hi"},
    "in several files": {"main.k": requiring("parts/syntax.k"), "parts/syntax.k": SYNTAX},
    "with Windows' slashes": {"main.k": requiring("parts\\\\syntax.k"), "parts/syntax.k": SYNTAX},
    "in Markdown": {"README.md": "# My homework", "semantics.md": LITERATE},
    "in a README": {"README.MD": LITERATE},
    "in plain K under a name of Markdown": {"tally.markdown": RIGHT},
    "in Markdown and a plain file": {"main.md": f"```k\n{requiring('syntax.k')}```", "syntax.k": SYNTAX},
    "saved by Notepad": {"Tally.k.txt": SYNTAX_LAST.replace("\n", "\r\n").encode("utf-16"), "notes.txt": "Hello"},
    "downloaded twice": {"tally (1).k": SYNTAX_LAST},
    "as two equal copies": {"a/mine.k": RIGHT, "b/mine.k": RIGHT},
    "under a Korean name": {"숙제/김하늘.k": RIGHT},
    "in an archive": {"README.md": "See the zip.", "work.zip": zipped({"work/tally.k": RIGHT})},
}

# These are right too, and each comes with its note.
NOTED: dict[str, tuple[Files, str]] = {
    "beside an older copy": ({"tally.k": RIGHT, "old/tally.k": WRONG},
                             "graded tally.k, which is named like the reference, and not old/tally.k"),
    "beside a draft": ({"draft.k": WRONG, "Tally-2.k": RIGHT}, "graded Tally-2.k, which is named like"),
    "above the handout": ({"mine.k": RIGHT, "handout/tally.k": WRONG}, "in the outermost folder, and not handout"),
    "beside another language": ({"a.k": RIGHT, "b.k": "module B endmodule"}, "which has the module TALLY"),
    "beside a README with code": ({"a.k": RIGHT, "README.md": LITERATE}, "a definition's ending"),
    "beside a backup": ({"a.k": RIGHT, "backup.zip": zipped({"tally.k": WRONG})}, "did not unpack backup.zip"),
    "with its syntax last": ({"sam.k": SYNTAX_LAST}, "ran the module TALLY, and not the file's last, TALLY-SYNTAX"),
    "with its own modules, syntax last": ({"sam.k": SYNTAX_LAST.replace("TALLY", "MINE")}, "ran the module MINE"),
    "in another case": ({"a.k": requiring("Syntax.k"), "syntax.k": SYNTAX}, 'read syntax.k for `requires "Syntax.k"`'),
    "with a path of its own machine": ({"a.k": requiring("/Users/sam/syntax.k"), "syntax.k": SYNTAX}, "read syntax.k"),
}

UNCLEAR: dict[str, tuple[Files, str]] = {
    "two versions": ({"v1/tally.k": WRONG, "v2/tally.k": RIGHT}, "holds both v1/tally.k and v2/tally.k"),
    "three files": ({"a.k": WRONG, "b.k": RIGHT, "c.k": WRONG}, "holds a.k, b.k and c.k; name the file to grade"),
    "no definition": ({"README.md": "Sorry", "a.pdf": REPORT}, "holds no definition, only README.md and a.pdf"),
    "only clutter": ({".DS_Store": MAC_FORK}, "holds no file"),
    "two parts of one name": ({"tally.k": requiring("syntax.k"), "syntax-1.k": SYNTAX, "syntax-2.k": SYNTAX},
                              "'syntax.k' could be any of syntax-1.k and syntax-2.k"),
}


class Intake(TallyTest):
    def in_each_form(self, name: str, files: Files) -> list[str]:
        for path, content in files.items():
            self.write(f"{name}/{path}", content)
        return [name, self.write(f"{name}.zip", zipped(files)), self.write(f"{name}.tar.gz", tarred(files))]


class OneStudent(Intake):
    def test_the_only_definition_is_found(self) -> None:
        for name, files in CLEAR.items():
            for path in self.in_each_form(name, files):
                with self.subTest(path):
                    self.assertNotIn("notes", self.assert_full_marks(path))

    def test_a_choice_is_told(self) -> None:
        for name, (files, note) in NOTED.items():
            for path in self.in_each_form(name, files):
                with self.subTest(path):
                    self.assertIn(note, self.assert_full_marks(path)["notes"][0])
                    self.assertIn(note, self.remarks)

    def test_an_unclear_choice_is_not_made(self) -> None:
        for name, (files, reason) in UNCLEAR.items():
            for path in self.in_each_form(name, files):
                with self.subTest(path):
                    self.assert_no_marks(path, reason)

    def test_the_table_of_a_class_is_followed_by_the_unclear_choices(self) -> None:
        paths = self.in_each_form("sam", UNCLEAR["two versions"][0])
        self.assertEqual(self.krun("grade", "hw/suite.json", *paths, status=1).stderr.count("holds both"), 3)

    def test_the_report_names_the_file(self) -> None:
        path = self.write("sam.zip", zipped(CLEAR["one folder down"]))
        self.assertEqual(self.assert_full_marks(path)["file"], "sam.zip/homework/tally.k")

    def test_a_last_module_that_extends_the_usual_one_is_run(self) -> None:
        extended = WRONG + "module MINE imports TALLY rule <k> double N => .K </k> <total> _ => N +Int N </total> "
        self.assert_full_marks(self.write("sam.k", extended + "[priority(1)] endmodule"))

    def test_a_file_of_a_course_site_finds_its_parts(self) -> None:
        self.write("sam_13_504_syntax-1.k", SYNTAX)
        self.write("ada_11_501_syntax.k", "not this one")
        self.assert_full_marks(self.write("sam_13_503_tally-1.k", requiring("syntax.k") + "module TEST endmodule"))

    def test_programs_arrive_in_the_same_ways(self) -> None:
        case = {"name": "four", "expect": "four.wanted", "points": 2}
        self.write("hw/suite.json", json.dumps({"format": 1, "definition": "tally.k", "cases": [case]}))
        files = {"README.txt": "Hi", "report.pdf": REPORT, "hw/answer": "double 4", "__MACOSX/hw/._answer": MAC_FORK}
        for path in self.in_each_form("sam", files):
            self.assert_full_marks(path)
        export = {"ada_11_501_a.job": "double 4", "ben_12_502_a.job": "double 5", "ben_12_503_README": "Hi"}
        self.assertEqual([row["score"] for row in self.grade(self.write("all.zip", zipped(export)))], [2, 0])


class Archives(Intake):
    def test_the_content_tells_the_kind(self) -> None:
        for compression in "", "gz", "bz2", "xz":
            self.assert_full_marks(self.write("upload", tarred({"./tally.k": RIGHT}, compression)))
        self.assert_full_marks(self.write("tally.k", zipped({"tally.k": RIGHT})))

    def test_a_name_in_a_korean_code_page_is_read(self) -> None:
        archive = zipped({"XXXX.k": RIGHT}).replace(b"XXXX", "숙제".encode("cp949"))
        self.assertEqual(self.assert_full_marks(self.write("sam.zip", archive))["file"], "sam.zip/숙제.k")

    def test_nothing_is_written(self) -> None:
        files = {"../../tally.k": RIGHT, f"{self.folder}/hw/four.wanted": "<total> 5 </total>", "../escaped": "x"}
        paths = [self.write("in/sam.zip", zipped(files)), self.write("in/sam.tar", tarred(files, ""))]
        before = {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}
        self.assertEqual([row["score"] for row in self.grade(*paths)], [2, 2])
        self.assertEqual({path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}, before)

    def test_nothing_outside_is_read(self) -> None:
        reference = str(self.folder / "hw/tally.k")
        for kind in tarfile.SYMTYPE, tarfile.LNKTYPE:
            self.assert_no_marks(self.write("a.tar", tarred({}, "", {"tally.k": (kind, reference)})), "is a link")
        for name in "../hw/tally.k", reference, self.folder / self.write("ada/tally.k", RIGHT):
            self.assert_no_marks(self.write("c.zip", zipped({"mine.k": f'requires "{name}"'})), "tally.k")

    def test_a_hard_link_within_is_followed(self) -> None:
        self.assert_full_marks(self.write("a.tar", tarred({"copy": RIGHT}, "", {"tally.k": (tarfile.LNKTYPE, "copy")})))

    def test_the_limits_cost_one_student(self) -> None:
        nested = zipped({"tally.k": RIGHT})
        for _ in range(10):
            nested = zipped({"inner.zip": nested})
        megabyte = b"a" * (1 << 20)
        huge = tarfile.TarInfo("film")
        huge.size = 2 << 30
        archives = {"more than the limit of 20000 files": zipped({str(number): "" for number in range(20_001)}),
                    "more than the limit of 64 MiB of text": zipped({str(number): megabyte for number in range(65)}),
                    "more than the limit of 1024 MiB": huge.tobuf() + megabyte,
                    "larger than the limit of 8 MiB": zipped({"tally.k": megabyte * 9}),
                    "inner.zip' is an archive": nested}
        paths = [self.write(f"{number}.zip", archive) for number, archive in enumerate(archives.values())]
        *rows, last = self.grade(*paths, self.write("ada.k", RIGHT))
        for reason, row in zip(archives, rows):
            self.assertIn(reason, row["cases"][0]["message"])
        self.assertEqual(last["score"], 2)

    def test_a_large_file_beside_the_work_does_no_harm(self) -> None:
        self.assert_full_marks(self.write("sam.zip", zipped({"tally.k": RIGHT, "interpreter": bytes(100 << 20)})))

    def test_an_archive_that_cannot_be_read_says_why(self) -> None:
        whole = zipped({"tally.k": RIGHT})
        locked = bytearray(whole)
        locked[6] |= 1
        locked[whole.index(b"PK\x01\x02") + 8] |= 1
        for archive, reason in [(whole[:60], "cannot unpack the archive 'sam.zip'"),
                                (whole[:50] + bytes(10) + whole[60:], "'sam.zip/tally.k' is damaged"),
                                (bytes(locked), "is protected by a password"),
                                (b"Rar!\x1a\x07\x00", "but not RAR")]:
            self.assert_no_marks(self.write("sam.zip", archive), reason)

    def test_other_commands_name_an_archive(self) -> None:
        done = self.krun("check", self.write("sam.zip", zipped({"tally.k": RIGHT})), status=2)
        self.assertIn("is an archive; unpack it", done.stderr)


ROSTER = """---
submission_101:
  :submitters:
  - :name: Ada
    :sid: '011'
    :email: ada@example.edu
  - :name: "김하늘"
    :sid:
    :email: kim@example.edu
  :created_at: 2026-03-01 10:00:00.000000000 Z
  :results:
    output: |
      submission_999:
        :submitters:
  :history:
  - :submitters:
    - :name: Ada
submission_102:
  :submitters:
  - :name: 'Ben: O''B'
    :sid: '12'
submission_103:
  :submitters:
  - :name: Cho
"""


class Exports(Intake):
    def check(self, files: Files, wanted: list[tuple[str, str, bool, float]]) -> None:
        """`wanted` has each student's name, ID, lateness and score."""
        wrapped = self.write("wrapped.zip", zipped({f"class/{name}": content for name, content in files.items()}))
        for path in *self.in_each_form("export", files), "export/", wrapped:
            with self.subTest(path):
                rows = self.grade(path, "-j", "2")
                found = [(*map(row["student"].get, ("name", "id", "late")), row["score"]) for row in rows]
                self.assertEqual(found, wanted)
                self.assertEqual(len({row["path"] for row in rows}), len(rows))

    def test_canvas(self) -> None:
        self.check({"ada_11_501_tally.k": SYNTAX_LAST,
                    "ben_LATE_12_502_tally-1.k": WRONG,
                    "cho_13_503_main.k": requiring("parts/syntax.k"),
                    "cho_13_504_syntax-2.k": SYNTAX,
                    "cho_13_505_report.pdf": REPORT,
                    "dan_14_506_hw_1_2.zip": zipped(CLEAR["from a Mac"]),
                    "eve_15_text.html": "<p>module TALLY</p>",
                    "fay_16_507_tally.k": requiring("syntax.k"),
                    "gil_17_508_tally.k~": RIGHT,
                    "__MACOSX/._ada_11_501_tally.k": MAC_FORK,
                    "김하늘_18_509_숙제.md": LITERATE},
                   [("ada", "11", False, 2), ("ben", "12", True, 0), ("cho", "13", False, 2), ("dan", "14", False, 2),
                    ("eve", "15", False, 0), ("fay", "16", False, 0), ("gil", "17", False, 0), ("김하늘", "18", False, 2)])

    def test_the_name_of_a_file_cannot_claim_another_id(self) -> None:
        self.check({"ben_12_502_a_11_assignsubmission_file_tally.k": RIGHT}, [("ben", "12", False, 2)])
        moodle = self.write("moodle.zip", zipped({"Ben_12_assignsubmission_file_a_11_501_tally.k": RIGHT}))
        self.assertEqual(self.assert_full_marks(moodle)["student"]["id"], "12")

    def test_canvas_without_names(self) -> None:
        self.check({"LATE_anon_a1B2c_501_tally.k": RIGHT, "anon_Zz9Yy_502_tally.k": WRONG},
                   [("anon", "a1B2c", True, 2), ("anon", "Zz9Yy", False, 0)])

    def test_moodle(self) -> None:
        self.check({"Ada L_11_assignsubmission_file_/tally.k": RIGHT,
                    "Ada L_11_assignsubmission_onlinetext_/onlinetext.html": "<p>Done</p>",
                    "Ada L_12_assignsubmission_file/hw.zip": zipped({"hw/tally.k": WRONG}),
                    "Ben_13_assignsubmission_file/tally.k": 'requires "../Ada L_11_assignsubmission_file_/tally.k"',
                    "José Ñ_14_assignsubmission_file/src/tally.k": RIGHT},
                   [("Ada L", "11", False, 2), ("Ada L", "12", False, 0), ("Ben", "13", False, 0),
                    ("José Ñ", "14", False, 2)])

    def test_moodle_without_folders(self) -> None:
        self.check({"Ada_11_assignsubmission_file_tally.k": requiring("syntax.k"),
                    "Ada_11_assignsubmission_file_syntax.k": SYNTAX,
                    "Default group_assignsubmission_file_tally.k": WRONG},
                   [("Ada", "11", False, 2), ("Default group", "", False, 0)])

    def test_gradescope(self) -> None:
        self.check({"assignment_7_export/submission_metadata.yml": ROSTER,
                    "assignment_7_export/submission_101/hw/tally.k": RIGHT,
                    "assignment_7_export/submission_102/tally.k": 'requires "../submission_101/hw/tally.k"',
                    "assignment_7_export/submission_104/tally.k": RIGHT},
                   [("Ada", "011", False, 2), ("김하늘", "", False, 2), ("Ben: O'B", "12", False, 0),
                    ("Cho", "", False, 0), ("", "", False, 2)])

    def test_a_damaged_roster_costs_only_the_names(self) -> None:
        self.write("export/submission_metadata.yml", "submission_101: [")
        self.write("export/submission_101/tally.k", RIGHT)
        self.assertEqual(self.assert_full_marks("export")["path"], "export/submission_101")
        self.assertIn("this is not YAML", self.remarks)

    def test_a_file_of_no_student_is_named(self) -> None:
        self.in_each_form("export", {"ada_11_501_tally.k": RIGHT, "ben_12_502_tally.k": RIGHT, "by-mail.k": RIGHT})
        self.assertEqual(len(self.grade("export")), 2)
        self.assertIn("'export' also holds by-mail.k", self.remarks)

    def test_one_students_folder_is_no_export(self) -> None:
        self.in_each_form("sam", {"mine.k": RIGHT, "test_1_2_a.job": "double 1", "test_2_3_b.job": "double 2"})
        self.assertEqual(self.assert_full_marks("sam")["path"], "sam")

    def test_the_gradebook_opens_in_a_spreadsheet(self) -> None:
        self.write("all.zip", zipped({"=1+1_LATE_12_502_tally.k": WRONG, "김하늘_11_501_tally.k": RIGHT}))
        self.krun("grade", "hw/suite.json", "all.zip", "--csv", "marks.csv", status=1)
        text = self.read("marks.csv")
        self.assertEqual(text[0], "\ufeff")
        rows = csv.DictReader(text.splitlines())
        self.assertEqual([(row["name"], row["id"], row["late"], row["score"]) for row in rows],
                         [("'=1+1", "12", "yes", "0"), ("김하늘", "11", "no", "2")])


if __name__ == "__main__":
    unittest.main()
