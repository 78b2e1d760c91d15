"""Heat, solutes, surfactants and evaporation against exact solutions and independent calculations.

scripts/validate-values prints these checks, and runs the slow ones too.
"""

from math import exp, gamma, log2, pi, radians, sin

from checks import Check, Study, StudyTest, at, at_least, at_most, kept, last
from traces import run

CROUZEIX_RAVIART = "mesh.element=crouzeix-raviart"
BETA = 0.6200626


def order(column, least):
    """Between two runs, of which the second has half the size or half the step."""
    return at_least(f"order of `{column}`",
                    lambda coarse, fine: log2(coarse[column][-1] / fine[column][-1]), least)


def restored(column, limit):
    return at_most(f"`{column}`", lambda trace: trace[column][-1], limit)


def loss(fluid, unit, reference, tolerance):
    return Check("the rate of loss",
                 lambda trace: (trace[fluid][0] - trace[fluid][-1]) / trace["t"][-1] / unit,
                 reference, tolerance)


HEAT = [
    Study(run("heated_cavity"), "Chebyshev collocation", last("Nu", 8.8252, 1e-3)),
    Study(run("heated_cavity", "Ra=1e5", "body_force=null", "gravity=[0, -1e9*Pr]",
              "fluids.air.density=(1 - 1e-4*T)/Pr"), "de Vahl Davis's problem, at second hand",
          last("Nu", 4.5216, 1e-3)),
    Study(run("pearson"), "Chebyshev collocation", last("growth_rate", 3.692715, 2e-3)),
    Study([run("pearson", f"Ma={Ma}", "k=1.993") for Ma in (79, 80)], "Pearson's threshold",
          Check("Ma at which `growth_rate` is 0", lambda low, high: 79 + 1 / (
              1 - high["growth_rate"][-1] / low["growth_rate"][-1]), 79.607, 5e-3)),
    Study(run("thermocapillary"), "exact", last("rise", 0.1283203, 1e-4)),
    Study(run("leveque"), "Lévêque's layer",
          last("release", 3**(1 / 3) * 1.5 / gamma(1 / 3), 2e-3),
          at_least("`least`", lambda trace: trace["least"][-1], -0.01)),
]

SURFACTANTS = [
    Study(run("adsorption"), "a radial calculation", at("cover", 0.1, 0.107847, 2e-4),
          at("cover", 0.5, 0.226130, 2e-4), last("cover", 0.25, 2e-5), kept("total", 1e-12),
          restored("G_correction", 1e-6)),
    Study(run("adsorption", "run=[steady]"), "Langmuir's isotherm", last("cover", 0.25, 1e-6)),
    Study(run("swelling_bubble"), "exact", last("pole", (1 + exp(-0.25) / 2) / 4, 1e-4),
          kept("total", 1e-12), restored("G_correction", 1e-3)),
    Study(run("laden_cylinder"), "the dispersion relation", last("growth_rate", 0.2390929, 5e-5)),
]

EVAPORATION = [
    Study(run("drying_cap"), "Popov's rate, corrected for the dome",
          loss("liquid.volume", 1e-3, 5.5335, 4e-3), last("drop.xmax", 1, 1e-9)),
    Study(run("drying_sphere"), "exact",
          Check("t at which the radius is 0.5", lambda trace: trace.when("drop.xmax", 0.5),
                0.375 - 0.875 / 15, 3e-4),
          Check("t at which it is removed", lambda trace: trace.events("remove")[0], 13 / 30, 5e-4),
          at_most("`volume_correction` at t = 0.414, where the radius is 0.2",
                  lambda trace: trace.at("volume_correction", 0.414), 1e-3)),
    Study(run("stefan"), "exact", last("film.xmax", 4 * BETA, 1e-3),
          last("push", 0.45 * BETA, 5e-4), last("recoil", -0.09 * (BETA / 2)**2, 5e-5)),
]

ORDERS = [
    Study([run("manufactured_field", f"n={n}") for n in (8, 16)], "", order("error", 2.9)),
    Study([run("manufactured_field", f"n={n}", "D=1e-5") for n in (8, 16)], "", order("error",
                                                                                      2.5)),
    Study([run("manufactured_surface", f"mesh.resolution={r}") for r in (1, 2)], "",
          order("G_error", 2.7),
          at_least("order of `c_error` in the mean size of the cells",
                   lambda coarse, fine: 2 * log2(coarse["c_error"][-1] / fine["c_error"][-1])
                   / log2(fine["elements"][-1] / coarse["elements"][-1]), 2.7)),
    Study([run("swelling_bubble", f"run.0.transient.step={step}",
               "monitors.miss=abs(pole - (1 + exp(-0.25)/2)/4)") for step in (0.1, 0.05)], "",
          order("miss", 1.8)),
]

# The capacitance of a cap of 40 degrees over its base's radius, by Picknett and Bexon's polynomial.
CAPACITANCE = sum(factor * radians(40)**power for power, factor in enumerate(
    (0.00008957, 0.6333, 0.116, -0.08878, 0.01033))) / sin(radians(40))
DRYING_RATE = 2 * pi * 1e-3 * 2.5e-5 * 0.6 * 0.023 / 1000 / (1 / CAPACITANCE - 1 / 30)

EXAMPLES = [
    Study(run("coffee_ring"), "Picknett and Bexon's rate, corrected for the dome",
          Check("the first rate of loss over that of the theory",
                lambda trace: -trace.rate("water.volume", 0, 1) / DRYING_RATE, 1, 3e-3),
          at_least("the ring's `share` over its first",
                   lambda trace: trace["share"][-1] / trace["share"][0], 5),
          kept("solute", 1e-12), restored("c_correction", 0.01)),
    Study([run("stagnant_cap", "T=0.4", f"cover={cover}") for cover in (0.3, 0)],
          "the laws of Stokes and of Hadamard and Rybczynski, without walls",
          Check("`rise` over that of a clean bubble",
                lambda laden, clean: laden["rise"][-1] / clean["rise"][-1], 2 / 3, 0.04)),
    Study([run("laden_thread"), run("laden_thread", "cover=0")], "",
          at_least("t of the first break, over that of a clean thread",
                   lambda laden, clean: laden.events("break")[0] / clean.events("break")[0], 1.05),
          kept("surfactant", 1e-12),
          at_most("`G_correction`", lambda laden, _: laden["G_correction"][-1], 1e-3)),
    Study([run("heated_layer"), run("heated_layer", "q=150")], "Pearson's threshold",
          at_least("`nusselt`", lambda above, _: above["nusselt"][-1], 1.1),
          Check("`nusselt` at a Marangoni number of 75", lambda _, below: below["nusselt"][-1], 1,
                1e-3)),
]

STUDIES = HEAT + SURFACTANTS + EVAPORATION + ORDERS
SLOW_STUDIES = EXAMPLES


class Fields(StudyTest):
    def test_heat(self):
        self.check_all(HEAT)

    def test_surfactants(self):
        self.check_all(SURFACTANTS)

    def test_evaporation(self):
        self.check_all(EVAPORATION)

    def test_orders(self):
        self.check_all(ORDERS)

    def test_the_other_element(self):
        self.check_all(study.changed(CROUZEIX_RAVIART)
                       for study in [HEAT[2], HEAT[4], *SURFACTANTS, *EVAPORATION[1:]])
