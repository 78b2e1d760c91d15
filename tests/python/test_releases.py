"""The cases, programs and stored runs of earlier releases still work. See tests/releases."""

import re
import shutil
import subprocess
import zlib

from program import PROGRAM, ROOT, ProgramTest

FORMAT_1 = ROOT / "tests/releases/format1"
RELEASE = ROOT / "tests/releases/3e5059a"


def physical_columns(row):
    """Those before the velocity's norm describe the mesh and the solver, and may improve."""
    names = list(row)
    return ["t", "stage", *names[names.index("velocity_norm"):]]


class ReleaseTest(ProgramTest):
    def assert_near(self, row, expected, tolerance):
        """Relative to each value, or to 0.01 for one that is nearly 0."""
        for name in physical_columns(expected):
            value = float(expected[name])
            self.assertAlmostEqual(float(row[name]), value, msg=name,
                                   delta=tolerance * max(abs(value), 0.01))


class Program(ReleaseTest):
    def test_it_uses_all_of_the_header_as_released(self):
        header = (RELEASE / "menisk.h").read_bytes()
        self.assertEqual(zlib.crc32(header), 0xFBFCD0AC)
        declarations = re.sub(r"/\*.*?\*/|^#.*?$", "", header.decode(), flags=re.S | re.M)
        functions = set(re.findall(r"\b(menisk_\w+)\(", declarations))
        self.assertGreater(len(functions), 30)
        called = set(re.findall(r"\b(menisk_\w+)\(", (RELEASE / "program.c").read_text()))
        self.assertEqual(functions - called, set())

    def test_it_works_with_the_present_library(self):
        result = subprocess.run([PROGRAM.with_name("release_3e5059a")], cwd=self.here,
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)


class Examples(ReleaseTest):
    def test_each_is_accepted(self):
        cases = sorted((RELEASE / "examples").glob("*.yaml"))
        self.assertEqual(len(cases), 20)
        for case in cases:
            with self.subTest(case.stem):
                self.menisk("check", case)

    def test_the_quick_ones_give_the_same_results(self):
        results = sorted((RELEASE / "examples").glob("*.csv"))
        self.assertEqual(len(results), 8)
        for result in results:
            with self.subTest(result.stem):
                self.menisk("run", result.with_suffix(".yaml"), "-o", result.stem,
                            "--set", "output.formats=[]")
                row, expected = self.table(f"{result.stem}/trace.csv")[-1], self.table(result)[-1]
                self.assertLessEqual(set(expected), set(row))
                self.assert_near(row, expected, 1e-3 if int(expected["remeshes"]) else 1e-5)


class StoppedRuns(ReleaseTest):
    def resume(self, name, surface, tension, tolerance):
        """`tension` is wrong before the stop, which only a run from the checkpoint cannot feel."""
        run, output = RELEASE / "runs" / name, self.here / "out"
        shutil.copytree(run / "stopped", output)
        self.menisk("run", run / "case.yaml", "-o", "out", "--resume",
                    "--set", f"boundaries.{surface}.free_surface.tension={tension}")
        for old in run / "stopped/trace.csv", *(run / "stopped").glob("frames/*"):
            kept = old.read_bytes()
            new = output / old.relative_to(run / "stopped")
            self.assertEqual(new.read_bytes()[:len(kept)], kept, old.name)
        rows = self.table("out/trace.csv")
        self.assertGreater(len(rows), len(self.table(run / "stopped/trace.csv")))
        self.assertFalse(any(None in row or None in row.values() for row in rows), "ragged rows")
        listed = sorted({int(body["row"]) for body in self.table("out/bodies.csv")})
        self.assertEqual(listed, [*range(len(self.table(run / "stopped/trace.csv")), len(rows))])
        self.assert_near(rows[-1], self.table(run / "unbroken.csv")[-1], tolerance)

    def assert_report_keeps_its_frames(self, name):
        old = (RELEASE / "runs" / name / "stopped/report.data").read_bytes()
        new = (self.here / "out/report.data").read_bytes()
        self.assertEqual(new[:len(old)], old)
        self.assertGreater(len(new), len(old))
        self.assertGreater((self.here / "out/report.html").stat().st_size, len(new))

    def test_two_fluids_after_a_remesh(self):
        self.assertEqual(self.table(RELEASE / "runs/two_fluids/stopped/trace.csv")[-1]["remeshes"],
                         "1")
        self.resume("two_fluids", "bubble", "if(t < 0.3, 10, 24.5)", 3e-3)
        self.assert_report_keeps_its_frames("two_fluids")

    def test_spines_with_frames(self):
        self.resume("spines", "interface", "if(t < 0.01, 50, 100)", 2e-4)
        self.assert_report_keeps_its_frames("spines")
        index = (self.here / "out/frames.pvd").read_text()
        self.assertEqual(re.findall(r'timestep="(.*?)"', index), ["0", "0.02", "0.04"])

    def test_a_moving_contact_line(self):
        self.resume("contact_line", "surface", "if(t < 0.01, 2, 1)", 2e-3)

    def test_a_continuation(self):
        self.resume("continuation", "surface", "if(P < 0.2, 2, 1)", 1e-4)

    def test_an_outline_that_was_traced_backward(self):
        self.resume("two_pieces", "surface", "if(t < 0.15, 2, 1)", 1e-3)


class FirstFormat(ProgramTest):
    def test_the_fixture_is_of_format_1_with_the_documented_checksum(self):
        data = (FORMAT_1 / "checkpoint.bin").read_bytes()
        self.assertEqual(data[:12], b"MENISKCP\1\0\0\0")
        self.assertEqual(int.from_bytes(data[-4:], "little"), zlib.crc32(data[:-4]))

    def test_a_run_goes_on_from_it(self):
        shutil.copytree(FORMAT_1, self.here / "old")
        self.menisk("run", "old/case.yaml", "-o", "new", "--set", "T=0.4")
        # Only a run that starts from the checkpoint still feels the tension of its first half.
        self.menisk("run", "old/case.yaml", "-o", "old", "--set", "T=0.4", "--resume",
                    "--set", "boundaries.surface.free_surface.tension=if(t < 0.1, 0, 1)")
        resumed, unbroken = self.table("old/trace.csv"), self.table("new/trace.csv")
        self.assertEqual(len(resumed), len(unbroken))
        self.assertAlmostEqual(float(resumed[-1]["crest"]), float(unbroken[-1]["crest"]), places=4)
