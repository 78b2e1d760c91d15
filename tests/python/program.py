"""Running the menisk program in a scratch directory, on small cases with exact solutions."""

import csv
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("MENISK", ROOT / "build/menisk")).resolve()
PATIENCE_S = 300

CHANNEL = """
geometry:
  spines:
    along: [0, 1]
    columns: [2]
    layers: [{fluid: liquid, rows: 4, height: 1}]
boundaries: {left: {pressure: G}, right: {pressure: 0}, bottom: no-slip, top: no-slip}
"""

# The flux is G / (12 mu), which the elements hold exactly.
POISEUILLE = CHANNEL + """
parameters: {G: 12, mu: 1}
fluids: {liquid: {density: 0, viscosity: mu}}
run: [steady]
monitors:
  flux: {integral: u, over: right}
"""

# The speed on the centreline is exp(-pi^2 t).
DECAY = CHANNEL + """
parameters: {G: 0, T: 0.1, dt: 0.01}
fluids: {liquid: {density: 1, viscosity: 1}}
initial: {velocity: [sin(pi*y), 0]}
run: [transient: {until: T, step: dt}]
monitors:
  centre: {value: u, at: [0.5, 0.5]}
"""

# One closed cell has too few velocities for its pressures, so the solver turns to MUMPS.
SINGULAR = """
fluids: {liquid: {density: 0, viscosity: 1}}
geometry: {spines: {along: [0, 1], columns: [1], layers: [{fluid: liquid, rows: 1, height: 1}]}}
boundaries: {left: no-slip, right: no-slip, bottom: no-slip, top: {velocity: [x*(1 - x), 0]}}
run: [steady]
"""


class ProgramTest(unittest.TestCase):
    """Each test starts in a directory that holds poiseuille.yaml and decay.yaml."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="menisk é ")
        self.addCleanup(scratch.cleanup)
        self.here = Path(scratch.name)
        (self.here / "poiseuille.yaml").write_text(POISEUILLE)
        (self.here / "decay.yaml").write_text(DECAY)

    def start(self, *arguments, launcher=(), **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen(
            [*launcher, PROGRAM, *arguments], cwd=self.here, encoding="utf-8", **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def finish(self, process, status=0):
        """Wait for a process and check its exit status. Returns stdout and stderr."""
        output, errors = process.communicate(timeout=PATIENCE_S)
        self.assertEqual(process.returncode, status, errors)
        return output, errors

    def menisk(self, *arguments, status=0, **options):
        return self.finish(self.start(*arguments, **options), status)

    def refusal(self, *arguments):
        return self.menisk(*arguments, status=2)[1]

    def table(self, path):
        with open(self.here / path, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.005)

    def wait_for_rows(self, path):
        self.wait_for(lambda: (self.here / path).exists() and len(self.table(path)) > 3)
