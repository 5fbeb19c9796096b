"""The examples with a belt and with porters give the answers published for them.

They are from Rossetti, Simulation Modeling using the Kotlin Simulation Library, sections 8.3 and 8.4.2.
cells_test.cpp explains the two that differ. The guided carts need no such test: carts.out holds the published
figures.
"""

import json
import math
import subprocess
import sys
import unittest

BELT, PORTERS = sys.argv.pop(1), sys.argv.pop(1)


def study(program, arguments):
    output = subprocess.check_output([program, *arguments.split(), "--reps", "10", "--format", "json"])
    return json.loads(output)["scenarios"][0]["metrics"]


class Published(unittest.TestCase):
    def assert_agrees(self, ours, mean, half_width):
        # Both sides are estimates, so their half-widths add in quadrature.
        self.assertAlmostEqual(ours["mean"], mean, delta=math.hypot(half_width, ours["half_width"]))

    def belt(self, arguments):
        return study(BELT, f"until=20000 warmup=5000 {arguments}")

    def test_porters(self):
        metrics = study(PORTERS, "until=249600")
        self.assert_agrees(metrics["stay"], 353.5, 6.0)
        self.assert_agrees(metrics["within_480"], 0.811, 0.015)
        for porter, utilization in enumerate([0.224, 0.158, 0.085]):
            self.assertAlmostEqual(metrics[f"porters.{porter}.utilization"]["mean"], utilization, delta=0.003)

    def test_work_off_the_belt(self):
        for accumulating, stay in ("true", 16.714), ("false", 17.064):
            metrics = self.belt(f"on_belt=false accumulating={accumulating}")
            self.assert_agrees(metrics["stay"], stay, 0.444)
            self.assert_agrees(metrics["belt.inside"], 5.659, 0.015)

    def test_work_on_an_accumulating_belt_is_as_with_a_resource_for_each_foot(self):
        self.assert_agrees(self.belt("")["stay"], 21.3, 1.0)

    def test_work_on_a_belt_that_does_not_accumulate(self):
        metrics = self.belt("accumulating=false")
        self.assert_agrees(metrics["stay"], 2530.9, 40.1)
        self.assertAlmostEqual(metrics["belt.inside"]["mean"], 170)


unittest.main()
