"""Under a limit on memory a run succeeds or says what to do. It never spins or aborts."""

import resource

from program import ROOT, SINGULAR, ProgramTest


def limit():
    resource.setrlimit(resource.RLIMIT_AS, (160 << 20, 160 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


class LittleMemory(ProgramTest):
    def run_limited(self, case, *options, status):
        return self.menisk("run", case, "-o", "out", *options, preexec_fn=limit, status=status)[1]

    def test_modes_are_found(self):
        self.run_limited(ROOT / "examples/jet_stability.yaml", status=0)
        self.assertAlmostEqual(float(self.table("out/trace.csv")[-1]["growth_rate"]), 0.280419,
                               delta=3e-5)

    def test_threads_that_do_not_fit_are_not_started(self):
        errors = self.run_limited("poiseuille.yaml", "--set", "mesh.resolution=24",
                                  "--threads", "64", status=1)
        self.assertRegex(errors, r"out of memory \(the mesh has \d+ unknowns\); raise")

    def test_a_large_mesh_fails_with_the_cause_and_the_remedy(self):
        errors = self.run_limited("poiseuille.yaml", "--set", "mesh.resolution=40", status=1)
        self.assertRegex(errors, "out of memory.* limit of 160 MB .*mesh.resolution")

    def test_the_fallback_does_not_wait_for_the_buffer_of_openblas(self):
        (self.here / "singular.yaml").write_text(SINGULAR)
        self.assertRegex(self.run_limited("singular.yaml", status=1), "OpenBLAS.*160 MB")
