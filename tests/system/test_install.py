"""Each way of installing gives a krun that works away from the checkout."""

import os
import re
import shutil
import unittest

from support import BUILD, KRYPTO, KRUN, ROOT, SANITIZED, SystemTest, needs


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
        self.assertTrue((prefix / "include/krun/plugin.h").exists())
        if KRYPTO.exists():
            self.write("hash.k", HASH_DEFINITION)
            done = self.command(prefix / "bin/krun", "--def", "hash.k", "--hook-namespaces", "KRYPTO")
            self.assertIn("c5d2460186f7233c", done.stdout)
        shutil.copytree(ROOT / "packaging/example", self.folder / "example")
        self.command("cmake", "-S", "example", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.command("cmake", "--build", "build")
        self.assertRegex(self.command(self.folder / "build/embed").stdout, r"^x \|-> 42\nx \|-> 2\n.*:1:9: error")

    def test_the_scripts_install_and_run(self):
        environment = {**os.environ, "KRUN_BUILD_DIR": str(BUILD)}
        done = self.command(ROOT / "scripts/install", "my prefix", env=environment)
        self.assertIn(f'export PATH="{self.folder.resolve()}/my prefix/bin:', done.stderr)
        self.check_prefix(self.folder / "my prefix")
        done = self.command(ROOT / "scripts/run", "--def", "kminus", "-", "-o", "none", stdin=b"write 1",
                            env=environment)
        self.assertEqual((done.stdout, done.stderr), ("1\n", ""))

    @needs("dpkg-deb", "dpkg-shlibdeps", "file")
    def test_the_debian_package(self):
        self.command("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("krun_*.deb")
        depends = self.command("dpkg-deb", "--field", package, "Depends").stdout
        self.assertIn("libc6", depends)
        self.assertNotRegex(depends, "crypto|ssl|secp")
        self.assertEqual(len(list(self.folder.glob("krun-krypto_*.deb"))), KRYPTO.exists())
        self.command("dpkg-deb", "--extract", package, "root")
        self.check_prefix(self.folder / "root/usr")

    @needs("dpkg")
    def test_the_static_build(self):
        self.command("cmake", "--build", BUILD, "--target", "krun-static")
        copy = shutil.copy(BUILD / "bin/krun-static", self.folder / "krun")
        self.assertIn("not a dynamic executable", self.command("ldd", copy, status=1, env={"LC_ALL": "C"}).stderr)
        self.check_runs(copy)
        self.assertIn("linked statically", self.command(copy, "check", "kminus", "--hooks", copy, status=2).stderr)


HASH_DEFINITION = """module HASH
  imports DOMAINS
  syntax String ::= hash(String) [function, hook(KRYPTO.keccak256)]
  configuration <hash> hash("") </hash>
endmodule
"""


class SettingUp(SystemTest):
    """The scripts, on a machine of stand-ins for apt that only note what they are asked."""

    def install_packages(self, *tools, status=0):
        for name, body in tools:
            (self.folder / self.write(f"bin/{name}", f"#!/bin/sh\n{body}\n")).chmod(0o755)
        for name in "dirname", "getconf", "env":
            (self.folder / "bin").mkdir(exist_ok=True)
            (self.folder / "bin" / name).symlink_to(shutil.which(name))
        return self.command(shutil.which("bash"), "-c", 'source "$0"; build_krun', ROOT / "scripts/common.sh",
                            env={"PATH": str(self.folder / "bin"), "KRUN_BUILD_DIR": "build"}, status=status)

    def test_only_the_missing_packages_are_installed_and_named(self):
        done = self.install_packages(
            ("dpkg", "echo amd64"), ("sudo", '"$@"'), ("apt-get", 'echo "$@" >> asked'), ("cmake", "true"),
            ("dpkg-query", 'case $4 in libgmp-dev | libasmjit-dev | doctest-dev) ;; *) echo installed ;; esac'))
        self.assertIn("Installing the missing packages: libgmp-dev libasmjit-dev\n", done.stderr)
        self.assertRegex(self.read("asked"), r"update\n.* install .* libgmp-dev libasmjit-dev\n$")

    def test_without_apt_cmake_is_named(self):
        self.assertIn("CMake is missing", self.install_packages(status=1).stderr)

    def test_cmake_names_every_missing_library(self):
        hidden = "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_pegtl=ON"
        done = self.command("cmake", "-S", ROOT, "-B", "build", *hidden, "-DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON",
                            status=1)
        self.assertRegex(done.stderr, r"fmt \(Debian: libfmt-dev\)\s+pegtl \(Debian: tao-pegtl-dev\)")
        self.assertNotIn("doctest-dev", done.stderr)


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


if __name__ == "__main__":
    unittest.main()
