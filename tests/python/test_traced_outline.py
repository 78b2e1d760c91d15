"""A drop traced from a picture."""

import math

from program import ProgramTest

CASE = """
fluids: {water: {density: 1000, viscosity: 0.001}}
geometry:
  shapes: [{name: drop, fluid: water, outline: [{points: drop.csv, smoothing: 1e-5}]}]
mesh: {adapt: false}
boundaries: {drop: {free_surface: {tension: 0.07}}}
run: [transient: {until: 1e-4}]
monitors: {pressure: {mean: p, over: water}}
"""


class TracedOutline(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.here / "drop.yaml").write_text(CASE)
        pixels = [(round(100 * math.cos(k * math.pi / 400)),
                   round(100 * math.sin(k * math.pi / 400))) for k in range(800)]
        (self.here / "drop.csv").write_text("".join(f"{x}e-5, {y}e-5\n" for x, y in pixels))

    def test_it_has_the_laplace_pressure(self):
        self.menisk("run", "drop.yaml", "-o", "out")
        row = self.table("out/trace.csv")[-1]
        self.assertAlmostEqual(float(row["pressure"]), 70, delta=0.1)
        self.assertAlmostEqual(float(row["drop.surface"]), 2e-3 * math.pi, delta=5e-6)

    def test_only_a_table_is_smoothed(self):
        self.assertIn("only a table", self.refusal(
            "check", "drop.yaml", "--set",
            "geometry.shapes.0.outline.1={line: [[0, 0], [1, 1]], smoothing: 1}"))
