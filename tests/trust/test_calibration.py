"""A small seeded form of scripts/calibrate, with one case of each sort of trouble."""

import os
import subprocess
import sys
import unittest
from pathlib import Path

# Each stands for the cases whose command ends so.
CASES = {
    "ssq": 2,
    "service=exponential(0.9)": 1,
    "exponential(1.02) --max-events 2e7": 1,
    "clinic backlog=600": 1,
    "close=100 --precision wait.p99=20%": 1,
    "close=6 --precision wait=20%": 1,
    "close=100 --reps 20": 3,
    "until=5500 --reps 20": 1,
}


def calibrate(*arguments):
    script = Path(os.environ["SOJOURN_SOURCE"], "scripts/calibrate")
    build = Path(os.environ["SOJOURN"]).parent
    return subprocess.run([sys.executable, script, build, "--seeds=30", *arguments],
                          stdout=subprocess.PIPE, encoding="utf-8")


@unittest.skipIf("SOJOURN_SANITIZE" in os.environ, "too slow under the sanitizers")
class Calibration(unittest.TestCase):

    def test_intervals_hold_the_truth_and_what_has_an_answer_gets_one(self):
        done = calibrate(*(f"--only={case}" for case in CASES))
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertEqual(done.stdout.count("\n| `"), sum(CASES.values()), done.stdout)

    def test_intervals_that_are_too_narrow_fail(self):
        done = calibrate("--only=close=6 --precision wait=20%", "--flags=--confidence 0.5")
        self.assertEqual(done.returncode, 1)
        self.assertIn("OUT OF BOUNDS", done.stdout)

    def test_answers_that_are_withheld_fail(self):
        done = calibrate("--only=ssq", "--flags=--max-events 1e5")
        self.assertEqual(done.returncode, 1)
        self.assertIn("OUT OF BOUNDS", done.stdout)


if __name__ == "__main__":
    unittest.main()
