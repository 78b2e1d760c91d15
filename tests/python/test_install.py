"""menisk as others get it: installed, packaged, or fetched, and used away from the checkout."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from program import PROGRAM, ROOT, SINGULAR

BUILD = PROGRAM.parent
INLET_PRESSURE = "inlet pressure 11.0301"


class Outside(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.here = Path(scratch.name)
        shutil.copytree(ROOT / "tests/install", self.here / "client")
        shutil.copy(ROOT / "examples/channel.c", self.here / "client")

    def call(self, *command, **variables):
        done = subprocess.run(command, cwd=self.here, env={**os.environ, **variables},
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr[-3000:])
        return done.stdout

    def assert_program_works(self, program):
        (self.here / "channel.yaml").write_text(self.call(program, "example", "channel"))
        self.call(program, "run", "channel.yaml")
        self.assertIn("<html", (self.here / "channel.out/report.html").read_text("utf-8"))

    def assert_client_works(self, *options, **variables):
        self.call("cmake", "-S", "client", "-B", "built", "-G", "Ninja", *options, **variables)
        self.call("cmake", "--build", "built")
        self.assertIn(INLET_PRESSURE, self.call("built/channel"))


class Installed(Outside):
    def setUp(self):
        super().setUp()
        self.call("cmake", "--install", BUILD, "--prefix", self.here / "first")
        self.prefix = (self.here / "first").rename(self.here / "moved")
        self.library = next(self.prefix.glob("lib*/**/libmenisk.so"))

    def test_the_program_runs_on_the_installed_library(self):
        self.assert_program_works(self.prefix / "bin/menisk")
        self.assertIn(f"libmenisk.so.0 => {self.prefix}", self.call("ldd", "moved/bin/menisk"))
        self.assertTrue((self.prefix / "share/man/man1/menisk.1").exists())

    def test_the_library_exports_exactly_what_the_header_declares(self):
        header = (self.prefix / "include/menisk.h").read_text()
        exported = self.call("nm", "-D", "--defined-only", "-j", self.library).split()
        declared = re.findall(r"^MENISK_API [^(]*?(menisk_\w+)\(", header, re.MULTILINE)
        self.assertCountEqual(exported, declared)

    def test_pkg_config_serves_c_and_cpp(self):
        place = str(self.library.parent)
        flags = shlex.split(self.call(
            "pkg-config", "--cflags", "--libs", "menisk", PKG_CONFIG_PATH=f"{place}/pkgconfig"))
        for compiler in (("gcc", "-std=c99"), ("g++", "-std=c++11", "-x", "c++")):
            self.call(*compiler, "-Wall", "-Wextra", "-pedantic", "-Werror", "client/channel.c",
                      *flags, "-lm", "-o", "channel")
            self.assertIn(INLET_PRESSURE, self.call("./channel", LD_LIBRARY_PATH=place))

    def test_a_host_keeps_its_own_mpi(self):
        self.call("gcc", "-rdynamic", "-Imoved/include", "client/mpi_host.c", self.library)
        self.assertIn("singular",
                      self.call("./a.out", SINGULAR, LD_LIBRARY_PATH=str(self.library.parent)))

    def test_the_manual_has_the_recipe_that_is_tested(self):
        recipes = re.findall(r"target_link_libraries\(\w+ (.*)\)",
                             (ROOT / "docs/installing.md").read_text()
                             + (ROOT / "tests/install/CMakeLists.txt").read_text())
        self.assertEqual(len(set(recipes)), 1)

    def test_find_package(self):
        self.assert_client_works(f"-DCMAKE_PREFIX_PATH={self.prefix}")


class Packaged(Outside):
    def test_the_debian_package_names_its_libraries_and_works(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.here)
        package = next(self.here.glob("menisk_*.deb"))
        depends = self.call("dpkg-deb", "--field", package, "Depends")
        for name in ("libgfortran", "libopenblas", "libyaml"):
            self.assertIn(name, depends)
        self.assertNotIn("-dev", depends)
        self.call("dpkg-deb", "--extract", package, "root")
        self.assert_program_works("root/usr/bin/menisk")


class Fetched(Outside):
    def test_fetch_content_builds_with_clang_and_no_warning(self):
        for folder in ("app", "cmake", "examples", "include", "src"):
            shutil.copytree(ROOT / folder, self.here / "origin" / folder,
                            ignore=shutil.ignore_patterns("*.out"))
        shutil.copy(ROOT / "CMakeLists.txt", self.here / "origin")
        git = ("git", "-C", "origin", "-c", "user.name=test", "-c", "user.email=test@localhost",
               "-c", "commit.gpgsign=false")
        for command in (("init", "-b", "main"), ("add", "."), ("commit", "-m", "Sources")):
            self.call(*git, *command)
        self.assert_client_works(f"-DREPOSITORY=file://{self.here}/origin", "-DMENISK_WERROR=ON",
                                 CC="clang", CXX="clang++")
