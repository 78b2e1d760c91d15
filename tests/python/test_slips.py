"""Warnings about input that is allowed but is likely a slip."""

from program import ROOT, ProgramTest

CHANNEL = """
parameters: {H: 100e-6, R: 30e-6}
fluids:
  oil: {density: 900, viscosity: 0.02}
  water: {density: 1000, viscosity: 0.001}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, 4*H], y: [0, H]}}
    - {name: drop, fluid: water, circle: {center: [H, H/2], radius: R}}
boundaries:
  left: {velocity: [0.06*y/H*(1 - y/H), 0]}
  right: {pressure: 0}
  top: no-slip
  bottom: no-slip
  drop: {free_surface: {tension: 0.005}}
run: [transient: {until: 0.005}]
"""

HOLE = "geometry.shapes.1.fluid=null"
SURFACE = "boundaries.drop.free_surface."
ON_FLOOR = ("geometry.shapes.1.circle.center=[H, 0]",
            "boundaries.bottom={navier_slip: {length: H/100}}")
TANK = ("geometry.shapes.0={name: tank, fluid: oil, "
        "outline: [line: [[0, 0], [4*H, 0], [4*H, H], [0, H], [0, 0]]]}")


def band(rows):
    return f"geometry.shapes.1={{name: drop, fluid: water, rectangle: {{x: [0, 4*H], y: {rows}}}}}"


class Slips(ProgramTest):
    def errors(self, *settings, case="channel.yaml", status=0):
        (self.here / "channel.yaml").write_text(CHANNEL)
        changes = [word for setting in settings for word in ("--set", setting)]
        return self.menisk("check", case, *changes, status=status)[1]

    def test_no_example_has_any(self):
        for case in [*(ROOT / "examples").glob("*.yaml"), *(ROOT / "tests/cases").glob("*.yaml")]:
            self.assertNotIn(f"warning: {case}", self.errors(case=case))

    def test_a_time_that_moves_no_wall(self):
        self.assertRegex(self.errors("geometry.shapes.1.circle.radius=R*(1 + t)"),
                         "warning: channel.yaml:9: .*t moves no wall")

    def test_a_shape_that_hides_a_fluid(self):
        self.assertRegex(self.errors("R=30"),
                         "warning: channel.yaml:9: .*'drop' hides all the 'oil'.*units")
        self.assertRegex(self.errors("R=30", HOLE, status=2), "shapes.1: .*hole covers.*units")
        self.assertEqual(self.errors("R=30", "geometry.shapes.0.fluid=null"), "")

    def test_a_shape_wider_than_its_channel(self):
        wide = "warning: .*'drop' is wider than its channel"
        for radius in ("0.6*H", "2*H"):
            self.assertRegex(self.errors(f"R={radius}"), wide + ".*contact_angle")
        self.assertRegex(self.errors("R=2*H", HOLE, "boundaries.drop=no-slip"), wide)
        self.assertIn("wider", self.errors("a=1.2", case=ROOT / "examples/bretherton.yaml"))
        self.assertRegex(self.errors("R=1.2*a", case=ROOT / "tests/cases/throat.yaml"), wide)
        self.assertRegex(self.errors("R=0.6*H", HOLE, "boundaries.drop=no-slip", status=2),
                         "(?s)net inflow.*" + wide)

    def test_shapes_that_are_meant_to_meet_walls(self):
        for settings in (("R=0.6*H", SURFACE + "contact_angle={top: 60, bottom: 60}"), ON_FLOOR,
                         (band("[H/3, H/2]"), "boundaries.left=no-slip")):
            self.assertNotIn("wider", self.errors(*settings))

    def test_a_bubble_without_a_volume(self):
        for place in ((), ON_FLOOR, (ON_FLOOR[0], "boundaries.bottom=symmetry")):
            self.assertRegex(self.errors(HOLE, *place), "warning: .*drop: .*'volume: constant'")
        for settings in ((HOLE, SURFACE + "volume=constant"), (HOLE, SURFACE + "pressure=0"),
                         (band("[H/2, H]"), HOLE),
                         (band("[H/2, H]"), HOLE, TANK, "boundaries={tank: slip}",
                          SURFACE + "tension=1"),
                         (band("[H/2, H]"), HOLE, "boundaries.left=symmetry",
                          "boundaries.right=symmetry")):
            self.assertEqual(self.errors(*settings), "")

    def test_an_angle_in_radians(self):
        angle = SURFACE + "contact_angle.bottom="
        for value, degrees in (("pi/3", "60"), ("3.14", "179.9"), ("0.5 + t", "28.65")):
            self.assertRegex(self.errors(*ON_FLOOR, angle + value), f"radians.*degrees: {degrees}")
        for value in ("2", "5.5", "60"):
            self.assertNotIn("radians", self.errors(*ON_FLOOR, angle + value))

    def test_an_angle_on_the_axis(self):
        axis = (*ON_FLOOR, "coordinates=axisymmetric", "axis=x", "boundaries.bottom=symmetry")
        angle = SURFACE + "contact_angle.bottom="
        self.assertIn("'bottom' is the axis", self.errors(*axis, angle + "60"))
        self.assertNotIn("is the axis", self.errors(*axis, angle + "90"))

    def test_an_extreme_of_one_argument(self):
        self.assertRegex(self.errors("monitors.a=1 + max(t)"), "warning: .*max: EXPR, over: time")
        self.assertRegex(self.errors("R=min(3e-5)"), r"warning: .*min\(a, b\)")
        self.assertEqual(self.errors("monitors.a=max(t, abs(1))"), "")
