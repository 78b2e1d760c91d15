"""Each test has a case that fails, or takes far more work, without one rule of the solver.

Work is counted and never timed. A limit lies between the counts with the rule and without it.
"""

import re

from program import ROOT, ProgramTest
from traces import Trace, case_path

HEAVY_LAYER = ("run=[steady]", "geometry.spines.columns=[8]", "fluids.upper.density=8000")
WAVE = "geometry.spines.layers.0.height=1 + {}*cos(2*pi*s)"


class Profiled(ProgramTest):
    def solve(self, case, *settings, status=0):
        options = [word for setting in ("output.formats=[]", *settings)
                   for word in ("--set", setting)]
        self.profile, self.errors = self.menisk(
            "run", ROOT / case_path(case), "-o", "out", "--quiet", "--profile", "--threads", "1",
            *options, status=status)
        self.factorisations = int(re.search(r"^factor .* (\d+)$", self.profile, re.M)[1])
        return Trace(self.here / "out/trace.csv")

    def assert_found_by(self, strategy):
        self.assertIn(f"  {strategy}: 1 of 1 tries", self.profile)


class Strategies(Profiled):
    def test_a_jet_from_rest_begins_with_the_flow_under_its_frozen_surface(self):
        self.solve("die_swell", "mesh.resolution=0.5")
        self.assert_found_by("frozen surfaces")
        self.assertNotIn("Newton", self.profile)  # which could only fail

    def test_heavy_fluid_needs_its_pressure_first(self):
        """That solve also needs a step after which the correction grows."""
        self.solve("two_layers", *HEAVY_LAYER, WAVE.format(0.01))
        self.assert_found_by("pressure first")
        self.assertLess(self.factorisations, 60)

    def test_a_fast_jet_is_reached_from_a_slow_one(self):
        self.solve("die_swell", "mesh.resolution=0.5", "fluids.melt.density=20")
        self.assert_found_by("inertia homotopy")
        self.assertLess(self.factorisations, 30)

    def test_steps_that_collapse_soon_give_way_to_the_homotopy(self):
        self.solve("two_layers", *HEAVY_LAYER, WAVE.format(0.1))
        self.assert_found_by("Newton homotopy")
        self.assertLess(self.factorisations, 500)

    def test_a_drop_that_is_drawn_off_its_place_of_rest_is_released(self):
        walls = "".join(f"{side}: {{velocity: [x, -y]}}, "
                        for side in ("left", "right", "bottom", "top"))
        trace = self.solve("sheared", "L=4", "geometry.shapes.1.circle.center=[0.1, 0.2]",
                           f"boundaries={{{walls}drop: {{free_surface: {{tension: 20}}}}}}",
                           "mesh={size: 0.7}")
        self.assertAlmostEqual(trace["drop.x"][-1], 0, delta=1e-3)
        self.assertAlmostEqual(trace["drop.y"][-1], 0, delta=1e-3)


class PseudoTime(Profiled):
    def test_hard_steps_grow_slowly_and_get_a_predictor(self):
        self.assertLess(self.solve("puddle", "R=0.00439", "angle=68.1")["newton"][-1], 142)
        self.assert_found_by("pseudo-transient continuation")

    def test_the_mesh_is_relaxed_between_steps(self):
        self.assertLess(self.solve("puddle", "R=0.01", "angle=170")["newton"][-1], 690)

    def test_spurious_currents_in_a_drop_at_rest_are_not_refined_for(self):
        self.assertLess(self.solve("puddle", "R=0.000536", "angle=150")["elements"][-1], 450)


class NoSteadyState(Profiled):
    def test_the_search_ends_when_a_body_has_drifted_away(self):
        self.solve("throat", "run=[steady]", "mesh.resolution=0.5", status=3)
        self.assertLess(self.factorisations, 150)

    def test_and_when_a_wall_draws_out_a_film(self):
        self.solve("plunge", "Ca=0.1", "boundaries.left.velocity=[0, 1]", status=3)
        self.assertLess(self.factorisations, 150)

    def test_the_homotopy_does_not_follow_a_meniscus_to_infinity(self):
        self.solve("fold", "P=1.5", "mesh.size=0.4", status=3)
        self.assertIn("  Newton homotopy: 0 of 1 tries", self.profile)
        self.assertLess(self.factorisations, 400)


class Steps(Profiled):
    def test_a_given_step_is_divided_for_a_cusp(self):
        self.solve("cusp", "run.0.transient.step=0.1")
        self.assertIn("  error test:", self.profile)

    def test_steps_that_fail_beside_a_contact_are_put_down_to_it(self):
        self.solve("slump", "mu=610", "tall=1.9", "topology.on_contact=stop", status=3)
        self.assertIn("menisk: the surface 'right' touches 'bottom'", self.errors)

    def test_a_long_step_does_not_cut_the_corner_of_a_branch(self):
        apex = self.solve("fold", "run.1.continuation.step=1.9")["apex"]
        self.assertLess(max(b - a for a, b in zip(apex, apex[1:])), 0.45)
        self.assertIn("  sharp turn:", self.profile)

    def test_a_step_along_a_branch_is_halved_as_often_as_it_takes(self):
        trace = self.solve("channel", "run=[continuation: {parameter: Re, to: 5000, step: 4000}]")
        self.assertEqual(trace["Re"][-1], 5000)
