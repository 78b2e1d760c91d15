"""The reports of real runs, in headless Chromium."""

import html
import json
import os
import re
import struct
import subprocess
import tempfile
import zlib
from pathlib import Path

from program import DECAY, PATIENCE_S, POISEUILLE, ProgramTest

DRIVER = Path(__file__).with_name("report_driver.js").read_text()
CHROMIUM = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--window-size=1000,700", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
BLUE, ORANGE, RED, TEAL = [0, 114, 178], [213, 94, 0], [229, 0, 31], [33, 145, 140]
GREEN = [0, 158, 115]

# The surface is an arc, with the pressure 2 apex / (1 + apex^2).
FOLD = """
parameters: {P: 0.8}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 1], y: [-1, 0]}}
mesh: {size: 0.25}
boundaries:
  {bottom: {pressure: P}, right: no-slip, left: symmetry, top: {free_surface: {tension: 1}}}
run: [steady, continuation: {parameter: P, to: 2, stop_when: apex > 1.2}]
monitors:
  apex: {value: y, corner: [top, left]}
"""

# The floor of the pool is porous, and the surface comes down to meet it.
DRAINING = """
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 1], y: [0, 0.3]}}
mesh: {size: 0.2}
boundaries:
  bottom: {velocity: [0, -sin(pi*x)]}
  left: slip
  right: slip
  top: {free_surface: {tension: 0.01}}
run: [transient: {until: 1}]
"""


def add_events(path, events):
    """Put events of the first body, each a kind and a time, in a checkpoint."""
    def entry(name, kind, form, values):
        return struct.pack(f"<Q{len(name) + 1}sIQ{len(values)}{form}", len(name) + 1, name, kind,
                           len(values), *values)

    data = path.read_bytes()
    reals = [value for kind, t in events for value in (kind, t, 0.5, 0.25, 1, 1, 1)]
    data = (data[:12] + struct.pack("<I", struct.unpack_from("<I", data, 12)[0] + 2) + data[16:-4]
            + entry(b"events", 1, "d", reals) + entry(b"events.ids", 2, "i", [1, 1] * len(events)))
    path.write_bytes(data + struct.pack("<I", zlib.crc32(data)))


class Report(ProgramTest):
    def browse(self, page, script):
        """Run the body of a function on a copy of the page, and return its result."""
        copy = self.here / "driven.html"
        copy.write_text((self.here / page).read_text() + f"""<script type="module">{DRIVER}
            let result;
            try {{ result = [(() => {{ {script} }})(), text('#alert')]; }}
            catch (error) {{ result = [null, `This page cannot be driven. ${{error.stack}}`]; }}
            document.documentElement.textContent = `RESULT ${{JSON.stringify(result)}} END`;
            </script>""")
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
            output = subprocess.run(
                [*CHROMIUM, f"--user-data-dir={profile}", "--dump-dom", copy.as_uri()],
                capture_output=True, encoding="utf-8", timeout=PATIENCE_S, check=True).stdout
        result, alert = json.loads(html.unescape(re.search("RESULT (.*) END", output)[1]))
        self.assertNotIn("This page cannot", alert)
        return result

    def report(self, case, script, *options, status=0):
        (self.here / "case.yaml").write_text(case)
        self.menisk("run", "case.yaml", *options, status=status)
        return self.browse("case.out/report.html", script)

    def test_fields_are_drawn_in_fluids_and_on_surfaces(self):
        seen = self.report(FOLD, """
            const first = valueOf('field'), halfway = point(find(%s).place);
            show('field=G&streamlines=0');
            return {first, halfway, band: find(%s).count};
            """ % (TEAL, TEAL), "--set", "run=[steady]", "--set", "parameters.P=0", "--set",
            "fields.c={diffusivity: 1, boundaries: {left: {value: 0}, right: {value: 1}}}", "--set",
            "fields.G={over: top, diffusivity: 1, source: c - G}")
        self.assertEqual(seen["first"], "c")
        self.assertAlmostEqual(seen["halfway"]["c"], 0.5, delta=0.05)
        self.assertAlmostEqual(seen["halfway"]["c"], seen["halfway"]["x"], delta=1e-3)
        self.assertTrue(0 < seen["band"] < 200, seen["band"])

    def test_the_flow_has_its_exact_values_and_colours(self):
        title = "</title></script><img src=x> & ../é"
        seen = self.report(POISEUILLE, """
            show('field=pressure&streamlines=0');
            const here = [0.45, 0.3], before = point(here);
            const halfway = point(find(%s).place);
            scroll(here, -800);
            const zoomed = [point(here), point([0.5, 0.3])];
            press('Fit');
            const fitted = point(here), saved = save();
            const layers = ['streamlines', 'mesh'].map(name => {
              const plain = find(%s).count;
              toggle(name);
              return plain - find(%s).count;
            });
            show('view=summary');
            return {before, halfway, zoomed, fitted, saved, layers, summary: text('main'),
                    titles: [document.title, text('h1')], images: document.images.length};
            """ % (TEAL, TEAL, TEAL),
            "--set", f"title='{title}'", "--set", "output.formats=[report]")
        for at in seen["before"], *seen["zoomed"]:
            self.assertAlmostEqual(at["u"], 6 * at["y"] * (1 - at["y"]), delta=2e-3)
            self.assertAlmostEqual(at["pressure"], 12 * (1 - at["x"]), delta=2e-3)
            self.assertAlmostEqual(at["vorticity"], 12 * at["y"] - 6, delta=2e-3)
        self.assertAlmostEqual(seen["halfway"]["pressure"], 6, delta=0.3)
        self.assertAlmostEqual(seen["zoomed"][0]["x"], seen["before"]["x"], delta=1e-3)
        self.assertLess(seen["zoomed"][1]["x"] - seen["before"]["x"], 0.03)
        self.assertEqual(seen["fitted"], seen["before"])
        self.assertGreater(min(seen["layers"]), 0)
        self.assertEqual(seen["saved"],
                         ["_title_script_img_src_x_é.png", "data:image/png;base64,iVBORw0K"])
        self.assertEqual((seen["titles"], seen["images"]), ([title, title], 0))
        self.assertIn("Monitorsflux1Last", seen["summary"])
        self.assertIn("flux: {integral: u, over: right}", seen["summary"])

    def test_a_resumed_run_plays_from_its_start(self):
        self.menisk("run", "decay.yaml", "-o", "case.out", "--set", "T=0.05")
        seen = self.report(DECAY, """
            const last = [valueOf('frame'), point([0.5, 0.5])];
            press('Play');
            const first = [valueOf('frame'), point([0.5, 0.5])];
            press('Pause');
            show('view=trace&logy');
            return {first, last, curve: point(find(%s).place)};""" % BLUE, "--resume")
        self.assertEqual((seen["first"][0], seen["last"][0]), ("0", "10"))
        self.assertAlmostEqual(seen["last"][1]["u"] / seen["first"][1]["u"], 0.3727, delta=0.005)
        self.assertEqual(seen["curve"]["t"], 0.05)

    def test_a_rare_event_among_500_is_marked_and_leads_to_its_frame(self):
        self.menisk("run", "decay.yaml", "-o", "case.out")
        add_events(self.here / "case.out/checkpoint.bin",
                   [(1 if k == 140 else 0, k / 5000) for k in range(500)])
        seen = self.report(DECAY, """
            const mark = document.querySelector('.lane:last-child i');
            const place = [mark.style.left, document.querySelectorAll('.lane i').length];
            mark.click();
            const frame = valueOf('frame');
            show('view=trace');
            const tick = point(find(%s).place);
            toggle('events');
            const hidden = find(%s).count;
            show('view=events');
            const listed = document.querySelectorAll('td a').length;
            show('view=events&kind=merge');
            const links = [...document.querySelectorAll('td a')].map(link => link.hash);
            return {place, frame, tick, hidden, listed, links};""" % (GREEN, GREEN), "--resume")
        self.assertEqual((seen["place"], seen["frame"]), (["28%", 500], "3"))
        self.assertEqual([seen["tick"][name] for name in "txy"], [0.028, 0.5, 0.25])
        self.assertEqual((seen["hidden"], seen["listed"]), (0, 500))
        self.assertEqual(seen["links"], ["#view=flow&frame=3"])

    def test_a_branch_has_its_fold_and_a_half_domain_its_mirror(self):
        seen = self.report(FOLD, """
            show('mirror&figure');
            const xs = [0.4, 0.55].map(x => point([x, 0.7]).x);
            show('view=branch');
            const near = [...Array(50).keys()].map(k => point([k / 50, find(%s).place[1]]));
            return {xs, fold: near.filter(at => at.P).pop()};""" % ORANGE)
        self.assertLess(seen["xs"][0], 0)
        self.assertGreater(seen["xs"][1], 0)
        self.assertAlmostEqual(seen["fold"]["P"], 1, delta=2e-3)
        self.assertAlmostEqual(seen["fold"]["apex"], 1, delta=0.03)

    def test_a_pipe_is_mirrored_in_its_axis(self):
        pipe = POISEUILLE.replace("bottom: no-slip", "bottom: slip")
        low, high = self.report(pipe + "coordinates: axisymmetric\naxis: x\n", """
            show('mirror&figure');
            return [0.7, 0.3].map(y => point([0.45, y]));""")
        self.assertLess(low["y"], 0)
        self.assertGreater(high["y"], 0)
        for at in (low, high):
            self.assertAlmostEqual(at["u"], 3 * (1 - at["y"] ** 2), delta=0.02)

    def test_a_failure_is_told_and_marked(self):
        alert, near, far = self.report(DRAINING, """
            show('zoom=0,1,-0.1,0.4');
            const [x, y] = find(%s).place;
            return [text('#alert'), ...[0.08, 0.16].map(gap => point([x - gap, y - 0.01]))];
            """ % RED, status=3)
        self.assertRegex(alert, "Failed: .*top.*bottom")
        self.assertLess(near["y"], 0.02)
        self.assertAlmostEqual(2 * near["x"] - far["x"], 0.5, delta=0.02)

    def test_a_spectrum_and_its_modes(self):
        seen = self.report(DECAY, """
            const tabs = show('view=spectrum'), eigenvalue = point(find(%s).place);
            show('view=modes');
            return {tabs, eigenvalue, mode: point([0.5, 0.5])};
            """ % BLUE, "--set", "run=[steady, stability: {modes: 1}]",
                           "--set", "initial.velocity=[0, 0]")
        self.assertEqual(seen["tabs"], ["Flow", "Spectrum", "Modes", "Trace", "Summary"])
        self.assertAlmostEqual(seen["eigenvalue"]["growth rate"], -9.87, delta=0.01)
        self.assertGreater(abs(seen["mode"]["u"]), 100 * abs(seen["mode"]["v"]))

    def test_a_sweep_has_a_curve_for_each_value_of_the_other_input(self):
        self.menisk("sweep", "poiseuille.yaml", "--vary", "G=0,24,12", "--vary", "mu=1,2",
                    "-o", "sweep", "--set", "output.formats=[]")
        seen = self.browse("sweep/sweep.html", """
            const seen = [...Array(400).keys()].map(k => point([k % 20 / 20, k / 400]));
            show('view=table');
            return [seen.filter(at => at.G), document.querySelectorAll('td:first-child').length];
            """)
        self.assertEqual({(at["G"], at["mu"], at["flux"]) for at in seen[0]},
                         {(12, 1, 1), (24, 1, 2), (12, 2, 0.5), (24, 2, 1)})
        self.assertEqual(seen[1], 6)
