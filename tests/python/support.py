"""What the package's tests share. They need $SOJOURN, and the package on the path."""

import functools
import os
import subprocess
import sys
import tempfile
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import sojourn

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "docs/examples/python"


@functools.cache
def loading(*arguments):
    """It keeps a failure too, so that each test does not compile the source anew."""
    with ThreadPoolExecutor() as pool:
        return pool.submit(sojourn.load, *arguments)


def probe():
    return loading(ROOT / "tests/python/probe.cpp", "probe").result()


def shop():
    return loading(EXAMPLES / "shop.cpp").result()


def mean(results, metric):
    return results.metrics.set_index("metric")["mean"][metric]


def python(*words, **options):
    done = subprocess.run([sys.executable, *words], capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Case(unittest.TestCase):

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="Zoë's (own), ")))
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", sojourn.ResultWarning)
        for kind in (FutureWarning, DeprecationWarning):
            warnings.filterwarnings("error", category=kind, module="sojourn")

    def refused(self, pattern):
        return self.assertRaisesRegex(sojourn.Error, pattern)
