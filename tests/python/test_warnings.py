"""Where a result may be wrong, the run says so once, with the place and the remedy."""

import re
import unittest

from traces import run


class Warnings(unittest.TestCase):
    def check_coarse(self, trace, remedy):
        """Returns the place and the estimate."""
        self.assertEqual(trace.warnings.count("too coarse"), 1, trace.warnings)
        self.assertIn(remedy, trace.warnings)
        found = re.search(r"near \((\S+), (\S+)\).* is (\d+)%", trace.warnings)
        return [float(number) for number in found.groups()]

    def test_a_mesh_of_the_users_own_that_is_too_coarse(self):
        trace = run("cavity", "mesh.size=0.1", "run=[steady, steady]").result()
        _, y, percent = self.check_coarse(trace, "mesh.adapt")
        self.assertGreater(y, 0.8)
        self.assertGreater(percent, 15)
        self.assertGreater(abs(trace["vmin"][-1] / -0.52708 - 1), 0.01)

    def test_a_fine_one_passes_although_its_corners_are_singular(self):
        self.assertEqual(run("cavity", "mesh.size=0.025", "Re=100").result().warnings, "")

    def test_a_boundary_layer_that_a_fixed_mesh_misses(self):
        trace = run("wave_damping", "mesh.adapt=false", "run.0.transient.until=1").result()
        self.assertLess(self.check_coarse(trace, "mesh.adapt")[1], 0.01)

    def test_a_mode_that_a_fixed_mesh_misses(self):
        trace = run("thin_layer_mode", "mu=1e-4", "mesh.adapt=false").result()
        self.assertIn("leading mode", trace.warnings)
        self.assertAlmostEqual(self.check_coarse(trace, "mesh.adapt")[1], 0, delta=0.1)

    def test_spines_that_are_too_few(self):
        self.check_coarse(run("channel", "Re=2000").result(), "columns and rows")

    def test_a_budget_that_is_spent(self):
        trace = run("cavity", "Re=3000", "mesh.adapt={max_elements: 300}").result()
        self.check_coarse(trace, "max_elements, now 300")
        self.assertLess(trace["elements"][-1], 1.3 * 300)

    def test_limits_on_each_cell_keep_to_the_budget_too(self):
        trace = run("cavity", "mesh.adapt={max_error: 1e-6, max_elements: 2000}").result()
        self.assertLess(trace["elements"][-1], 1.3 * 2000)

    def test_spurious_currents_are_not_chased(self):
        for stage in "steady", "transient: {until: 10}":
            trace = run("sessile", "mesh=null", "angle=90", f"run=[{stage}]").result()
            self.assertEqual(trace.warnings, "")
            self.assertLess(max(trace["elements"]), 500)

    def test_nor_are_those_of_a_hanging_drop(self):
        self.assertEqual(run("pendant").result().warnings, "")

    def test_nor_are_those_of_a_drop_of_water(self):
        trace = run("lamb", "mesh=null", "a=0", "run=[transient: {until: 3}]").result()
        self.assertEqual(trace.warnings, "")
        self.assertEqual(trace["remeshes"][-1], 0)

    def test_a_volume_that_the_constraint_has_to_keep(self):
        trace = run("rising_bubble", "mesh.resolution=0.5", "run.0.transient.step=0.25").result()
        self.assertGreater(trace["volume_correction"][-1], 0.01)
        self.assertLess(trace.drift("bubble.volume"), 1e-9)
        self.assertEqual(trace.warnings.count("1% of the volume of 'bubble'"), 1)

    def test_a_case_keeps_its_own_volume_correction(self):
        trace = run("meniscus", "monitors.volume_correction=7").result()
        self.assertEqual(trace["volume_correction"], [7])

    def test_a_contact_line_that_outruns_its_law(self):
        self.assertEqual(run("withdrawal").result().warnings, "")
        fast = run("withdrawal", "Ca=0.03", "run.0.transient.until=30").result()
        self.assertIn("film thinner than its cells", fast.warnings)

    def test_a_contact_line_whose_cells_are_far_too_large(self):
        trace = run("nanometre_slip", "mesh.adapt=false", "run.0.transient.until=1e-3").result()
        self.assertIn("too coarse at the contact line", trace.warnings)

    def test_a_force_that_is_infinite(self):
        trace = run("scraper", "boundaries.top={velocity: [U, 0]}").result()
        self.assertIn("true force there is infinite", trace.warnings)

    def test_a_film_that_runs_back_in_through_its_outlet(self):
        self.assertEqual(run("dip").result().warnings, "")
        for case in run("thick_film"), run("dip", "Ca=0.001", "boundaries.outlet={pressure: 0}"):
            self.assertIn("liquid enters through 'outlet'", case.result().warnings)

    def test_a_fast_inflow_that_only_a_pressure_drives(self):
        fast = run("pressure_pipe", "mesh.adapt=false", "run.0.transient.until=0.05").result()
        self.assertIn("'left' has broken into jets", fast.warnings)
        slow = run("pressure_pipe", "boundaries.left.pressure=6").result()
        self.assertEqual(slow.warnings, "")
        self.assertAlmostEqual(slow["ratio"][-1], 6 / 40, delta=1e-6)

    def test_an_expression_without_a_derivative(self):
        angle = "boundaries.top.free_surface.contact_angle.right=80 + cbrt(y/R - 2)"
        brief = "run.0.transient.until=1e-8", "R=1/1024"
        self.assertRegex(run("capillary", angle, *brief).result().warnings,
                         r"contact_angle.right: '80 .*' has no finite derivative at \(0.000977, ")
        self.assertNotIn("derivative", run("capillary", "angle=80", *brief).result().warnings)
