"""Cases with no numerical settings, on meshes that menisk chooses, against theory and published
values. scripts/validate-values prints these checks."""

from math import log, log2, pi

from checks import Check, Study, StudyTest, at, at_least, at_most, highest, last
from traces import run

OTHER_ELEMENT = "mesh.element=crouzeix-raviart"
SILENT = at_most("warnings", lambda *traces: sum(t.warnings.count("warning") for t in traces), 0)


def slip(length):
    return run("nanometre_slip", f"boundaries.wall.navier_slip.length={length}")


def drag_per_decade(finest, resolved):
    """The growth of weight/(mu V) with ln(1/slip), for slip lengths of 1e-9 and 1e-5."""
    first, second = (trace["W"][-1] / (0.05 * trace["V"][-1]) for trace in (finest, resolved))
    return (first - second) / log(1e4)


def change(column, tolerance):
    return Check(f"`{column}`, less that of the second run",
                 lambda one, two: one[column][-1] - two[column][-1], 0, tolerance)


def wave_decay(trace):
    """Of the least damped mode that oscillates."""
    modes = zip(trace.modes["growth_rate"], trace.modes["frequency"])
    return -max(rate for rate, frequency in modes if frequency > 0)


def scraping_per_decade(fine, coarse):
    """Of one corner, over mu U, for slip lengths of 1e-9 and 1e-7."""
    return (coarse["F"][-1] - fine["F"][-1]) / (2e-3 * log(100))


def most_cells(count):
    """A sawtooth, or noise, draws refinement after it."""
    return at_most("highest `elements`", lambda trace: max(trace["elements"]), count)


def correction_order(coarse, fine):
    return log2(coarse["volume_correction"][-1] / fine["volume_correction"][-1])


STEADY = [
    Study(run("cavity"), "Botella and Peyret (1998)", last("umin", -0.38857, 1e-3),
          last("vmax", 0.37694, 1e-3), last("vmin", -0.52708, 1e-3), SILENT),
    Study([run("cavity", "Re=10000", "mesh.size=0.08"), run("cavity", "Re=10000")],
          "a mesh that is far too coarse, against a chosen one", change("vmin", 0.13)),
    Study(run("cylinder", "mesh=null"), "Nabh (1998)", last("drag", 5.579535, 5e-3),
          last("lift", 0.010619, 2e-4), SILENT),
    Study(run("die_swell", "mesh=null"), "published swell ratios", last("swell", 1.187, 4e-3),
          SILENT),
    Study(run("plate"), "triple-deck theory", last("ratio", 1, 0.02), SILENT),
    Study(run("sessile", "mesh=null", "angle=150", "g=100"), "the drop's weight",
          last("load", -100 * 2 * pi / 3, 0.1), SILENT),
    Study(run("thin_layer_mode", "mu=1e-4"), "the same on 8,000 cells, graded to the surface",
          last("growth_rate", 0.71617, 5e-4), SILENT),
    Study(run("brim"), "the same with `mesh.refine` on the walls",
          Check("decay rate of the wave", wave_decay, 0.055, 1e-3), SILENT),
    Study([run("scraper", "slip=1e-9"), run("scraper", "slip=1e-7")], "Taylor (1962)",
          Check("growth of the force with ln(1/slip)", scraping_per_decade, 4 * pi / (pi**2 - 4),
                0.01), SILENT),
    Study([run("channel", "mesh.stabilisation=auto"), run("channel", "mesh.stabilisation=off")],
          "spines that resolve the flow are left alone", change("p_inlet", 1e-13)),
]

INERTIA = [
    Study(run("tank_energy"), "energy can only fall",
          at_most("greatest regain of `energy`", lambda trace: trace.regain("energy"), 5e-3),
          at_least("share of `energy` left",
                   lambda trace: trace["energy"][-1] / trace["energy"][0], 0.99),
          at_most("highest `speed`", lambda trace: max(trace["speed"]), 0.2), SILENT),
    Study(run("collapse"), "Rayleigh (1917)",
          Check("time at which `R` is 0.1", lambda trace: trace.when("R", 0.1), 0.9129, 1e-3),
          at("aspect", 0.85, 1, 0.01), most_cells(3000), SILENT),
    Study(run("steep_wave"), "Basilisk", at("y1", 0.3, 0.07388, 1e-3), last("y0", -0.0499, 1e-3),
          last("y1", 0.05145, 1e-3), SILENT),
    Study(run("dam_break"), "the same with tension reaches 3.97", last("f", 4.15, 0.25), SILENT),
    Study(run("steep_wave", "geometry={spines: {along: [0, 0.5], columns: [16], base: [s, -0.5], "
              "layers: [{fluid: water, name: surface, rows: 12, height: 0.5 + a*cos(2*pi*s)}]}}"),
          "Basilisk", last("y0", -0.0499, 1e-3), last("y1", 0.05145, 1e-3)),
    Study(run("drain"), "usual discharge coefficients", last("Cd", 0.725, 0.125), SILENT),
    Study(run("deep_wave"), "Lamb (1932)", last("rate", 1, 0.03), most_cells(500), SILENT),
    Study(run("small_vortex"), "exact", last("ratio", 1, 0.01), SILENT),
    Study(run("sudden_wall", "t0=5"), "Stokes", last("ratio", 1, 0.015), SILENT),
]

LONG_RUNS = [
    Study(run("wave_damping"), "Keulegan (1959)", last("rate", 0.00701, 1e-4), SILENT),
    Study(run("shedding"), "Schäfer and Turek (1996)", last("drag_peak", 3.2274, 0.02),
          last("lift_peak", 0.9866, 0.02), most_cells(3500), SILENT),
    Study(run("steep_wave", "mesh.adapt=true"), "Basilisk", last("y1", 0.05145, 1e-3),
          most_cells(2000)),
]

CONTACT_LINES = [
    Study(slip(1e-9), "Cox (1986), from a resolved slip length", last("V", -8.4e-3, 2e-4),
          Check("`F/W`", lambda trace: trace["F"][-1] / trace["W"][-1], 1, 1e-3), SILENT),
    Study(slip(1e-7), "Cox (1986), from a resolved slip length", last("V", -0.0123, 3e-4)),
    Study([slip(1e-9), slip(1e-5)], "Cox (1986)",
          Check("growth of the drag with ln(1/slip)", drag_per_decade, 8 / pi, 0.1)),
    Study([run("spreading_oil", "angle=30", "b=1e-6", "run.0.transient.until=1", *mesh)
           for mesh in ((), ("mesh.refine=[{near: {corner: [s, wall]}, size: 2e-6}]",))],
          "the sub-grid law against a resolved slip length", change("r", 6e-3)),
]

CUSPS_AND_VOLUMES = [
    Study([run("cusp", "sigma=0.2", "run.0.transient.until=0.9", *mesh)
           for mesh in ((), ("mesh.cusps=resolve",))], "a rounded tip against a resolved one",
          change("bubble.x", 5e-4), change("bubble.y", 5e-4), change("push", 0.02),
          change("bubble.xmin", 0.02), change("bubble.surface", 0.04)),
    Study([run("rising_bubble", "mesh.resolution=0.6", "T=1", f"run.0.transient.step={step}")
           for step in (0.024, 0.012)], "the order of the time steps",
          Check("order of `volume_correction`", correction_order, 2, 0.3)),
    Study(run("cusp"), "what the rounded tip takes", highest("volume_correction", 0, 5e-3)),
]

STUDIES = STEADY + INERTIA + LONG_RUNS + CONTACT_LINES + CUSPS_AND_VOLUMES


class Defaults(StudyTest):
    def test_steady_flows(self):
        self.check_all(STEADY)

    def test_inertia(self):
        self.check_all(INERTIA)

    def test_inertia_with_the_other_element(self):
        self.check_all(study.changed(OTHER_ELEMENT) for study in INERTIA)

    def test_long_runs(self):
        self.check_all(LONG_RUNS)

    def test_contact_lines(self):
        self.check_all(CONTACT_LINES)

    def test_cusps_and_volumes(self):
        self.check_all(CUSPS_AND_VOLUMES)
