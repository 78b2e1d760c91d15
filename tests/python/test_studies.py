"""menisk sweep and menisk converge."""

import math
import os
import signal
from pathlib import Path

from program import ProgramTest

SWEEP = ("sweep", "poiseuille.yaml", "-o", "out")
SLOW_FIRST = ("sweep", "decay.yaml", "-o", "out", "--set", "G=1", "--vary", "T=1e6,0.02", "-j1")


class Sweep(ProgramTest):
    def column(self, name):
        return [row[name] for row in self.table("out/sweep.csv")]

    def assert_fluxes(self, expected):
        self.assertEqual([flux and round(float(flux), 8) for flux in self.column("flux")], expected)

    def test_lists_and_ranges(self):
        forms = {
            "1,2, 5": ["1", "2", "5"],
            "-0.1:0.3:5": ["-0.1", "0", "0.1", "0.2", "0.3"],
            "100:0.01:5:log,7": ["100", "10", "1", "0.1", "0.01", "7"],
            "min(1, 2),[0, 1],{a: 1},'x,y'": ["min(1, 2)", "[0, 1]", "{a: 1}", "'x,y'"],
        }
        for form, values in forms.items():
            listed = self.menisk(*SWEEP, "--vary", f"G={form}", "--list")[0]
            self.assertEqual(listed.splitlines(), [f"{i} G={v}" for i, v in enumerate(values)])
        self.assertFalse((self.here / "out").exists())

    def test_every_combination_gets_a_row(self):
        self.menisk(*SWEEP, "--vary", "G=12:36:3", "--vary", "mu=1,2", "--jobs", "3")
        self.assertEqual(list(self.table("out/sweep.csv")[0])[:3], ["G", "mu", "flux"])
        self.assertEqual(self.column("mu"), ["1", "2"] * 3)
        self.assert_fluxes([1, 0.5, 2, 1, 3, 1.5])
        self.assertEqual(self.table("out/0004/trace.csv")[-1]["flux"], self.column("flux")[4])
        self.assertIn("flux", (self.here / "out/sweep.html").read_text(encoding="utf-8"))

    def test_values_stay_text_in_the_table(self):
        self.menisk(*SWEEP, "--vary", "G=-12,-2*6,max(12, 24)")
        self.assertEqual(self.column("G"), ["-12", "'-2*6", "max(12, 24)"])
        self.assert_fluxes([-1, -1, 2])

    def test_a_failure_does_not_stop_the_others(self):
        errors = self.menisk(*SWEEP, "--vary", "mu=1,-1,2", "-j1", status=2)[1]
        self.assertRegex(errors, r"member 1 \(mu=-1\) failed: .*viscosity")
        self.assertEqual(self.column("status"), ["0", "2", "0"])
        self.assert_fluxes([1, "", 0.5])

    def test_a_killed_member_does_not_stop_the_others(self):
        process = self.start(*SLOW_FIRST)
        self.wait_for_rows("out/0000/trace.csv")
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
        os.kill(int(children), signal.SIGKILL)
        self.assertIn("Killed", self.finish(process, 3)[1])
        self.assertEqual(self.column("status"), ["3", "0"])

    def test_an_interrupt_reaches_the_members_and_starts_no_more(self):
        process = self.start(*SLOW_FIRST)
        self.wait_for_rows("out/0000/trace.csv")
        process.send_signal(signal.SIGINT)
        self.finish(process, 130)
        self.assertEqual(self.column("status"), ["130", "130"])
        self.assertTrue((self.here / "out/0000/report.html").exists())
        self.assertFalse((self.here / "out/0001").exists())

    def test_members_run_by_index_are_collected_and_not_run_again(self):
        sweep = (*SWEEP, "--vary", "G=12,24,36")
        for process in [self.start(*sweep, "--index", index) for index in "02"]:
            self.finish(process)
        self.assertIn("already holds member 2", self.refusal(*sweep, "--index", "2"))
        (self.here / "out/0000/trace.csv").unlink()
        self.menisk(*sweep, "--resume")
        self.assertFalse((self.here / "out/0000/trace.csv").exists())
        self.assert_fluxes([1, 2, 3])

    def test_resume_never_mixes_two_studies(self):
        self.menisk(*SWEEP, "--vary", "G=12,24")
        self.assertIn("not empty", self.refusal(*SWEEP, "--vary", "G=12,24"))
        self.assertIn("member 1", self.refusal(*SWEEP, "--vary", "G=12,36", "--resume"))
        self.refusal(*SWEEP, "--vary", "G=12,24", "--set", "mu=2", "--resume")
        self.menisk(*SWEEP, "--vary", "G=12,24,48", "--resume")
        self.assert_fluxes([1, 2, 4])
        case = self.here / "poiseuille.yaml"
        case.write_text(case.read_text().replace("mu: 1", "mu: 2"))
        self.refusal(*SWEEP, "--vary", "G=12,24", "--resume")
        self.menisk(*SWEEP, "--vary", "G=12,24", "--force")
        self.assert_fluxes([0.5, 1])

    def test_a_damaged_record_is_made_again(self):
        self.menisk(*SWEEP, "--vary", "G=12,24")
        record = self.here / "out/0001.record"
        record.write_bytes(record.read_bytes()[:100])
        self.menisk(*SWEEP, "--vary", "G=12,24", "--resume")
        self.assert_fluxes([1, 2])


class Converge(ProgramTest):
    def estimates(self, case, *arguments):
        self.output = self.menisk("converge", f"{case}.yaml", *arguments)[0]
        return {row["name"]: row for row in self.table(f"{case}.converge.out/converge.csv")}

    def test_mesh_and_step_are_refined_together(self):
        centre = self.estimates("decay", "--coarsest", "2")["centre"]
        levels = self.table("decay.converge.out/levels.csv")
        self.assertEqual([row["elements"] for row in levels], ["32", "72", "128", "288"])
        self.assertEqual([row["step"] for row in levels], ["20", "30", "40", "60"])
        exact = math.exp(-math.pi ** 2 * 0.1)
        self.assertEqual(centre["trend"], "converging")
        self.assertGreater(float(centre["order"]), 1.7)
        self.assertLess(abs(float(centre["value"]) - exact), abs(float(centre["finest"]) - exact))
        self.assertLess(abs(float(centre["value"]) - exact), float(centre["error"]))
        self.assertLess(float(centre["error"]), 2e-4)

    def test_an_exact_value_is_settled_and_a_singular_one_is_not_converging(self):
        estimates = self.estimates(
            "poiseuille", "--set", "monitors.singular={integral: 1/y, over: liquid}")
        self.assertEqual(estimates["flux"]["trend"], "settled")
        self.assertEqual(estimates["liquid.volume"]["trend"], "settled")
        self.assertEqual(estimates["singular"]["error"], "")
        self.assertRegex(self.output, r"singular +not converging")

    def test_too_few_levels_give_no_estimates(self):
        errors = self.refusal("converge", "poiseuille.yaml", "--set", "mu=-1")
        self.assertEqual(errors.count("failed as member 0 did"), 3)
        self.assertIn("needs three levels", errors)
        self.assertFalse((self.here / "poiseuille.converge.out/converge.csv").exists())
