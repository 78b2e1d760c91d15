"""Where walls may not go, what a run keeps when they do, and walls that move in other stages."""

from program import ROOT, ProgramTest
from traces import Trace, case_path

CHANNEL = """
fluids: {oil: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, 3], y: [0, 1]}}
    - {name: solid, %s}
mesh: {size: 0.4}
boundaries: {left: {pressure: 1}, right: {pressure: 0}, top: no-slip, bottom: no-slip,
             solid: no-slip}
run: [transient: {until: 1}]
"""

VESSEL = """
fluids: {oil: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: oil
      outline:
        - {name: lid, curve: {x: 2 - s, y: "%s", s: [0, 2]}}
        - {name: mouth, line: [[0, 1], [0, 0]]}
        - {name: floor, line: [[0, 0], [2, 0]]}
        - {name: end, line: [[2, 0], [2, 1]]}
mesh: {size: 0.4}
boundaries: {lid: no-slip, floor: no-slip, mouth: open, end: open}
run: [transient: {until: 1}]
"""


class Case(ProgramTest):
    def solve(self, case, *settings, status=0):
        """`case` is a name or a text. Returns the trace, which has stderr as its warnings."""
        path = self.here / "case.yaml"
        path.write_text(case if "\n" in case else (ROOT / case_path(case)).read_text())
        options = [word for setting in ("output.formats=[]", *settings)
                   for word in ("--set", setting)]
        errors = self.menisk("run", "case.yaml", "-o", "out", "--force", "--quiet", "--threads",
                             "1", *options, status=status)[1]
        return Trace(self.here / "out/trace.csv", errors)

    def assert_ends(self, trace, time, words, delta=0.01):
        self.assertRegex(trace.warnings, r"case\.yaml:\d+: geometry")
        self.assertIn(words, trace.warnings)
        self.assertAlmostEqual(trace["t"][-1], time, delta=delta)
        self.assertTrue((self.here / "out/checkpoint.bin").exists())


class Endings(Case):
    def test_walls_that_close_on_each_other(self):
        trace = self.solve(CHANNEL % "circle: {center: [1.5, 0.5 + t], radius: 0.3}", status=3)
        self.assert_ends(trace, 0.2, "the wall 'solid' meets 'top'")

    def test_a_film_of_triangles_is_squeezed_out_on_few_cells(self):
        trace = self.solve("squeeze", "R=2e-3", "T=50", "run.0.transient.tolerance=1e-2", status=3)
        self.assert_ends(trace, 39.6, "the wall 'top' meets 'bottom'", 0.4)
        self.assertLess(max(trace["elements"]), 3000)

    def test_an_outline_that_crosses_itself(self):
        trace = self.solve(VESSEL % "1 - 2*t*sin(pi*s/2)^2", status=3)
        self.assert_ends(trace, 0.5, "the wall 'lid' meets 'floor'", 0.02)

    def test_a_solid_that_sinks_out_of_the_domain(self):
        wedge = "outline: [line: [[1, -0.2 - t], [2, -0.2 - t], [1.5, 0.3 - t], [1, -0.2 - t]]]"
        self.assert_ends(self.solve(CHANNEL % wedge, status=3), 0.3, "shrinks to nothing")

    def test_a_solid_that_lifts_off_a_wall(self):
        trace = self.solve(CHANNEL % "circle: {center: [1.5, t], radius: 0.3}", status=3)
        self.assert_ends(trace, 0.3, "only grazes")

    def test_a_hidden_part_that_comes_into_the_fluid(self):
        corners = [(1, -1), (2, -1), (2, -0.1), (1.7, -0.1), (1.7, -0.8), (1.3, -0.8), (1.3, 0.2),
                   (1, 0.2), (1, -1)]
        fork = "outline: [line: [%s]]" % ", ".join(f"[{x}, {y} + t]" for x, y in corners)
        trace = self.solve(CHANNEL % fork, status=2)
        self.assert_ends(trace, 0.1, "a hidden part of this solid comes into the fluid", 0.05)

    def test_an_outline_that_comes_apart(self):
        trace = self.solve(VESSEL % "1 + max(t - 0.5, 0)^2",
                           "geometry.shapes.0.outline.0.curve.s.1=1",
                           "geometry.shapes.0.outline.1.line=[[1, 1], [0, 1], [0, 0]]", status=3)
        self.assert_ends(trace, 0.5, "no longer meet", 0.05)

    def test_a_wall_that_jumps(self):
        trace = self.solve(VESSEL % "1 - 0.3*(t > 0.5)*s*(2 - s)", status=2)
        self.assert_ends(trace, 0.5, "this wall jumps at t = 0.5,")

    def test_a_thread_that_pinches_on_a_lengthening_axis_is_no_wall(self):
        trace = self.solve("lifted_disc", "lift=4", "mesh.resolution=0.5",
                           "run.0.transient.tolerance=1e-3", "topology.on_contact=stop", status=3)
        self.assertIn("the surface 'right' touches 'left'", trace.warnings)

    def test_a_piston_in_a_closed_vessel(self):
        errors = self.menisk("run", ROOT / case_path("piston"), "--set", "boundaries.right=no-slip",
                             "-o", "out", status=2)[1]
        self.assertIn("compress the fluid at a rate of 3.14159e-09", errors)


class Stages(Case):
    def test_walls_rest_in_a_steady_stage_where_time_has_left_them(self):
        trace = self.solve("lifted_disc", "mesh.size=0.3", "run=[transient: {until: 0.5}, steady, "
                           "stability: {modes: 1}, transient: {until: 0.6}]")
        steady = next(row for row in trace.rows if row["stage"] == "1")
        self.assertAlmostEqual(float(steady["height"]), 1.25, delta=1e-12)
        self.assertLess(float(steady["fastest"]), 1e-3)
        self.assertLess(trace["growth_rate"][-1], 0)
        self.assertGreater(trace["fastest"][-1], 0.7)
        self.assertLess(trace.drift("oil.volume"), 1e-7)

    def test_a_parameter_moves_a_wall_that_time_has_moved(self):
        trace = self.solve("towed_sphere", "run=[transient: {until: 0.5}, continuation: "
                           "{parameter: start, to: 2.75}, transient: {until: 0.75}]")
        self.assertAlmostEqual(trace["ball.y"][-1], 2, delta=1e-6)
        self.assertAlmostEqual(trace["drag"][-1], 2.1255, delta=5e-3)

    def test_a_run_resumes_only_with_its_walls_where_they_were(self):
        self.solve("towed_sphere", "T=0.5")
        resume = "run", "case.yaml", "-o", "out", "--resume", "--set", "output.formats=[]", "--set"
        centre = "geometry.shapes.1.circle.center.1="
        for motion in "start", "start - 2*t":
            self.assertIn("has its walls elsewhere", self.refusal(*resume, centre + motion))
        self.menisk(*resume, centre + "2.5 + abs(t - 0.5)")
        self.assertAlmostEqual(float(self.table("out/trace.csv")[-1]["ball.y"]), 3, delta=1e-6)

    def test_the_strouhal_number_scales_a_walls_velocity(self):
        trace = self.solve("towed_sphere", "strouhal=3")
        self.assertAlmostEqual(trace["drag"][-1] / 3, 2.1255, delta=5e-3)

    def test_a_stroke_at_the_start_of_a_long_stage_gets_its_mesh_and_then_rests(self):
        trace = self.solve("towed_sphere",
                           'geometry.shapes.1.circle.center.1="1.3 - min(t, 0.2)"', "T=4")
        self.assertEqual(trace.warnings, "")
        self.assertEqual(trace["velocity_norm"][-1], 0)
        self.assertAlmostEqual(trace.at("drag", 0.1), 6.3409, delta=0.02)

    def test_a_late_and_short_stroke_is_not_stepped_over(self):
        trace = self.solve(VESSEL % "1 - 0.3*exp(-((t - 0.7)/0.002)^2)*s*(2 - s)")
        self.assertAlmostEqual(min(trace["oil.volume"]), 1.6, delta=0.01)
