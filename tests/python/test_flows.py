"""Steady solves from poor starts, those with no answer, and free surfaces on meshes from Gmsh."""

import subprocess

from program import ROOT, ProgramTest
from theory import cap
from traces import case_path, run

QUARTER_DISC = """
Point(1) = {0, 0, 0, 0.15}; Point(2) = {1, 0, 0, 0.15}; Point(3) = {0, 1, 0, 0.15};
Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1, 2, 3}; Plane Surface(1) = {1};
Physical Curve("wall") = {1}; Physical Curve("surface") = {2}; Physical Curve("axis") = {3};
Physical Surface("liquid") = {1};
"""


class Imported(ProgramTest):
    def settle(self, angle, *options):
        (self.here / "drop.geo").write_text(QUARTER_DISC)
        subprocess.run(["gmsh", "-2", "-order", "2", "-v", "0", *options, "drop.geo"],
                       cwd=self.here, check=True)
        trace = run("sessile", f"geometry={{gmsh: '{self.here}/drop.msh'}}", "mesh=null",
                    f"angle={angle}", "run=[transient: {until: 1}, steady]").result()
        self.assertAlmostEqual(trace["radius"][-1], cap(angle)[0], delta=5e-5)
        self.assertAlmostEqual(trace["height"][-1], cap(angle)[1], delta=5e-5)
        self.assertLess(trace.drift("liquid.volume"), 1e-7)
        return trace

    def test_a_drop_on_triangles_is_remeshed_as_it_spreads(self):
        self.assertGreater(self.settle(30)["remeshes"][-1], 0)

    def test_a_drop_on_quadrilaterals(self):
        self.settle(75, "-string", "Mesh.RecombineAll = 1; Mesh.RecombinationAlgorithm = 3;")


class PoorStarts(ProgramTest):
    def test_a_yield_stress_takes_away_the_swell_of_a_jet(self):
        trace = run("die_swell", "mesh.resolution=0.5",
                    "fluids.melt.viscosity=1 + 2/sqrt(1e-6 + shear_rate^2)").result()
        self.assertAlmostEqual(trace["flux"][-1], 1, delta=1e-6)
        self.assertAlmostEqual(trace["swell"][-1], 1, delta=0.02)

    def test_a_jump_reaches_the_state_that_continuation_does(self):
        jump = run("channel", "Re=1500").result()
        branch = run("channel", "Re=1500", "A=0", "run=[continuation: {parameter: A, to: -0.4}]")
        self.assertAlmostEqual(jump["p_inlet"][-1], branch.result()["p_inlet"][-1], delta=1e-5)

    def test_two_cylinders_with_a_sharp_neck_become_one(self):
        trace = run("coalescence", "run=[steady]").result()
        self.assertAlmostEqual(trace["neck"][-1], 2**0.5, delta=1e-5)

    def test_a_heavy_layer_rests_on_a_light_one_and_is_unstable(self):
        trace = run("two_layers", "run=[stability: {modes: 1}]", "fluids.upper.density=8000",
                    "geometry.spines.columns=[8]",
                    "geometry.spines.layers.0.height=1 + 0.01*cos(2*pi*s)").result()
        self.assertAlmostEqual(trace["crest"][-1], 1, delta=1e-8)
        self.assertGreater(trace["growth_rate"][-1], 0)

    def test_a_fast_flow_reaches_the_state_that_continuation_does(self):
        jump = run("channel", "Re=5000").result()
        branch = run("channel", "run=[continuation: {parameter: Re, to: 5000}]").result()
        self.assertAlmostEqual(jump["p_inlet"][-1], branch["p_inlet"][-1], delta=1e-4)

    def test_a_stage_may_change_the_contact_angle_by_much(self):
        trace = run("sessile", "run=[steady: {set: {angle: 140}}, steady]").result()
        self.assertAlmostEqual(trace["height"][0], cap(140)[1], delta=2e-5)
        self.assertAlmostEqual(trace["height"][1], cap(30)[1], delta=1e-5)


class Messages(ProgramTest):
    def errors(self, case, *settings, status=3):
        options = [word for setting in settings for word in ("--set", setting)]
        return self.menisk("run", ROOT / case_path(case), "-o", "out", "--threads", "1", *options,
                           status=status)[1]

    def test_a_carried_bubble_has_no_steady_state(self):
        self.assertIn("'bubble' would move",
                      self.errors("bubble", "run=[steady]", "mesh.resolution=0.5"))

    def test_a_meniscus_past_its_fold_has_none(self):
        self.assertIn("swells without bound", self.errors("fold", "P=1.5", "mesh.size=0.4"))

    def test_a_falling_drop_has_none(self):
        self.assertIn("no wall resists", self.errors("free_drop", "run=[steady]"))

    def test_a_contact_line_moves_without_slip_but_warns(self):
        errors = self.errors("spreading", "boundaries.wall=no-slip", "run.0.transient.until=0.1",
                             status=0)
        self.assertIn("use navier_slip", errors)
        self.assertGreater(float(self.table("out/trace.csv")[-1]["radius"]), 1.005)

    def test_the_leading_modes_of_a_wake_are_found_although_damped_ones_are_not(self):
        self.errors("cylinder", "mesh.resolution=0.2", "run=[stability]", status=0)
        self.assertAlmostEqual(float(self.table("out/trace.csv")[-1]["growth_rate"]), -0.62,
                               delta=0.01)
