"""Extreme contact angles, the balance of flows in a steady state, and the causes of failures."""

import math

from program import ROOT, ProgramTest
from theory import cap
from traces import case_path, run

NAVIER = "boundaries.right={navier_slip: {length: R/100}}"
STREAM = ("boundaries.left={velocity: [1, free]}", "boundaries.right={velocity: [1, free]}",
          "boundaries.bottom=slip", "mesh.size=0.3")

BLOW_UP = """
fluids: {water: {density: 1, viscosity: 1}}
geometry: {shapes: [{fluid: water, rectangle: {x: [0, 2], y: [0, 1]}}]}
mesh: {size: 0.5}
boundaries: {left: {pressure: 0}, right: {pressure: -1/(1 - t)^2}, top: no-slip, bottom: no-slip}
run: [transient: {until: 2, tolerance: 1e-3}]
"""


class Failing(ProgramTest):
    def errors(self, case, *settings, status=3):
        options = [word for setting in settings for word in ("--set", setting)]
        return self.menisk("run", ROOT / case_path(case), "-o", "out", "--force", "--threads", "1",
                           *options, status=status)[1]


class Angles(Failing):
    def test_a_meniscus_that_is_tangent_to_its_wall_has_laplaces_pressure(self):
        for coordinates, pressure in (("planar", 144), ("axisymmetric", 288)):
            for angle, sign in ((0, -1), (180, 1)):
                trace = run("zero_angle", f"coordinates={coordinates}", f"angle={angle}").result()
                self.assertAlmostEqual(trace["pressure"][-1] / pressure, sign, delta=1e-4)

    def test_a_flat_surface_comes_to_that_in_time(self):
        for coordinates, angle, wall, pressure in (("planar", 0, "boundaries.right=slip", -144),
                                                   ("axisymmetric", 180, NAVIER, 288)):
            trace = run("zero_angle", f"coordinates={coordinates}", f"angle={angle}", wall,
                        "fluids.water.viscosity=1", "mesh={size: R/4}",
                        "run=[transient: {until: 200, tolerance: 3e-4}]").result()
            self.assertAlmostEqual(trace["pressure"][-1] / pressure, 1, delta=1e-3)

    def test_a_line_at_either_angle_overshoots_and_turns_back(self):
        for angle in (0, 180):
            trace = run("zero_angle", f"angle={angle}", NAVIER, "mesh={size: R/4}",
                        "run=[transient: {until: 1e-3, tolerance: 3e-4}]").result()
            self.assertLess(trace["volume_correction"][-1], 1e-3)

    def test_a_liquid_that_wets_completely_rises_to_jurins_height(self):
        rising = run("capillary", "mu=0.05").result()
        self.assertAlmostEqual(rising["height"][-1], 1, delta=5e-3)
        resting = run("capillary", "run=[steady]").result()
        self.assertAlmostEqual(resting["height"][-1], 1, delta=2e-3)
        self.assertLess(resting["newton"][-1], 400)

    def test_a_drop_that_wets_completely_has_no_steady_state(self):
        self.assertIn("spreads into a film", self.errors("puddle", "angle=0", "mesh={size: R/4}"))

    def test_a_drop_rolls_out_to_its_shape_of_rest(self):
        settings = "angle=180", "mesh={size: 0.15}", "monitors.top={max: y, over: surface}"
        rolled = run("rolling", *settings, "run=[transient: {until: 30, tolerance: 1e-4}]").result()
        rest = run("rolling", *settings, "run=[steady]").result()
        self.assertGreaterEqual(min(rolled["lowest"]), -1e-6)
        self.assertAlmostEqual(rolled["top"][-1] / rest["top"][-1], 1, delta=1e-3)

    def test_a_flat_drop_on_a_wall_without_slip_is_a_spherical_cap(self):
        trace = run("sessile", "angle=5", "boundaries.wall=no-slip").result()
        self.assertAlmostEqual(trace["radius"][-1] / cap(5)[0], 1, delta=1e-4)

    def test_a_contact_line_with_small_cells_goes_far_in_few_iterations(self):
        trace = run("plunge", "Ca=0.01", "boundaries.left={navier_slip: {length: 1e-4, velocity: "
                    "[0, -1]}}", "mesh={size: 0.5, refine: [{near: [0, 0], size: 1e-3}]}").result()
        self.assertLess(trace["newton"][-1], 200)

    def test_a_plate_without_slip_drags_the_meniscus_down(self):
        at_rest = math.sqrt(2 - 2 * math.sin(math.radians(60)))
        lines = [run("plunge", f"Ca={ca}").result()["line"][-1] for ca in (1e-5, 0.01, 0.1)]
        self.assertAlmostEqual(lines[0], at_rest, delta=0.01)
        self.assertTrue(lines[0] > lines[1] > 0 > lines[2] > -2, lines)

    def test_a_plate_that_is_drawn_out_too_fast_has_no_steady_contact_line(self):
        self.assertIn("'left' carries the contact line away",
                      self.errors("plunge", "Ca=0.1", "boundaries.left.velocity=[0, 1]"))


class Balance(Failing):
    def test_a_fibre_finds_the_radius_at_which_its_flows_balance(self):
        trace = run("fibre").result()
        self.assertAlmostEqual(trace["radius"][-1], 20**-0.5, delta=1e-6)
        self.assertAlmostEqual(trace["v3"][-1], -4.508, delta=0.08)  # oomph-lib's coarse mesh
        self.assertAlmostEqual(trace["v6"][-1], -1.933, delta=0.04)

    def test_so_does_one_that_is_drawn_in_balance_and_then_pulled_harder(self):
        trace = run("fibre", "Dr=1", "mesh={size: 0.4}",
                    "run=[continuation: {parameter: Dr, to: 2}]").result()
        self.assertAlmostEqual(trace["radius"][0], 1, delta=1e-6)
        self.assertAlmostEqual(trace["radius"][-1], 2**-0.5, delta=1e-6)

    def test_a_tray_that_fills_has_no_steady_state(self):
        for q in (5e-4, -1e-7):
            self.assertIn(f"flow of {abs(q):g}", self.errors("filling_tray", f"q={q}", status=2))
        self.assertIn("net inflow of 0.0005",
                      self.errors("filling_tray", "boundaries.top=no-slip", status=2))

    def test_flows_that_cancel_are_not_refused_for_what_the_nodes_miss(self):
        jets = 'boundaries.bottom.velocity=[0, "if(x < 0.33, 0.67, -0.33)"]'
        for top in ("{free_surface: {tension: 10}}", "no-slip"):
            trace = run("filling_tray", jets, f"boundaries.top={top}").result()
            self.assertAlmostEqual(trace["through_top"][-1], 0, delta=1e-9)

    def test_nor_does_that_hide_a_small_net_flow(self):
        jets = 'boundaries.bottom.velocity=[0, "if(x < 0.33, 0.67, -0.33) + 1e-5"]'
        self.assertIn("net inflow of 1", self.errors("filling_tray", jets, status=2))

    def test_a_stream_that_has_any_depth_keeps_the_one_it_is_given(self):
        self.assertAlmostEqual(run("filling_tray", *STREAM).result()["liquid.volume"][-1], 1)

    def test_one_whose_ends_come_to_differ_in_depth_is_not_called_steady(self):
        self.assertIn("drains away", self.errors("filling_tray", *STREAM, "body_force=[0, x]"))


class Unstable(Failing):
    def test_a_long_bubble_that_a_pressure_drives_leaves_the_film_that_is_measured(self):
        # Taylor (1961) found 0.56 at Ca = 2, and Cox (1962) 0.60 at Ca = 10.
        for ca, share in ((2, 0.56), (10, 0.60)):
            trace = run("finger", f"Ca={ca}", "mesh={size: 0.3}").result()
            self.assertAlmostEqual(trace["left_behind"][-1], share, delta=0.01)

    def test_a_heavy_layer_close_to_neutral_comes_to_rest(self):
        trace = run("two_layers", "run=[steady]", "fluids.upper.density=3931",
                    "geometry.spines.columns=[8]", "geometry.spines.layers.0.rows=8",
                    "geometry.spines.layers.1.rows=8",
                    "geometry.spines.layers.0.height=1 + 0.0645*cos(2*pi*s)").result()
        # The pendulum equation of a meniscus gives (k a)^2 = 8/3 (1 - Bo), to first order.
        amplitude = math.sqrt(8 / 3 * (1 - 3926 / (400 * math.pi**2))) / (2 * math.pi)
        self.assertAlmostEqual(abs(trace["crest"][-1] - 1), amplitude, delta=1.5e-3)


class Causes(Failing):
    def test_a_surface_that_folds_over_beside_its_end_is_said_to_be_pinned(self):
        for case, size in (("pinned_slosh", 0.06), ("slump", 0.01)):
            self.assertRegex(self.errors(case, f"mesh={{size: {size}}}",
                                         "topology.on_contact=stop"),
                             "is pinned at .*navier_slip")

    def test_a_flow_that_blows_up_is_said_to(self):
        (self.here / "case.yaml").write_text(BLOW_UP)
        self.assertRegex(self.menisk("run", "case.yaml", status=3)[1],
                         r"t = (1|0\.99).*tolerance\. The flow blows up at")
