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
