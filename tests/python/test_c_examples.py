"""The programs in examples/ are short, and give the right answers."""

import math
import subprocess
import unittest

from program import PROGRAM, ROOT


def output_of(name):
    text = subprocess.check_output([PROGRAM.with_name(f"example_{name}")], text=True)
    return [line.split() for line in text.splitlines()]


class Examples(unittest.TestCase):
    def test_each_is_under_80_lines(self):
        for name in ("bubble", "channel"):
            self.assertLess((ROOT / f"examples/{name}.c").read_text().count("\n"), 80)

    def test_the_channel_matches_oomph_lib_with_both_elements(self):
        taylor_hood, crouzeix_raviart = output_of("channel")
        self.assertAlmostEqual(float(taylor_hood[-1]), 11.030165, delta=1e-5)
        self.assertAlmostEqual(float(crouzeix_raviart[-1]), 11.032421, delta=1e-5)

    def test_the_bubble_is_remeshed_and_keeps_its_volume(self):
        words = output_of("bubble")[-1]
        last = dict(zip(words[::2], map(float, words[1::2])))
        self.assertEqual(last["t"], 1)
        self.assertAlmostEqual(last["x"], 1.74566, delta=1e-3)
        self.assertAlmostEqual(last["volume"], math.pi / 16, delta=1e-9)
        self.assertGreaterEqual(last["remeshes"], 2)
