"""Walls that move, and gravity that changes, against exact and published values."""

from math import acosh, log2, pi, sinh

from checks import Check, Study, StudyTest, at_least, at_most, last
from traces import run

CROUZEIX_RAVIART = "mesh.element=crouzeix-raviart"
SPINES = ("geometry={spines: {along: [0, R], columns: [40], "
          "layers: [{fluid: oil, rows: 2, height: H - V*t}]}}")
ROLLING = "boundaries.roller={velocity: [-y, x]}"


def brenner(height):
    """The drag of a sphere whose centre is so many radii from a wall, over that of Stokes."""
    a = acosh(height)
    return 4 / 3 * sinh(a) * sum(
        n * (n + 1) / ((2 * n - 1) * (2 * n + 3))
        * ((2 * sinh((2 * n + 1) * a) + (2 * n + 1) * sinh(2 * a))
           / (4 * sinh((n + 0.5) * a) ** 2 - ((2 * n + 1) * sinh(a)) ** 2) - 1)
        for n in range(1, 100))


def twins(column, tolerance):
    return Check(f"`{column}`, less that of its twin",
                 lambda one, other: one[column][-1] - other[column][-1], 0, tolerance)


def in_time(case, column, step, *settings):
    def order(*traces):
        coarse, middle, fine = (trace[column][-1] for trace in traces)
        return log2((coarse - middle) / (middle - fine))

    return Study([run(case, *settings, f"run.0.transient.step={step / 2 ** k}") for k in range(3)],
                 "the order of the method", Check(f"order of `{column}` in time", order, 2, 0.2))


EXACT = [
    Study(run("ellipse"), "exact", last("along", 0.3 / 1.3, 1e-4),
          last("across", -0.12 / 1.3, 1e-4)),
    Study(run("piston", "mesh.resolution=0.5"), "Poiseuille", last("centre", 2, 1e-5),
          last("flux", 1, 1e-8)),
    Study(run("squeeze"), "Stefan (1874), for a thin film", last("stefan", 1, 1e-3)),
    Study(run("squeeze", SPINES, "T=39.5"), "Stefan (1874)", last("stefan", 1, 1e-4)),
    Study(run("towed_sphere"), "Brenner (1961), exact", last("drag", brenner(2), 3e-3)),
    Study(run("towed_sphere", "T=1.9"), "Brenner (1961), exact", last("drag", brenner(1.1), 0.06)),
    Study(run("peristalsis"), "Shapiro, Jaffrin and Weinberg (1969), for long waves",
          last("pumped", 1, 0.01)),
]

SURFACES = [
    Study(run("lifted_disc"), "exact", last("height", 1.5, 1e-9), last("rim", 1, 1e-9),
          last("oil.volume", pi, 1e-6),
          at_most("`volume_correction`", lambda trace: trace["volume_correction"][-1], 1e-3),
          at_most("`fastest`", lambda trace: trace["fastest"][-1], 1e-4),
          at_least("`remeshes`", lambda trace: trace["remeshes"][-1], 1)),
    Study([run("shaken_tank"), run("shaken_tank", "moved=0")], "a change of frame",
          twins("level", 3e-5),
          at_least("`level`", lambda trace, _: trace["level"][-1], 0.51)),
]

OTHERS = [
    Study(run("collapsible"), "oomph-lib's collapsible channel", last("u_in", 1.521, 4e-3)),
    Study([run("roller"), run("roller", "drawn=0", "run=[steady]", ROLLING)],
          "the same roller, given by its velocity", twins("flux", 2e-3)),
    in_time("lifted_disc", "neck", 0.04, "T=0.8", "lift=0.1", "mesh.size=0.25"),
    in_time("peristalsis", "pumped", 0.5, "fluids.liquid.density=5"),
]

STUDIES = EXACT + SURFACES + OTHERS


class MovingWalls(StudyTest):
    def test_exact_flows(self):
        self.check_all(EXACT)

    def test_surfaces(self):
        self.check_all(SURFACES)

    def test_peers_and_orders(self):
        self.check_all(OTHERS)

    def test_with_the_other_element(self):
        self.check_all(study.changed(CROUZEIX_RAVIART) for study in STUDIES
                       if study.runs[0].case in ("ellipse", "towed_sphere", "shaken_tank"))

    def test_spines_moved_as_a_solid(self):
        self.check_all(study.changed("mesh.motion=pseudo-solid") for study in STUDIES
                       if study.runs[0].case == "peristalsis")
