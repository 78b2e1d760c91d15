"""Bubbles whose p V^K is constant."""

import math

from checks import Check, Study, StudyTest, at, last, lowest
from program import ROOT, ProgramTest
from traces import case_path, run

# The bubble of the case minnaert, and the ball of water round it.
RADIUS, FAR, DENSITY, TENSION, PRESSURE, EXPONENT = 1e-3, 0.02, 1000, 0.072, 1e5, 1.4
GAS = PRESSURE + 2 * TENSION / RADIUS
FIXED_MESH = "mesh.adapt=false"


def root(function, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) * function(low) > 0 else (low, middle)
    return low


def rest_radius(pressure, exponent=1):
    """Of the case gas_bubble."""
    return root(lambda r: (pressure + 1 / r) * r**(3 * exponent) - 2, 0.01, 2)


def minnaert(rise=1e-3):
    """The angular frequency, with tension and for a ball of finite size."""
    outside = PRESSURE * (1 + rise)
    r = root(lambda r: GAS * (RADIUS / r)**(3 * EXPONENT) - outside - 2 * TENSION / r, 1e-4, 1e-2)
    stiffness = 3 * EXPONENT * (outside + 2 * TENSION / r) - 2 * TENSION / r
    return math.sqrt(stiffness / (DENSITY * r**2 * (1 - r / FAR)))


def rayleigh_plesset(time, outside, viscosity, steps=2000):
    """The radius, by the classical Runge-Kutta method."""
    def slope(r, u):
        share = r / FAR
        push = (GAS * (RADIUS / r)**(3 * EXPONENT) - outside - 2 * TENSION / r
                - 4 * viscosity * u / r * (1 - share**3))
        return u, ((push / DENSITY + u**2 * (1 - share**4) / 2) / (1 - share) - 2 * u**2) / r

    state, step = (RADIUS, 0), time / steps
    for _ in range(steps):
        slopes = [slope(*state)]
        for share in 0.5, 0.5, 1:
            slopes.append(slope(*(y + share * step * k for y, k in zip(state, slopes[-1]))))
        state = [y + step * (a + 2 * b + 2 * c + d) / 6 for y, a, b, c, d in zip(state, *slopes)]
    return state[0]


def swelling():
    """Of the smaller of the two gases, at which the liquid has one pressure."""
    def excess(small):
        large = (5 - small) / 4
        return (2e5 / small - 70 / math.sqrt(small)) - (1e5 / large**1.4 - 35 / math.sqrt(large))
    return root(excess, 1, 2)


STUDIES = [
    Study(run("gas_bubble"), "exact", last("bubble.xmax", rest_radius(2), 1e-5)),
    Study(run("minnaert", FIXED_MESH), "Minnaert's frequency",
          Check("angular frequency", lambda trace: trace.ringing("swing").imag, minnaert(), 20)),
    Study(run("minnaert", "rise=1", "fluids.water.viscosity=0.5", "run.0.transient.until=2e-4",
              FIXED_MESH), "the Rayleigh–Plesset equation",
          *(at("bubble.xmax", time, rayleigh_plesset(time, 2e5, 0.5), 5e-7)
            for time in (1e-4, 2e-4))),
    Study(run("gas_piston"), "exact", last("gas", 0.3**-1.4, 3e-4)),
    Study(run("gas_vessel"), "exact", last("gas", 2**1.4, 1e-4)),
    Study(run("two_gases"), "exact", last("swelling", swelling(), 1e-5)),
    Study(run("gas_bubble", "run=[steady, continuation: {parameter: P, to: -1, "
              "stop_when: bubble.xmax > 2.6}]"), "Blake's threshold",
          lowest("P", -2 / (3 * math.sqrt(6)), 1e-5)),
]


class Gas(StudyTest):
    def test_bubbles_ring_collapse_and_are_squeezed(self):
        self.check_all(STUDIES)

    def test_a_steady_state_with_the_other_element_and_a_new_mesh(self):
        squeezed = run("gas_bubble", "run=[steady]", "P=100", "mesh.element=crouzeix-raviart")
        self.check_all([Study(squeezed, "exact", last("bubble.xmax", rest_radius(100), 1e-5))])
        self.assertGreater(squeezed.result()["remeshes"][-1], 0)

    def test_the_breathing_mode_decays_at_its_exact_rate(self):
        """It is the slowest where the gas is thin. At rest the radius stays 1."""
        thin = run("gas_bubble", "run=[stability: {modes: 1}]", "P=-0.6",
                   "boundaries.bubble.free_surface.gas.pressure=0.4")
        rate = -(3 * 0.4 - 1) / (4 * (1 - 1e-3))
        self.check_all([Study(thin, "exact", last("growth_rate", rate, 1e-4))])


class Input(ProgramTest):
    def test_a_forgotten_atmosphere_is_warned_of(self):
        check = "check", ROOT / case_path("minnaert"), "--set"
        self.assertRegex(self.menisk(*check, "boundaries.far=open")[1],
                         r"minnaert.yaml:17: .*gas.pressure: .*absolute, and 'far' is at 0")
        self.assertEqual(self.menisk(*check, "boundaries.far={pressure: 0}")[1], "")
        self.assertEqual(
            self.menisk(*check, "boundaries.far=open", "--set", "P=0")[1], "")

    def test_a_gas_needs_a_hole_of_its_own_and_a_pressure(self):
        surface = "boundaries.bubble.free_surface."
        for case, setting, words in [
                ("gas_bubble", surface + "volume=constant", "remove 'volume', or else 'gas'"),
                ("gas_bubble", surface + "pressure=1", "remove 'pressure', or else 'gas'"),
                ("gas_bubble", surface + "gas.pressure=0", "gas.pressure: is 0, but must be"),
                ("gas_bubble", surface + "gas={exponent: 1}", "the key 'pressure' is missing"),
                ("long_film", "boundaries.top.free_surface.gas={pressure: 1}",
                 "surface of a hole")]:
            with self.subTest(setting):
                errors = self.refusal("check", ROOT / case_path(case), "--set", setting)
                self.assertIn(words, errors)
