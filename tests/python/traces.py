"""Running a case, and reading values from its trace."""

import csv
import functools
import itertools
import math
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from program import PATIENCE_S, PROGRAM, ROOT


class Trace:
    def __init__(self, path, warnings=""):
        self.warnings = warnings
        with open(path, newline="", encoding="utf-8") as file:
            self.rows = list(csv.DictReader(file))

    def with_bodies(self, folder):
        """Read the folder's bodies.csv and events.csv too."""
        events = folder / "events.csv"
        self.body_rows = Trace(folder / "bodies.csv").rows
        self.event_rows = Trace(events).rows if events.exists() else []
        return self

    def bodies(self, fluid, column="volume"):
        """A column for the fluid's bodies in the last row, by falling volume."""
        rows = [row for row in self.body_rows
                if row["row"] == self.body_rows[-1]["row"] and row["fluid"] == fluid]
        return [float(row[column]) for row in sorted(rows, key=lambda row: -float(row["volume"]))]

    def events(self, kind, column="t"):
        return [float(row[column]) for row in self.event_rows if row["kind"] == kind]

    def __getitem__(self, name):
        """The values that a column has."""
        values = [float(row[name]) for row in self.rows if row[name]]
        if not values or not all(map(math.isfinite, values)):
            raise ValueError(f"the column {name} is empty or not finite")
        return values

    def series(self, name):
        """Pairs of time and value, with the first row at each time."""
        rows = [row for row in reversed(self.rows) if row[name]]
        return sorted({float(row["t"]): float(row[name]) for row in rows}.items())

    def at(self, name, time):
        """Neville's cubic through the four rows nearest in time."""
        series = self.series(name)
        if not series[0][0] <= time <= series[-1][0]:
            raise ValueError(f"the run does not cover t = {time}")
        t, y = map(list, zip(*sorted(series, key=lambda pair: abs(pair[0] - time))[:4]))
        for span in range(1, len(t)):
            for i in range(len(t) - span):
                y[i] += (y[i + 1] - y[i]) * (time - t[i]) / (t[i + span] - t[i])
        return y[0]

    def rate(self, name, start, end):
        return (self.at(name, end) - self.at(name, start)) / (end - start)

    def drift(self, name):
        values = self[name]
        return (max(values) - min(values)) / abs(values[0])

    def regain(self, name):
        """The most by which a column exceeds an earlier value, as a share of its first."""
        values = self[name]
        lowest = itertools.accumulate(values, min)
        return max(value - low for value, low in zip(values, lowest)) / abs(values[0])

    def when(self, name, level):
        """The first time at which a column crosses a level."""
        series = [(t, value - level) for t, value in self.series(name)]
        return next(s - a * (t - s) / (b - a) for (s, a), (t, b) in zip(series, series[1:])
                    if a * b <= 0)

    def zeros(self, name):
        series = self.series(name)
        return [s - a * (t - s) / (b - a) for (s, a), (t, b) in zip(series, series[1:])
                if a * b < 0]

    def ringing(self, name, skip=0):
        """The eigenvalue of a damped oscillation about 0, over its last whole half periods."""
        zeros = self.zeros(name)[skip:]
        middles = [(a + b) / 2 for a, b in zip(zeros, zeros[1:])]
        decay = math.log(abs(self.at(name, middles[-1]) / self.at(name, middles[0])))
        span = middles[-1] - middles[0]
        return complex(decay, math.pi * (len(middles) - 1)) / span


def case_path(name):
    """Relative to the project: an example, or else a case that only the tests have."""
    example = Path("examples", f"{name}.yaml")
    return example if (ROOT / example).exists() else Path("tests/cases", f"{name}.yaml")


@dataclass(frozen=True)
class Run:
    """A command of menisk on a case. Equal runs are made once."""

    case: str
    settings: tuple = ()
    converge_from: float = 0  # the coarsest level, if it is a study of convergence

    def arguments(self):
        options = [word for setting in self.settings for word in ("--set", setting)]
        if self.converge_from:
            options += "--coarsest", str(self.converge_from)
        return ["converge" if self.converge_from else "run", str(case_path(self.case)), *options]

    @functools.cache
    def result(self):
        """The trace, or for each converged column its value and its bar."""
        with tempfile.TemporaryDirectory() as folder:
            quiet = "--set", "output.formats=[]", "--threads", "1", "--quiet"
            done = subprocess.run(
                [PROGRAM, *self.arguments(), *quiet, "--output", folder], cwd=ROOT,
                capture_output=True, encoding="utf-8", timeout=3 * PATIENCE_S)
            if done.returncode:
                raise AssertionError(f"{self}: exit status {done.returncode}: {done.stderr}")
            if not self.converge_from:
                trace = Trace(Path(folder, "trace.csv"), done.stderr)
                modes = Path(folder, "eigenvalues.csv")
                trace.modes = Trace(modes) if modes.exists() else None
                return trace.with_bodies(Path(folder))
            return {row["name"]: (float(row["value"]), float(row["error"]))
                    for row in Trace(Path(folder, "converge.csv")).rows if row["value"]}


def run(case, *settings):
    return Run(case, settings)
