"""An outflow leaves films, layers and jets as they would be if the domain went on."""

import math

from checks import Check, Study, StudyTest, at_most, last
from test_heuristics import Profiled
from traces import run

COARSE = "mesh.resolution=0.5"
AT_REST = "boundaries.left=slip", "mu=0.01", "mesh={resolution: 0.3, adapt: false}"
SHAKEN = *AT_REST, "run=[transient: {until: 0.2}]"


def bernoulli_radius(speed=0.5, radius=1e-3, fall=0.01):
    """Of the falling jet, as a share of its first."""
    share = 1
    for _ in range(50):
        square = speed**2 + 2 * 9.81 * fall - 2 * 0.072 / (1000 * radius) * (1 / share - 1)
        share = (speed**2 / square)**0.25
    return share


def highest_ripple(limit):
    return at_most("highest `ripple`", lambda trace: max(trace["ripple"]), limit)


STUDIES = [
    Study(run("film_outflow"), "Nusselt's film", last("end", 1, 1e-7)),
    Study(run("slanted_film"), "Nusselt's film", last("end", 1, 1e-6)),
    Study(run("long_film"), "Nusselt's film", last("end", 2**(1 / 3), 1e-5)),
    Study(run("level_layer"), "exact", last("ripple", 0, 1e-8)),
    Study(run("plug_jet", COARSE), "exact", last("end", 1, 1e-8), last("hoop", 1, 1e-7)),
    Study(run("falling_jet", COARSE), "Bernoulli's equation for a slender jet",
          last("end", bernoulli_radius(), 4e-3)),
    Study(run("leaving_wave"), "requirement",
          at_most("`height` that is reflected", lambda trace: trace["height"][-1], 0.04)),
]


class Outlets(StudyTest):
    def test_films_layers_and_jets(self):
        self.check_all(STUDIES)

    def test_the_other_element(self):
        self.check_all([study.changed("mesh.element=crouzeix-raviart") for study in STUDIES[1:5]])

    def test_a_sheet_has_no_hoop_stress(self):
        sheet = run("plug_jet", "coordinates=planar", "boundaries.bottom.flow_rate=R*U", COARSE,
                    "boundaries.left={free_surface: {tension: sigma}}")
        self.check_all([Study(sheet, "exact", last("end", 1, 1e-8), last("hoop", 0, 1e-7))])

    def test_a_creeping_jet_swells_as_published(self):
        jet = run("nozzle", "Re=0.01", "Ca=1e4", COARSE)
        self.check_all([Study(jet, "1.13", last("swell", 1.13, 8e-3), last("flux", 1, 1e-7))])

    def test_a_film_thickens_in_time_and_along_a_branch(self):
        branch = "run=[steady, continuation: {parameter: f, to: 3}, stability: {modes: 1}]"
        self.check_all([
            Study(run("long_film", "run=[transient: {until: 5}]"), "Nusselt's film",
                  last("end", 2**(1 / 3), 1e-4)),
            Study(run("long_film", branch), "Nusselt's film", last("end", 3**(1 / 3), 1e-4),
                  at_most("`growth_rate`", lambda trace: trace["growth_rate"][-1], 0))])

    def test_a_layer_at_rest_keeps_its_level(self):
        self.check_all([Study(run("level_layer", *AT_REST), "exact", last("ripple", 0, 1e-8))])

    def test_a_layer_stays_level_when_it_is_shaken(self):
        """By its gravity, or by its floor, which the surface follows to the error of the steps."""
        self.check_all([
            Study(run("level_layer", *SHAKEN, "gravity.1=-9.81 + 3*sin(omega*t)"), "exact",
                  highest_ripple(1e-8)),
            Study(run("level_layer", *SHAKEN, "A=1e-3"), "exact", highest_ripple(1e-3))])

    def test_the_given_pressure_is_the_mean(self):
        streams = run("two_streams", "boundaries.right={outflow: {pressure: 50}}", COARSE)
        self.check_all([Study(streams, "exact", last("level", 50, 1e-6), last("end", 1, 1e-7))])

    def test_an_outlet_may_turn_a_corner(self):
        """From an orifice, whose duct has no slip, into heavy fluid whose weight drives no flow."""
        room = ("geometry.shapes.0={fluid: water, outline: ["
                "{name: bottom, line: [[0, 0], [0, -H], [L, -H]]}, "
                "{name: right, line: [[L, -H], [L, 2*H]]}, "
                "{name: top, line: [[L, 2*H], [0, 2*H]]}, "
                "{name: bottom, line: [[0, 2*H], [0, H]]}, {name: left, line: [[0, H], [0, 0]]}]}",
                "boundaries.top=outflow", "mu=0.1", "mesh.size=H/4")
        weightless = run("duct", *room).result()["flux"][-1]
        self.check_all([Study(run("duct", *room, "gravity=[1, -9.81]"), "exact",
                              last("middle", 1.5, 1e-9), last("flux", weightless, 1e-8))])

    def test_a_vortex_leaves_without_a_trace(self):
        bump = "8*Q/H^3*exp(-((x - L/2)^2 + (y - H/2)^2)*(5/H)^2)"
        stirred = run("duct", "Q=2e-4", "mesh={resolution: 0.5, adapt: false}",
                      "run=[transient: {until: 0.06, tolerance: 1e-3}]",
                      f"initial.velocity=[6*Q*y*(H - y)/H^3 + 2*H*(y - H/2)*{bump}, "
                      f"-2*H*(x - L/2)*{bump}]")
        self.check_all([Study(stirred, "requirement", Check(
            "share of `across` that is left",
            lambda trace: math.log10(trace["across"][-1] / trace["across"][0]), -3,
            bound="at most"))])


class SteadySearch(Profiled):
    def test_a_fast_stream_starts_under_a_rigid_lid(self):
        self.solve("level_layer", COARSE)
        self.assert_found_by("Newton")
        self.assertLess(self.factorisations, 12)

    def test_a_slow_layer_on_a_level_floor_is_told_to_have_no_depth(self):
        self.solve("long_film", "gravity=[0, -9.81]", "geometry.spines.columns=[4]", "f=0.01")
        self.assertRegex(self.errors, "beyond 'right' over a level floor backs up.*tilt the floor")

    def test_a_surface_sets_the_pressure_of_its_outlet(self):
        errors = self.refusal("check", "poiseuille.yaml", "--set", "boundaries={left: no-slip, "
                              "bottom: no-slip, right: {outflow: {pressure: 1}}, "
                              "top: {free_surface: {tension: 1}}}")
        self.assertRegex(errors, "outflow.pressure: the free surface .* sets its pressure")
