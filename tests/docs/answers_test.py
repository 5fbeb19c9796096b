"""The manual's models give the answers that formulas give.

Usage: answers_test.py FOLDER, where the examples' programs are.
"""

import json
import math
import os
import re
import shlex
import subprocess
import sys
import unittest
from decimal import Decimal
from pathlib import Path

PROGRAMS = Path(sys.argv.pop(1))
ROOT = Path(__file__).resolve().parents[2]
REPS = 4 if os.environ.get("SOJOURN_SANITIZE") else 10

# The table at the end of docs/cookbook.md has these. Each has a length that is quicker than the long run.
IN_THE_MANUAL = {
    "ward rates=0.04 doctors=1 beds=1000 'mix=1;1;0' triage=0 'care=exponential(15)' recovery=0":
        (600000, {"stay.critical": 15 / 0.7, "stay.urgent": 15 / (0.7 * 0.4)}),
    "port window=12.42 berths=1 tow=1 cargo=20 papers=2": (30000, {"turnaround": 9}),
    "cache keys=1 ttl=10 work=5": (20000, {"hit": 10 / 17}),
}


def scenarios(line):
    program, *arguments = shlex.split(line)
    done = subprocess.run([PROGRAMS / program, *arguments, "--format", "json"], check=True,
                          capture_output=True, encoding="utf-8", cwd=ROOT / "docs/examples")
    return json.loads(done.stdout)["scenarios"]


def link_loss(room):
    """The share that an M/D/1 queue at load 1/2 loses, by the chain of how many each departure leaves."""
    load = Decimal("0.5")
    arrive = [(-load).exp() * load**n / math.factorial(n) for n in range(room)]
    left = [Decimal(1)]
    for n in range(room - 1):
        from_below = sum(left[i] * arrive[n - max(i - 1, 0)] for i in range(n + 1))
        left.append((left[n] - from_below) / arrive[0])
    return float(1 - 1 / (1 / sum(left) + load))


class Answers(unittest.TestCase):
    def check(self, line, answers):
        """Each answer is within two half-widths of its estimate, and the interval is narrow."""
        metrics = scenarios(f"{line} --reps {REPS}")[0]["metrics"]
        for name, answer in answers.items():
            mean, half_width = metrics[name]["mean"], metrics[name]["half_width"]
            self.assertLess(half_width, abs(answer) / REPS, f"{name} of {line}")
            self.assertAlmostEqual(mean, answer, delta=2 * half_width, msg=f"{name} of {line}")

    def test_the_special_cases_in_the_manual(self):
        page = (ROOT / "docs/cookbook.md").read_text(encoding="utf-8")
        for line, (until, answers) in IN_THE_MANUAL.items():
            self.assertIn(f"`./{line}`", page)
            self.check(f"{line} until={until}", answers)

    @unittest.skipIf("SOJOURN_SANITIZE" in os.environ, "the splitting is too long for the sanitizers")
    def test_the_link_loses_what_a_queue_of_that_room_does(self):
        printed = subprocess.check_output([PROGRAMS / "steering"], encoding="utf-8")
        embedded, steered, split = map(float, re.findall(r"loss (\S+)", printed))
        self.assertAlmostEqual(embedded, link_loss(2), delta=0.01)
        self.assertAlmostEqual(steered, link_loss(3), delta=0.006)
        for room, lost in zip((1, 2, 3), re.findall(r"(\S+) lost", printed), strict=True):
            self.assertAlmostEqual(float(lost), 100 * link_loss(room), delta=3)
        error = float(printed.split()[-1])
        self.assertLess(error, split / 3)
        self.assertAlmostEqual(split, link_loss(17), delta=4 * error)

    def test_the_bank_is_erlang_a(self):
        # With n customers, those at the two tellers leave at a rate of 1 / 1.5 each, and the rest at 1 / 5.
        weights = [1.0]
        for n in range(1, 60):
            weights.append(weights[-1] / (min(n, 2) / 1.5 + max(n - 2, 0) / 5))
        waiting = sum(max(n - 2, 0) * weight for n, weight in enumerate(weights)) / sum(weights)
        self.check("bank until=10000 service=exponential(1.5)",
                   {"tellers.in_queue": waiting, "gave_up": waiting / 5})

    def test_the_cart_follows_pollaczek_and_khinchine(self):
        self.check("cart_2 until=50000 warmup=1000", {"wait": 3 + 0.25 * (9 + 1 / 3) / (2 * 0.25)})

    def test_a_cart_with_baristas_to_spare_serves_everyone_at_once(self):
        customers = 60 * 0.25 + 90 * 0.8 + 90 * 0.25
        self.check("cart_3 baristas=30", {"wait": 3, "profit": 3 * customers - 60 * 30})

    def test_wards_whose_patients_cannot_wait_follow_erlang_b(self):
        def lost(beds, load):
            weights = [load**n / math.factorial(n) for n in range(beds + 1)]
            return weights[-1] / sum(weights)

        shares = {"medical": lost(30, 15 + 12), "surgical": lost(12, 10 + 3), "stroke": lost(8, 7.2)}
        overall = (5 * shares["medical"] + 3.5 * shares["surgical"] + 0.8 * shares["stroke"]) / 9.3
        self.check("hospital until=3000 warmup=100 '*.patience=0' surgical.beds=12",
                   {"sent_away": overall, **{f"{ward}.sent_away": share for ward, share in shares.items()}})

    def test_the_small_fab_gives_what_its_tables_imply(self):
        line = "fab tables=small-fab until=101 warmup=1 --metrics '*'"
        # A sensor waits 0 or 240 minutes for its partner, bakes for 120, is etched for 28, and moves twice.
        metrics = scenarios(line)[0]["metrics"]
        self.assertAlmostEqual(metrics["Sensor.cycle_time"]["mean"] * 1440, 120 + 120 + 28 + 20)
        self.assertEqual(metrics["Sensor.finished"]["mean"], 600)
        self.assertAlmostEqual(metrics["Etch.tools.utilization"]["mean"], 6 * 25 / (2 * 1440))
        self.assertAlmostEqual(metrics["Oven.tools.down"]["mean"], 1 / 24)
        # A mirror is polished 1.25 times, and a pad lasts for 20 lots. Half are probed, for 60 minutes.
        mirrors = 1 / 100 + 1 / 400
        changing_pads = mirrors * 1.25 / 20 * 40
        self.check(line, {"Polish.tools.down": changing_pads,
                          "Polish.tools.utilization": mirrors * 1.25 * 25 / (1 - changing_pads),
                          "Probe.tools.down": 2 * 0.1,
                          "Probe.tools.utilization": mirrors * 0.5 * 60 / (2 * 0.9)})
        self.assertLess(metrics["HotMirror.cycle_time"]["mean"], metrics["Mirror.cycle_time"]["mean"])


if __name__ == "__main__":
    unittest.main()
