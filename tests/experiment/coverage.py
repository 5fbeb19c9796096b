#!/usr/bin/env python3
"""Counts how often 95% intervals cover ssq's exact wait.

Usage: SOJOURN=PROGRAM coverage.py [SEEDS]
"""

import json
import math
import os
import subprocess
import sys

# Pollaczek-Khinchine: 1.5 + rate * E[service^2] / (2 * (1 - load)).
EXACT_WAIT = 1.5 + 0.5 * (7 / 3) / (2 * 0.25)

# Each with the least and the most coverage allowed over 1,000 seeds.
STUDIES = [
    (["--reps", "20"], 0.93, 0.97),
    (["jobs=200000"], 0.92, 0.97),
    (["jobs=2000"], 0.90, 0.97),
]


def covers(args: list[str], seed: int) -> bool:
    command = [os.environ["SOJOURN"], "run", "ssq", *args, "--seed", str(seed), "--format", "json"]
    output = subprocess.run(command, check=True, capture_output=True).stdout
    wait = json.loads(output)["scenarios"][0]["metrics"]["wait"]
    return wait["half_width"] is not None and abs(wait["mean"] - EXACT_WAIT) <= wait["half_width"]


def main() -> int:
    if len(sys.argv) == 1 and "SOJOURN_SANITIZE" in os.environ:
        print("skipped: too slow under the sanitizers")
        return 0
    seeds = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    widen = math.sqrt(1000 / seeds)  # as the standard error of a share does
    status = 0
    for args, least, most in STUDIES:
        share = sum(covers(args, seed) for seed in range(1, seeds + 1)) / seeds
        good = 0.95 + (least - 0.95) * widen <= share <= 0.95 + (most - 0.95) * widen
        print(f"ssq {' '.join(args)}: {share:.1%} of {seeds} seeds{'' if good else ', OUT OF BOUNDS'}")
        status |= not good
    return status


if __name__ == "__main__":
    sys.exit(main())
