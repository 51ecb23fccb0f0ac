"""Each way of installing gives a krun that works away from the checkout."""

import os
import re
import shutil
import unittest

from support import BUILD, KRUN, ROOT, SANITIZED, SystemTest, needs


@unittest.skipIf(SANITIZED, "a sanitized build is not for installing")
class Installing(SystemTest):
    def check_runs(self, krun):
        self.write("work/program", "write 6 * 7")
        done = self.command(krun, "--def", "kminus.kdef", "program", "-o", "none", cwd=self.folder / "work", env={})
        self.assertEqual(done.stdout, "42\n")

    def check_prefix(self, prefix):
        self.check_runs(prefix / "bin/krun")
        self.command(prefix / "bin/kompile", "kminus")
        self.assertIn('#token("7","Int")', self.command(prefix / "bin/kast", "work/program").stdout)
        self.assertTrue(list(prefix.glob("share/man/man1/krun.1*")))
        self.assertTrue((prefix / "share/bash-completion/completions/kompile").exists())

    def test_cmake_install_and_the_example_of_the_package(self):
        self.command("cmake", "--install", BUILD, "--prefix", "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        self.check_prefix(prefix)
        shutil.copytree(ROOT / "packaging/example", self.folder / "example")
        self.command("cmake", "-S", "example", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.command("cmake", "--build", "build")
        self.assertRegex(self.command(self.folder / "build/embed").stdout, r"^x \|-> 42\nx \|-> 2\n.*:1:9: error")

    @needs("dpkg-deb", "dpkg-shlibdeps", "file")
    def test_the_debian_package(self):
        self.command("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("krun_*.deb")
        self.assertIn("libc6", self.command("dpkg-deb", "--field", package, "Depends").stdout)
        self.command("dpkg-deb", "--extract", package, "root")
        self.check_prefix(self.folder / "root/usr")

    @needs("dpkg")
    def test_the_static_build(self):
        self.command("cmake", "--build", BUILD, "--target", "krun-static")
        copy = shutil.copy(BUILD / "bin/krun-static", self.folder / "krun")
        self.assertIn("not a dynamic executable", self.command("ldd", copy, status=1, env={"LC_ALL": "C"}).stderr)
        self.check_runs(copy)


class Manuals(SystemTest):
    def completions(self, *words):
        script = f'source "$0"; COMP_WORDS=("$@"); COMP_CWORD={len(words) - 1}; _krun "$1"; echo "${{COMPREPLY[@]}}"'
        return self.command("bash", "-c", script, ROOT / "packaging/krun.bash", *words).stdout.split()

    def test_completion(self):
        self.write("imp-mine.k", "")
        self.assertEqual(self.completions(KRUN, "gr"), ["grade"])
        self.assertEqual(self.completions(KRUN, "--def", "imp"), ["imp1.kdef", "imp-mine.k"])
        self.assertEqual(self.completions(KRUN, "grade", "--ju"), ["--junit"])
        self.assertEqual(self.completions(KRUN, "-o", "p"), ["pretty", "program"])

    def test_help_fits_two_screens_and_the_manuals_have_its_options(self):
        text = self.krun("--help").stdout
        self.assertLessEqual(len(text.splitlines()), 50)
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        for manual in "packaging/krun.1", "docs/commands.md":
            described = set(re.findall(r"--[a-z-]+", (ROOT / manual).read_text(encoding="utf-8").replace("\\-", "-")))
            self.assertEqual(set(re.findall(r"--[a-z-]+", text)) - described, set(), manual)

    def test_the_commands_of_the_docs_work_as_shown(self):
        environment = {**os.environ, "PATH": f"{BUILD / 'bin'}{os.pathsep}{os.environ['PATH']}"}
        for page in "commands", "grading", "limits":
            folder = self.folder / page
            shutil.copytree(ROOT / "examples", folder / "examples")
            shutil.copytree(ROOT / "kdefs", folder / "kdefs")
            text = (ROOT / f"docs/{page}.md").read_text(encoding="utf-8")
            blocks = re.findall(r"```console\n(.*?)```", text, re.DOTALL)
            self.assertTrue(blocks)
            for line, shown in re.findall(r"^\$ ((?:.*\n> )*.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks), re.MULTILINE):
                script = "exec 2>&1\n" + line.replace("\n> ", "\n")
                done = self.command("bash", "-c", script, cwd=folder, env=environment, status=None)
                self.assertEqual(done.stdout, shown, f"{page}: {line}")


if __name__ == "__main__":
    unittest.main()
