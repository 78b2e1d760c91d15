"""Drops and bubbles that cross periodic boundaries."""

import math

from program import ROOT, ProgramTest
from traces import Trace, case_path

# A floor with a ridge, whose foot is beyond the periodic boundary if c is 1.1.
RIDGE = ("parameters.foot=mod(1 + c, 2)",
         "geometry.shapes.0.outline=[{name: floor, line: [[0, 0], [foot, 0], [foot + 0.6, 0.03], "
         "[foot + 0.8, 0], [2, 0]]}, {name: right, line: [[2, 0], [2, 0.6]]}, "
         "{name: top, line: [[2, 0.6], [0, 0.6]]}, {name: left, line: [[0, 0.6], [0, 0]]}]")


class Periodic(ProgramTest):
    def solve(self, case, *settings, more=("--force",), status=0):
        options = [word for setting in settings for word in ("--set", setting)]
        errors = self.menisk("run", ROOT / case_path(case), "-o", "out", "--threads", "1", "-q",
                             "--set", "output.formats=[]", *options, *more, status=status)[1]
        return Trace(self.here / "out/trace.csv", errors)

    def assert_all(self, values, exact, tolerance):
        self.assertLess(max(abs(value - exact) for value in values), tolerance)

    def assert_carried(self, trace, name, axis, start, speed, period, radius):
        places = trace[f"{name}.{axis}"]
        self.assert_all(places, period / 2, period / 2 + 1e-8)
        self.assert_all((math.remainder(place - start - speed * t, period)
                         for place, t in zip(places, trace["t"])), 0, 1e-3)
        for end, reach in ("min", -radius), ("max", radius):
            self.assert_all((edge - place for edge, place in zip(trace[f"{name}.{axis}{end}"],
                                                                 places)), reach, 1e-3)

    def test_a_drop_goes_round_and_results_keep_to_the_drawn_box(self):
        trace = self.solve("carried_drop", "topology.on_contact=stop")
        self.assert_carried(trace, "drop", "x", 0.5, 1, 1.5, 0.2)
        self.assertLess(trace.drift("drop.volume"), 1e-12)
        self.assertLess(max(trace["elements"]), 2 * trace["elements"][0])
        self.assert_all(trace["flux"], -0.5, 1e-4)
        level, swing = -0.01 * (0.375 - 0.005), 1.5**2 / 32
        self.assert_all(trace["near"], level + swing, 6e-3)
        self.assert_all(trace["far"], level - swing, 6e-3)
        self.assert_all(trace["corner"], level, 6e-3)
        self.assert_all(trace["seam"], level, 2e-2)

    def test_a_layer_keeps_its_centroid_and_its_height(self):
        trace = self.solve("carried_drop", "f=0", "boundaries.top={free_surface: {tension: 1}}",
                           "monitors.corner.value=y", "run.0.transient.until=2",
                           "fix_pressure=null")
        self.assert_carried(trace, "drop", "x", 0.5, 1, 1.5, 0.2)
        self.assert_all(trace["corner"], 1, 1e-4)
        bodies = self.table("out/bodies.csv")
        for layer, drop in zip(bodies[::2], bodies[1::2]):
            if 0.2 < float(drop["x"]) < 1.3:
                moment = sum(float(body["x"]) * float(body["volume"]) for body in (layer, drop))
                self.assertAlmostEqual(moment, 1.5 * 0.75, delta=1e-4)

    def test_bodies_that_must_be_cut_stay_whole(self):
        trace = self.solve("carried_pair")
        for name, start, radius in ("drop", 0.3, 0.26), ("bubble", 0.72, 0.24):
            self.assert_carried(trace, name, "x", start, 1, 1, radius)
            self.assert_carried(trace, name, "y", start, -0.7, 1, radius)
        self.assertLess(trace.drift("drop.volume"), 1e-12)
        self.assertEqual(self.table("out/events.csv"), [])
        bubble = [body for body in self.table("out/bodies.csv") if body["id"] == "3"]
        self.assertEqual(len(bubble), len(trace.rows))
        self.assert_all((float(body["x"]) - x for body, x in zip(bubble, trace["bubble.x"])), 0,
                        1e-12)
        self.assert_all((float(body["u"]) for body in bubble), 1, 1e-2)

    def test_contact_lines_do_not_feel_the_periodic_boundary(self):
        for floor in [], [*RIDGE, "run.0.transient.until=1.6"]:
            with self.subTest(floor):
                inside, across = (self.solve("sliding_drop", f"c={c}", *floor) for c in (0, 1.1))
                self.assertGreater(inside["drop.xmax"][-1], 1.05)
                self.assertAlmostEqual(
                    math.remainder(across["drop.x"][-1] - inside["drop.x"][-1] - 1.1, 2), 0,
                    delta=1e-3)
                self.assertAlmostEqual(across["drop.y"][-1], inside["drop.y"][-1], delta=1e-4)

    def test_a_thread_breaks_on_the_periodic_boundary(self):
        events = []
        for c in 1, -1:
            self.solve("periodic_thread", f"c={c}")
            events += self.table("out/events.csv")
        self.assertEqual([event["kind"] for event in events], ["break", "break"])
        self.assertAlmostEqual(float(events[1]["t"]), float(events[0]["t"]), delta=5e-3)
        self.assertAlmostEqual(math.remainder(float(events[1]["y"]), 9), 0, delta=0.2)

    def test_resuming_repeats_the_run(self):
        steps = "run.0.transient.step=0.0625"
        whole = self.solve("carried_drop", steps, "run.0.transient.until=2")
        self.solve("carried_drop", steps, "run.0.transient.until=1.125")
        resumed = self.solve("carried_drop", steps, "run.0.transient.until=2", more=["--resume"])
        self.assertEqual(resumed.rows, whole.rows)

    def test_a_boundary_that_cannot_move_says_why(self):
        halves = ("geometry.shapes=[{fluid: liquid, rectangle: {x: [0, L], y: [0, 1]}}, "
                  "{name: drop, fluid: oil, circle: {center: [0, 0.5], radius: r}}, "
                  "{name: other, fluid: oil, circle: {center: [L, 0.5], radius: r}}]")
        for settings, words in [
                ([halves, "boundaries.other={free_surface: {tension: 1}}"], "draw each drop whole"),
                (["geometry.shapes.0.rectangle.y=[0, 1 + 1e-9*sin(t)]",
                  "geometry.shapes.1.circle.center=[1.2, 0.5]"], "walls move in time")]:
            with self.subTest(words):
                errors = self.solve("carried_drop", "topology.film=0.02", *settings,
                                    status=3).warnings
                self.assertRegex(errors, "touches the periodic boundary .*" + words)

    def test_a_later_stage_may_redraw_a_drop_but_no_wall(self):
        stages = "run=[transient: {until: 1}, transient: {until: 1.1, set: {%s}}]"
        trace = self.solve("carried_drop", stages % "r: 0.21")
        self.assertAlmostEqual(trace["drop.volume"][-1], math.pi * 0.21**2, delta=1e-4)
        self.assertIn("cannot redraw the walls",
                      self.solve("carried_drop", stages % "L: 1.6", status=2).warnings)
