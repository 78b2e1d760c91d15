"""Time the core problems beside FreeFEM, and check their accuracy in the same runs."""

import argparse
import csv
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = os.environ.get("MENISK", str(ROOT / "build/menisk"))
CHANNEL = ROOT / "examples/channel.yaml"
BUBBLE = ROOT / "bench/cases/bubble.yaml"
NO_FRAMES = ("--set", "output.formats=[]")
DENSE_RATE = """
import time, numpy
a, b = numpy.ones((2000, 2000)), numpy.ones((2000, 2000))
def once():
    start = time.perf_counter()
    a @ b
    return time.perf_counter() - start
print(16 / min(once() for _ in range(3)))
"""


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    rows: list[dict[str, str]]

    def column(self, name: str) -> list[float]:
        return [float(row[name]) for row in self.rows]

    def drift(self, name: str) -> float:
        values = self.column(name)
        return (max(values) - min(values)) / values[0]

    def rate(self, name: str) -> float:
        return float(re.findall(rf"{name} rate: (\S+)", self.output)[0])


@dataclass
class Check:
    name: str
    value: Callable[[Run], float]
    expected: float
    tolerance: float


@dataclass
class Target:
    name: str
    case: Path
    settings: tuple[str, ...]
    share: int  # the time allowed is F over this
    megabytes: int
    checks: list[Check]


def last(column: str, expected: float, tolerance: float) -> Check:
    return Check(column, lambda run: run.column(column)[-1], expected, tolerance)


def volume_kept(tolerance: float) -> Check:
    return Check("enforced volume", lambda run: run.drift("bubble.volume"), 0, tolerance)


TARGETS = [
    Target("channel", CHANNEL, ("--set", "K=8"), 10, 450, [last("p_inlet", 11.031534, 1e-5)]),
    Target("bubble", BUBBLE, (), 60, 60, [
        last("bubble.x", 1.99254, 2e-4), last("bubble.surface", 1.63298, 4e-4), volume_kept(1e-9)]),
    Target("rising_bubble", ROOT / "bench/cases/rising_bubble.yaml", (), 20, 60, [
        last("bubble.y", 1.08175, 2e-4),
        Check("peak rise", lambda run: max(run.column("rise")), 0.24166, 2e-4),
        volume_kept(1e-7)]),
]


def timed(command: Sequence[str], **environment: str) -> Run:
    """GNU time reports the peak memory of the command alone, without this interpreter's."""
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True,
                          env={**os.environ, **environment})
    seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    return Run(seconds, int(done.stderr.split()[-1]) / 1000, done.stdout, [])


def solve(case: Path, settings: Sequence[str], repeats: int) -> Run:
    """The run with the median time."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as folder:
            run = timed([PROGRAM, "run", str(case), "-o", folder, "-q", "--profile", *settings])
            with open(Path(folder) / "trace.csv", newline="") as file:
                run.rows = list(csv.DictReader(file))
        runs.append(run)
    return sorted(runs, key=lambda run: run.seconds)[repeats // 2]


def verdict(holds: bool) -> str:
    return "pass" if holds else "MISS"


def report(target: Target, threads: int, run: Run, yardstick: float) -> bool:
    results = [run.seconds <= yardstick / target.share, run.megabytes <= target.megabytes]
    print(f"\n{target.name}, --threads {threads}, {run.rows[-1]['unknowns']} unknowns")
    print(f"  {verdict(results[0])}  {run.seconds:.3f} s = F/{yardstick / run.seconds:.1f}"
          f" (target F/{target.share})")
    print(f"  {verdict(results[1])}  {run.megabytes:.0f} MB (target {target.megabytes})")
    for check in target.checks:
        results.append(abs(check.value(run) - check.expected) <= check.tolerance)
        print(f"  {verdict(results[-1])}  {check.name} = {check.value(run):.8g}"
              f" (target {check.expected} +- {check.tolerance:g})")
    return all(results)


def report_phases(run: Run, dense_rate: float) -> None:
    phases = re.findall(r"^([a-z-]+) +\S+ +(\d+%)", run.output, re.MULTILINE)
    print("  " + ", ".join(f"{name} {share}" for name, share in phases if share != "0%"))
    print(f"  assembly {run.rate('assembly') / 1e6:.2f} million elements/s; factorisation"
          f" {run.rate('factorisation'):.1f} GFlop/s,"
          f" {run.rate('factorisation') / dense_rate:.0%} of one core's dense rate")


def compare_with_freefem(repeats: int) -> bool:
    script = str(ROOT / "bench/channel.edp")
    freefem = timed(["FreeFem++-nw", "-v", "0", script], OPENBLAS_NUM_THREADS="1")
    dense_rate = float(timed([sys.executable, "-c", DENSE_RATE], OPENBLAS_NUM_THREADS="1").output)
    print(f"F = {freefem.seconds:.1f} s: FreeFEM, {freefem.megabytes:.0f} MB,",
          freefem.output.strip())
    print(f"Dense multiplication on one core: {dense_rate:.0f} GFlop/s")
    passed = True
    for target in TARGETS:
        for threads in (1, 2):
            settings = (*target.settings, *NO_FRAMES, "--threads", str(threads))
            run = solve(target.case, settings, repeats)
            passed &= report(target, threads, run, freefem.seconds)
            report_phases(run, dense_rate)
    print()
    for case in (BUBBLE, ROOT / "examples/bubble.yaml"):
        bare, full = solve(case, NO_FRAMES, 2 * repeats + 1), solve(case, (), 2 * repeats + 1)
        print(f"{case.relative_to(ROOT)} with the default output: {full.seconds:.3f} s"
              f" = F/{freefem.seconds / full.seconds:.0f},"
              f" {full.seconds / bare.seconds - 1:.0%} more than without")
    return passed


def report_growth(column: str, case: Path, settings: list[str]) -> None:
    runs = [solve(case, ("--set", setting, *NO_FRAMES), 1) for setting in settings]
    print(f"\n{column:>12}   seconds        MB")
    for run in runs:
        print(f"{run.rows[-1][column]:>12} {run.seconds:9.2f} {run.megabytes:9.0f}")
    logs = [math.log(run.column(column)[-1]) for run in runs]
    powers = [statistics.linear_regression(logs, [math.log(value) for value in values]).slope
              for values in ([run.seconds for run in runs], [run.megabytes for run in runs])]
    print(f"{'power':>12} {powers[0]:9.2f} {powers[1]:9.2f}")


def measure_scaling() -> None:
    report_growth("unknowns", CHANNEL, [f"K={k}" for k in (2, 4, 8, 16, 25)])
    report_growth("elements", BUBBLE, [
        f"mesh={{size: 0.12/{k}, refine: [{{near: bubble, size: 0.04/{k}}}]}}" for k in (1, 2, 4)])
    report_growth("step", BUBBLE, [f"run.1.transient.step={step}" for step in (0.02, 0.002)])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--scaling", action="store_true", help="measure growth with size instead")
    options = parser.parse_args()
    if options.scaling:
        measure_scaling()
        return 0
    return 0 if compare_with_freefem(options.repeats) else 1


if __name__ == "__main__":
    sys.exit(main())
