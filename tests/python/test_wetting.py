"""Where contact lines end a run, the input that is refused, and the rules that help them along."""

import re
from math import asin, atan, cos, degrees, pi, radians

from program import ROOT, ProgramTest
from theory import cap_volume
from traces import Trace, case_path

LAW = "boundaries.top.free_surface.contact_angle.right="
HOLDING_FORCE = 0.072 * (cos(radians(80)) - cos(radians(100)))
STEEPEST_SLOPE = degrees(asin(HOLDING_FORCE / (1000 * 9.81 * pi / 2 * 1.5e-3**2)))


class Coarse(ProgramTest):
    def solve(self, case, *settings, status=0):
        """Returns the trace, if there is one, and keeps the messages."""
        options = [word for setting in ("output.formats=[]", "mesh.resolution=0.5", *settings)
                   for word in ("--set", setting)]
        self.profile, self.errors = self.menisk(
            "run", ROOT / case_path(case), "-o", "out", "--force", "--quiet", "--profile",
            "--threads", "1", *options, status=status)
        path = self.here / "out/trace.csv"
        return Trace(path) if path.exists() else None

    def corner_events(self):
        return int(re.search(r"^  corner: (\d+)$", self.profile, re.M)[1])


class Input(Coarse):
    def test_a_receding_angle_above_the_advancing_one(self):
        self.assertIsNone(self.solve("dynamic_angle", LAW + "{advancing: 50, receding: 60}",
                                     status=2))
        self.assertRegex(self.errors, r"right\.receding: the receding angle, 60, is above .*swap")

    def test_one_that_rises_above_it_later_keeps_the_rows_and_can_be_mended(self):
        law = LAW + "{advancing: 100, receding: 'min(60 + 100*t, %d)'}"
        times = self.solve("dynamic_angle", law % 120, status=2)["t"]
        self.assertRegex(self.errors, r"above the advancing one, 100, at .* at t = 0\.4")
        self.assertGreater(times[-1], 0.35)
        self.menisk("run", ROOT / case_path("dynamic_angle"), "-o", "out", "--resume", "--set",
                    law % 100, "--set", "mesh.resolution=0.5", "--set", "output.formats=[]")
        resumed = Trace(self.here / "out/trace.csv")["t"]
        self.assertEqual((resumed[:len(times)], resumed[-1]), (times, 1))

    def test_other_mistakes(self):
        for setting, message in (
                (LAW + "{advancing: 100}", "the key 'receding' is missing"),
                (LAW + "{advancing: 190, receding: 10}", "from 0 to 180"),
                ("boundaries.top.free_surface.tension=line_speed", "cannot be used here")):
            self.solve("dynamic_angle", setting, status=2)
            self.assertIn(message, self.errors)

    def test_a_parameter_may_be_called_line_speed(self):
        trace = self.solve("dynamic_angle", "parameters.line_speed=2", "run.0.transient.until=0.1")
        self.assertAlmostEqual(trace["edge"][-1], trace["middle"][-1], delta=1e-9)

    def test_a_law_that_leaves_the_range_of_angles(self):
        self.solve("dynamic_angle", LAW + "90 + 2000*t", "run.0.transient.until=0.05")
        self.assertRegex(self.errors, r"contact_angle\.right is 18\d.* and 180 is used instead")

    def test_the_angle_of_a_side_wins_over_that_of_its_shape(self):
        angles = "boundaries.drop.free_surface.contact_angle={plate: 40, plate_top: 90}"
        trace = self.solve("drop_on_slope", angles, "gravity=[0, 0]", "run=[steady]")
        self.assertAlmostEqual(trace["front"][-1], 1.5e-3, delta=1e-7)


class Hysteresis(Coarse):
    def test_the_branch_of_a_tilted_drop_ends_where_it_slides(self):
        trace = self.solve("drop_on_slope", "slope=80", status=3)
        self.assertIn("hysteresis cannot hold 'drop'", self.errors)
        self.assertAlmostEqual(trace["tilt"][-1], STEEPEST_SLOPE, delta=0.03)

    def test_a_steady_stage_on_either_side_of_that(self):
        trace = self.solve("drop_on_slope", f"tilt={STEEPEST_SLOPE - 0.5}", "run=[steady]")
        self.assertAlmostEqual(trace["back"][-1], -1.5e-3, delta=1e-15)
        self.solve("drop_on_slope", f"tilt={STEEPEST_SLOPE + 0.5}", "run=[steady]", status=3)
        self.assertIn("there is no steady state: hysteresis cannot hold", self.errors)

    def test_a_plate_that_tilts_in_time_and_a_drop_that_slides_far(self):
        trace = self.solve("drop_on_slope", "gravity=[9.81*sin(t*pi/180), -9.81*cos(t*pi/180)]",
                           "fluids.water.viscosity=0.1", "boundaries.plate.navier_slip.length=1e-4",
                           "run=[transient: {until: 90, stop_when: back > 2*a}]")
        self.assertAlmostEqual(trace.when("back", -1.4999e-3), STEEPEST_SLOPE, delta=0.1)
        self.assertGreater(trace["back"][-1], 3e-3)

    def test_a_slug_between_two_fluids(self):
        trace = self.solve("slug", "run.0.continuation.to=600", "A=100", "R=50", status=3)
        self.assertAlmostEqual(trace["P"][-1], 600 * (cos(radians(50)) - cos(radians(100))),
                               delta=0.2)

    def test_a_wall_that_runs_past_a_steady_line_picks_the_angle(self):
        for speed, angle in ((-1, 105), (1, 45)):
            trace = self.solve(
                "dynamic_angle", "run=[steady]", "boundaries.bottom=slip",
                f"boundaries.right={{navier_slip: {{length: 1, velocity: [0, {speed}]}}}}",
                "boundaries.top.free_surface.tension=1e4",
                LAW + "{advancing: 100 + 5*line_speed, receding: 50 + 5*line_speed}")
            self.assertAlmostEqual(2 * (trace["edge"][-1] - trace["middle"][-1]),
                                   2 * cos(radians(angle)) / (1 + cos(radians(90 - angle))),
                                   delta=1e-3)

    def test_a_branch_jumps_where_the_wall_starts_and_where_it_turns(self):
        trace = self.solve(
            "dynamic_angle", "parameters.V=0", "boundaries.bottom=slip",
            "run=[continuation: {parameter: V, to: 1}, continuation: {parameter: V, to: -1}]",
            "boundaries.right={navier_slip: {length: 1, velocity: [0, V]}}",
            "boundaries.top.free_surface.tension=1e4", LAW + "{advancing: 100, receding: 50}")
        self.assertIn("jumps as its wall starts or turns round", self.errors)
        for speed, edge, middle in zip(trace["V"], trace["edge"], trace["middle"]):
            angle = 90 if speed == 0 else 50 if speed > 0 else 100
            self.assertAlmostEqual(90 - 2 * degrees(atan(edge - middle)), angle, delta=0.1)

    def test_modes_of_lines_that_hold_are_those_of_pinned_lines(self):
        common = "fluids.water.viscosity=0.3", "tilt=20", "run=[steady, stability: {modes: 1}]"
        held = self.solve("drop_on_slope", *common, "boundaries.plate=no-slip")
        self.assertNotIn("hysteresis", self.errors)
        pinned = self.solve("drop_on_slope", *common, "boundaries.plate=no-slip",
                            "boundaries.drop.free_surface.contact_angle=null")
        self.assertAlmostEqual(held["growth_rate"][-1] / pinned["growth_rate"][-1], 1, delta=5e-3)

    def test_modes_of_a_line_at_its_limit_get_a_warning(self):
        self.solve("drop_on_slope", "fluids.water.viscosity=0.3", "tilt=40",
                   "run=[steady, stability: {modes: 1}]")
        self.assertIn("at (0.00157, 0) is at a limit of its hysteresis", self.errors)


class Corners(Coarse):
    def test_a_valve_holds_below_its_burst_pressure_and_opens_above_it(self):
        stages = ("run=[steady, transient: {until: 1e-3, set: {P: %d}, stop_when: line > 0.505}]")
        common = "P=1200", "fluids.water.density=0"
        self.assertAlmostEqual(max(self.solve("stop_valve", *common, stages % 1240)["line"]), 0.5,
                               delta=1e-12)
        self.assertGreater(self.solve("stop_valve", *common, stages % 1270)["line"][-1], 0.505)

    def test_a_pumped_valve_shows_its_burst_pressure_without_a_spike(self):
        """A ripple may bring the line back to the corner, which it leaves 0.01 rad later."""
        trace = self.solve("stop_valve", "boundaries.inlet={flow_rate: 1e-8}", "angle=45",
                           "monitors.push={mean: p, over: inlet}", "fluids.water.viscosity=3e-3",
                           "run=[transient: {until: 2, stop_when: line > 0.51}]")
        self.assertAlmostEqual(max(trace["push"][1:]) / (1440 * cos(pi / 4)), 1, delta=0.013)

    def test_a_concave_corner_is_passed_late_in_a_slow_run(self):
        trace = self.solve("stepped_slot", "T=3000", "run.0.transient.stop_when=line_y < 0.997")
        self.assertAlmostEqual(trace["line_x"][-1], 1.2, delta=1e-12)
        self.assertLess(max(map(abs, trace["lost"])), 1e-12)

    def test_a_jump_starts_though_its_speed_changes_the_angle(self):
        self.assertLess(self.solve("drained_tube", "mesh.resolution=1")["line"][-1], 1.98)

    def test_a_line_passes_the_outline_that_a_solid_covers(self):
        trace = self.solve("needle", "run.0.transient.step=0.002")
        radius = (0.8 * pi / cap_volume(50))**(1 / 3)
        self.assertAlmostEqual(trace["reach"][-1], radius, delta=5e-3)

    def test_a_drop_that_grows_along_a_branch(self):
        """Its outline has two pieces, whose order must not depend on rounding."""
        trace = self.solve("growing_drop", "run.0.continuation.parameter=a", status=3)
        self.assertIn("as drawn would meet in other places", self.errors)
        self.assertAlmostEqual(trace["a"][-1], 1, delta=1e-4)
        self.assertEqual((max(trace["fold"]), trace["remeshes"][-1] > 0), (0, True))
        trace = self.solve("growing_drop", "monitors.wet={integral: 1, over: post_right}",
                           "monitors.push={force: x, over: post_right}")
        self.assertAlmostEqual(trace["ink.volume"][-1], cap_volume(120), delta=5e-3)
        self.assertEqual((trace["wet"][0], trace["push"][0]), (0, 0))
        self.assertAlmostEqual(trace["wet"][-1], 2 * pi * trace["drop"][-1], delta=1e-9)

    def test_a_monitor_over_a_shape_needs_it_to_have_one_part_that_can_be_wet(self):
        settings = "monitors.reach={max: x, over: post}", "run=[steady]"
        self.solve("growing_drop", *settings, status=2)
        self.assertIn("outline: 'post_right', 'post_top'", self.errors)
        trace = self.solve("growing_drop", *settings,
                           "boundaries.surface.free_surface.contact_angle={post_top: 90}")
        self.assertAlmostEqual(trace["reach"][-1], 0.4, delta=1e-4)

    def test_an_interface_climbs_the_foot_of_a_post(self):
        trace = self.solve("post", "run.0.transient.stop_when=line_y < 0.9975")
        self.assertLess(trace["line_y"][-1], 0.9975)
        self.assertAlmostEqual(trace["line_x"][-1], 1.2, delta=1e-12)

    def test_a_surface_that_meets_the_next_wall_before_its_line_does(self):
        trace = self.solve("stepped_slot", "angle=120", "h=0.5")
        self.assertAlmostEqual(trace["suction"][-1], cos(2 * pi / 3) / 0.5, delta=1e-4)
        self.assertIn(",touch,", (self.here / "out/events.csv").read_text())
        self.solve("stepped_slot", "angle=120", "h=0.5", "topology.on_contact=stop", status=3)
        self.assertIn("touches 'wall'", self.errors)

    def test_a_wall_beyond_the_corner_that_has_no_condition(self):
        settings = ("geometry.shapes.0.outline.2={name: face, line: [[2*w, 2*w], [2*w, w/2]]}",
                    "geometry.shapes.0.outline.1.line.2=[2*w, 2*w]",
                    "geometry.shapes.0.outline.3={name: wall, line: [[2*w, w/2], [0, w/2]]}",
                    "geometry.shapes.0.outline.4={name: inlet, line: [[0, w/2], [0, 0]]}", "P=1200",
                    "run.0.continuation.stop_when=apex > 2.7")
        self.solve("stop_valve", *settings, status=3)
        self.assertIn("'face' beyond it has no condition of a wall", self.errors)
        trace = self.solve("stop_valve", *settings, "boundaries.face=no-slip")
        self.assertAlmostEqual(max(trace["P"]), 2 * 0.072 / 1e-4, delta=0.5)
