"""An inlet with a flow rate carries developed flow."""

import math
import subprocess

from checks import Study, StudyTest, difference, last
from program import ROOT, ProgramTest
from test_gmsh_cases import CURVES, HALVES, LIQUID
from traces import case_path, run

CROUZEIX_RAVIART = "mesh.element=crouzeix-raviart"
COARSE = "mesh.resolution=0.5"
SLANTED = ("geometry.shapes.0={fluid: water, outline: ["
           "{name: bottom, line: [[-H/2, 0], [L, 0]]}, {name: right, line: [[L, 0], [L, H]]}, "
           "{name: top, line: [[L, H], [H/2, H]]}, {name: left, line: [[H/2, H], [-H/2, 0]]}]}")
SOURCE = ("geometry.shapes=[{name: right, fluid: water, circle: {center: [0, 0], radius: H}}, "
          "{name: left, circle: {center: [0, 0], radius: H/4}}]",
          "boundaries={left: {flow_rate: Q}, right: outflow}", "mu=1")


def duct(*settings, drop, middle):
    return Study(run("duct", *settings), "exact", last("drop", drop, 1e-7), last("flux", 1, 1e-9),
                 last("middle", middle, 1e-7), last("across", 0, 1e-6))


def power_law(index):
    return Study(run("duct", f"fluids.water.viscosity=0.1*shear_rate^({index} - 1)"), "exact",
                 last("middle", (2 * index + 1) / (index + 1), 2e-3), last("flux", 1, 1e-9))


STUDIES = [
    Study(run("flow_rate"), "exact", difference("inlet", "outlet", 40, 1e-4),
          last("centre", 2, 1e-6)),
    Study(run("ring_duct"), "exact", last("drop", 1, 5e-5), last("flux", 1, 1e-9)),
    Study(run("two_streams"), "exact", last("flux", 1, 1e-9), last("end", 1, 1e-7),
          last("across", 0, 1e-6), last("level", 0, 1e-6)),
    Study(run("core_flow"), "exact", last("end", math.sqrt(1 - math.sqrt(0.9)), 1e-4)),
]


class Profiles(StudyTest):
    def test_pipes_rings_and_two_fluids(self):
        self.check_all(STUDIES)

    def test_the_other_element(self):
        self.check_all([study.changed(CROUZEIX_RAVIART) for study in STUDIES[:3]])

    def test_fast_and_backward_flow(self):
        self.check_all([duct(f"Q={rate}", COARSE, drop=1, middle=1.5) for rate in (2e-3, -1e-4)])

    def test_the_profile_suits_the_walls(self):
        self.check_all([
            duct("boundaries.top=symmetry", COARSE, drop=1 / 4, middle=9 / 8),
            duct("boundaries.top=slip", "boundaries.bottom=slip", COARSE, drop=0, middle=1),
            duct("boundaries.top={velocity: [2*Q/H, 0]}", COARSE, drop=0, middle=1),
            duct(*(f"boundaries.{wall}={{navier_slip: {{length: H/6}}}}"
                   for wall in ("top", "bottom")), COARSE, drop=1 / 2, middle=5 / 4)])

    def test_fluids_that_thin_and_thicken(self):
        self.check_all([power_law(0.5), power_law(1.5)])

    def test_a_slanted_inlet_feeds_along_its_walls(self):
        self.check_all([duct(SLANTED, COARSE, drop=1, middle=1.5)])

    def test_a_round_inlet_is_a_source(self):
        trace = run("duct", *SOURCE,
                    "monitors={miss: {max: abs(2*pi*(x*u + y*v)/Q - 1), over: water}}").result()
        self.assertLess(trace["miss"][-1], 5e-3)

    def test_the_rate_follows_time(self):
        """In steps that are far longer than the flow takes to develop."""
        trace = run("duct", "mu=1", "boundaries.left.flow_rate=Q*cos(t)", COARSE,
                    "run=[transient: {until: 4, step: 0.5}]").result()
        for time, flux in trace.series("flux"):
            self.assertAlmostEqual(flux, math.cos(time), delta=1e-9)

    def test_a_duct_that_moves_or_widens(self):
        crossing = last("flux", 1, 1e-9), last("across", 0, 1e-9)
        self.check_all([Study(run("moving_duct"), "exact", last("drop", 1, 1e-7), *crossing),
                        Study(run("moving_duct", "w=1e-3"), "exact", *crossing)])


class Input(ProgramTest):
    def refusal_of(self, case, *settings):
        options = [word for setting in settings for word in ("--set", setting)]
        return self.refusal("check", ROOT / case_path(case), *options)

    def test_an_inlet_of_a_gmsh_mesh(self):
        (self.here / "mesh.geo").write_text(HALVES + CURVES + LIQUID)
        subprocess.run(["gmsh", "-2", "mesh.geo"], cwd=self.here, check=True, capture_output=True)
        self.menisk("run", "poiseuille.yaml", "-o", "out", "--set", "geometry={gmsh: mesh.msh}",
                    "--set", "boundaries={inlet: {flow_rate: 2}, wall: no-slip, outlet: outflow}",
                    "--set", "monitors={drop: {mean: p, over: inlet}}")
        self.assertAlmostEqual(float(self.table("out/trace.csv")[-1]["drop"]), 48, delta=1e-7)

    def test_inlets_without_developed_flow_are_refused(self):
        bent = SLANTED.replace("[[H/2, H], [-H/2, 0]]", "[[H/2, H], [H/2, H/2], [-H/2, 0]]")
        split = SLANTED.replace("name: right", "name: left")
        for settings, words in [
                (["boundaries.top=open"], "no flow develops along 'top'.*give its velocity"),
                ([bent], "this inlet is bent.*draw it straight"),
                ([split, "boundaries.right=null", "monitors={}"], "separate parts.*its own name"),
                (["boundaries.right=no-slip"], "net inflow of 0.0001.*outlet such as outflow")]:
            with self.subTest(words):
                self.assertRegex(self.refusal_of("duct", *settings),
                                 r"duct.yaml:5: boundaries.left: .*" + words)

    def test_a_rate_is_not_a_profile(self):
        self.assertIn("'y' cannot be used here",
                      self.refusal_of("duct", "boundaries.left.flow_rate=y"))

    def test_a_surface_does_not_slide_on_an_inlet(self):
        self.assertIn("remove the angle", self.refusal_of(
            "long_film", "boundaries.top.free_surface.contact_angle={left: 60}"))
