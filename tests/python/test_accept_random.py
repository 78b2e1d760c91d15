"""A few of the random cases of scripts/validate-random, and a bubble that forms a cusp."""

import subprocess

from program import ROOT, ProgramTest

CUSP = """
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 3], y: [0, 1]}}
    - {name: bubble, circle: {center: [0.6, 0.65], radius: 0.2}}
boundaries:
  left: {velocity: [4*y*(1 - y), 0]}
  right: {velocity: [free, 0]}
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: 0.1, volume: constant}}
run: [transient: {until: 1.2, stop_when: t > 2}]
output: {formats: []}
"""


class RandomCases(ProgramTest):
    def test_one_of_each_quick_family_is_good(self):
        families = "air_bubble", "channel", "filament", "nozzle", "puddle"
        done = subprocess.run(
            [ROOT / "scripts/validate-random", *families, "--count", "1", "--jobs", "1"],
            capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_every_family_is_a_sound_case(self):
        for family in (ROOT / "tests/survey").glob("*.yaml"):
            with self.subTest(family.stem):
                self.menisk("check", family)

    def test_a_cusp_is_passed_with_a_warning_and_resumes_to_the_bit(self):
        (self.here / "cusp.yaml").write_text(CUSP)
        self.assertIn("forms a cusp", self.menisk("run", "cusp.yaml", "-o", "whole")[1])
        whole = self.table("whole/trace.csv")
        self.assertLess(len(whole), 400)
        self.assertAlmostEqual(
            float(whole[-1]["bubble.volume"]) / float(whole[0]["bubble.volume"]), 1, delta=1e-11)
        early = ("--set", "run.0.transient.stop_when=t > 1.1")
        self.assertIn("forms a cusp", self.menisk("run", "cusp.yaml", "-o", "parts", *early)[1])
        self.menisk("run", "cusp.yaml", "-o", "parts", "--resume")
        self.assertEqual(self.table("parts/trace.csv"), whole)
