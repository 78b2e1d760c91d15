"""Flows on meshes that the real Gmsh makes, in each of its formats."""

import math
import subprocess

from program import ProgramTest

FORMATS = [("-format", name, *binary) for name in ("msh22", "msh41") for binary in ((), ("-bin",))]

# A 2 x 1 channel in two halves. Curve 7 parts them; 6 is the inlet and 3 the outlet.
HALVES = """
Point(1) = {0, 0, 0}; Point(2) = {1.1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {2, 1, 0};
Point(5) = {0.8, 1, 0}; Point(6) = {0, 1, 0}; MeshSize{:} = 0.3;
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Line(7) = {2, 5}; Curve Loop(1) = {1, 7, 5, 6}; Curve Loop(2) = {2, 3, 4, -7};
Plane Surface(1) = {1}; Plane Surface(2) = {2};
"""
CURVES = """
Physical Curve("inlet", 21) = {6}; Physical Curve("outlet", 22) = {3};
Physical Curve("wall", 23) = {1, 2, 4, 5};
"""
LIQUID = 'Physical Surface("liquid", 31) = {1, 2};\n'
NUMBERED = """
Physical Curve(1) = {6}; Physical Curve(2) = {1, 2, 4, 5}; Physical Curve(3) = {3};
Physical Curve(4) = {7}; Physical Curve(5) = {1:7};
Physical Surface(1) = {1}; Physical Surface(2) = {2};
"""

# The pressure at the inlet is 16/H, which the elements hold exactly.
CASE = """
parameters: {H: 1}
fluids: {liquid: {density: 1, viscosity: 1}}
geometry: {gmsh: mesh.msh}
boundaries: {inlet: {velocity: [4*y/H*(1 - y/H), 0]}, wall: no-slip, outlet: {pressure: 0}}
run: [steady]
monitors: {drop: {value: p, at: [0, H/2]}}
"""

# Thin curved quadrilaterals round a cylinder of radius 1, and triangles out to a radius of 2.
ANNULUS = """
Point(1) = {0, 0, 0}; radius[] = {1, 1.05, 2};
For r In {0:2}
  For k In {0:3}
    Point(10*r + 10 + k) = {radius[r]*Cos(k*Pi/2), radius[r]*Sin(k*Pi/2), 0, 0.25};
  EndFor
  For k In {0:3}
    Circle(10*r + 10 + k) = {10*r + 10 + k, 1, 10*r + 10 + (k + 1) % 4};
  EndFor
EndFor
For k In {0:3}
  Line(40 + k) = {10 + k, 20 + k};
EndFor
For k In {0:3}
  Curve Loop(k + 1) = {40 + k, 20 + k, -(40 + (k + 1) % 4), -(10 + k)};
  Plane Surface(k + 1) = {k + 1};
EndFor
Transfinite Curve{10:13, 20:23} = 7; Transfinite Curve{40:43} = 3;
Transfinite Surface{1:4}; Recombine Surface{1:4};
Curve Loop(5) = {30:33}; Curve Loop(6) = {20:23}; Plane Surface(5) = {5, 6};
Physical Curve("rod") = {10:13}; Physical Curve("wall") = {30:33};
Physical Surface("liquid") = {1:5}; Mesh.ElementOrder = 2;
"""


class GmshCases(ProgramTest):
    def mesh(self, script, form=()):
        (self.here / "case.yaml").write_text(CASE)
        (self.here / "mesh.geo").write_text(script + "\n")
        subprocess.run(["gmsh", "-v", "1", "-2", *form, "mesh.geo"], cwd=self.here, check=True)

    def attempt(self, *settings, status=0):
        changes = [word for setting in settings for word in ("--set", setting)]
        return self.menisk("run", "case.yaml", "-o", "out", "--force", *changes, status=status)[1]

    def solve(self, *settings):
        self.assertEqual(self.attempt(*settings), "")
        return {name: float(value) for name, value in self.table("out/trace.csv")[-1].items()}

    def assert_poiseuille(self, script, *settings, **values):
        for form in FORMATS:
            with self.subTest(form):
                self.mesh(script, form)
                row = self.solve(*settings)
                for name, value in {"drop": 16, **values}.items():
                    self.assertAlmostEqual(row[name] / value, 1, 7)

    def test_groups_without_conditions_are_harmless(self):
        self.assert_poiseuille(
            HALVES + 'Physical Curve(1) = {1:7}; Physical Curve(2) = {1, 2};'
            'Physical Curve("all", 3) = {1:7}; Physical Curve("cut", 4) = {7};'
            'Physical Surface(1) = {1, 2}; Physical Surface("all", 2) = {1, 2};' + CURVES + LIQUID,
            "monitors.length={integral: 1, over: cut}", length=math.hypot(1, 0.3))
        for setting in ("monitors.a={mean: p, over: all}", "mesh.refine=[{near: all, size: 1}]"):
            self.assertIn("shares edges", self.attempt(setting, status=2))

    def test_two_conditions_on_one_edge_are_refused(self):
        for form in FORMATS:
            self.mesh(HALVES + "Physical Curve(1) = {4}; Physical Curve(2) = {4};" + CURVES + LIQUID
                      + 'Physical Curve("lid", 40) = {-4, 7};', form)
            self.assertRegex(self.attempt("boundaries.Lid={velocity: [1, 0]}", status=2),
                             "in both 'wall' and 'lid'")

    def test_groups_go_by_their_numbers(self):
        self.assert_poiseuille(
            HALVES + NUMBERED, "monitors.flux={integral: abs(u*nx), over: 4}",
            "boundaries={1: {velocity: [4*y*(1 - y), 0]}, 2: no-slip, 3: {pressure: 0}}",
            flux=2 / 3)
        row = self.solve("fluids={1: &a {density: 0, viscosity: 1}, 2: *a}",
                         "boundaries={1: slip, 2: slip, 3: slip, 4: {free_surface: {tension: 0}}}",
                         "run=[transient: {until: 1, step: 1}]")
        self.assertAlmostEqual(row["1.volume"], 0.95)
        self.assertIn("'3' has no condition",
                      self.attempt("boundaries={1: slip, 2: slip}", status=2))

    def test_reversed_groups_and_a_saved_topology(self):
        self.assert_poiseuille(
            HALVES + 'Physical Curve("inlet", -7) = {6}; Physical Curve("outlet", 8) = {-3};'
            'Physical Curve("wall", 9) = {1, -2, 4, -4, 5}; Physical Surface(3) = {1, -2};'
            'Physical Surface("liquid", 4) = {-1, 1, 2}; Mesh.SaveTopology = 1;')

    def test_a_reversed_curve_turns_its_normal_in_every_format(self):
        self.assert_poiseuille(
            HALVES + CURVES + LIQUID + 'Point(8) = {1.5, 0.2, 0}; Point(9) = {1.5, 0.7, 0};'
            'Line(8) = {8, 9}; Curve{8} In Surface{2}; Physical Curve("gate") = {-8};',
            "monitors.width={integral: nx, over: gate}", width=-0.5)

    def test_mixed_cells(self):
        for order in ("1", "2", "2; Mesh.SecondOrderIncomplete = 1"):
            self.assert_poiseuille(
                HALVES + CURVES + LIQUID + f"Recombine Surface{{1}}; Mesh.ElementOrder = {order};")
        self.assertAlmostEqual(self.solve("mesh.element=crouzeix-raviart")["drop"], 16)
        self.assertAlmostEqual(self.solve("mesh.resolution=1.5")["drop"], 16)

    def test_a_curved_layer_of_quadrilaterals(self):
        self.mesh(ANNULUS)
        row = self.solve("boundaries={rod: {velocity: [-y, x]}, wall: no-slip}",
                         'monitors={error: {max: "abs(speed - (4/hypot(x, y) - hypot(x, y))/3)", '
                         "over: liquid}}")
        self.assertAlmostEqual(row["liquid.volume"], 3 * math.pi, delta=1e-3)
        self.assertLess(row["error"], 2e-3)

    def test_a_scale(self):
        self.assert_poiseuille(HALVES + CURVES + LIQUID, "H=1e-3", "geometry.gmsh.scale=H",
                               drop=16e3, **{"liquid.volume": 2e-6})
        self.assertIn("cannot change its scale", self.attempt(
            "geometry.gmsh={file: mesh.msh, scale: H}", "run.1.steady.set.H=2", status=2))
        self.assertIn("positive", self.attempt("geometry.gmsh.scale=0", status=2))
        self.assertIn("'file' is missing", self.attempt("geometry.gmsh={scale: 2}", status=2))

    def test_an_empty_group_is_reported(self):
        self.mesh(HALVES + CURVES + LIQUID + 'Physical Curve("lid") = {};')
        self.assertRegex(self.attempt("boundaries.lid=slip"), "warning: .*lid: .*does nothing")
        self.mesh(HALVES + CURVES.replace("1, 2, 4, 5", "") + LIQUID)
        self.assertRegex(self.attempt(), "warning: .*wall: .*edges that are in no group")
        self.assertAlmostEqual(float(self.table("out/trace.csv")[-1]["drop"]), 16)
