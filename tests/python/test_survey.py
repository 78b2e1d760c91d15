"""How scripts/validate-random draws its cases and judges their ends."""

import os
import re
import runpy
import subprocess
from unittest import mock

from program import DECAY, POISEUILLE, ROOT, ProgramTest

SCRIPT = ROOT / "scripts/validate-random"

# It stands in for menisk, and ends as a run that stops at a contact does.
STOPPED = "#!/bin/sh\necho 'menisk: top touches bottom' >&2\nexit 3\n"

# A drop sheds one fragment that leaves and one too small to be seen. Body 7 comes from nowhere.
BODIES = """row,t,id,fluid,volume,x,y,u,v
0,0,1,ink,10,0,0,0,0
1,1,1,ink,10.1,0,0,0,0
2,2,2,ink,7,0,0,0,0
2,2,3,ink,3,0,0,0,0
3,3,2,ink,7,0,0,0,0
3,3,7,,1,0,0,0,0
"""
EVENTS = """t,kind,x,y,parents,children,volume
1,break,0,0,1,2 3 4,10.1
1,remove,0,0,4,,0.1
2,leave,0,0,3,,3
"""


class Survey(ProgramTest):
    def survey(self, *arguments, status):
        done = subprocess.run([SCRIPT, "--count", "1", "--jobs", "1", *arguments], cwd=self.here,
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def family(self, name, text):
        (self.here / f"{name}.yaml").write_text(text)
        return f"{name}.yaml"

    def test_seeds_draw_values_that_the_runs_use_and_that_repeat(self):
        name = self.family("pipe", "#~ G 1 1000 log\n#~ mu 1 2\n"
                                   "#: last('flux') = G/(12*mu) +- 1e-9\n" + POISEUILLE)
        drawn = re.findall(r"--set G=(\S+) --set mu=(\S+)",
                           self.survey(name, "--count", "9", status=0))
        self.assertEqual(len(set(drawn)), 9)
        self.assertTrue(all(1 <= float(G) <= 1000 and 1 <= float(mu) <= 2 for G, mu in drawn))
        self.assertLess(sorted(float(G) for G, _ in drawn)[4], 200)
        self.assertIn("G=%s --set mu=%s" % drawn[3], self.survey(name, "--first", "3", status=0))

    def test_each_kind_of_end_gets_its_verdict(self):
        cases = {"good": "#: last('flux') >= 0.9\n" + POISEUILLE,
                 "wrong_value": "#: last('flux') <= 0.9\n" + POISEUILLE,
                 "wrong_column": "#: last('flax') >= 0\n" + POISEUILLE,
                 "wrong_fluid": "#: len(bodies('oil')) <= 1\n" + POISEUILLE,
                 "refused": "#~ mu -2 -1\n" + POISEUILLE,
                 "slow": "#~ T 1e5 1e5\n" + DECAY}
        output = self.survey(*(self.family(*case) for case in cases.items()), "--seconds", "1",
                             "--share", "0", status=1)
        for name in cases:
            self.assertIn(f"\n{name}: 1 {name.split('_')[0]}\n", output)

    def test_a_contact_is_not_good_enough(self):
        stopped = self.here / "stopped"
        stopped.write_text(STOPPED)
        stopped.chmod(0o755)
        with mock.patch.dict(os.environ, MENISK=str(stopped)):
            self.assertIn("all 1: 1 contact", self.survey("poiseuille.yaml", status=1))

    def test_a_bad_line_is_named(self):
        for line in "#~ G 1", "#~ G 0 1 log", "#: last('flux') = 1", "#: last('flux' <= 1":
            name = self.family("pipe", f"# A pipe.\n{line}\n{POISEUILLE}")
            self.assertIn("pipe.yaml:2: ", self.survey(name, status=2))

    def test_checks_see_bodies_and_events(self):
        for name, text in ("trace", "t\n0\n1\n2\n3\n"), ("bodies", BODIES), ("events", EVENTS):
            (self.here / f"{name}.csv").write_text(text)
        results = runpy.run_path(str(SCRIPT))["Results"](self.here)
        self.assertEqual((results.bodies("ink"), results.bodies("")), ([7], [1]))
        self.assertAlmostEqual(results.body_drift("ink"), 0.01)
        self.assertEqual((results.lost("ink"), results.lost("")), (3.1, 0))
        self.assertEqual([event.children for event in results.events("break")], [[2, 3, 4]])
        self.assertEqual(results.strays(), [7])
