"""Real runs go on from their checkpoints."""

import resource
import zlib

from program import ProgramTest

ADAPTIVE = """
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 2], y: [0, 1]}}
    - {name: bubble, circle: {center: [0.6, 0.5], radius: 0.25}}
mesh: {size: 0.3, adapt: {every: 5}}
boundaries:
  left: {velocity: [4*y*(1 - y), 0]}
  right: {velocity: [free, 0]}
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: 1, volume: constant}}
run: [transient: {until: 0.5}]
output: {checkpoint: 1e-9}
"""


class BrokenRun(ProgramTest):
    def results(self, folder):
        """The report is left out, since it holds the wall time; report.data holds its frames."""
        return {path.relative_to(self.here / folder): zlib.crc32(path.read_bytes())
                for path in (self.here / folder).rglob("*.*")
                if path.suffix not in (".bin", ".html")}

    def test_kills_and_a_full_disk_change_no_byte_of_the_results(self):
        (self.here / "case.yaml").write_text(ADAPTIVE)
        self.menisk("run", "case.yaml", "-o", "unbroken")
        resume = "run", "case.yaml", "-o", "broken", "--resume"
        for name in "trace.csv", "frames/frame_00003.vtu", "frames/outline_00007.csv":
            process = self.start(*resume)
            self.wait_for((self.here / "broken" / name).exists)
            process.kill()
            process.wait()
        limit = (self.here / "unbroken/report.data").stat().st_size - 1
        self.menisk(*resume, status=4,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        self.menisk(*resume)
        self.assertEqual(self.results("broken"), self.results("unbroken"))
        self.assertGreater(int(self.table("broken/trace.csv")[-1]["remeshes"]), 0)
