"""Still regions: the flow beside one is that beside a hole.

A shape that says `AIR` or `STEEL` is run once filled with that still fluid, and once as a hole.
"""

import math
import re
import subprocess

from program import ROOT, ProgramTest
from traces import Trace

FLUIDS = """
fluids: {liquid: {density: 1, viscosity: 1}, air: still, steel: still}
output: {formats: []}
"""

SESSILE = FLUIDS + """
coordinates: axisymmetric
gravity: [0, -2]
geometry:
  shapes:
    - {AIR, rectangle: {x: [0, 2], y: [0, 2]}}
    - {fluid: liquid, name: drop, circle: {center: [0, 0], radius: 1}}
boundaries: {left: symmetry, bottom: no-slip, drop: {free_surface: {tension: 1}}}
mesh: {size: 0.3}
run: [steady]
monitors: {load: {force: y, over: bottom}, foot: {value: p, at: [0, 0]}}
"""
SLIDING = ("boundaries.bottom={navier_slip: {length: 0.1}}",
           "boundaries.drop.free_surface.contact_angle={bottom: 70}")

SUBSTRATE = FLUIDS + """
parameters: {angle: 60, width: 3}
geometry:
  shapes:
    - {AIR, rectangle: {x: [0, 2], y: [-0.5, 1.5]}}
    - {fluid: liquid, name: drop, circle: {center: [0, 0], radius: 1}}
    - {STEEL, name: slab, rectangle: {x: [-1, width], y: [-1, 0]}}
boundaries:
  left: symmetry
  slab: {navier_slip: {length: 0.1}}
  drop: {free_surface: {tension: 1, contact_angle: {slab: angle}}}
mesh: {size: 0.3}
run: [steady]
"""
# The domain is the drop and the slab, with nothing round them.
BARE = """geometry.shapes.0={fluid: liquid, outline: [
    {name: drop, curve: {x: cos(s), y: sin(s), s: [0, pi/2]}},
    {name: left, line: [[0, 1], [0, -0.5]]}, {name: base, line: [[0, -0.5], [2, -0.5], [2, 0]]},
    {name: slab_top, line: [[2, 0], [1, 0]]}]}""".replace("\n", "")
PATCH = "geometry.shapes.1={fluid: liquid, rectangle: {x: [0, 0.5], y: [0, 0.5]}}"

CYLINDER = FLUIDS + """
parameters: {U: 1}
body_force: [0, 1]
gravity: [0, -3]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [-2, 3], y: [-1.5, 1]}}
    - {STEEL, name: rod, circle: {center: [0, 0], radius: 0.4}}
    - {STEEL, name: wall, rectangle: {x: [-3, 4], y: [-2, -1]}}
boundaries: {left: {flow_rate: U}, right: outflow, top: no-slip, wall: no-slip, rod: no-slip}
mesh: {size: 0.3}
run: [steady]
monitors:
  drag: {force: x, over: rod}
  lift: {force: y, over: rod}
  shear: {force: x, over: wall_top}
  push: {force: x, over: left}
  nose: {value: p, at: [-0.4, 0]}
"""

FILM = FLUIDS + """
gravity: [1, -1]
geometry:
  spines:
    along: [0, 4]
    columns: [6]
    layers:
      - {fluid: steel, name: floor, rows: 1, height: 0.5}
      - {fluid: liquid, name: film, rows: 2, height: 1.5 + 0.1*cos(pi*s/2)}
      - {fluid: air, rows: 2, height: 3}
boundaries: {left: {periodic: right}, floor: no-slip, film: {free_surface: {tension: 1}}}
run: [transient: {until: 0.5, step: 0.1}, stability]
monitors: {crest: {max: y, over: film}, shear: {force: x, over: floor}}
"""
FILM_ALONE = ("geometry.spines.base=[s, 0.5]", "geometry.spines.names={base: floor}",
              "geometry.spines.layers=[{fluid: liquid, name: film, rows: 2, "
              "height: 1 + 0.1*cos(pi*s/2)}]")

EVENTS = FLUIDS + """
run: [transient: {until: 1, stop_when: step >= 3}]
mesh: {resolution: 0.4}
"""

PAIR = EVENTS + """
geometry:
  shapes:
    - {AIR, rectangle: {x: [-3, 2], y: [-2, 2]}}
    - {name: drop, fluid: liquid, circle: {center: [-1, 0], radius: 1}}
    - {name: small, fluid: liquid, circle: {center: [0.5005, 0], radius: 0.5}}
boundaries: {drop: {free_surface: {tension: 1}}, small: {free_surface: {tension: 1}}}
"""

THREAD = EVENTS + """
coordinates: axisymmetric
geometry:
  shapes:
    - {AIR, rectangle: {x: [0, 2], y: [-1, 1]}}
    - fluid: liquid
      outline:
        - {name: drop, curve: {x: 0.003 + s^2, y: s, s: [-1, 1]}}
        - {line: [[1.003, 1], [0, 1], [0, -1], [1.003, -1]]}
boundaries: {left: symmetry, top: no-slip, bottom: no-slip, drop: {free_surface: {tension: 1}}}
"""

LANDING = EVENTS + """
coordinates: axisymmetric
geometry:
  shapes:
    - {AIR, rectangle: {x: [0, 2], y: [-0.5, 3]}}
    - {fluid: liquid, name: drop, circle: {center: [0, 1.0005], radius: 1}}
    - {STEEL, name: slab, rectangle: {x: [-1, 3], y: [-1, 0]}}
boundaries:
  left: symmetry
  slab: {navier_slip: {length: 0.1}}
  drop: {free_surface: {tension: 1, contact_angle: {slab: 120}}}
"""

# The floor sucks the drop away.
DRYING = FLUIDS + """
geometry:
  shapes:
    - {fluid: air, rectangle: {x: [0, 2], y: [-0.5, 1.5]}}
    - {fluid: liquid, name: drop, circle: {center: [0, 0], radius: 1}}
    - {fluid: steel, name: slab, rectangle: {x: [-1, 3], y: [-1, 0]}}
boundaries:
  left: symmetry
  slab: {velocity: [0, x^2 - 1]}
  drop: {free_surface: {tension: 1}}
topology: {smallest: 0.6}
mesh: {resolution: 1, size: 0.4}
run: [transient: {until: 0.5}]
"""

CONDUCTOR = """
parameters: {R: 0.2}
fluids: {steel: still, copper: still}
geometry:
  shapes:
    - {fluid: steel, rectangle: {x: [0, 1], y: [0, 1]}}
    - {fluid: copper, name: wire, circle: {center: [0.5, 0.5], radius: R}}
run: [steady, transient: {until: 1}]
monitors: {area: {integral: 1 + u + v + p, over: copper}}
"""

HALVES = """
Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 1, 0}; Point(4) = {0, 1, 0};
Point(5) = {0, -0.5, 0}; Point(6) = {2, -0.5, 0}; MeshSize{:} = 0.4;
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {1, 5}; Line(6) = {5, 6}; Line(7) = {6, 2};
Curve Loop(1) = {1:4}; Curve Loop(2) = {5, 6, 7, -1};
Plane Surface(1) = {1}; Plane Surface(2) = {2};
Physical Curve("inlet") = {4, 5}; Physical Curve("outlet") = {2, 7};
Physical Curve("wall") = {1, 3}; Physical Curve("base") = {6};
Physical Surface("liquid") = {1}; Physical Surface("steel") = {2};
"""
IMPORTED = FLUIDS + """
geometry: {gmsh: mesh.msh}
boundaries: {inlet: {pressure: 24}, outlet: {pressure: 0}, wall: no-slip}
run: [steady]
monitors: {flux: {integral: u, over: outlet}, shear: {force: x, over: wall}}
"""


def filled(case, *fluids):
    for fluid in fluids:
        case = case.replace(fluid.upper(), f"fluid: {fluid}")
    return re.sub("(AIR|STEEL), ", "", case)


class Still(ProgramTest):
    def solve(self, case, *settings, status=0, folder="out", mode="--force"):
        (self.here / "case.yaml").write_text(case)
        options = [word for setting in settings for word in ("--set", setting)]
        errors = self.menisk("run", "case.yaml", "-o", folder, "-q", "--threads", "1", mode,
                             *options, status=status)[1]
        if status:
            return errors
        return Trace(self.here / folder / "trace.csv", errors).with_bodies(self.here / folder)

    def compare(self, case, columns, share, *settings, fillings=(("air", "steel"),)):
        """Returns the trace with the last filling."""
        hole = self.solve(filled(case), *settings)
        for fluids in fillings:
            still = self.solve(filled(case, *fluids), *settings)
            self.assertLessEqual(still.warnings.count("\n"), hole.warnings.count("\n"))
            self.assertEqual([row["kind"] for row in still.event_rows],
                             [row["kind"] for row in hole.event_rows])
            for name in columns.split():
                with self.subTest(column=name, fluids=fluids):
                    self.assert_close(still[name][-1], hole[name][-1], share)
        return still

    def assert_close(self, value, exact, share):
        self.assertAlmostEqual(value / exact, 1, delta=share)


EACH = ("air",), ("steel",), ("air", "steel")


class Flows(Still):
    def test_a_pinned_drop_in_still_air(self):
        for element in "taylor-hood", "crouzeix-raviart":
            trace = self.compare(SESSILE, "drop.ymax load foot", 1e-3, f"mesh.element={element}")
            self.assert_close(trace["air.volume"][-1] + trace["liquid.volume"][-1], 8 * math.pi,
                              1e-12)

    def test_a_line_slides_onto_a_wall_of_still_air(self):
        self.compare(SESSILE, "drop.xmax drop.ymax", 2e-3, *SLIDING,
                     "run=[transient: {until: 1, step: 0.1}]")

    def test_a_drop_spreads_on_a_still_solid(self):
        trace = self.compare(SUBSTRATE, "drop.xmax", 1e-4, fillings=EACH)
        angle = math.pi / 3
        radius = math.sqrt(math.pi / 2 / (angle - math.sin(angle) * math.cos(angle)))
        self.assert_close(trace["drop.xmax"][-1], radius * math.sin(angle), 1e-4)
        self.assert_close(trace["steel.volume"][-1], 1, 1e-12)

    def test_a_drop_on_a_still_solid_with_nothing_round_it(self):
        for angle in 60, 110:
            trace = self.solve(filled(SUBSTRATE, "steel"), BARE, PATCH, f"parameters.angle={angle}",
                               "monitors={line: {value: x, corner: [drop, slab_top]}}")
            angle = math.radians(angle)
            radius = math.sqrt(math.pi / 2 / (angle - math.sin(angle) * math.cos(angle)))
            self.assert_close(trace["line"][-1], radius * math.sin(angle), 1e-3)
            self.assert_close(trace["steel.volume"][-1], 1, 1e-12)

    def test_a_line_stops_at_the_edge_of_a_still_solid_and_goes_round_it(self):
        pedestal = "parameters.width=1.05", "boundaries.bottom=slip"
        trace = self.compare(SUBSTRATE, "drop.ymax", 1e-4, *pedestal, fillings=EACH)
        self.assert_close(trace["drop.xmax"][-1], 1.05, 1e-9)
        trace = self.compare(SUBSTRATE, "drop.ymin", 0.05, *pedestal, "gravity=[0, -3]",
                             "parameters.angle=30", "run=[transient: {until: 1.5}]", fillings=EACH)
        self.assertLess(trace["drop.ymin"][-1], -1e-3)
        self.assert_close(trace["steel.volume"][-1], 0.525, 1e-9)

    def test_forces_on_still_solids(self):
        for element in "taylor-hood", "crouzeix-raviart":
            self.compare(CYLINDER, "drag lift shear push nose", 5e-3, f"mesh.element={element}")

    def test_a_fast_flow_is_stabilised_beside_a_still_solid(self):
        self.compare(CYLINDER, "drag", 0.02, "fluids.liquid.viscosity=1e-3",
                     "run=[transient: {until: 0.2, step: 0.05}]")

    def test_nothing_flows_in_a_still_region(self):
        trace = self.solve(filled(CYLINDER, "steel"), "boundaries.rod={velocity: [-y, x]}",
                           "mesh.element=crouzeix-raviart", "initial.velocity=[1, 1]",
                           "monitors.most={max: abs(u) + abs(v) + abs(p), over: steel}",
                           "monitors.rim={value: v, at: [0.4, 0]}")
        self.assertEqual(trace["most"], [0])
        self.assert_close(trace["rim"][-1], 0.4, 1e-6)

    def test_layers_on_spines_change_no_digit(self):
        alone, layered = self.solve(FILM, *FILM_ALONE), self.solve(FILM)
        for name in "crest", "shear", "growth_rate", "frequency", "unknowns":
            for value, exact in zip(layered[name], alone[name], strict=True):
                self.assertAlmostEqual(value, exact, delta=1e-7)

    def test_a_still_bubble_keeps_its_volume_or_obeys_a_gas_law(self):
        bubble = CYLINDER.replace("STEEL, name: rod", "AIR, name: rod")
        for law in "volume: constant", "gas: {pressure: 20}":
            self.compare(bubble, "rod.x rod.y rod.volume rod.pressure", 5e-3,
                         f"boundaries.rod={{free_surface: {{tension: 5, {law}}}}}",
                         "boundaries.right={pressure: 10}",
                         "run=[transient: {until: 0.1, step: 0.05}]")

    def test_a_branch_on_which_a_still_solid_is_redrawn(self):
        self.compare(CYLINDER, "drag", 5e-3, "parameters.R=0.4",
                     "geometry.shapes.1.circle.radius=R",
                     "run=[continuation: {parameter: R, to: 0.45}]")

    def test_an_imported_mesh(self):
        (self.here / "mesh.geo").write_text(HALVES)
        subprocess.run(["gmsh", "-2", "mesh.geo"], cwd=self.here, check=True, capture_output=True)
        trace = self.solve(IMPORTED)
        self.assert_close(trace["flux"][-1], 1, 1e-6)
        self.assert_close(trace["shear"][-1], 24, 1e-6)

    def test_a_domain_without_any_flow(self):
        trace = self.solve(CONDUCTOR)
        self.assertEqual((trace["unknowns"][-1], trace["t"][-1], trace.warnings), (0, 1, ""))
        self.assert_close(trace["area"][-1], 0.04 * math.pi, 1e-4)
        trace = self.solve(CONDUCTOR, "run=[continuation: {parameter: R, to: 0.25}]")
        self.assert_close(trace["area"][-1], math.pi / 16, 1e-4)
        self.assertIn("no modes", self.solve(CONDUCTOR, "run=[stability]", status=2))


class Topology(Still):
    def test_drops_merge(self):
        trace = self.compare(PAIR, "drop.volume", 1e-4)
        self.assertEqual(len(trace.events("merge")), 1)

    def test_a_thread_pinches(self):
        trace = self.compare(THREAD, "liquid.volume", 1e-4)
        self.assertEqual(len(trace.bodies("liquid")), 2)

    def test_a_drop_lands_on_a_solid(self):
        trace = self.compare(LANDING, "drop.volume", 1e-4, fillings=EACH)
        self.assertEqual(len(trace.events("touch")), 1)
        self.assert_close(trace["steel.volume"][-1], 2 * math.pi, 1e-12)

    def test_a_drop_lifts_off_a_still_solid(self):
        trace = self.compare(LANDING, "drop.y", 5e-3, "geometry.shapes.1.circle.center=[0, 0.95]",
                             "boundaries.drop.free_surface.contact_angle.slab=160",
                             "gravity=[0, 1]", "run=[transient: {until: 1.5}]",
                             "mesh.resolution=1")
        self.assertEqual(len(trace.events("detach")), 1)

    def test_a_line_rolls_over_still_air(self):
        trace = self.solve((ROOT / "tests/cases/landing.yaml").read_text(), "fluids.air=still",
                           "geometry.shapes.0.fluid=air", "output.formats=[]",
                           "run.0.transient.stop_when=t > 0.785")
        self.assertGreaterEqual(min(trace["drop.ymin"]), -1e-9)

    def test_the_air_takes_the_place_of_the_last_drop(self):
        trace = self.solve(DRYING)
        self.assertEqual(len(trace.events("remove")), 1)
        self.assertEqual((trace["t"][-1], trace["liquid.volume"][-1], trace["unknowns"][-1]),
                         (0.5, 0, 0))
        self.assert_close(trace["air.volume"][-1], 3, 1e-12)

    def test_a_resumed_run_repeats_an_unbroken_one(self):
        case = filled(LANDING, "air", "steel")
        stages = "run=[transient: {until: 1e-3}, transient: {until: 2e-3}]"
        whole = self.solve(case, stages, folder="whole")
        self.solve(case, "run=[transient: {until: 1e-3}]")
        self.assertEqual(self.solve(case, stages, mode="--resume").rows, whole.rows)


class Refusals(Still):
    def test_a_flow_needs_a_condition_toward_a_still_region(self):
        self.assertIn("'rod' has no condition",
                      self.solve(filled(CYLINDER, "steel"), "boundaries.rod=null", status=2))

    def test_a_surface_needs_a_flow(self):
        self.assertIn("no flow on either side", self.solve(
            CONDUCTOR, "boundaries.wire={free_surface: {tension: 1}}", status=2))

    def test_the_pressure_is_fixed_in_the_flow(self):
        self.assertIn("not in the fluid", self.solve(
            filled(CYLINDER, "steel"), "fix_pressure={at: [0, 0], value: 1}", status=2))

    def test_two_still_regions_do_not_meet_on_a_surface(self):
        self.assertIn("cannot follow it", self.solve(
            filled(SESSILE, "air"),
            "geometry.shapes.1={fluid: steel, name: lid, rectangle: {x: [0, 2], y: [0.5, 2]}}",
            "geometry.shapes.2={fluid: liquid, name: drop, circle: {center: [0, 0], radius: 1}}",
            status=2))

    def test_a_line_does_not_go_round_a_solid_on_the_outline(self):
        self.assertIn("draw a first shape round both", self.solve(
            filled(SUBSTRATE, "steel"), BARE.replace("[2, ", "[1.1, "), PATCH,
            "run=[transient: {until: 5}]", status=3))

    def test_still_gas_does_not_mix_with_a_hole(self):
        self.assertIn("fill both with one still fluid", self.solve(
            filled(PAIR), "geometry.shapes.2={fluid: air, name: small, circle: "
            "{center: [-0.5005, 0], radius: 0.5}}",
            "boundaries.small.free_surface.volume=constant", status=3))
