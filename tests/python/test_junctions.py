"""Three surfaces that meet in a point, against lenses and double bubbles made of arcs and caps.

scripts/validate-values prints these checks.
"""

from math import acos, asin, atan, cos, log, pi, sin, sqrt, tan

from checks import Check, Study, StudyTest, at_least, difference, kept, last
from program import ROOT, ProgramTest
from traces import Trace, case_path, run

AXISYMMETRIC = "coordinates=axisymmetric"
CROUZEIX_RAVIART = "mesh.element=crouzeix-raviart"
COARSE = "mesh.resolution=0.5"
WHOLE = ("geometry.shapes.0.rectangle.x=[-4, 4]", "geometry.shapes.1.rectangle.x=[-4, 4]",
         "monitors=null")
BUBBLE = ("fluids.oil=null", "boundaries.cap=null", "boundaries.keel=null", "monitors=null",
          "geometry.shapes.2={name: lens, circle: {center: [0, 0.3], radius: 1}}",
          "boundaries.lens={free_surface: {tension: 0.9, volume: constant}}")
ON_SPINES = ("geometry={spines: {along: [0, 1], columns: [4], layers: [{fluid: lower, rows: 2, "
             "name: pool_top, height: 0.5}, {fluid: upper, rows: 2, height: 1}]}}",
             "fluids.oil=null", "monitors=null",
             "boundaries={left: symmetry, top: no-slip, bottom: no-slip, "
             "right: {free_surface: {tension: 1}}, pool_top: {free_surface: {tension: 0.3}}}")
NEUMANN = "Neumann's triangle"


def until(time):
    return f"run=[transient: {{until: {time}}}]"


def lens_shape(above, below, axisymmetric):
    """The radius and the thickness, for the volume of a unit circle or sphere."""
    angles = [acos((1 + own**2 - other**2) / (2 * own))
              for own, other in ((above, below), (below, above))]
    heights = [tan(angle / 2) for angle in angles]
    if axisymmetric:
        radius = (8 / sum(h * (3 + h * h) for h in heights))**(1 / 3)
    else:
        radius = sqrt(pi / sum((a - sin(a) * cos(a)) / sin(a)**2 for a in angles))
    return radius, radius * sum(heights)


def lens(case, *settings, above=0.8, below=1.2, tolerance=2e-5, more=()):
    radius, thickness = lens_shape(above, below, AXISYMMETRIC in settings)
    return Study(run(case, *settings), NEUMANN, last("lens.xmax", radius, tolerance),
                 difference("lens.ymax", "lens.ymin", thickness, tolerance), *more)


def decay_over_growth_rate(modes, relaxing):
    rest = modes["rim"][-1]
    rate = log((relaxing.at("rim", 45) - rest) / (relaxing.at("rim", 35) - rest)) / 10
    return rate / modes["growth_rate"][-1]


# Each half is an arc of 240 degrees.
ARC_RADIUS = sqrt(pi / 2 / (2 * pi / 3 + sqrt(3) / 4))
REMESHED = at_least("`remeshes`", lambda trace: trace["remeshes"][-1], 3)

STUDIES = [
    lens("lens"),
    lens("lens", AXISYMMETRIC),
    lens("lens", "run=[continuation: {parameter: below, to: 0.3}]", below=0.3),
    lens("lens", AXISYMMETRIC, COARSE, "angle=3", "run=[transient: {until: 300, tolerance: 1e-3}]",
         tolerance=2e-4, more=(REMESHED, kept("lens.volume", 1e-12))),
    lens("open_lens", AXISYMMETRIC, until(60)),
    Study(run("compound_drop"), "a double bubble", last("half.ymax", ARC_RADIUS, 1e-5),
          difference("half.xmax", "half.xmin", 1.5 * ARC_RADIUS, 1e-5)),
    Study(run("compound_drop", "rho=1", "initial={velocity: [1, 0.5]}", until(15)),
          "a double bubble that flies", last("half.xmax", 15 + 1.5 * ARC_RADIUS, 1e-4),
          last("half.ymax", 7.5 + ARC_RADIUS, 1e-4)),
]


class Junctions(StudyTest):
    def test_lenses_and_compound_drops(self):
        self.check_all(STUDIES)

    def test_the_other_element(self):
        self.check_all([STUDIES[k].changed(CROUZEIX_RAVIART) for k in (1, 4)])

    def test_a_lens_that_could_rest_anywhere(self):
        self.check_all([lens("lens", *WHOLE)])

    def test_a_bubble_whose_two_surfaces_share_a_name(self):
        self.check_all([lens("lens", *BUBBLE, AXISYMMETRIC, above=0.9, below=0.9)])

    def test_a_lens_between_open_fluids_is_held_by_their_interface_alone(self):
        """Its centroid may be fixed only along that."""
        trace = run("lens", *WHOLE, "fluids.lower.density=1", "fluids.oil.density=0.5",
                    "gravity=[0, -1]", "boundaries.top=open", "boundaries.bottom={pressure: 3}",
                    "above=1", "below=1", "angle=75").result()
        self.assertAlmostEqual(trace["lens.y"][-1], 0, delta=1e-5)
        self.assertLess(trace["newton"][-1], 17)

    def test_small_cells_go_with_the_junction(self):
        trace = run("lens", "mesh.refine=[{near: {corner: [cap, keel]}, size: 0.01}]").result()
        self.assertLess(trace["newton"][-1], 20)

    def test_no_fluid_is_lost_at_the_junction(self):
        trace = run("lens", COARSE, "mesh.adapt=false",
                    "run=[transient: {until: 0.2, step: 0.002}]").result()
        self.assertLess(trace["volume_correction"][-1], 5e-7)

    def test_a_compound_drop_has_no_mode_that_only_moves_it(self):
        modes = run("compound_drop", "mesh.adapt=false", "run=[stability: {modes: 1}]").result()
        self.assertLess(modes["growth_rate"][-1], -0.5)

    def test_a_lens_relaxes_at_the_rate_of_its_slowest_mode(self):
        runs = [run("lens", AXISYMMETRIC, stage, "output.every=0.5")
                for stage in ("run=[stability: {modes: 1}]", until(45))]
        self.check_all([Study(runs, "the mode", Check("ratio", decay_over_growth_rate, 1, 0.02))])

    def test_a_surface_without_tension_leaves_a_drop_as_it_is(self):
        drop = "stretch=1.5", until(1)
        parted = run("compound_drop", *drop, "wall=0", "geometry.shapes.1.rectangle.x=[0.7, 3]")
        whole = run("compound_drop", *drop, "geometry.shapes.1=null", "fluids.second=null",
                    "boundaries.half_left=null")
        self.assertAlmostEqual(parted.result()["half.xmax"][-1], whole.result()["skin.xmax"][-1],
                               delta=1e-4)
        self.assertEqual(parted.result().warnings, "")

    def test_quadrilaterals_as_a_pseudo_solid(self):
        """The interface draws the side in, until two arcs from the pinned corners bear it."""
        trace = run("lens", *ON_SPINES, "mesh.motion=pseudo-solid",
                    "monitors={waist: {min: x, over: right}}").result()
        depth = 1 - trace["waist"][-1]
        half_turn = asin(0.3 / 2) - atan(2 * depth)
        segment = (0.25 + depth**2) / 4 * (half_turn / sin(half_turn)**2 - 1 / tan(half_turn))
        self.assertAlmostEqual(segment, depth / 4, delta=1e-6)


class Limits(ProgramTest):
    def fail_with(self, status, *settings, case="lens"):
        options = [word for setting in ("output.formats=[]", *settings)
                   for word in ("--set", setting)]
        return self.menisk("run", ROOT / case_path(case), "-o", "out", "--force", "--quiet",
                           "--threads", "1", *options, status=status)[1]

    def test_without_a_triangle_there_is_no_steady_state(self):
        for settings, words in [
                (("above=0.4", "below=0.6"), "pool_top.free_surface.tension: .* 'lens' spreads"),
                (("above=2.5",), "2.5, is not below .* 2.2. So 'pool' spreads along 'cap'")]:
            with self.subTest(settings):
                self.assertRegex(self.fail_with(3, *settings), "no steady state: .*" + words)

    def test_and_in_time_a_film_spreads_until_the_mesh_loses_it(self):
        errors = self.fail_with(3, "above=2.5", COARSE, until(10))
        self.assertIn("at a speed that depends on the mesh", errors)
        self.assertRegex(errors, "the run ends at t = .* 'pool' spreads along 'cap'")
        rim = Trace(self.here / "out/trace.csv")["rim"]
        self.assertGreater(rim[-1], 1.01)
        self.assertLess(len(rim), 50)

    def test_spines_are_refused(self):
        self.assertIn("three free surfaces meet at (1, 0.5), and spines cannot",
                      self.fail_with(2, *ON_SPINES))

    def test_four_surfaces_are_refused(self):
        errors = self.fail_with(
            2, "monitors=null", "geometry.shapes.3={name: gas, rectangle: {x: [1, 2], y: [0, 1]}}",
            "boundaries.gas={free_surface: {tension: 1, volume: constant}}")
        self.assertIn("the free surfaces that meet at (1, 0) cannot be modelled", errors)
