"""Tables over time, from their files to the flow."""

from program import ProgramTest

ROWS = (0, 0), (0.1, 0.25), (0.2, 1.5), (0.3, -1.25), (0.4, 2)

SLIT = """tables: {f: f.csv}
parameters: {A: 1}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry: {spines: {along: [0, 1], columns: [1], layers: [{fluid: liquid, rows: 2, height: 1}]}}
boundaries: {left: {flow_rate: A*f}, right: outflow, bottom: no-slip, top: no-slip}
run: [transient: {until: 0.4, step: 0.1}]
monitors: {got: {integral: u, over: right}}
"""

# A table pumps a stream past a bubble of gas, under a surface that leaves by an outlet.
EVERYTHING = """tables: {f: f.csv}
fluids: {liquid: {density: 1, viscosity: 1}}
gravity: [1, -1 - f/4]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 2], y: [t^2/4, 1]}}
    - {name: bubble, circle: {center: [1, 0.5], radius: 0.2}}
mesh: {size: 0.4, adapt: {every: 2, max_elements: 150}}
boundaries:
  left: {flow_rate: 0.3 + f/10}
  right: outflow
  bottom: no-slip
  top: {free_surface: {tension: 1}}
  bubble: {free_surface: {tension: 1, gas: {pressure: 7}}}
run: [transient: {until: 0.1, step: 0.02}, transient: {until: 0.2, step: 0.02}]
output: {formats: [report]}
"""


def text_of(form, head=""):
    return head + "".join(form.format(t=time, f=value) for time, value in ROWS)


class Tables(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.here / "slit.yaml").write_text(SLIT)
        (self.here / "f.csv").write_text(text_of("{t},{f}\n"))

    def got(self, *settings):
        options = [word for setting in ("output.formats=[]", *settings)
                   for word in ("--set", setting)]
        self.menisk("run", "slit.yaml", "-o", "out", "--force", "--quiet", *options)
        return [round(float(row["got"]), 8) for row in self.table("out/trace.csv")]

    def test_files_as_people_save_them(self):
        newest_first = "".join(f"{time} {value}\n" for time, value in reversed(ROWS))
        for text, encoding, column in [
                (text_of("{t};{f}\r\n", "Zeit;Fluss\r\n").replace(".", ","), "utf-8-sig", None),
                (text_of("{t}\t{f}\n", "Pump 2, run 7\n\nt [s]\tQ [µl/s]\n"), "utf-16", None),
                (text_of('"{f}","{t}"\n', "flow,Time (s)\n"), "utf-8", None),
                (text_of("{t},7,{f}\n", "time,p,Q (ml/s)\n"), "utf-8", "q"),
                (text_of("{t} 7 {f}\n"), "utf-8", 3),
                (newest_first, "utf-8", None)]:
            with self.subTest(text):
                (self.here / "f.csv").write_bytes(text.encode(encoding))
                settings = [f"tables.f={{file: f.csv, column: {column}}}"] if column else []
                self.assertEqual(self.got(*settings), [value for _, value in ROWS])

    def test_bad_files_name_the_key_the_line_and_the_remedy(self):
        for text, words in [
                ("0,1\n1,2\n1,3\n", "f.csv:3: the time 1 has two values; for a jump"),
                ("0,1\n2,2\n1,3\n", "f.csv:3: the time turns back here, from 2 to 1; sort"),
                ("0,1\n1,high\n2,3\n", "f.csv:2: 'high' is not a number"),
                ("0,1,2\n1,2,3\n", "f.csv:1: 3 numbers in a row are ambiguous; pick the values"),
                ("t,f\n0,1\n", "f.csv: a table needs two points or more")]:
            with self.subTest(text):
                (self.here / "f.csv").write_text(text)
                self.assertIn("slit.yaml:1: tables.f: " + words, self.refusal("check", "slit.yaml"))

    def test_bad_uses(self):
        for setting, words in [("parameters.A=f", "give it a time, as in f(0)"),
                               ("parameters.f=1", "'f' names a table already"),
                               ("tables.t=f.csv", "'t' has a meaning of its own"),
                               ("tables.f={file: f.csv, column: Q}", "'Q' picks no column")]:
            with self.subTest(setting):
                self.assertIn(words, self.refusal("check", "slit.yaml", "--set", setting))

    def test_between_and_outside_the_rows(self):
        late = "boundaries.left.flow_rate=f(t + 0.25)"
        self.assertEqual(self.got(late, "tables.f={file: f.csv, between: linear}"),
                         [0.125, 0.375, 2, 2, 2])
        self.assertEqual(self.got(late, "tables.f={file: f.csv, between: linear, outside: repeat}"),
                         [0.125, 0.375, 0.125, 0.875, 0.125])

    def test_a_table_drives_a_pressure_and_gravity(self):
        values = [value for _, value in ROWS]
        rest = "boundaries.left=no-slip", "monitors.got={mean: p, over: bottom}"
        self.assertEqual(self.got(*rest, "boundaries.right={outflow: {pressure: f}}"), values)
        self.assertEqual(self.got(*rest, "fluids.liquid.density=1", "gravity=[0, -2*f]"), values)

    def test_a_wall_moves_at_the_slope_of_its_table(self):
        """The cubic holds a parabola."""
        rows = [f"{t},{t * t + t}\n" for t in (0, 0.15, 0.25, 0.5)]
        (self.here / "f.csv").write_text("".join(rows))
        self.assertEqual(self.got("boundaries.left=open", "geometry.spines.layers.0.height=1 + f",
                                  "monitors.got={mean: v, over: top}"), [1, 1.2, 1.4, 1.6, 1.8])

    def test_no_step_passes_over_a_spike(self):
        (self.here / "f.csv").write_text("0,0\n0.300003,0\n0.300004,1\n0.300005,0\n1,0\n")
        self.assertGreater(max(self.got("run.0.transient.step=null")), 0.95)

    def test_a_sweep_scales_a_table(self):
        self.menisk("sweep", "slit.yaml", "--vary", "A=1,3", "-o", "out", "--jobs", "1")
        rows = self.table("out/sweep.csv")
        self.assertEqual([round(float(row["got"]), 8) for row in rows], [2, 6])

    def test_a_resumed_run_repeats_an_unbroken_one(self):
        (self.here / "case.yaml").write_text(EVERYTHING)
        self.menisk("run", "case.yaml", "-o", "unbroken")
        self.menisk("run", "case.yaml", "-o", "broken", "--set", "run.1=null")
        self.menisk("run", "case.yaml", "-o", "broken", "--resume")
        rows = self.table("unbroken/trace.csv")
        self.assertEqual(self.table("broken/trace.csv"), rows)
        self.assertGreater(int(rows[-1]["remeshes"]), 0)

    def test_a_resumed_run_reads_its_table_again(self):
        self.got("run.0.transient.until=0.2")
        resume = "run", "slit.yaml", "-o", "out", "--resume", "--set", "output.formats=[]"
        (self.here / "f.csv").unlink()
        self.assertIn("tables.f: cannot read f.csv", self.refusal(*resume))
        (self.here / "f.csv").write_text("0,5\n1,5\n")
        self.menisk(*resume)
        self.assertAlmostEqual(float(self.table("out/trace.csv")[-1]["got"]), 5, delta=1e-9)
