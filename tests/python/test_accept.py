"""The examples give published and exact values. scripts/validate-values prints these checks."""

from math import pi, radians, sin

from checks import (Check, Study, StudyTest, at, at_least, at_most, difference, first, highest,
                    kept, last, lowest)
from program import ROOT
from test_accept_fields import EXAMPLES as WITH_FIELDS
from test_accept_topology import EXAMPLES
from theory import cap
from traces import run

CROUZEIX_RAVIART = "mesh.element=crouzeix-raviart"
OOMPH_SAME = "oomph-lib 3.0.1, same mesh"
OOMPH_FINER = "oomph-lib 3.0.1, finer mesh"
RAYLEIGH = "Rayleigh's dispersion relation"


def channel(case_run, unknowns, p_inlet, u_throat, v_wake, p_outlet):
    return Study(case_run, OOMPH_SAME, last("unknowns", unknowns), last("p_inlet", p_inlet, 1e-5),
                 last("u_throat", u_throat, 1e-6), last("v_wake", v_wake, 1e-6),
                 last("p_outlet", p_outlet, 1e-5))


def closing_speed(trace):
    time, neck = trace["t"], trace["neck"]
    return (neck[-5] - neck[-1]) / (time[-1] - time[-5])


CHANNELS = [
    channel(run("channel"), 1993, 11.030165380, 0.386758101, 0.017824949, 0.376662580),
    channel(run("channel", CROUZEIX_RAVIART),
            2419, 11.032420883, 0.386749327, 0.017822332, 0.380382680),
    channel(run("channel", "K=4"), 32806, 11.031559718, 0.386617823, 0.017892445, 0.376153730),
    channel(run("channel_dent"), 1993, 10.469377237, 0.370708914, 0.017645605, 0.376934350),
    channel(run("channel_dent", CROUZEIX_RAVIART),
            2419, 10.671165427, 0.374926893, 0.017845036, 0.379742714),
    Study(run("cylinder"), "Schäfer and Turek (1996), Nabh (1998)", last("drag", 5.579535, 5e-4),
          last("lift", 0.010619, 5e-5), difference("p_front", "p_back", 0.117520, 1e-4)),
    Study(run("cylinder", CROUZEIX_RAVIART), "Nabh (1998)", last("drag", 5.579535, 1e-3)),
    Study(run("shear_thinning"), "exact", last("flux", 0.25, 2e-5)),
]

BUBBLES = [
    Study(run("bubble"), OOMPH_FINER, first("bubble.pressure", 0.4, 1e-4),
          at("bubble.x", 1, 1.74566, 2e-4), at("bubble.x", 2, 1.99254, 2e-4),
          at("bubble.y", 2, 0.5, 1e-4), at("bubble.surface", 2, 1.63298, 4e-4),
          at("bubble.pressure", 2, 2.4156, 1e-2), kept("bubble.volume", 1e-9)),
    Study(run("bubble", "Ca=0.05", "U=1", "T=0.8"), OOMPH_FINER,
          first("bubble.pressure", 80, 1e-2), at("bubble.x", 0.8, 2.27533, 3e-4),
          at("bubble.surface", 0.8, 1.570863, 2e-5), at("bubble.pressure", 0.8, 85.727, 3e-2),
          kept("bubble.volume", 1e-9)),
    Study(run("bubble_adaptive"), OOMPH_FINER, first("bubble.volume", 0.1963495408, 1e-9),
          first("bubble.surface", 1.570796, 1e-4), first("bubble.x", 1.5, 1e-6),
          at("bubble.x", 2, 1.99254, 4e-4), at("bubble.surface", 2, 1.63298, 8e-4),
          last("bubble.xmax", 2.905, 5e-3), kept("bubble.volume", 1e-9),
          at_least("`remeshes`", lambda trace: trace["remeshes"][-1], 20),
          at_most("highest `elements`", lambda trace: max(trace["elements"]), 1500)),
    Study(run("bubble_long"), "oomph-lib 3.0.1, short channel",
          Check("mean speed", lambda trace: trace.rate("bubble.x", 2, 17), 0.96914, 4e-4),
          last("bubble.y", 0.5, 2e-3), last("bubble.surface", 1.570863, 5e-5),
          kept("bubble.volume", 1e-9),
          at_most("growth of `elements`",
                  lambda trace: max(trace["elements"]) / trace["elements"][0], 1.5)),
    Study(run("rising_bubble"), "Hysing et al. (2009), case 1", last("bubble.y", 1.08175, 2e-4),
          highest("rise", 0.24166, 1e-4), lowest("circularity", 0.90125, 3e-4),
          kept("bubble.volume", 1e-7)),
    Study(run("rising_bubble", "rho=1", "mu=0.1", "sigma=1.96", "T=2"),
          "Hysing et al. (2009), case 2", last("bubble.y", 0.9159, 2e-3),
          highest("rise", 0.2513, 2e-3), last("circularity", 0.6906, 5e-3),
          kept("bubble.volume", 1e-7)),
    Study(run("bretherton"), "Bretherton (1961), extended by Aussillous and Quéré (2000)",
          Check("`film/aussillous_quere`",
                lambda trace: trace["film"][-1] / trace["aussillous_quere"][-1], 1, 0.03)),
]

WAVES_AND_THREADS = [
    Study(run("wave"), OOMPH_SAME, at("crest", 0.05, 0.93929, 3e-4),
          at("crest", 0.1, 1.03175, 3e-4), at("crest", 0.2, 1.00913, 3e-4),
          kept("liquid.volume", 1e-7)),
    Study(run("wave", "mesh.motion=pseudo-solid"), OOMPH_SAME, at("crest", 0.1, 1.03175, 3e-4),
          kept("liquid.volume", 1e-7)),
    Study(run("two_layers"), OOMPH_SAME, at("crest", 0.05, 0.94958, 3e-4),
          at("crest", 0.1, 1.00941, 3e-4), kept("lower.volume", 1e-7)),
    Study(run("jet"), RAYLEIGH,
          Check("growth rate", lambda trace: trace.rate("log_amplitude", 12, 16), 0.280419, 3e-4),
          kept("liquid.volume", 1e-7)),
    Study(run("jet_stability"), RAYLEIGH, last("growth_rate", 0.280419, 3e-5),
          last("frequency", 0, 1e-8)),
    Study(run("pinch_off"), "Papageorgiou (1995)",
          Check("closing speed", closing_speed, 0.0709, 5e-4),
          at_most("`neck`", lambda trace: trace["neck"][-1], 0.01), kept("liquid.volume", 1e-7)),
    Study(run("coalescence"), "Hopper (1990), exact", at("neck", 0.3672665, 0.632456, 3e-4),
          last("neck", 0.948200, 3e-4), kept("melt.volume", 1e-7)),
]

MENISCI = [
    Study(run("meniscus"), "exact", last("pressure", -1, 1e-5),
          difference("wall", "centre", 0.133975, 2e-5), last("liquid.volume", 0.5, 1e-9),
          last("speed", 0, 1e-4)),
    Study(run("meniscus", "coordinates=axisymmetric"), "exact", last("pressure", -2, 1e-4),
          difference("wall", "centre", 0.133975, 5e-5), last("liquid.volume", 0.785398163, 1e-8)),
    Study(run("meniscus", "angle=150"), "exact", last("pressure", 1.732051, 1e-4),
          difference("wall", "centre", -0.288675, 1e-4)),
    Study(run("spreading"), "spherical cap", last("radius", cap(45)[0], 2e-5),
          last("height", cap(45)[1], 2e-5), kept("liquid.volume", 1e-7)),
    Study(run("stretched_bridge"), "Young-Laplace, by shooting", last("neck", 5.89406e-4, 1e-7),
          last("pull", -7.81334e-5, 1e-8), kept("oil.volume", 1e-7)),
    Study(run("fold"), "exact", highest("P", 1, 2e-5),
          at_least("`apex`", lambda trace: trace["apex"][-1], 1.5),
          Check("`P` less that of the arc",
                lambda trace: trace["P"][-1] - 2 / (trace["apex"][-1] + 1 / trace["apex"][-1]),
                0, 1e-4)),
    Study(run("drop_on_slope"), "balance of forces", last("back", -1.5e-3, 1e-15),
          last("grip", 1000 * 9.81 * pi / 2 * 1.5e-3**2 * sin(radians(40)), 1e-7)),
    Study(run("stop_valve"), "Gibbs's inequality",
          highest("P", 2 * 0.072 / 1e-4 * sin(radians(60)), 0.2)),
    Study(run("marangoni"), "exact", last("u_mid", -0.0625, 2e-5), last("liquid.volume", 10, 1e-7)),
    Study(run("die_swell"), "published ratios, 1.184 to 1.19", last("swell", 1.187, 4e-3)),
    Study(run("die_swell"), "exact", last("flux", 1, 1e-4)),
]

STUDIES = CHANNELS + BUBBLES + WAVES_AND_THREADS + MENISCI


class Examples(StudyTest):
    def test_each_example_is_checked(self):
        self.assertEqual({study.runs[0].case for study in STUDIES + EXAMPLES + WITH_FIELDS},
                         {path.stem for path in (ROOT / "examples").glob("*.yaml")})

    def test_channels(self):
        self.check_all(CHANNELS)

    def test_bubbles(self):
        self.check_all(BUBBLES)

    def test_waves_and_threads(self):
        self.check_all(WAVES_AND_THREADS)

    def test_menisci(self):
        self.check_all(MENISCI)
