"""The bars of menisk converge hold published values, within those values' own uncertainty."""

from program import ROOT, ProgramTest


class Published(ProgramTest):
    def converge(self, example):
        self.menisk("converge", ROOT / f"examples/{example}.yaml", "--coarsest", "0.5", "-o", "out")
        self.estimates = {row["name"]: row for row in self.table("out/converge.csv")}

    def assert_holds(self, name, published, uncertainty, widest):
        estimate = self.estimates[name]
        self.assertNotEqual(estimate["trend"], "not converging")
        error = float(estimate["error"])
        self.assertAlmostEqual(float(estimate["value"]), published, delta=error + uncertainty)
        self.assertLess(error, widest)

    def test_the_drag_and_lift_of_a_cylinder(self):
        """DFG benchmark 2D-1, with the values of Nabh (1998)."""
        self.converge("cylinder")
        self.assert_holds("drag", 5.579535, 5e-7, widest=2e-3)
        self.assert_holds("lift", 0.010619, 5e-7, widest=1e-3)

    def test_the_height_of_a_rising_bubble(self):
        """Hysing et al. (2009), case 1, which gives the height to four decimals."""
        self.converge("rising_bubble")
        self.assert_holds("bubble.y", 1.08175, 5e-5, widest=2e-4)
