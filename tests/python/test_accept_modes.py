"""The leading mode of a wake oscillates, far from the damped ones near the origin."""

from program import ROOT, ProgramTest


class Wake(ProgramTest):
    def test_a_cylinder_sheds_vortices_at_a_reynolds_number_of_100(self):
        self.menisk("run", ROOT / "examples/cylinder.yaml", "-o", "out", "--threads", "1",
                    "--set", "fluids.water.viscosity=2e-4", "--set", "mesh={size: 0.05}",
                    "--set", "run=[stability]")
        row = self.table("out/trace.csv")[-1]
        self.assertGreater(float(row["growth_rate"]), 0)
        strouhal = float(row["frequency"]) / 6.2832 * 0.1 / 0.2
        self.assertAlmostEqual(strouhal, 0.28, delta=0.03)  # the developed wake has 0.3
        self.assertEqual(len(self.table("out/eigenvalues.csv")), 6)

    def test_a_barely_unstable_wake_is_called_unstable(self):
        errors = self.menisk("run", ROOT / "tests/cases/wake.yaml", "-o", "out", "--threads", "1",
                             "--set", "run.1={stability: {modes: 1}}")[1]
        row = self.table("out/trace.csv")[-1]
        self.assertAlmostEqual(float(row["growth_rate"]), 0.0123, delta=0.003)
        self.assertAlmostEqual(float(row["frequency"]), 0.738, delta=0.015)
        self.assertNotIn("stability:", errors)


class Jet(ProgramTest):
    def test_a_swollen_jet_without_tension_is_stable(self):
        """The stream carries every ripple out, so the modes are very ill-conditioned."""
        errors = self.menisk("run", ROOT / "examples/die_swell.yaml", "-o", "out", "--threads", "1",
                             "--set", "run=[steady, stability]")[1]
        self.assertLess(float(self.table("out/trace.csv")[-1]["growth_rate"]), -1)
        self.assertNotIn("not sure", errors)
        # They lie along an arc. None may be passed over for a far one that is easier to compute.
        self.assertGreater(float(self.table("out/eigenvalues.csv")[-1]["growth_rate"]), -6)
