"""Two ranks get the serial results, and speak and fail as one."""

import os
import subprocess

from program import PROGRAM, ROOT, ProgramTest

SERIAL = os.environ.get("MENISK_SERIAL", PROGRAM)
MPIRUN = ("mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader",
          "-n", "2")


class TwoRanks(ProgramTest):
    def compare(self, example, columns, *settings):
        run = ("run", ROOT / f"examples/{example}.yaml", "--threads", "1", *settings)
        subprocess.run([SERIAL, *run, "-q", "-o", self.here / "serial"], check=True)
        output = self.menisk(*run, "-o", "parallel", launcher=MPIRUN)[0]
        self.assertEqual(output.count("Done in"), 1)
        serial, parallel = self.table("serial/trace.csv"), self.table("parallel/trace.csv")
        self.assertEqual(len(serial), len(parallel))
        for one, two in zip(serial, parallel):
            for column in ("elements", "velocity_norm", *columns):
                self.assertAlmostEqual(float(one[column]), float(two[column]), delta=1e-8)
        self.assertEqual(*([(body["row"], body["id"]) for body in self.table(f"{name}/bodies.csv")]
                           for name in ("serial", "parallel")))
        return parallel

    def test_the_channel(self):
        self.compare("channel", ["p_inlet"])

    def test_a_bubble_that_is_remeshed(self):
        trace = self.compare(
            "bubble", ["bubble.x", "bubble.surface", "bubble.pressure"],
            "--set", "mesh.adapt={every: 4}", "--set", "run.1.transient={until: 0.25, step: 0.025}")
        self.assertGreaterEqual(int(trace[-1]["remeshes"]), 2)

    def test_a_failure_ends_every_rank_with_one_message(self):
        failures = {2: ("--set", "mu=-1"), 4: ("-o", "decay.yaml/out")}
        for status, arguments in failures.items():
            errors = self.menisk(
                "run", "poiseuille.yaml", *arguments, launcher=MPIRUN, status=status)[1]
            self.assertEqual(errors.count("menisk: "), 1)

    def test_a_sweep_runs_without_mpirun_or_one_member_with_it(self):
        sweep = ("sweep", "poiseuille.yaml", "--vary", "G=12,24", "-o", "out")
        self.assertIn("leave out mpirun", self.menisk(*sweep, launcher=MPIRUN, status=2)[1])
        self.menisk(*sweep, "--index", "1", launcher=MPIRUN)
        self.menisk(*sweep, "--resume")
        self.assertEqual([round(float(r["flux"]), 8) for r in self.table("out/sweep.csv")], [1, 2])
