"""Run seeded random bubbles through channels with default settings, and judge the ends.

Usage: random_cases.py [--first SEED] [--count N] [--jobs N] [--print]
"""

import argparse
import csv
import math
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

PROGRAM = os.environ.get("MENISK", str(Path(__file__).resolve().parents[1] / "build/menisk"))
LENGTH, THROAT, THROAT_WIDTH = 8.0, 3.0, 0.4
LAST_START = 5.0
DURATION = 3.0
CLEARANCE = 0.01
PATIENCE_S = 600
VOLUME_TOLERANCE = 1e-9
PASS_SHARE = 0.98

Bubble = tuple[float, float, float]


@dataclass
class Outcome:
    """`verdict` is end, contact, failed, leaked, crashed or hung."""

    seed: int
    verdict: str
    seconds: float
    detail: str


def wall_height(x: float, depth: float) -> float:
    return 1 - depth * math.exp(-(((x - THROAT) / THROAT_WIDTH) ** 2))


def fits(bubble: Bubble, depth: float, others: list[Bubble]) -> bool:
    x, y, radius = bubble
    wall = [(x + radius * k / 20, wall_height(x + radius * k / 20, depth)) for k in range(-25, 26)]
    return (
        y < wall_height(x, depth)
        and all(math.dist((x, y), point) > radius + CLEARANCE for point in wall)
        and all(math.dist((x, y), other[:2]) > radius + other[2] + CLEARANCE for other in others)
    )


def place_bubbles(generator: random.Random, depth: float) -> list[Bubble]:
    bubbles: list[Bubble] = []
    for _ in range(generator.randint(1, 3)):
        radius = generator.uniform(0.05, 0.45)
        edge = radius + CLEARANCE
        for _ in range(1000):
            bubble = (generator.uniform(edge, LAST_START), generator.uniform(edge, 1 - edge), radius)
            if fits(bubble, depth, bubbles):
                bubbles.append(bubble)
                break
    return bubbles


def case_text(seed: int) -> str:
    generator = random.Random(seed)
    capillary = math.exp(generator.uniform(math.log(0.005), math.log(10)))
    reynolds = generator.choice([0, generator.uniform(0, 10), generator.uniform(0, 100)])
    depth = generator.choice([0, generator.uniform(0.2, 0.6)])
    bubbles = place_bubbles(generator, depth)
    top = f"line: [[{LENGTH}, 1], [0, 1]]"
    if depth:
        height = f"1 - {depth:.4f}*exp(-((s - {THROAT})/{THROAT_WIDTH})^2)"
        top = f"curve: {{x: s, y: {height}, s: [{LENGTH}, 0]}}"
    shapes = "".join(
        f"    - {{name: b{k}, circle: {{center: [{x:.4f}, {y:.4f}], radius: {radius:.4f}}}}}\n"
        for k, (x, y, radius) in enumerate(bubbles)
    )
    surfaces = "".join(
        f"  b{k}: {{free_surface: {{tension: 1/Ca, volume: constant}}}}\n" for k in range(len(bubbles))
    )
    return f"""parameters: {{Ca: {capillary:.4g}, Re: {reynolds:.4g}}}
fluids:
  liquid: {{density: Re, viscosity: 1}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {{name: wall, line: [[0, 0], [{LENGTH}, 0]]}}
        - {{name: outlet, line: [[{LENGTH}, 0], [{LENGTH}, 1]]}}
        - {{name: wall, {top}}}
        - {{name: inlet, line: [[0, 1], [0, 0]]}}
{shapes}boundaries:
  inlet: {{velocity: [4*y*(1 - y), 0]}}
  outlet: {{velocity: [free, 0]}}
  wall: no-slip
{surfaces}run:
  - transient: {{until: {DURATION}}}
output: {{formats: []}}
"""


def volume_drift(rows: list[dict[str, str]]) -> float:
    columns = [name for name in rows[0] if re.fullmatch(r"b\d\.volume", name)]
    return max(abs(float(row[name]) / float(rows[0][name]) - 1) for row in rows for name in columns)


def judge(done: subprocess.CompletedProcess[str], trace: Path) -> tuple[str, str]:
    message = done.stderr.strip().split("\n")[-1].split(";")[0]
    if done.returncode not in (0, 3):
        return "crashed", f"status {done.returncode}: {message}"
    with trace.open(newline="") as file:
        rows = list(csv.DictReader(file))
    if not rows:
        return "failed", message
    elements = max(int(row["elements"]) for row in rows)
    detail = f"{len(rows)} rows, {rows[-1]['remeshes']} remeshes, {elements} elements. {message}"
    if volume_drift(rows) > VOLUME_TOLERANCE:
        return "leaked", detail
    if done.returncode == 0:
        return "end", detail
    return "contact" if " touches " in message else "failed", detail


def run_case(seed: int) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder) / "case.yaml"
        case.write_text(case_text(seed))
        command = [PROGRAM, "run", str(case), "--quiet", "--threads", "1"]
        start = time.perf_counter()
        try:
            done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S)
            verdict, detail = judge(done, Path(folder) / "case.out/trace.csv")
        except subprocess.TimeoutExpired:
            verdict, detail = "hung", ""
        return Outcome(seed, verdict, time.perf_counter() - start, detail)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--print", action="store_true", help="print the first seed's case")
    options = parser.parse_args()
    if options.print:
        print(case_text(options.first), end="")
        return 0
    tally: Counter[str] = Counter()
    with ThreadPoolExecutor(options.jobs) as pool:
        for result in pool.map(run_case, range(options.first, options.first + options.count)):
            print(f"{result.seed:4} {result.verdict:8} {result.seconds:6.1f} s  {result.detail}", flush=True)
            tally[result.verdict] += 1
    print(", ".join(f"{count} {verdict}" for verdict, count in tally.most_common()))
    good = tally["end"] + tally["contact"]
    return 0 if good >= PASS_SHARE * options.count and good + tally["failed"] == options.count else 1


if __name__ == "__main__":
    sys.exit(main())
