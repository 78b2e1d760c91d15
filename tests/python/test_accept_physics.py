"""Each part of the physics against theory. scripts/validate-values prints these checks."""

from math import exp, log2, pi, sqrt, tan

from checks import Check, Study, StudyTest, at_least, at_most, highest, kept, last
from theory import bearing_load, cap, largest_hanging_volume
from traces import Run, run

AXISYMMETRIC = "coordinates=axisymmetric"


def sessile(angle, *settings):
    radius, height = cap(angle)
    return Study(run("sessile", f"angle={angle}", *settings), "spherical cap",
                 last("radius", radius, 5e-5), last("height", height, 2e-5))


def twins(column, tolerance=1e-7):
    return Check(f"`{column}`, ratio", lambda one, two: one[column][-1] / two[column][-1], 1,
                 tolerance)


def onset(slower, faster):
    """The growth rate of a long wave is linear in Re, which is 1 and 1.4 in these runs."""
    low, high = slower["growth_rate"][-1], faster["growth_rate"][-1]
    return 1 + 0.4 * low / (low - high)


def ringing_over_eigenvalue(part):
    def measure(trace):
        eigenvalue = complex(trace["growth_rate"][-1], trace["frequency"][-1])
        return getattr(trace.ringing("crest", skip=5), part) / getattr(eigenvalue, part)
    return measure


def bar_holds(column, reference, uncertainty, widest):
    def miss(estimates):
        value, bar = estimates[column]
        return abs(value - reference) / (bar + uncertainty)
    return (Check(f"distance of `{column}` from {reference} ± {uncertainty}, in bars", miss, 1,
                  bound="at most"),
            at_most(f"bar of `{column}`", lambda estimates: estimates[column][1], widest))


AT_REST = [
    Study(run("pool"), "hydrostatics", highest("speed", 0, 1e-10), last("pressure", 0.5, 1e-10)),
    Study(run("drop"), "Laplace", last("jump", 2, 1e-5), last("speed", 0, 1e-10)),
    Study(run("drop", AXISYMMETRIC), "Laplace", last("jump", 4, 1e-5), last("speed", 0, 2e-6)),
    Study([run("drop", AXISYMMETRIC), run("drop", AXISYMMETRIC, "mesh.resolution=2")], "Laplace",
          at_least("order of the spurious speed",
                   lambda coarse, fine: log2(coarse["speed"][-1] / fine["speed"][-1]), 2)),
    Study(run("sphere", "U=0", "g=1"), "Archimedes", last("force", 4 * pi / 3, 1e-5)),
]

WETTING = [
    sessile(30), sessile(90), sessile(150), sessile(5),
    sessile(30, "boundaries.wall=no-slip"),
    Study(run("sessile", "angle=150", "g=100"), "the drop's weight",
          last("load", -100 * 2 * pi / 3, 1e-3)),
    Study(run("on_sphere"), "exact", last("measured", 50, 0.01)),
    Study(run("on_sphere", "angle=160"), "exact", last("measured", 160, 0.02)),
    Study(run("on_sphere", "angle=120", "coordinates=planar", "boundaries.solid=no-slip"), "exact",
          last("measured", 120, 0.01)),
    Study(run("dip"), "Landau and Levich (1942), for Ca tending to 0", last("ratio", 1, 0.05)),
    Study(run("meniscus", "gravity=[0,-1]", "boundaries.bottom={pressure: 1}"), "Jurin",
          last("liquid.volume", 1, 1e-5)),
]

WALLS_AND_PERIODS = [
    Study(run("couette"), "exact", last("error", 0, 1e-9), last("drag", 4, 1e-9)),
    Study(run("annulus"), "exact", last("swirl", 0.6, 2e-5)),
    Study(run("vortices"), "Taylor and Green", last("amplitude", exp(-0.4), 3e-4)),
    Study(run("sphere"), "Stokes", last("force", 6 * pi, 2e-3)),
    Study(run("shear_thinning", "n=3"), "exact", last("flux", 3 / 7, 2e-5)),
]

DROPS = [
    Study(run("lamb"), "Lamb (1932)",
          Check("frequency", lambda trace: trace.ringing("stretch").imag, sqrt(8), 3e-3)),
    Study(run("lamb", "run=[stability]"), "Lamb (1932), for Oh tending to 0",
          last("frequency", sqrt(8), 5e-4), last("growth_rate", -0.01, 4e-4)),
    Study(run("migration"), "Hadamard and Rybczynski (1911)", last("speed", 2 / 7, 5e-4)),
    Study(run("migration", "B=0", "G=0.5"), "Young, Goldstein and Block (1959)",
          last("speed", 2 / 21, 5e-5)),
    Study(run("sheared"), "first order in Ca, exact", last("deformation", 0.02, 5e-5)),
    Study(run("growth"), "Rayleigh-Plesset, exact", last("radius", (2 + exp(0.75)) / 3, 2e-4)),
    Study(run("free_drop"), "free fall", last("drop.x", 4, 2e-3), last("drop.y", -8, 2e-3),
          last("pressure", 5, 1e-4), kept("drop.volume", 1e-7)),
    Study(run("free_drop", "g=0", "run=[steady]"), "Laplace", last("pressure", 5, 1e-4),
          last("drop.x", 0, 1e-6)),
    Study([run("twin"), run("twin", "R=1", "rho=1", "sigma=1", "mu=1/60")],
          "SI units against scaled ones", twins("radius"), twins("height"), twins("pressure")),
    Study([run("rising_bubble", "rho=0.1", "mu=0.01", f"run.0.transient.step={step}")
           for step in (0.25, 0.05)], "density ratio 10,000; step 0.25 against 0.05",
          twins("bubble.y", 0.01), kept("bubble.volume", 1e-7)),
]

BRANCHES_AND_MODES = [
    Study(run("pendant"), "Young-Laplace, by shooting",
          last("liquid.volume", largest_hanging_volume(), 1e-4), last("fold", 1)),
    Study(run("eccentric"), "Wannier (1950)", last("lift", bearing_load(0.8, 2), 0.03),
          at_least("`remeshes`", lambda trace: trace["remeshes"][-1], 1)),
    Study(run("on_sphere", "run=[continuation: {parameter: R, to: 0.7}]"), "exact",
          last("measured", 50, 0.01), last("R", 0.7, 1e-12)),
    Study(run("bridge"), "Plateau", last("growth_rate", 0, 2e-5),
          last("liquid.volume", 2 * pi**2, 1e-8)),
    Study(run("ripple"), "a run in time against the eigenvalue",
          Check("frequency, ratio", ringing_over_eigenvalue("imag"), 1, 1e-3),
          Check("decay rate, ratio", ringing_over_eigenvalue("real"), 1, 3e-3)),
    Study([run("incline"), run("incline", "Re=1.4")], "Benjamin (1957), Yih (1963)",
          Check("Re at onset", onset, 5 / 6 / tan(pi / 6), 5e-3)),
    Study(run("incline"), "Benjamin (1957), Yih (1963)", last("frequency", 0.03, 2e-5)),
]

STUDIES = AT_REST + WETTING + WALLS_AND_PERIODS + DROPS + BRANCHES_AND_MODES

# Only scripts/validate-values runs these.
SLOW_STUDIES = [
    Study(Run("cylinder", converge_from=0.35), "Nabh (1998)",
          *bar_holds("drag", 5.579535, 1e-6, 5e-4)),
    Study(Run("rising_bubble", converge_from=0.5), "Hysing et al. (2009), case 1",
          *bar_holds("bubble.y", 1.08175, 1e-4, 2e-4)),
    Study(run("bretherton", "Ca=0.002", "a=0.975", "mesh.refine.0.size=0.05"), "Bretherton (1961)",
          Check("`film/bretherton`",
                lambda trace: trace["film"][-1] / trace["bretherton"][-1], 1, 0.1)),
]


class Physics(StudyTest):
    def test_fluid_at_rest(self):
        self.check_all(AT_REST)

    def test_wetting(self):
        self.check_all(WETTING)

    def test_walls_and_periods(self):
        self.check_all(WALLS_AND_PERIODS)

    def test_drops(self):
        self.check_all(DROPS)

    def test_branches_and_modes(self):
        self.check_all(BRANCHES_AND_MODES)

    def test_all_with_the_other_element(self):
        self.check_all(study.changed("mesh.element=crouzeix-raviart") for study in STUDIES)

    def test_spines_moved_as_a_solid(self):
        self.check_all(study.changed("mesh.motion=pseudo-solid") for study in STUDIES
                       if study.runs[0].case in ("bridge", "ripple", "incline"))
