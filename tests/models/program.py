"""Runs the bundled models, and reads what they print."""
import csv
import json
import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

SANITIZED = os.environ.get("SOJOURN_SANITIZE") == "1"
# An end for each model that has none of its own.
LENGTHS = {**dict.fromkeys("ssq msq ssq-types ssq-feedback priority jackson job-shop".split(), "jobs=10000"),
           "ssms": "jobs=2000", "sis": "periods=100", "sis-events": "periods=100", "fan-in": "until=20",
           "call-center": "until=7d", "warehouse": "until=8h"}


def command(line, stdin=""):
    return subprocess.run([os.environ["SOJOURN"], *shlex.split(line)], input=stdin,
                          capture_output=True, text=True, timeout=300)


def bundled_models():
    return [row.split()[0] for row in command("list").stdout.splitlines()[1:]]


def ended(line):
    """The line, which starts with a model's name, with that model's entry in LENGTHS."""
    return f"{line} {LENGTHS.get(line.split()[0], '')}"


class Run:
    """The first scenario of `sojourn run LINE`."""

    def __init__(self, line, stdin=""):
        done = command(f"run {line} --format json", stdin)
        if done.returncode != 0:
            raise AssertionError(f"{line}: exit status {done.returncode}: {done.stderr}")
        self.scenario = json.loads(done.stdout)["scenarios"][0]
        self.metrics = self.scenario["metrics"]
        self.findings = "\n".join(finding["text"] for finding in self.scenario["findings"])
        self.kinds = {finding["kind"] for finding in self.scenario["findings"]}

    def __getitem__(self, metric):
        return self.metrics[metric]["mean"]

    def theory(self, metric):
        return self.metrics[metric]["theory"]


def observations(line):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows.csv")
        Run(f"{line} --observations {shlex.quote(str(path))}")
        with path.open(newline="") as file:
            return [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]


def public_data(name):
    path = Path(os.environ.get("SOJOURN_TEST_DATA", ""), name)
    if not path.is_file():
        raise unittest.SkipTest(f"{name} is not in the folder that SOJOURN_TEST_DATA names")
    return shlex.quote(str(path))
