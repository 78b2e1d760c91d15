"""What each kind of event does to bodies, ids, columns and gases.

The cases are drawn at the brink of their events, and take only a few steps.
"""

import math
import random

from program import ROOT, ProgramTest
from traces import Trace

LIQUID = """
fluids: {liquid: {density: 1, viscosity: 1}}
run: [transient: {until: 1, stop_when: step >= 3}]
mesh: {resolution: 0.5}
output: {formats: []}
"""
AXISYMMETRIC = LIQUID + "coordinates: axisymmetric\n"

PAIR = LIQUID + """
geometry:
  shapes:
    - {rectangle: {x: [-4, 4], y: [-2, 2]}}
    - {name: large, fluid: liquid, circle: {center: [-1, 0], radius: 1}}
    - {name: small, fluid: liquid, circle: {center: [0.501, 0], radius: 0.5}}
initial: {velocity: [0.2*(x < 0.0005), 0.1*(x > 0.0005)]}
boundaries: {large: {free_surface: {tension: 1}}, small: {free_surface: {tension: 1}}}
monitors:
  push: {integral: u, over: liquid}
  lift: {integral: v, over: liquid}
  reach: {min: x, over: small}
"""

# A bubble with a waist, on a floor.
HOURGLASS = AXISYMMETRIC + """
parameters: {waist: 0.004, base: 0.5}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 3], y: [0, 4]}}
    - name: bubble
      outline:
        - {line: [[0, 0], [base, 0]]}
        - {name: surface, curve: {x: waist + (base - waist)*(1 - s)^2, y: s, s: [0, 1]}}
        - {name: surface, curve: {x: waist*(2 - s) + 2*(s - 1)^2*sqrt(2 - s), y: s, s: [1, 2]}}
        - {line: [[0, 2], [0, 0]]}
boundaries:
  left: symmetry
  right: no-slip
  bottom: no-slip
  top: {pressure: 0}
  surface: {free_surface: {tension: 1, volume: constant}}
"""
GAS = "boundaries.surface.free_surface="

# A drop whose dimple meets the floor in a ring. The floor is drawn only under its wetted foot.
FOOT = LIQUID + """
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: floor, line: [[-1, 0], [0, 0]]}
        - {name: surface, curve: {x: s, y: s*(1 - s)^2 + 0.0005*s, s: [0, 1.5]}}
        - {name: surface, line: [[1.5, 0.37575], [1.5, 1], [-1, 1]]}
        - {name: side, line: [[-1, 1], [-1, 0]]}
boundaries:
  side: symmetry
  floor: no-slip
  surface: {free_surface: {tension: 0.01}}
"""

UNDER_THE_SURFACE = LIQUID + """
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [-2, 2], y: [-2, 0]}}
    - {name: bubble, circle: {center: [0, -0.501], radius: 0.5}}
boundaries:
  left: slip
  right: slip
  bottom: no-slip
  top: {free_surface: {tension: 1}}
  bubble: {free_surface: {tension: 1, volume: constant}}
monitors:
  length: {integral: 1, over: bubble}
"""

FLIGHT = AXISYMMETRIC + """
geometry:
  shapes:
    - {rectangle: {x: [0, 2], y: [0, 200]}}
    - {name: drop, fluid: liquid, circle: {center: [0, 150], radius: 0.5}}
initial: {velocity: [0, -1]}
boundaries: {left: symmetry, bottom: slip, drop: {free_surface: {tension: 1e-6}}}
"""


class Events(ProgramTest):
    def solve(self, case, *settings, status=0, mode="--force", folder="out"):
        (self.here / "case.yaml").write_text(case)
        options = [word for setting in settings for word in ("--set", setting)]
        errors = self.menisk("run", "case.yaml", "-o", folder, "-q", "--threads", "1", mode,
                             *options, status=status)[1]
        return Trace(self.here / folder / "trace.csv", errors).with_bodies(self.here / folder)

    def assert_story(self, trace, *story):
        self.assertEqual([(row["kind"], row["parents"], row["children"])
                          for row in trace.event_rows], list(story))

    def assert_close(self, value, exact, share):
        self.assertAlmostEqual(value / exact, 1, delta=share)


class Merging(Events):
    def test_two_drops_become_one_with_their_volume_and_momentum(self):
        for element in "taylor-hood", "crouzeix-raviart":
            trace = self.solve(PAIR, f"mesh.element={element}")
            self.assert_story(trace, ("merge", "2 3", "4"))
            self.assert_close(*trace.bodies("liquid"), trace["liquid.volume"][0], 1e-12)
            self.assert_close(trace["push"][-1], 0.2 * math.pi, 2e-3)
            self.assert_close(trace["lift"][-1], 0.025 * math.pi, 2e-3)

    def test_columns_and_monitors_of_both_cover_the_whole(self):
        trace = self.solve(PAIR)
        for name in "large", "small":
            self.assert_close(trace[f"{name}.volume"][-1], 1.25 * math.pi, 1e-4)
            self.assertAlmostEqual(trace[f"{name}.xmin"][-1], -2, delta=0.01)
        self.assertAlmostEqual(trace["reach"][0], 0.001, delta=1e-4)
        self.assertAlmostEqual(trace["reach"][-1], -2, delta=0.01)

    def test_drops_that_are_drawn_overlapping_start_as_one(self):
        trace = self.solve(PAIR, "geometry.shapes.2.circle={center: [0.6, 0], radius: 1}")
        self.assert_close(*trace.bodies("liquid"), 2 * (math.pi - math.acos(0.8) + 0.48), 1e-3)
        self.assertEqual(trace["step"][-1], 3)

    def test_bubbles_that_are_drawn_overlapping_start_as_one(self):
        pair = ("boundaries.top={pressure: 0}", "geometry.shapes.1.circle.center=[-0.4, -1]",
                "geometry.shapes.2={name: other, circle: {center: [0.4, -1], radius: 0.5}}",
                "boundaries.other={free_surface: {tension: 1, volume: constant}}")
        trace = self.solve(UNDER_THE_SURFACE, *pair)
        self.assert_close(*trace.bodies(""), (math.pi - math.acos(0.8) + 0.48) / 2, 1e-3)

    def test_a_bubble_bursts(self):
        trace = self.solve(UNDER_THE_SURFACE)
        self.assert_story(trace, ("merge", "2", ""))
        self.assertEqual((trace["bubble.volume"][-1], trace["length"][-1]), (0, 0))
        self.assertEqual(trace.rows[-1]["bubble.x"], "")
        self.assertLess(trace.drift("liquid.volume"), 1e-12)

    def test_bubbles_keep_their_amount_of_gas(self):
        trace = self.solve(
            UNDER_THE_SURFACE, "boundaries.top={pressure: 100}", "fluids.liquid.viscosity=1e4",
            "run.0.transient.until=1e-3",
            "geometry.shapes.2={name: other, circle: {center: [0, -1.2515], radius: 0.25}}",
            "boundaries.bubble.free_surface={tension: 1, gas: {pressure: 100}}",
            "boundaries.other={free_surface: {tension: 1, gas: {pressure: 200}}}",
            "topology.film=5e-4", "geometry.shapes.1.circle.center=[0, -0.5012]")
        self.assert_story(trace, ("merge", "2 3", "4"))
        self.assert_close(trace["other.pressure"][-1], 120, 1e-3)

    def test_a_drop_that_meets_a_third_fluid_needs_a_surface_between_them(self):
        oil = ("fluids.oil={density: 1, viscosity: 1}", "geometry.shapes.1.fluid=oil",
               "boundaries.bubble.free_surface={tension: 1}")
        self.assertRegex(self.solve(UNDER_THE_SURFACE, *oil, status=3).warnings,
                         "touches .* no surface between them")
        trace = self.solve(
            UNDER_THE_SURFACE, *oil,
            "boundaries.air={free_surface: {tension: 1, volume: constant}}",
            "geometry.shapes.2={name: air, circle: {center: [0, -0.7], radius: 0.1}}",
            "topology.film=1e-3")
        self.assert_story(trace, ("touch", "2", "2"))
        self.assertLess(trace.drift("oil.volume"), 1e-12)
        self.assertGreater(trace["bubble.ymax"][-1], -1e-3)

    def test_random_rows_of_drops_merge_where_they_touch(self):
        for seed in range(4):
            generator = random.Random(seed)
            x, y, before, shapes, volumes = 0, 0, 0, [], []
            for k in range(5):
                radius, turn = generator.uniform(0.5, 1), generator.uniform(-0.6, 0.6)
                touches = k > 0 and generator.random() < 0.6
                way = before + radius + (5e-4 if touches else 0.3)
                x, y, before = x + way * math.cos(turn), y + way * math.sin(turn), radius
                shapes.append(f"{{name: d{k}, fluid: liquid, "
                              f"circle: {{center: [{x}, {y}], radius: {radius}}}}}")
                volumes.append(math.pi * radius**2 + (volumes.pop() if touches else 0))
            surfaces = ", ".join(f"d{k}: {{free_surface: {{tension: 1}}}}" for k in range(5))
            trace = self.solve(
                LIQUID + f"boundaries: {{{surfaces}}}\ngeometry: {{shapes: "
                f"[{{rectangle: {{x: [-2, 12], y: [-8, 8]}}}}, {', '.join(shapes)}]}}",
                "run.0.transient.stop_when=step >= 1")
            self.assertEqual(len(trace.bodies("liquid")), len(volumes))
            for found, exact in zip(trace.bodies("liquid"), sorted(volumes, reverse=True)):
                self.assert_close(found, exact, 1e-4)


class Breaking(Events):
    def test_a_bubble_parts_and_each_keeps_its_volume(self):
        trace = self.solve(HOURGLASS)
        self.assert_story(trace, ("break", "2", "3 4"))
        self.assertLess(trace.drift("bubble.volume"), 1e-12)
        self.assert_close(trace.bodies("")[1], math.pi * 0.05, 0.02)

    def test_both_parts_obey_the_gas_law(self):
        trace = self.solve(HOURGLASS, GAS + "{tension: 1, gas: {pressure: 3, exponent: 1.4}}",
                           "run.0.transient.until=1e-6")
        self.assertEqual(len(trace.bodies("")), 2)
        self.assert_close(trace["bubble.pressure"][-1], 3, 1e-4)

    def test_only_the_part_on_the_wall_is_fed(self):
        first = self.solve(HOURGLASS)["bubble.volume"][0]
        for feed in f"volume: {first} + t", "pressure: 50":
            trace = self.solve(HOURGLASS, GAS + f"{{tension: 1, {feed}}}")
            series = {}
            for row in trace.body_rows:
                if row["fluid"] == "" and row["row"] != "0":
                    series.setdefault(float(row["y"]) > 1, []).append(float(row["volume"]))
            self.assert_close(series[True][-1], series[True][0], 1e-12)
            self.assertGreater(series[False][-1], series[False][0] * (1 + 1e-6))
            if "volume" in feed:
                self.assert_close(trace["bubble.volume"][-1], first + trace["t"][-1], 1e-12)

    def test_a_fragment_gives_its_volume_back(self):
        trace = self.solve(HOURGLASS, "topology.smallest=0.03")
        self.assert_story(trace, ("remove", "2", "2"))
        self.assert_close(trace.events("remove", "volume")[0], math.pi * 0.05, 0.02)
        self.assertLess(trace.drift("bubble.volume"), 1e-12)
        self.assertIn("more than 1% of the volume", trace.warnings)

    def test_a_thicker_neck_is_not_cut(self):
        trace = self.solve(HOURGLASS, "topology.neck=0.001", "run.0.transient.until=1e-6")
        self.assert_story(trace)


class Walls(Events):
    def test_gas_is_trapped_over_a_wall_that_is_not_drawn(self):
        trace = self.solve(FOOT)
        self.assert_story(trace, ("touch", "1", "1"), ("break", "", "2"))
        self.assert_close(*trace.bodies(""), 1 / 12, 0.01)
        self.assertLess(trace.drift("liquid.volume"), 1e-12)

    def test_a_fast_drop_does_not_fly_through_a_wall(self):
        trace = self.solve(FLIGHT, "run=[transient: {until: 5000, stop_when: drop.ymin < 1e-9}]")
        self.assertAlmostEqual(trace.events("touch")[0], 149.5, delta=0.01)

    def test_a_fast_drop_does_not_fly_through_another(self):
        trace = self.solve(PAIR, "geometry.shapes.0.rectangle.x=[-4, 4000]",
                           "geometry.shapes.2.circle.center=[100, 0]",
                           "initial.velocity=[x < 50, 0]",
                           "boundaries.large.free_surface.tension=1e-9",
                           "boundaries.small.free_surface.tension=1e-9",
                           "run=[transient: {until: 1e4, stop_when: large.xmax > 100}]")
        self.assertAlmostEqual(*trace.events("merge"), 99.5, delta=0.01)

    def test_a_drop_falls_on_the_edge_of_a_dry_ledge(self):
        trace = self.solve(LIQUID + """
gravity: [0, -1]
geometry:
  shapes:
    - {rectangle: {x: [-4, 4], y: [0, 5]}}
    - {name: drop, fluid: liquid, circle: {center: [0.3, 2.2], radius: 1}}
    - {name: ledge, rectangle: {x: [-5, 0], y: [-1, 1]}}
boundaries: {ledge: {navier_slip: {length: 0.02}}, drop: {free_surface: {tension: 1}}}
""", "mesh=null", "run=[transient: {until: 8, stop_when: t > 0.71}]")
        self.assertAlmostEqual(trace.events("touch")[0], math.sqrt(2.4 - 2 * math.sqrt(0.91)),
                               delta=5e-3)

    def test_a_drop_lifts_off_and_lands_on_the_wall_that_it_has_left(self):
        trace = self.solve(AXISYMMETRIC + """
gravity: [0, "if(t < 0.1, 1, -10)"]
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: wall, line: [[0, 0], [0.004, 0]]}
        - {name: surface, curve: {x: 0.004*(1 - s/2) + s*sqrt(2 - s), y: s, s: [0, 2]}}
        - {name: axis, line: [[0, 2], [0, 0]]}
boundaries: {wall: slip, axis: symmetry, surface: {free_surface: {tension: 0.01}}}
monitors: {wet: {integral: 1, over: wall}}
""", "run.0.transient.stop_when=t > 0.1 && wet > 0")
        self.assertEqual(trace.events("detach"), [0])
        self.assertTrue(0.14 < trace.events("touch")[0] < 0.25, trace.event_rows)

    def test_a_ring_closes_on_an_axis_that_is_not_drawn(self):
        trace = self.solve(AXISYMMETRIC + """
geometry: {shapes: [{name: ring, fluid: liquid, circle: {center: [1.004, 0], radius: 1}}]}
boundaries: {ring: {free_surface: {tension: 1}}}
""")
        self.assert_story(trace, ("merge", "1", "1"))
        self.assertAlmostEqual(trace["ring.xmin"][-1], 0, delta=1e-12)

    def test_a_border_within_a_fluid_is_no_obstacle(self):
        trace = self.solve(UNDER_THE_SURFACE, "geometry.shapes.1.circle.center=[0, -0.7]",
                           "geometry.shapes.2={fluid: liquid, "
                           "rectangle: {x: [-2, 2], y: [-2, -1.201]}}")
        self.assert_story(trace)
        self.assertEqual(trace["step"][-1], 3)


class Leaving(Events):
    def test_the_tail_of_a_jet_leaves_when_it_breaks(self):
        trace = self.solve(AXISYMMETRIC + """
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: outlet, line: [[0, 0], [0.5, 0]]}
        - {name: surface, curve: {x: 0.001 + 0.499*(1 - s)^2, y: s, s: [0, 2]}}
        - {name: tap, line: [[0.5, 2], [0, 2]]}
        - {name: axis, line: [[0, 2], [0, 0]]}
boundaries: {outlet: outflow, tap: no-slip, axis: symmetry, surface: {free_surface: {tension: 1}}}
""")
        self.assertEqual([row["kind"] for row in trace.event_rows], ["break", "leave"])
        self.assert_close(*trace.bodies("liquid"), math.pi * 0.05, 0.01)
        self.assert_close(*trace.events("leave", "volume"), math.pi * 0.05, 0.01)

    def test_the_last_of_a_drop_on_an_outlet_leaves(self):
        trace = self.solve(
            FLIGHT, "boundaries.bottom=outflow", "boundaries.tail={free_surface: {tension: 1}}",
            "geometry.shapes.2={name: tail, fluid: liquid, "
            "circle: {center: [0, -0.95], radius: 1}}",
            "run=[transient: {until: 0.5, stop_when: tail.volume == 0}]")
        self.assertEqual([row["kind"] for row in trace.event_rows], ["leave"])


class Stops(Events):
    def test_on_request(self):
        self.assertRegex(self.solve(PAIR, "topology.on_contact=stop", status=3).warnings,
                         "touches .*on_contact is stop")

    def test_the_last_drop_cannot_leave(self):
        trace = self.solve(FLIGHT, "boundaries.bottom=outflow", "run=[transient: {until: 200}]",
                           status=3)
        self.assertIn("no fluid would be left", trace.warnings)
        self.assert_story(trace)

    def test_a_drop_leaves_through_a_side_without_a_condition_with_a_warning(self):
        trace = self.solve(PAIR, "geometry.shapes.2.circle.center=[3.4995, 0]")
        self.assert_story(trace, ("leave", "3", ""))
        self.assertIn("'right', which has no condition", trace.warnings)

    def test_a_planar_case_has_no_neck(self):
        (self.here / "case.yaml").write_text(PAIR + "topology: {neck: 0.1}")
        self.assertRegex(self.refusal("run", "case.yaml"), r"case.yaml:\d+: .*topology.film")


class Tips(ProgramTest):
    def test_the_cone_that_a_bubble_leaves_on_its_orifice_recoils(self):
        self.menisk("run", ROOT / "examples/bubbling.yaml", "-o", "out", "--threads", "1", "--set",
                    "output.formats=[]", "--set", "run.0.transient.stop_when=t > 0.078")
        trace = Trace(self.here / "out/trace.csv").with_bodies(self.here / "out")
        self.assertLess(max(trace["newton"]), 100)
        self.assertEqual(len(trace.events("break")), 1)


class Resuming(Events):
    def test_a_run_is_repeated_to_the_bit_from_before_and_after_an_event(self):
        cases = [(PAIR, "geometry.shapes.2.circle.center=[0.5025, 0]"), (FOOT, "title=a"),
                 (HOURGLASS, GAS + "{tension: 1, pressure: 5}")]
        for case, setting in cases:
            whole = self.solve(case, setting, "run.0.transient.stop_when=step >= 9", folder="whole")
            self.assertTrue(whole.event_rows)
            for last, mode in (1, "--force"), (7, "--resume"), (9, "--resume"):
                self.solve(case, setting, f"run.0.transient.stop_when=step >= {last}", mode=mode)
            for name in "trace.csv", "bodies.csv", "events.csv":
                self.assertEqual((self.here / "out" / name).read_text(),
                                 (self.here / "whole" / name).read_text())
