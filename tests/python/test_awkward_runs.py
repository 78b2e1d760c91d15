"""Ordinary cases that are hard on step control, rounding and the choice of unknowns."""

import math

from program import ProgramTest

SLUG = """
parameters: {w: 0.1}
fluids: {water: {density: 1, viscosity: 0.001}}
geometry: {shapes: [{fluid: water, rectangle: {x: [0, 1], y: [0, 1]}}]}
mesh: {size: 0.5}
boundaries:
  left: {pressure: "if(t > 5.03 && t < 5.03 + w, 1/w, 0)"}
  right: {pressure: 0}
  top: slip
  bottom: slip
run: [transient: {until: 10}]
monitors: {speed: {mean: u, over: water}}
"""

BUBBLE = """
parameters: {R: 0.2, X: 0}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [X, X + 2], y: [0, 2]}}
    - {name: gas, circle: {center: [X + 1, 1], radius: R}}
mesh: {size: 0.5}
boundaries:
  left: no-slip
  right: no-slip
  bottom: no-slip
  top: open
  gas: {free_surface: {tension: 1, volume: constant}}
run: [steady]
"""

LAYERS = """
fluids: {thick: {density: 1, viscosity: 2}, thin: {density: 1, viscosity: 1}}
gravity: [1, 0]
geometry:
  spines:
    along: [0, 1]
    columns: [4]
    layers:
      - {fluid: thick, name: lower, rows: 2, height: 1}
      - {fluid: thin, name: upper, rows: 2, height: 2}
      - {fluid: thick, rows: 2, height: 3}
boundaries:
  left: {periodic: right}
  bottom: no-slip
  top: no-slip
  lower: {free_surface: {tension: 1}}
  upper: {free_surface: {tension: 1}}
run: [steady]
monitors: {middle: {value: u, at: [0.5, 1.5]}}
"""

FILM = """
gravity: [1, 0]
fluids: {paste: {density: 1, viscosity: 1}}
geometry: {spines: {along: [0, 1], columns: [2], layers: [{fluid: paste, rows: 12, height: 1}]}}
boundaries: {left: {periodic: right}, bottom: no-slip, top: {free_surface: {tension: 1}}}
run: [steady]
monitors: {top: {value: u, at: [0.5, 1]}}
"""

VESSEL = """
fluids: {light: {density: 1, viscosity: 0.05}, heavy: {density: 5, viscosity: 0.05}}
gravity: [0.6, -1]
geometry:
  shapes:
    - {fluid: light, name: wall, circle: {center: [0, 0], radius: 1}}
    - {fluid: heavy, name: pool, rectangle: {x: [-2, 2], y: [-2, 0]}}
boundaries: {wall: slip, pool: {free_surface: {tension: 0.05}}}
run: [transient: {until: 3, step: 0.05}]
"""

CYLINDER = """
fluids: {liquid: {density: 1, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, name: drop, circle: {center: [0, 1], radius: 0.7}}
    - {name: wall, circle: {center: [0, 0], radius: 1}}
mesh: {size: 0.15}
boundaries:
  wall: {navier_slip: {length: 0.1}}
  drop: {free_surface: {tension: 1, contact_angle: {wall: 140}}}
run: [stability: {modes: 1}]
"""

TUBE = """
coordinates: axisymmetric
gravity: [0, -9.81]
parameters: {a: 2e-4}
fluids: {water: {density: 1000, viscosity: 1e-3}}
geometry: {shapes: [{fluid: water, rectangle: {x: [0, a], y: [0, 5*a]}}]}
mesh: {size: a/2}
boundaries:
  left: symmetry
  right: {navier_slip: {length: a/10}}
  bottom: {pressure: 9810*3*a - 2*0.072*cos(pi/6)/a}
  top: {free_surface: {tension: 0.072, contact_angle: {right: 30}}}
run: [steady]
monitors: {height: water.volume/(pi*a^3)}
"""


class Awkward(ProgramTest):
    def solve(self, case, *settings, status=0):
        (self.here / "case.yaml").write_text(case + "output: {formats: []}\n")
        options = [word for setting in settings for word in ("--set", setting)]
        self.errors = self.menisk("run", "case.yaml", "--force", *options, status=status)[1]
        return [{name: float(value) for name, value in row.items() if value}
                for row in self.table("case.out/trace.csv")]

    def test_no_step_passes_over_a_pulse(self):
        for width in (0.1, 0.002):
            self.assertAlmostEqual(self.solve(SLUG, f"w={width}")[-1]["speed"], 1, delta=2e-3)

    def test_a_round_bubble_shrinks_in_few_steps_wherever_it_is(self):
        for shift in (0, 1e4):
            rows = self.solve(BUBBLE, f"X={shift}", "run=[transient: {until: 0.9}]",
                              "boundaries.gas.free_surface.volume=0.1*(1 - t)")
            self.assertAlmostEqual(rows[-1]["gas.volume"], 0.01, delta=1e-11)
            self.assertLess(len(rows), 80)

    def test_a_collapsing_bubble_is_said_to_vanish(self):
        self.solve(BUBBLE, "boundaries.gas.free_surface={tension: 1}",
                   "run=[transient: {until: 5}]", "topology.on_contact=stop", status=3)
        self.assertIn("'gas' vanishes at (1", self.errors.replace("(0.9999", "(1"))
        rows = self.solve(BUBBLE, "boundaries.gas.free_surface={tension: 1}",
                          "run=[transient: {until: 5}]")
        self.assertEqual((rows[-1]["t"], rows[-1]["gas.volume"]), (5, 0))

    def test_a_volume_follows_the_parameter_that_draws_it(self):
        rows = self.solve(BUBBLE, "run=[steady, steady: {set: {R: 0.4}}, steady]")
        for row, radius in zip(rows, (0.2, 0.4, 0.2), strict=True):
            self.assertAlmostEqual(row["gas.volume"], math.pi * radius**2, delta=2e-6)
            self.assertAlmostEqual(row["gas.pressure"], 1 / radius, delta=1e-3)

    def test_three_layers_have_a_steady_state(self):
        self.assertAlmostEqual(self.solve(LAYERS)[0]["middle"], 0.625, delta=1e-9)

    def test_a_column_finds_jurins_height(self):
        self.assertAlmostEqual(self.solve(TUBE)[0]["height"], 3, delta=1e-3)

    def test_a_viscosity_needs_no_value_at_rest(self):
        for law, speed in (("shear_rate^-0.5", 1 / 3), ("2*shear_rate/shear_rate", 0.25)):
            top = self.solve(FILM, f"fluids.paste.viscosity={law}")[0]["top"]
            self.assertAlmostEqual(top, speed, delta=2e-5)

    def test_both_fluids_in_a_round_vessel_keep_their_volumes(self):
        rows = self.solve(VESSEL)
        for fluid in ("light", "heavy"):
            for row in rows:
                self.assertAlmostEqual(row[f"{fluid}.volume"], math.pi / 2, delta=1e-7)

    def test_stopping_a_spinning_drop_is_not_silent(self):
        drop = "{fluid: heavy, name: drop, circle: {center: [0, 0], radius: 1}}"
        self.solve(VESSEL, "gravity=[0, 0]", "initial={velocity: [-y, x]}", "run=[steady]",
                   f"geometry.shapes=[{drop}]", "fluids.light=null",
                   "boundaries={drop: {free_surface: {tension: 1}}}")
        self.assertIn("does not keep the momentum", self.errors)

    def test_with_frames_at_set_times_a_longer_run_repeats_a_shorter_one(self):
        settings = ("geometry.shapes.1={name: gas, ellipse: {center: [1, 1], radii: [0.4, 0.2]}}",
                    "output.every=0.1")
        short = self.solve(BUBBLE, *settings, "run=[transient: {until: 0.3}]")
        long = self.solve(BUBBLE, *settings, "run=[transient: {until: 0.9}]")
        self.assertEqual(short, long[:len(short)])

    def test_a_drop_is_free_to_slide_round_a_cylinder(self):
        self.assertAlmostEqual(self.solve(CYLINDER)[-1]["growth_rate"], 0, delta=3e-3)
        self.assertGreater(self.solve(CYLINDER, "gravity=[0, -0.05]")[-1]["growth_rate"], 0.02)

    def test_endless_steps_are_refused(self):
        self.solve(SLUG, "run.0.transient.step=1e-300", status=2)
        self.assertIn("the limit is 1e9", self.errors)
