"""Help, mistakes in the arguments, and the commands that only print."""

import os
import re
import subprocess

from program import ROOT, ProgramTest

COMMANDS = ("run", "check", "example", "keys", "sweep", "converge")


class Help(ProgramTest):
    def test_version(self):
        self.assertRegex(self.menisk("--version")[0], r"^menisk \d+\.\d+\.\d+\n$")

    def test_every_command_has_help_that_fits_a_terminal(self):
        overview = self.menisk("--help")[0]
        for command in COMMANDS:
            text = self.menisk(command, "--help")[0]
            self.assertIn(f"\n  {command} ", overview)
            self.assertTrue(text.startswith(f"Usage: menisk {command} "))
            self.assertEqual(text, self.menisk("help", command)[0])
            self.assertLessEqual(max(map(len, (overview + text).splitlines())), 80)

    def test_the_manuals_name_exactly_the_options_that_exist(self):
        def options_in(text):
            return set(re.findall(r"--[a-z]+", text))

        offered = options_in("".join(self.menisk(c, "--help")[0] for c in (*COMMANDS, "-h")))
        page = subprocess.run(
            ["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rHY=0", ROOT / "docs/menisk.1.in"],
            capture_output=True, text=True, check=True)
        self.assertEqual(page.stderr, "")
        self.assertEqual(options_in(page.stdout), offered)
        self.assertLessEqual(offered, options_in((ROOT / "docs/command-line.md").read_text()))


class Mistakes(ProgramTest):
    def test_each_is_named(self):
        mistakes = {
            "": "a command is needed",
            "solve decay.yaml": "no command 'solve'",
            "decay.yaml": "menisk run decay.yaml",
            "run": "needs a case file",
            "run absent.yaml": "absent.yaml",
            "run bubble": "menisk example bubble > bubble.yaml",
            "run decay.yaml poiseuille.yaml": "'poiseuille.yaml' is a second",
            "run decay.yaml --fast": "no option --fast",
            "run decay.yaml --vary G=1,2": "no option --vary",
            "run decay.yaml -o": "-o needs a value",
            "run decay.yaml --output=": "not empty",
            "run decay.yaml --set G": "KEY=VALUE",
            "run decay.yaml --set G=": "KEY=VALUE",
            "run decay.yaml --set Gee=1": "Gee",
            "run decay.yaml --threads 0": "whole number",
            "run decay.yaml --threads 2x": "whole number",
            "run decay.yaml --resume --force": "only one",
            "run poiseuille.yaml --set mu=-1": "viscosity",
            "check decay.yaml --mesh decay.yaml": ".html or .vtu",
            "example nothing": "no example 'nothing'",
            "keys nothing_at_all": "no key contains",
            "sweep decay.yaml": "needs values",
            "sweep absent.yaml --vary G=1": "absent.yaml",
            "sweep decay.yaml --vary G=1,,2": "empty",
            "sweep decay.yaml --vary G=0:1": "FROM:TO:COUNT",
            "sweep decay.yaml --vary G=0:0.1:1": "FROM:TO:COUNT",
            "sweep decay.yaml --vary G=0:1:3:log": "cross 0",
            "sweep decay.yaml --vary G=1 --vary G=2": "varied twice",
            "sweep decay.yaml --vary G=1 --set G=2": "cannot fix it",
            "sweep decay.yaml --vary G=0:1:9999 --vary T=1:2:9999": "more than 100000",
            "sweep decay.yaml --vary G=1,2 --index 2": "past the last member",
            "converge decay.yaml --levels 2": "from 3",
            "converge decay.yaml --coarsest 0": "positive",
        }
        for line, cause in mistakes.items():
            with self.subTest(line):
                self.assertIn(cause, self.refusal(*line.split()))
        self.assertEqual(sorted(os.listdir(self.here)), ["decay.yaml", "poiseuille.yaml"])

    def test_control_characters_do_not_reach_the_terminal(self):
        self.assertNotIn("\033", self.refusal("example", "\033[2J"))


class Printing(ProgramTest):
    def test_the_examples_are_the_files_and_are_valid(self):
        files = sorted((ROOT / "examples").glob("*.yaml"))
        listed = [line.split(maxsplit=1) for line in self.menisk("example")[0].splitlines()]
        self.assertEqual([name for name, _title in listed], [file.stem for file in files])
        for file in files:
            with self.subTest(file.name):
                text = self.menisk("example", file.stem)[0]
                self.assertEqual(text, file.read_text(encoding="utf-8"))
                (self.here / file.name).write_text(text, encoding="utf-8")
                self.menisk("check", file.name)

    def test_keys_are_picked_by_a_word(self):
        self.assertIn("geometry.spines", self.menisk("keys")[0])
        names = re.findall(r"^\S+", self.menisk("keys", "adapt")[0], re.MULTILINE)
        self.assertIn("mesh.adapt.max_error", names)
        self.assertTrue(all("adapt" in name for name in names))

    def test_check_describes_and_writes_only_the_mesh(self):
        text = self.menisk("check", "decay.yaml", "--mesh", "mesh.vtu")[0]
        for word in ("bottom", "no-slip", "unknowns"):
            self.assertIn(word, text)
        self.assertIn('NumberOfCells="8"', (self.here / "mesh.vtu").read_text("latin-1"))
        self.assertFalse((self.here / "decay.out").exists())
        self.menisk("check", "decay.yaml", "--mesh", "decay.yaml/mesh.html", status=4)

    def test_output_that_is_lost_is_a_failure(self):
        with open("/dev/full", "w") as full:
            for command in (["example", "bubble"], ["keys"]):
                self.assertIn("standard output", self.menisk(*command, stdout=full, status=4)[1])
