"""Monitors over time, and `speed`."""

import math

from program import ROOT, ProgramTest

# Without inertia the flux is G/12 at each instant, here sin(t).
PULSE = ("poiseuille.yaml", "--set", "boundaries.left.pressure=G*sin(t)")


class TimeMonitors(ProgramTest):
    def trace(self, *arguments, **settings):
        changes = [word for key, value in settings.items()
                   for word in ("--set", f"{key if key == 'run' else 'monitors.' + key}={value}")]
        self.menisk("run", *arguments, *changes, "-o", "out", "--force")
        rows = self.table("out/trace.csv")
        return {name: [float(row[name]) if row[name] else None for row in rows] for name in rows[0]}

    def test_each_kind_is_of_second_order(self):
        exact = {"max": 1, "min": -1, "integral": 1 - math.cos(6), "mean": (1 - math.cos(6)) / 6}
        monitors = {kind: f"{{{kind}: flux, over: time}}" for kind in exact}
        for step in (0.2, 0.05):
            trace = self.trace(*PULSE, run=f"[transient: {{until: 6, step: {step}}}]", **monitors)
            for kind in ("max", "min"):
                self.assertAlmostEqual(trace[kind][-1], exact[kind], delta=step ** 2 / 8)
            for kind in ("integral", "mean"):
                self.assertAlmostEqual(trace[kind][-1] / exact[kind], 1 - step ** 2 / 12, 5)

    def test_a_jump_between_stages_adds_nothing(self):
        trace = self.trace(
            "poiseuille.yaml", total="{integral: flux, over: time}",
            usual="{mean: flux, over: time}", most="{max: flux, over: time}",
            run="[steady: {set: {G: 60}}, transient: {until: 1}, "
                "transient: {until: 4, set: {G: 36}}, steady]")
        for name, first, last in (("total", 0, 10), ("usual", 5, 2.5), ("most", 5, 5)):
            self.assertAlmostEqual(trace[name][0], first)
            self.assertAlmostEqual(trace[name][-1], last)

    def test_empty_values_are_left_out(self):
        trace = self.trace(
            "poiseuille.yaml", run="[transient: {until: 4, step: 0.5}]",
            some="if(t >= 1 && t <= 3, t, 0/0)", total="{integral: some, over: time}",
            usual="{mean: some, over: time}", least="{min: some, over: time}")
        for name, last in (("total", 4), ("usual", 2), ("least", 1)):
            self.assertEqual(trace[name][:2], [None, None])
            self.assertAlmostEqual(trace[name][-1], last)

    def test_a_stage_can_stop_on_one(self):
        trace = self.trace("poiseuille.yaml", total="{integral: flux, over: time}",
                           run="[transient: {until: 9, step: 0.5, stop_when: total > 1.9}]")
        self.assertEqual(trace["t"][-1], 2)

    def test_a_boundary_named_time_comes_first(self):
        trace = self.trace("poiseuille.yaml", "--set", "geometry.spines.names.first=time",
                           "--set", "boundaries.left=null", "--set", "boundaries.time.pressure=G",
                           push="{mean: p, over: time}")
        self.assertAlmostEqual(trace["push"][-1], 12)

    def test_the_peak_pressure_of_a_drop_in_a_throat(self):
        trace = self.trace(ROOT / "tests/cases/throat.yaml")
        self.assertEqual(trace["peak"][-1], max(trace["push"]))
        self.assertGreater(trace["peak"][-1], 1.01 * trace["push"][-1])

    def test_studies_use_them(self):
        total = ("--set", "monitors.total={integral: centre, over: time}")
        self.menisk("sweep", "decay.yaml", *total, "--vary", "T=0.1,0.2", "-o", "swept", "-j1")
        for row in self.table("swept/sweep.csv"):
            exact = (1 - math.exp(-math.pi ** 2 * float(row["T"]))) / math.pi ** 2
            self.assertAlmostEqual(float(row["total"]), exact, delta=3e-4)
        self.menisk("converge", "decay.yaml", *total, "-o", "refined")
        limit = {row["name"]: row for row in self.table("refined/converge.csv")}["total"]
        self.assertAlmostEqual(float(limit["value"]), (1 - math.exp(-math.pi ** 2 / 10))
                               / math.pi ** 2, delta=float(limit["error"]))

    def test_a_run_cannot_resume_with_another_expression(self):
        self.trace("decay.yaml", most="centre")
        self.assertIn("of centre over time", self.refusal(
            "run", "decay.yaml", "-o", "out", "--resume", "--set", "T=1",
            "--set", "monitors.most={max: centre, over: time}"))

    def test_mistakes_are_named(self):
        for monitor, cause in (("{max: p, over: time}", "earlier columns"),
                               ("{max: it, over: time}", "unknown name 'it'"),
                               ("{max: flux, over: left}", "unknown name 'flux'"),
                               ("{force: x, over: time}", "acts on a boundary")):
            self.assertIn(cause, self.refusal("check", "poiseuille.yaml", "--set",
                                              f"monitors.it={monitor}"))

    def test_speed_yields_to_the_case(self):
        slanted = ("poiseuille.yaml", "--set", "boundaries={left: &a {velocity: [3, -4]}, "
                   "right: *a, top: *a, bottom: *a}")
        trace = self.trace(*slanted, speed="{max: speed, over: liquid}", twice="2*speed",
                           square="{value: speed^2, at: [0.3, 0.3]}")
        for name, value in (("speed", 5), ("twice", 10), ("square", 25)):
            self.assertAlmostEqual(trace[name][-1], value)
        trace = self.trace(*slanted, "--set", "parameters.speed=7", it="{max: speed, over: top}")
        self.assertEqual(trace["it"], [7])
