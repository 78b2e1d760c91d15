"""An axisymmetric case about x gives the mirror image of the same case about y."""

import math
import re
import subprocess

from program import ProgramTest

# In these texts R and Z stand for the radial and axial coordinates, U and W for the velocities
# along them, and [A | B] for a pair in that order.
HEAD = "coordinates: axisymmetric\naxis: Z\n"

# Mirrored spines give mirrored meshes, so the two runs agree to the tolerance of Newton's method.
THREAD = HEAD + """
parameters: {a: 0.2}
fluids:
  core: {density: 1, viscosity: 1/(1 + shear_rate^2)^0.2}
  coat: {density: 2, viscosity: 0.5}
gravity: [0 | -0.5]
body_force: [0.1*R*Z | 0.2*R]
initial: {velocity: [0 | 0.1*R^2]}
geometry:
  spines:
    along: [0, 3]
    columns: [5]
    base: [0 | s]
    direction: [1 | 0]
    names: {base: centre, first: floor, last: lid}
    layers:
      - {fluid: core, name: inner, rows: 2, height: 0.5}
      - {fluid: coat, name: outer, rows: 2, height: 1 + a*cos(pi*s/3)}
boundaries:
  centre: {velocity: [0 | free]}
  floor: {navier_slip: {length: 0.1, velocity: [0.1*R | 0]}}
  lid: symmetry
  inner: {free_surface: {tension: 1 + 0.1*Z}}
  outer: {free_surface: {tension: 2, contact_angle: {floor: 80}}}
run: [transient: {until: 0.3, step: 0.1}]
monitors:
  foot: {value: R, corner: [outer, floor]}
  load: {force: Z, over: floor}
  hoop: {force: R, over: floor}
  strain: {value: shear_rate, at: [0 | 1]}
  flow: {integral: U*nR + Z*W, over: outer}
  along: {mean: p, over: centre}
  fastest: {max: speed, over: coat}
"""
UNRESOLVED = "fluids={core: {density: 50, viscosity: 1e-3}, coat: {density: 99, viscosity: 1e-3}}"
AT_REST = ("body_force=null", "initial=null", "fluids.core.viscosity=1", "gravity=null",
           "boundaries.floor=slip", "boundaries.inner.free_surface.tension=1", "a=0",
           "boundaries.outer.free_surface.contact_angle.floor=90", "geometry.spines.along=[0, 7]")

PIPE = """
Point(1) = {0, 0, 0}; Point(2) = {[1 | 0], 0}; Point(3) = {[1 | 2], 0}; Point(4) = {[0 | 2], 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1}; MeshSize{:} = 0.4;
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Physical Surface("liquid") = {1};
Physical Curve("inlet") = {1}; Physical Curve("wall") = {2};
Physical Curve("outlet") = {3}; Physical Curve("centre") = {4};
"""
POISEUILLE = HEAD + """
fluids: {liquid: {density: 1, viscosity: 1}}
geometry: {gmsh: pipe.msh}
boundaries: {inlet: {pressure: 16}, outlet: {pressure: 0}, wall: no-slip, centre: symmetry}
run: [steady]
monitors: {flux: {integral: W, over: outlet}, drag: {force: Z, over: wall}}
"""

BUBBLE = HEAD + """
fluids: {liquid: {density: 1, viscosity: 1}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: inlet, line: [[0 | 0], [1 | 0]]}
        - {name: wall, line: [[1 | 0], [1 | 5]]}
        - {name: outlet, line: [[1 | 5], [0 | 5]]}
        - {name: centre, line: [[0 | 5], [0 | 0]]}
    - {name: bubble, circle: {center: [0 | 1.2], radius: 0.6}}
mesh: {size: 0.3}
boundaries:
  inlet: {velocity: [0 | 1 - R^2]}
  outlet: {pressure: 0}
  wall: no-slip
  centre: symmetry
  bubble: {free_surface: {tension: 2, volume: constant}}
run: [transient: {until: 2, step: 0.05}]
"""

PINCHING = HEAD + """
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  spines:
    along: [0, 6]
    columns: [12]
    base: [0 | s]
    direction: [1 | 0]
    layers: [{fluid: liquid, rows: 1, height: 1 + 0.9*cos(pi*s/6)}]
boundaries: {bottom: symmetry, left: symmetry, right: symmetry, top: {free_surface: {tension: 1}}}
run: [transient: {until: 9}]
"""

# Nothing resists a drift along the axis but the solver.
DROP = HEAD + """
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - name: drop
      fluid: liquid
      outline:
        - {name: surface, curve: {R: 0.9*cos(s), Z: 3 + sin(s)/0.81, s: [-pi/2, pi/2]}}
        - {name: centre, line: [[0 | 3 + 1/0.81], [0 | 3 - 1/0.81]]}
mesh: {size: 0.3}
boundaries: {centre: symmetry, surface: {free_surface: {tension: 1}}}
run: [steady]
monitors: {jump: {mean: p, over: liquid}}
"""


def about(axis, text):
    names = dict(zip("RZUW", "xyuv" if axis == "y" else "yxvu"))
    text = re.sub(r"\[([^][|]+) \| ([^][|]+)]", r"[\1, \2]" if axis == "y" else r"[\2, \1]", text)
    return re.sub("[RZUW]", lambda letter: names[letter[0]], text)


class AxisTest(ProgramTest):
    def menisk_about(self, axis, text, settings, *options, status=0):
        (self.here / "case.yaml").write_text(about(axis, text))
        changes = [word for setting in settings for word in ("--set", setting)]
        return self.menisk("run", "case.yaml", "-o", "out", *changes, *options, status=status)[1]

    def solve(self, axis, text, *settings):
        self.menisk_about(axis, text, settings, "--force")
        return self.last_row()

    def last_row(self):
        return {name: float(value) for name, value in self.table("out/trace.csv")[-1].items()
                if value}

    def assert_mirrored(self, text, settings, tolerance):
        usual, turned = (self.solve(axis, text, *settings) for axis in "yx")
        for name in list(usual)[list(usual).index("velocity_norm"):]:
            image = re.sub(r"\.([xy])", lambda at: ".y" if at[1] == "x" else ".x", name)
            self.assertAlmostEqual(turned[image], usual[name], msg=name,
                                   delta=tolerance * max(1, abs(usual[name])))
        return usual, turned

    def test_every_term_on_spines(self):
        for variant in ("mesh.element=taylor-hood", "mesh.element=crouzeix-raviart",
                        "mesh.motion=pseudo-solid"):
            with self.subTest(variant):
                usual, turned = self.assert_mirrored(THREAD, [variant], 2e-5)
                self.assertEqual(turned["newton"], usual["newton"])

    def test_the_terms_that_stabilise(self):
        self.assert_mirrored(THREAD, [UNRESOLVED], 2e-3)

    def test_modes(self):
        usual, _ = self.assert_mirrored(THREAD, [*AT_REST, "run=[steady, stability]"], 1e-7)
        self.assertGreater(usual["growth_rate"], 0)

    def test_an_imported_pipe(self):
        (self.here / "pipe.geo").write_text(about("x", PIPE).replace("[", "").replace("]", ""))
        subprocess.run(["gmsh", "-v", "1", "-2", "pipe.geo"], cwd=self.here, check=True)
        row = self.solve("x", POISEUILLE)
        self.assertAlmostEqual(row["flux"], math.pi)
        self.assertAlmostEqual(row["drag"], 16 * math.pi)

    def test_a_bubble_that_is_remeshed_and_resumed(self):
        _, whole = self.assert_mirrored(BUBBLE, [], 3e-3)
        self.assertGreater(whole["remeshes"], 0)
        self.assertEqual(whole["bubble.y"], 0)
        self.assertAlmostEqual(whole["bubble.volume"], 0.288 * math.pi, 4)
        self.solve("x", BUBBLE, "run.0.transient.until=1")
        self.menisk_about("x", BUBBLE, [], "--resume")
        self.assertAlmostEqual(self.last_row()["bubble.x"], whole["bubble.x"], 7)

    def test_a_free_drop_stays_where_it_is(self):
        row = self.solve("x", DROP)
        for name, value in (("jump", 2), ("drop.x", 3), ("drop.xmax", 4), ("drop.ymax", 1),
                            ("drop.surface", 4 * math.pi)):
            self.assertAlmostEqual(row[name], value, 3)

    def test_a_thread_is_stopped_at_the_axis(self):
        message = self.menisk_about("x", PINCHING, [], status=3)
        x, y = re.search(r"touches 'bottom' at \((\S+), (\S+)\)", message).groups()
        self.assertGreater(float(x), 5)
        self.assertLess(float(y), 0.02)

    def test_a_run_cannot_resume_about_the_other_axis(self):
        ring = ("geometry={shapes: [{fluid: liquid, rectangle: {x: [1, 2], y: [1, 2]}}]}",
                "boundaries={left: slip, right: slip, top: no-slip, bottom: slip}", "monitors={}")
        self.solve("x", POISEUILLE, *ring)
        self.assertIn("axis = x", self.menisk_about("y", POISEUILLE, ring, "--resume", status=2))

    def test_mistakes_are_named(self):
        for setting, cause in (("axis=y", "'inlet' lies on the axis.*'axis: x'"),
                               ("boundaries.centre=no-slip", "'centre' lies on the axis"),
                               ("coordinates=planar", "planar case has no axis"),
                               ("axis=z", "unknown keyword")):
            self.assertRegex(self.menisk_about("x", BUBBLE, [setting], status=2), cause)
        self.assertIn("y is the radius", self.menisk_about(
            "x", PINCHING, ["geometry.spines.base=[s, -1]"], status=2))
