"""Surfaces that are drawn with corners relax in few steps, and keep their volumes."""

import unittest
from math import pi, sqrt, tan

from traces import run

COARSE = "mesh.resolution=0.5"
OUTLINE = "geometry.shapes.0.outline="


def until(time):
    return f"run=[transient: {{until: {time}}}]"


class SharpCorners(unittest.TestCase):
    def test_a_narrow_neck_grows_as_hopper_found_but_a_little_early(self):
        """His cylinders have m = 0.5 at this time."""
        trace = run("neck", COARSE, until(0.64559)).result()
        self.assertAlmostEqual(trace["neck"][-1] - 1 / sqrt(2.5), 0.03, delta=0.03)
        self.assertLess(len(trace.rows), 100)
        self.assertRegex(trace.warnings, r"sharp corner at \(0.00999983, .*shortens it by 0.1")

    def test_a_cone_on_the_axis_becomes_a_sphere_of_its_volume(self):
        trace = run("spike", COARSE, "run=[transient: {until: 10, tolerance: 1e-4}]").result()
        volume = pi * (0.49 + tan(pi / 36)**2 / 3)
        self.assertAlmostEqual(trace["drop.volume"][-1], volume, delta=1e-12)
        self.assertAlmostEqual(trace["drop.xmax"][-1], (3 * volume / 4 / pi)**(1 / 3), delta=1e-4)
        self.assertLess(len(trace.rows), 200)

    def test_nodes_do_not_slide_round_a_blunt_corner_while_a_tip_retreats(self):
        self.assertLess(len(run("spike", until(3e-4)).result().rows), 60)

    def test_a_pit_on_the_axis_fills(self):
        trace = run("spike", COARSE, until(0.01),
                    OUTLINE + "[line: [[0, -1], [1, -1], [1, 1], [foot, 1], [0, 0]], "
                    "{name: axis, line: [[0, 0], [0, -1]]}]",
                    "monitors={pit: {max: y, over: axis}}").result()
        self.assertGreater(trace["pit"][-1], trace["pit"][0] + 0.005)
        self.assertLess(len(trace.rows), 100)

    def test_a_loop_with_one_cusp(self):
        trace = run("spike", COARSE, until(0.05), "coordinates=planar", "boundaries.axis=null",
                    OUTLINE + "[curve: {x: sin(s)*sin(s/2)^2, y: cos(s), s: [0, 2*pi]}]").result()
        self.assertAlmostEqual(trace["drop.volume"][-1], pi / 2, delta=1e-4)
        self.assertLess(trace["drop.ymax"][0], 0.99)

    def test_corners_stay_without_tension_or_if_the_case_asks(self):
        for setting in "boundaries.drop.free_surface.tension=0", "mesh.cusps=resolve":
            with self.subTest(setting):
                self.assertEqual(run("spike", setting, until(1e-7)).result()["drop.ymax"][0], 1)
