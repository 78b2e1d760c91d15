"""What fields do across events, restarts and stages, and the input that is refused or warned of."""

import math

import meshio
import numpy

from program import ROOT, ProgramTest
from traces import Trace, case_path

BOX = """
parameters: {k: 1}
fluids: {liquid: {density: 1, viscosity: 1}}
geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 1], y: [0, 1]}}]}
mesh: {size: 0.25}
boundaries: {left: no-slip, right: no-slip, bottom: no-slip, top: {free_surface: {tension: 1}}}
fields: {c: {diffusivity: 1, initial: 1}}
run: [transient: {until: 1}]
monitors: {total: {integral: c, over: liquid}}
"""
STREAM = ("boundaries.top=slip", "boundaries.bottom=slip", "boundaries.left={velocity: [1, 0]}",
          "boundaries.right=outflow")
SLAB = "geometry.shapes.1={fluid: gel, name: slab, rectangle: {x: [-1, 2], y: [-1, 0.5]}}"
LAYER = "fields.G={over: top, diffusivity: 1, initial: 1}"

PAIR = """
fluids: {liquid: {density: 1, viscosity: 1}}
geometry:
  shapes:
    - {rectangle: {x: [-4, 4], y: [-2, 2]}}
    - {name: large, fluid: liquid, circle: {center: [-1, 0], radius: 1}}
    - {name: small, fluid: liquid, circle: {center: [0.5025, 0], radius: 0.5}}
mesh: {resolution: 0.5}
initial: {velocity: [0.2*(x < 0.001), 0]}
boundaries: {large: {free_surface: {tension: 1}}, small: {free_surface: {tension: 1 - 0.2*G}}}
fields:
  c: {diffusivity: 0.1, initial: 1 + (x > 0.001)}
  G: {over: small, diffusivity: 0.1, initial: 1}
run: [transient: {until: 1, stop_when: step >= 12}]
monitors:
  solute: {integral: c, over: liquid}
  layer: {integral: G, over: small}
  far: {integral: G*(x < -1), over: small}
"""


class FieldTest(ProgramTest):
    def solve(self, case, *settings, status=0, folder="out", mode="--force"):
        """Returns the trace, if there is one, and keeps the messages."""
        if "\n" in case:
            (self.here / "case.yaml").write_text(case)
        path = "case.yaml" if "\n" in case else ROOT / case_path(case)
        options = [word for setting in ("output.formats=[]", *settings) for word in ("--set",
                                                                                     setting)]
        _, self.errors = self.menisk("run", path, "-o", folder, mode, "--quiet", "--threads", "1",
                                     *options, status=status)
        out = self.here / folder
        return Trace(out / "trace.csv").with_bodies(out) if status == 0 else None


class Conservation(FieldTest):
    def test_a_reaction_keeps_its_elements_and_has_its_rate(self):
        trace = self.solve(BOX, "fields.c.source=-2*c^2",
                           "fields.d={diffusivity: 1, source: c^2}",
                           "monitors.atoms={integral: c + 2*d, over: liquid}")
        self.assertAlmostEqual(trace["total"][-1], 1 / 3, delta=2e-4)
        self.assertLess(trace.drift("atoms"), 1e-13)

    def test_a_steady_reaction_ends_at_the_equilibrium_of_its_first_amounts(self):
        trace = self.solve(BOX, "fields.c.source=2*(d - c^2)", "run=[steady]",
                           "fields.d={diffusivity: 1, source: c^2 - d, initial: 0}")
        self.assertAlmostEqual(trace["total"][-1], 0.5, delta=1e-9)

    def test_a_branch_keeps_the_total_as_a_parameter_changes_the_equilibrium(self):
        trace = self.solve(BOX, "fields.c.boundaries={top: {flux: k*c - G}}",
                           "fields.G={over: top, diffusivity: 1, source: k*c - G, initial: 0}",
                           "run=[continuation: {parameter: k, to: 3}]")
        for k, total in zip(trace["k"], trace["total"]):
            self.assertAlmostEqual(total, 1 / (1 + k), delta=1e-8)

    def test_a_conserved_total_is_no_neutral_mode(self):
        trace = self.solve(BOX, "boundaries.top=no-slip", "run=[stability: {modes: 1}]")
        self.assertAlmostEqual(trace["growth_rate"][-1], -math.pi**2, delta=0.02)

    def test_a_merger_keeps_the_solute_and_spreads_the_surfactant(self):
        trace = self.solve(PAIR)
        self.assertEqual(len(trace.events("merge")), 1)
        self.assertLess(trace.drift("solute"), 1e-12)
        self.assertLess(trace.drift("layer"), 1e-12)
        self.assertLess(trace["G_correction"][-1], 0.1)
        self.assertLess(abs(trace["far"][-1]), 0.01)

    def test_each_drop_keeps_its_own_surfactant_through_a_break(self):
        trace = self.solve("laden_thread", "mesh.resolution=0.5", "T=2.8e-3",
                           "monitors.above={integral: G*(y > 2.1e-4), over: surface}")
        self.assertTrue(trace.events("break"))
        self.assertLess(trace.drift("surfactant"), 1e-12)
        self.assertAlmostEqual(trace["above"][-1] / trace["above"][-5], 1, delta=1e-9)

    def test_a_drop_that_leaves_takes_its_solute(self):
        trace = self.solve(PAIR, "geometry.shapes.2.circle.center=[3.4995, 0]")
        self.assertEqual(len(trace.events("leave")), 1)
        self.assertAlmostEqual(trace["solute"][-1], math.pi, delta=1e-3)

    def test_a_run_is_resumed_to_the_bit(self):
        for case, steps in (PAIR, 12), ("stefan", 6), ("drying_cap", 6):
            stop = "run.0.transient.stop_when=step >= "
            self.solve(case, f"{stop}{steps}", folder="whole")
            for last, mode in (2, "--force"), (steps - 2, "--resume"), (steps, "--resume"):
                self.solve(case, f"{stop}{last}", mode=mode)
            self.assertEqual((self.here / "out/trace.csv").read_text(),
                             (self.here / "whole/trace.csv").read_text())

    def test_a_resume_cannot_add_a_field(self):
        self.solve(BOX, "run.0.transient.stop_when=step >= 2")
        self.solve(BOX, LAYER, mode="--resume", status=2)


class Conditions(FieldTest):
    def test_a_solute_is_shared_between_two_regions_by_its_solubility(self):
        trace = self.solve(
            BOX, "fluids.gel=still", "boundaries.top=no-slip", "boundaries.slab=no-slip",
            SLAB,
            "fields.c={over: liquid, diffusivity: 1, initial: 1, "
            "boundaries: {slab: {flux: -flux(d)}}}",
            "fields.d={over: gel, diffusivity: 1, boundaries: {slab: {value: 3*c}}}",
            "run.0.transient.until=5")
        self.assertAlmostEqual(trace["total"][-1], 0.125, delta=1e-5)

    def test_a_surface_carries_its_field_in_and_out(self):
        trace = self.solve(BOX, *STREAM[1:], "run=[steady]",
                           "fields.c.boundaries={left: {value: 1}}",
                           "fields.G={over: top, diffusivity: 0, source: -G, "
                           "boundaries: {left: {value: 1}}}",
                           "monitors.end={value: G, corner: [right, top]}")
        self.assertAlmostEqual(trace["end"][-1], math.exp(-1), delta=1e-3)

    def test_a_periodic_stream_carries_a_wave_round(self):
        trace = self.solve(BOX, *STREAM[:2], "boundaries.left={periodic: right}",
                           "boundaries.right=null", "initial.velocity=[1, 0]", "mesh.size=0.1",
                           "fields.c={diffusivity: 0.01, initial: cos(2*pi*x)}",
                           "monitors.crest={value: c, at: [0, 0.5]}")
        self.assertAlmostEqual(trace["crest"][-1], math.exp(-0.04 * math.pi**2), delta=3e-3)

    def test_a_thin_layer_at_an_outlet_spoils_nothing_upstream(self):
        layer = (*STREAM, "run=[steady]", "monitors.off={max: abs(c)*(x < 0.5), over: liquid}",
                 "fields.c={diffusivity: 1e-4, boundaries: {left: {value: 0}, right: {value: 1}}}",
                 "mesh.size=0.1")
        self.assertLess(self.solve(BOX, *layer)["off"][-1], 0.01)
        self.assertGreater(self.solve(BOX, *layer, "mesh.stabilisation=off")["off"][-1], 0.1)

    def test_a_stratified_fluid_at_rest_needs_no_fine_mesh(self):
        trace = self.solve(BOX, "boundaries.top=no-slip", "mesh=null", "body_force=[0, 1000*c]",
                           "fields.c.boundaries={top: {value: 1}, bottom: {value: 0}}",
                           "run=[steady]")
        self.assertLess(trace["elements"][-1], 500)
        self.assertEqual(self.errors, "")

    def test_a_pulse_of_heat_is_not_stepped_over(self):
        trace = self.solve(BOX,
                           "fields.c.boundaries={left: {flux: -100*exp(-((t - 0.7)/0.003)^2)}}")
        self.assertAlmostEqual(trace["total"][-1], 1 + 0.3 * math.sqrt(math.pi), delta=2e-3)

    def test_frames_have_the_fields_where_they_are(self):
        self.solve(BOX, LAYER, "run=[steady]", "output.formats=[vtu, tecplot]")
        frame = meshio.read(self.here / "out/frames/frame_00000.vtu")
        on_top = frame.points[:, 1] > 1 - 1e-9
        numpy.testing.assert_allclose(frame.point_data["c"], 1)
        numpy.testing.assert_allclose(frame.point_data["G"][on_top], 1)
        self.assertTrue(numpy.isnan(frame.point_data["G"][~on_top]).all())
        self.assertIn('"p", "c", "G"\n', (self.here / "out/frames/frame_00000.dat").read_text())


class Evaporation(FieldTest):
    def test_a_fed_drop_has_the_size_at_which_as_much_evaporates(self):
        trace = self.solve(BOX, "fields=null", "monitors={area: {integral: 1, over: top}}",
                           "boundaries.bottom={flow_rate: 0.0011}", "run=[steady]",
                           "geometry.shapes.0={fluid: liquid, outline: [{name: bottom, line: "
                           "[[0, 0], [1, 0]]}, "
                           "{name: top, curve: {x: s, y: s*(1 - s), s: [1, 0]}}]}",
                           "boundaries.left=null", "boundaries.right=null",
                           "boundaries.top.free_surface.evaporation=0.001")
        self.assertAlmostEqual(trace["area"][-1], 1.1, delta=1e-6)

    def test_both_sides_of_a_jump_in_velocity_are_measured(self):
        trace = self.solve("stefan", "run.0.transient.until=0.1",
                           "monitors={one: {integral: 1, over: liquid},"
                           " flow: {mean: u, over: liquid},"
                           " push: {mean: u, over: right}, rest: {max: speed, over: vapour}}")
        self.assertAlmostEqual(trace["one"][-1], trace["liquid.volume"][-1], delta=1e-12)
        self.assertAlmostEqual(trace["flow"][-1], trace["push"][-1], delta=1e-4)
        self.assertLess(trace["rest"][-1], 0.01)

    def test_a_film_that_dries_up_ends_its_stage(self):
        trace = self.solve(BOX, "fields=null", "monitors=null", "boundaries.left=symmetry",
                           "boundaries.right=symmetry", "mesh=null",
                           "geometry={spines: {along: [0, 1], columns: [2], "
                           "layers: [{fluid: liquid, rows: 2, height: 1}]}}",
                           "boundaries.top.free_surface.evaporation=2")
        self.assertAlmostEqual(trace["t"][-1], 0.5, delta=1e-3)
        self.assertIn("has dried up", self.errors)

    def test_two_drops_that_dry_at_once_end_the_stage(self):
        trace = self.solve(PAIR, "fields=null", "monitors=null", "initial=null",
                           "geometry.shapes.2.circle={center: [2, 0], radius: 1}",
                           "run=[transient: {until: 2}]",
                           *(f"boundaries.{name}.free_surface={{tension: 1, evaporation: 1}}"
                             for name in ("large", "small")))
        self.assertAlmostEqual(trace["t"][-1], 0.99, delta=0.01)

    def test_a_pinned_drop_lets_go_and_dries_to_nothing(self):
        trace = self.solve("drying_cap", "rate=1e-9", "T=3e8", "mesh.resolution=0.5")
        self.assertEqual(trace["liquid.volume"][-1], 0)
        self.assertIn("lets go", self.errors)


class Faults(FieldTest):
    def test_refusals(self):
        nested = "{" + ", ".join(f"f{k}: f{k + 1} + 1" for k in range(70)) + ", f70: 1}"
        many = "{" + ", ".join(f"c{k}: {{diffusivity: 1}}" for k in range(33)) + "}"
        for pattern, *settings in [
                ("nothing sets the level of 'c'", "fields.c.capacity=0"),
                ("nothing sets its steady level", *STREAM, "run=[steady]"),
                ("'k'", "fields.k={diffusivity: 1}"),
                ("'u'", "fields.u={diffusivity: 1}"),
                ("'c'", "formulas.c=1"),
                ("uses 'a' again", "formulas={a: b + 1, b: 2*a}"),
                ("64", f"formulas={nested}"),
                ("32", f"fields={many}", "monitors=null"),
                ("lies on a surface", LAYER, "fields.c.source=G"),
                ("only on a boundary", "fields.c.source=flux(c)"),
                ("which is itself", "fields.c.boundaries={top: {flux: 2*flux(c)}}"),
                ("depends on itself", "fields.c.boundaries={top: {value: c}}"),
                ("no free surface", "fields.G={over: left, diffusivity: 1}"),
                ("tension is -1 .* where c = 1", "boundaries.top.free_surface.tension=1 - 2*c")]:
            with self.subTest(pattern):
                self.solve(BOX, *settings, status=2)
                self.assertRegex(self.errors, pattern)

    def test_failures(self):
        for pattern, *settings in [
                (r"tension is -.* where c = 2", "fields.c.source=2",
                 "boundaries.top.free_surface.tension=2 - c"),
                ("'c' rises without end", "fields.c.source=1", "run=[steady]")]:
            with self.subTest(pattern):
                self.solve(BOX, *settings, status=3)
                self.assertRegex(self.errors, pattern)

    def test_warnings(self):
        self.solve(BOX)
        self.assertEqual(self.errors, "")
        for pattern, *settings in [
                ("'c' falls to -", "fields.c.source=-2"),
                ("enters through 'left'", *STREAM),
                ("leaves with what evaporates", "boundaries.top.free_surface.evaporation=0.1"),
                ("evaporates and is not fed", "boundaries.top.free_surface.evaporation=0.01",
                 "fields=null", "monitors=null", "run=[steady]"),
                ("sum over both sides", "fluids.gel=still", "boundaries.slab=no-slip",
                 SLAB,
                 "monitors.q={integral: flux(c), over: slab}"),
                ("true flux there is infinite", "monitors.q={integral: flux(c), over: left}",
                 "fields.c.boundaries={left: {value: 1}, bottom: {value: 0}}")]:
            with self.subTest(pattern):
                self.solve(BOX, *settings)
                self.assertRegex(self.errors, pattern)

    def test_older_uses_of_the_new_words_keep_their_meaning(self):
        (self.here / "flux.csv").write_text("0 1\n1 3\n")
        trace = self.solve(BOX, "fields=null", "parameters={dx: 2, dy: 3}", "tables.flux=flux.csv",
                           "monitors={sum: dx + dy + flux(1)}", "run=[steady]")
        self.assertEqual(trace["sum"][-1], 8)
