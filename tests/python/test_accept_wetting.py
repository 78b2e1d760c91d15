"""Dynamic angles, hysteresis and corners against arcs, spherical caps and balances of forces.

scripts/validate-values prints these checks.
"""

from math import acos, asinh, atan, cos, degrees, hypot, radians, sin, tan

from checks import (Check, Study, StudyTest, at, at_least, at_most, difference, highest, last,
                    lowest)
from theory import cap, cap_volume
from traces import run

COARSE = "mesh.resolution=0.5"
CROUZEIX_RAVIART = "mesh.element=crouzeix-raviart"
LAW = "boundaries.top.free_surface.contact_angle.right="
SLOT_ON_SPINES = ("geometry={spines: {along: [0, 1], columns: [8], "
                  "layers: [{fluid: liquid, rows: 6, height: 4}]}}")
GIBBS = "Gibbs's inequality"


def meniscus(angle, tolerance, *settings):
    """The depth of an arc in a slot of half width 1 tells its angle."""
    return Study(run("dynamic_angle", *settings), "an arc",
                 difference("edge", "middle", tan(radians(90 - angle) / 2), tolerance))


def segment(chord, half_angle):
    """The area between an arc and its chord."""
    return (chord / 2 / sin(half_angle))**2 * (half_angle - sin(2 * half_angle) / 2)


def gap_at_which_the_rod_is_climbed():
    """The arc from (1, 0) to (1.05, gap) closes an area of 1, at 130 degrees to the rod's end."""
    gap = 1
    for _ in range(30):
        gap = (1 - segment(hypot(gap, 0.05), radians(40) + atan(0.05 / gap))) / 1.025
    return gap


def when_first(column, other, condition, reference, tolerance, text):
    return Check(f"`{column}` {text}",
                 lambda trace: next(value for value, sign in zip(trace[column], trace[other])
                                    if condition(sign)), reference, tolerance)


def alike(column, tolerance):
    return Check(f"difference of `{column}`",
                 lambda first, second: first[column][-1] - second[column][-1], 0, tolerance)


def both_ways(case, *settings):
    return [run(case, COARSE, *settings, f"drawn={drawn}") for drawn in (1, 0)]


LAWS = [
    meniscus(75, 2e-4),
    meniscus(degrees((radians(60)**3 + 1.1)**(1 / 3)), 2e-5, COARSE, CROUZEIX_RAVIART,
             LAW + "cbrt((pi/3)^3 + 1.1*line_speed)*180/pi"),
    meniscus(degrees(acos(0.5 + 0.1 * asinh(1))), 2e-5, COARSE, "U=-1",
             LAW + "acos(0.5 - 0.1*asinh(line_speed))*180/pi"),
    *(meniscus(angle, 2e-5, SLOT_ON_SPINES, f"U={speed}",
               LAW + "{advancing: 100 + 5*line_speed, receding: 50 + 5*line_speed}")
      for speed, angle in ((1, 105), (-1, 45))),
]

HYSTERESIS = [
    Study(run("hysteresis"), "balance of forces", last("front", -1, 1e-6), last("back", 1, 1e-6),
          last("fall", 0, 1e-5)),
    Study(run("hysteresis", "weight=1.3"), "balance of forces",
          at_least("`fall`", lambda trace: trace["fall"][-1], 0.005)),
    Study(run("fed_drop"), "spherical caps", at("radius", 10, 1, 1e-12),
          highest("angle", 110, 0.02), lowest("footprint", cap(110)[0], 2e-4),
          at("radius", 80, 4**(1 / 3) * cap(110)[0], 1e-3), last("angle", 60, 1e-3),
          last("footprint", cap(60)[0], 1e-5)),
    Study(run("fed_drop", COARSE, "coordinates=planar", "V=pi/4*a^2", "A=180", "R=0"),
          "a line that never moves", lowest("radius", 1, 1e-12), highest("radius", 1, 1e-12)),
]

CORNERS = [
    Study(run("air_valve"), "an arc", last("apex", 2.03489e-4, 2e-8)),
    Study(run("stop_valve", COARSE, CROUZEIX_RAVIART, "coordinates=axisymmetric", "axis=x",
              "angle=20"), GIBBS, highest("P", 4 * 0.072 / 1e-4 * sin(radians(20)), 0.5)),
    Study(run("pedestal", COARSE, "run.0.transient.stop_when=drop_low < -0.002"), GIBBS,
          when_first("volume", "drop_low", lambda y: y < -1e-6, cap_volume(130), 0.05,
                     "when the line leaves the edge")),
    Study(run("stepped_slot", COARSE, "parameters.V=1", "boundaries.inlet=no-slip",
              "geometry.shapes.1.rectangle.x.1=V*w",
              "run=[continuation: {parameter: V, to: 1.19}]"), "an arc",
          last("line_y", 0.9, 1e-12), last("suction", cos(radians(80)) / 0.9, 1e-5)),
]

MOVING_WALLS = [
    Study(run("pulled_bridge", COARSE), "arcs", at("upper", 15, 1, 1e-12),
          last("upper", (1 + segment(2, radians(30))) / 2, 1e-5),
          difference("upper", "lower", 0, 1e-5)),
    Study(run("rod_edge", COARSE, "run.0.transient.stop_when=climb > 0.003"), GIBBS,
          when_first("gap", "climb", lambda climb: climb > 1e-6,
                     gap_at_which_the_rod_is_climbed(), 5e-4, "when the line leaves the edge")),
    Study(run("rod_edge", COARSE, "dip=0.1", "grow=0.1"), "the edge of the rod",
          last("reach", 1.15, 1e-12), at_most("highest `climb`",
                                              lambda trace: max(trace["climb"]), 1e-12)),
    Study(both_ways("dipped_plate"), "a wall with a `velocity`", alike("on_plate", 1e-5),
          Check("`on_plate` at t = 0.05", lambda trace, _: trace.at("on_plate", 0.05), 0, 1e-12,
                source="a line that holds")),
    Study(both_ways("dipped_plate", "run.0.transient.until=0.3",
                    "boundaries.top.free_surface.contact_angle.plate_left=90 + 5e3*line_speed"),
          "a wall with a `velocity`", alike("on_plate", 1e-4)),
    Study(both_ways("shaken_drop"), "the same flow seen from the plate", alike("front", 4e-3),
          alike("back", 4e-3)),
]

STUDIES = LAWS + HYSTERESIS + CORNERS + MOVING_WALLS


class Wetting(StudyTest):
    def test_laws_of_the_speed(self):
        self.check_all(LAWS)

    def test_hysteresis(self):
        self.check_all(HYSTERESIS)

    def test_corners(self):
        self.check_all(CORNERS)

    def test_moving_walls(self):
        self.check_all(MOVING_WALLS)
