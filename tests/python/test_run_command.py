"""menisk run: its directory, what it prints, and how it ends."""

import contextlib
import os
import pty
import resource
import signal
import time

from program import ROOT, ProgramTest

ENDLESS = ("run", "decay.yaml", "--set", "dt=1e-4", "--set", "T=1e4", "--set", "G=1")


class Directory(ProgramTest):
    def test_the_default_is_beside_the_case(self):
        (self.here / "a.b").mkdir()
        for case, directory in (("a.b/x.y.yaml", "a.b/x.y.out"), ("a.b/x", "a.b/x.out")):
            (self.here / case).write_text((self.here / "poiseuille.yaml").read_text())
            self.assertIn(f"{directory}/report.html", self.menisk("run", case)[0])
            self.assertEqual(len(self.table(f"{directory}/trace.csv")), 1)

    def test_results_are_replaced_only_by_force_and_other_files_stay(self):
        self.menisk("run", "poiseuille.yaml", "-o", "out")
        (self.here / "out/notes.txt").write_text("mine")
        self.assertIn("--force", self.refusal("run", "poiseuille.yaml", "-o", "out"))
        self.menisk("run", "--set", "G=1", "--set", "G=24", "--force", "-oout", "poiseuille.yaml")
        self.assertAlmostEqual(float(self.table("out/trace.csv")[0]["flux"]), 2, 9)
        self.assertEqual((self.here / "out/notes.txt").read_text(), "mine")


class Printing(ProgramTest):
    def test_a_pipe_gets_a_few_plain_lines_and_a_summary(self):
        output, errors = self.menisk("run", "decay.yaml", "--set", "dt=0.001")
        self.assertEqual(errors, "")
        self.assertNotIn("\033", output)
        self.assertRegex(output, r"step \d+ +t = [\d.]+ +8 elements +\d+% .* left\n")
        self.assertRegex(output, r"\n  centre +0\.37")
        self.assertLess(output.count("\n"), 25)

    def test_a_terminal_gets_one_line_that_is_redrawn_and_cleared(self):
        screen, terminal = pty.openpty()
        process = self.start(
            "run", "decay.yaml", stdout=terminal, env={**os.environ, "TERM": "xterm"})
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError), open(screen, "rb", buffering=0) as file:
            while chunk := file.read(4096):
                shown += chunk
        self.finish(process)
        self.assertRegex(shown.decode(), r"^(\r\033\[Kstage [^\r\n]*)+\r\033\[KDone in ")

    def test_quiet_leaves_only_warnings(self):
        self.assertEqual(self.menisk("run", "decay.yaml", "--quiet"), ("", ""))
        output, errors = self.menisk(
            "run", "poiseuille.yaml", "-q", "--set", "fix_pressure={at: [1, 1], value: 0}")
        self.assertEqual(output, "")
        self.assertEqual(errors.count("menisk: warning: "), 1)

    def test_profile(self):
        self.assertIn("factor", self.menisk("run", "decay.yaml", "-q", "--profile")[0].lower())


class LongSolves(ProgramTest):
    def interrupt_at_first_line(self, *arguments, trace):
        """The run is paused, so that it has been silent for long on a machine of any speed."""
        process = self.start(*arguments, ROOT / "tests/cases/wake.yaml", "-o", "out",
                             "--set", "run=[stability: {modes: 40}]", start_new_session=True)
        self.wait_for(lambda: (self.here / trace).exists())
        time.sleep(0.2)
        os.killpg(process.pid, signal.SIGSTOP)
        time.sleep(2)
        os.killpg(process.pid, signal.SIGCONT)
        line = process.stdout.readline()
        process.send_signal(signal.SIGINT)
        self.finish(process, 130)
        self.assertEqual(self.table(trace), [])
        return line

    def test_a_run_says_what_it_is_doing_and_stops_within_the_row(self):
        self.assertRegex(self.interrupt_at_first_line("run", trace="out/trace.csv"),
                         r"^solving for .* s: (Newton iteration|eigenvalues)")

    def test_so_does_a_level_of_converge(self):
        self.assertRegex(self.interrupt_at_first_line("converge", trace="out/0000/trace.csv"),
                         r"^member 0: solving for ")


class Endings(ProgramTest):
    def test_an_interrupt_saves_a_run_that_resumes_to_the_same_trace(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            with self.subTest(number.name):
                run = (*ENDLESS, "--set", "output.every=1", "-o", number.name)
                process = self.start(*run)
                self.wait_for_rows(f"{number.name}/trace.csv")
                process.send_signal(number)
                process.send_signal(number)
                self.assertIn("--resume", self.finish(process, 130)[0])
                self.assertTrue((self.here / number.name / "report.html").exists())

                reached = float(self.table(f"{number.name}/trace.csv")[-1]["t"])
                until = ("--set", f"T={reached + 1e-3:.4f}")
                self.menisk(*run, *until, "--resume")
                self.menisk(*run, *until, "-o", "whole", "--force")
                self.assertEqual(
                    self.table(f"{number.name}/trace.csv"), self.table("whole/trace.csv"))

    def test_a_closed_pipe_does_not_stop_the_run(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.menisk("run", "decay.yaml", stdout=writer)
        os.close(writer)
        self.assertAlmostEqual(float(self.table("decay.out/trace.csv")[-1]["t"]), 0.1)

    def test_a_limit_on_file_size_gives_status_4(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        self.assertIn("decay.out", self.menisk(*ENDLESS, preexec_fn=limit, status=4)[1])

    def test_a_run_on_one_thread_starts_no_other(self):
        process = self.start(*ENDLESS, "--threads", "1")
        self.wait_for_rows("decay.out/trace.csv")
        self.assertEqual(len(os.listdir(f"/proc/{process.pid}/task")), 1)
