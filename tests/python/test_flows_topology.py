"""Rules of the solver that runs through events need. As in test_heuristics, work is counted."""

from program import ROOT
from test_heuristics import Profiled
from traces import Trace


class Rules(Profiled):
    def family(self, name, *settings):
        options = [word for setting in ("output.formats=[]", *settings)
                   for word in ("--set", setting)]
        self.menisk("run", ROOT / f"tests/survey/{name}.yaml", "-o", "out", "-q", "--threads", "1",
                    *options)
        return Trace(self.here / "out/trace.csv").with_bodies(self.here / "out")

    def test_the_crevice_behind_a_fold_does_not_blow_up(self):
        trace = self.solve("folding_wave").with_bodies(self.here / "out")
        self.assertTrue(trace.event_rows)
        self.assertLess(max(trace["fastest"]), 20)

    def test_a_line_rolls_under_a_flat_front_without_chatter(self):
        trace = self.family("impact", "U=1.5", "mu=1e-2", "angle=160", "run.0.transient.until=5e-4")
        self.assertEqual(trace.event_rows, [])
        self.assertLess(trace["step"][-1], 280)

    def test_the_cells_of_a_neck_go_once_it_has_healed(self):
        trace = self.solve("merge_spheres", "run.0.transient.until=3")
        self.assertLess(trace["elements"][-1], 600)

    def test_drops_do_not_cross_within_the_bulge_of_an_edge(self):
        trace = self.family("collision", "We=11.4", "Oh=0.682", "offset=1.13", "r=0.567",
                            "run.0.transient.stop_when=t > 0.39")
        self.assertTrue(0.3885 < trace.events("merge")[0] < 0.3893, trace.event_rows)

    def test_a_contact_that_no_step_reaches_is_taken_from_before_it(self):
        trace = self.solve("landing")
        self.assertGreaterEqual(min(trace["drop.ymin"]), -1e-9)
        self.assertGreater(trace["t"][-1], 0.85)

    def test_a_wedge_that_shuts_at_a_vertex_is_seen(self):
        trace = self.family("pour", "mu=2.75", "H=11.2", "U=0.0294",
                            "run.0.transient.stop_when=t > 0.404")
        self.assertGreaterEqual(min(trace["lowest"]), -1e-6)

    def test_a_small_ring_of_trapped_air_does_not_decide_the_volume_correction(self):
        trace = self.family("pool_impact", "U=0.663", "mu=0.0414",
                            "run.0.transient.stop_when=t > 7e-4")
        self.assertLess(*trace.bodies(""), 1e-10)
        self.assertLess(trace["volume_correction"][-1], 0.01)
