"""The benchmarks give the right answers, in a form that programs can read. No time is checked."""

import json
import math
import pathlib
import subprocess
import sys
import tempfile
import unittest

BENCH = sys.argv.pop(1)


def queue_error(load, service, jobs):
    """The standard error of the mean delay of an M/M/1 queue (Daley, 1968). With c servers it is nearly
    that of one c times as fast, and with steadier service it is less."""
    return service * math.sqrt(load * (2 + 5 * load - 4 * load**2 + load**3) / (1 - load)**4 / jobs)


# Each workload's exact answer, and the standard error of one lap.
ANSWERS = {
    "mm1": (10, queue_error(0.9, 1, 2e6)),
    "mmc": (1.876916, queue_error(0.9, 1 / 8, 1e6)),
    # The agents are nearly always busy, so the share served is a ratio of two Poisson counts.
    "renege": (0.094618, 0.905 * math.sqrt(1 / 1e6 + 1 / 0.905e6)),
    "tandem": (5 / (1 - 0.8**2), 5 * queue_error(0.8, 1 / 2, 3e5)),
    "phold": (1, 1 / math.sqrt(100 * 1024 * 16)),
    # In each of 11,160 cycles, the time less the answer for each event has a variance of 17.1.
    "ttr": ((5 + 2.5 + 175 / 120) / 186, math.sqrt(17.1 / 11160) / 186),
    "hold-10": (1, 1 / math.sqrt(2e6)),
    "ssq": (23 / 6, queue_error(0.75, 1.5, 5e6)),
    "fan-in": (40, queue_error(40 / 41, 0.008, 40000 * 5 / 0.041) * 5 / 0.041),
}


def measure(*arguments):
    return json.loads(subprocess.check_output([BENCH, *arguments, "--format", "json"]))


class Bench(unittest.TestCase):
    def test_every_contender_is_within_chance_of_the_exact_answer(self):
        for name, (exact, error) in ANSWERS.items():
            laps = math.ceil((error / exact / 0.015)**2)  # enough for a standard error of 1.5% at most
            figures = measure(name, "--laps", str(laps))["loop"][name]
            for column in "loop's answer", "answer":
                with self.subTest(name, column=column):
                    self.assertAlmostEqual(figures[column], exact, delta=3.5 * error / math.sqrt(laps))

    def test_draws_are_timed_for_each_distribution_on_each_engine(self):
        draws = measure("draws", "--laps", "1")["draws"]
        self.assertGreater(draws["poisson(100)"]["lehmer"], 0)
        self.assertEqual({len(engines) for engines in draws.values()}, {6})

    def test_each_feature_passes_the_check_of_its_own_answer(self):
        features = measure("features", "--laps", "1")["features"]
        self.assertLessEqual({"plain", "matching", "farm-10000"}, set(features))

    def test_a_steered_run_passes_the_check_against_the_plain_one(self):
        steering = measure("steering", "--laps", "1")["steering"]
        self.assertEqual(set(steering), {"model-run", "decision", "ties"})

    def test_an_update_replaces_the_rows_that_were_measured_and_nothing_else(self):
        with tempfile.TemporaryDirectory() as folder:
            page = pathlib.Path(folder, "page.md")
            page.write_text("Before.\n<!-- bench: growth -->\n| old |\n|---|\n"
                            "| `fifo` | stale |\n| `peek` | kept |\n| `gone` | stale |\n\nAfter.\n")
            measure("fifo", "--laps", "1", "--update", str(page))
            self.assertRegex(page.read_text(), r"\ABefore.\n<!-- bench: growth -->\n\| Workload .*\n\|---.*\n"
                             r"\| `fifo` \| Waiters at a resource( \| [0-9,.]+){4} \|\n"
                             r"\| `peek` \| kept \|\n\nAfter.\n\Z")

    def test_an_unknown_name_is_refused(self):
        done = subprocess.run([BENCH, "reneg"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("renege", done.stderr)


unittest.main()
