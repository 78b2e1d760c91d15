"""Break-up, merging, wetting and leaving against exact end states and independent calculations.

scripts/validate-values prints these checks, and runs the slow ones too.
"""

from math import pi, sqrt

from checks import Check, Study, StudyTest, at_least, at_most, highest, kept, last
from traces import run

SPECTRAL = "an independent spectral-element run"
CROUZEIX_RAVIART = "mesh.element=crouzeix-raviart"


def radius(rank, reference, tolerance):
    return Check(f"radius of the {('drop', 'satellite')[rank]}",
                 lambda trace: (1.5 * trace.bodies("liquid")[rank] / pi)**(1 / 3), reference,
                 tolerance)


def events(kind, count):
    return Check(f"events of the kind `{kind}`", lambda trace: len(trace.events(kind)), count,
                 source="what is seen")


def corrected(limit):
    return at_most("`volume_correction`", lambda trace: trace["volume_correction"][-1], limit)


def above_the_wall(column):
    return at_least(f"lowest `{column}`", lambda trace: min(trace[column]), -1e-9)


def break_up(*settings):
    return Study(run("break_up", *settings), SPECTRAL,
                 Check("t at which `neck` is 0.1", lambda trace: trace.when("neck", 0.1), 11.583,
                       0.01),
                 radius(0, 1.8777, 1e-3), radius(1, 0.4919, 2e-3), kept("liquid.volume", 1e-9),
                 corrected(1e-3))


def leaving(capillary, volume, pressure):
    return Study(run("leaving", f"Ca={capillary}"), "Poiseuille flow",
                 last("liquid.volume", 3, volume), last("inlet", 6, pressure), events("leave", 1))


def merged_spheres(*settings):
    """The centre of mass would drift with any momentum that the event had changed."""
    return Study(run("merge_spheres", *settings), "one sphere, with the same centre of mass",
                 Check("the volume of the body over the first `liquid.volume`",
                       lambda trace: trace.bodies("liquid")[0] / trace["liquid.volume"][0],
                       1, 1e-9),
                 last("pressure", 2 / 1.125**(1 / 3), 5e-4), last("centre", 0.2 / 1.125, 2e-4))


def last_gap(trace, kind):
    times = trace.events(kind)
    return times[-1] - times[-2]


def steps_for_drop(trace, number):
    start, end = trace.events("break")[number - 2:number]
    return sum(start < t <= end for t in trace["t"])


BREAKING = [break_up(), leaving(1, 1e-6, 1e-3), leaving(10, 1e-4, 1e-2)]

MERGING = [
    merged_spheres(),
    Study(run("merge_bubbles"), "one circle",
          Check("the volume of the body", lambda trace: sum(trace.bodies("")), pi / 4, 5e-6),
          last("a.surface", pi, 1e-4), events("merge", 1)),
]

WETTING = [
    Study(run("touch_down"), "a spherical cap", above_the_wall("drop.ymin"),
          last("drop.xmax", 1.607894, 5e-4), last("drop.ymax", 0.928318, 5e-4), events("touch", 1)),
    Study(run("rolling"), "requirement", above_the_wall("lowest"), kept("liquid.volume", 1e-7),
          corrected(5e-3)),
    Study(run("impact", "run.0.transient.stop_when=t > 0.0019"),
          "the energy balance of Wildeman et al. (2016)", highest("beta", 2.13, 0.2),
          above_the_wall("lowest")),
]

EXAMPLES = [
    Study(run("dripping"), "the flow rate", events("break", 10),
          Check("the last drop's volume over Q times the period",
                lambda trace: trace.events("leave", "volume")[-1] / 2e-7 / last_gap(trace, "break"),
                1, 1e-3),
          at_most("steps for the tenth drop over those for the third",
                  lambda trace: steps_for_drop(trace, 10) / steps_for_drop(trace, 3), 1.1)),
    Study(run("inkjet"), "what the head pushes out", events("break", 2),
          last("ink.volume", pi * 1.5e-5**2 * (6e-5 + 0.85 * 8 * 1.2e-5 * 2 / pi), 1e-16)),
    Study(run("bouncing_drop"), "Richard, Clanet and Quéré (2002)", events("touch", 2),
          Check("the time on the wall over the capillary time",
                lambda trace: (trace.events("detach")[0] - trace.events("touch")[0])
                / sqrt(1000 * 1e-9 / 0.07), 2.6, 0.3)),
    Study(run("bubbling"), "the flow rate", events("break", 3),
          Check("the air in the tank and the air that has left, over all that was blown",
                lambda trace: (trace["air.volume"][-1] + sum(trace.events("leave", "volume")))
                / (2 * pi * 1e-9 / 3 + 0.25e-6), 1, 1e-9)),
    Study(run("flow_focusing"), "the flow rate",
          at_least("events of the kind `break`", lambda trace: len(trace.events("break")), 3),
          Check("the water in the channel and the water that has left, over all that was fed",
                lambda trace: (trace["water.volume"][-1] + sum(trace.events("leave", "volume")))
                / (trace["water.volume"][0] + 1e-10 * trace["t"][-1]), 1, 1e-6)),
]

STUDIES = BREAKING + MERGING + WETTING
SLOW_STUDIES = [break_up("topology={neck: 0.0026, film: 0.00052}"), break_up(CROUZEIX_RAVIART),
                merged_spheres(CROUZEIX_RAVIART), *EXAMPLES]


class Topology(StudyTest):
    def test_breaking_and_leaving(self):
        self.check_all(BREAKING)

    def test_merging(self):
        self.check_all(MERGING)

    def test_wetting(self):
        self.check_all(WETTING)
