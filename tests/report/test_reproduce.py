"""scripts/reproduce: its quick studies, its refusals, and the config files of all the studies."""

import contextlib
import os
import re
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

from studies.pages import Page, split_page
from studies.runner import ROOT, Runner
from studies.seeds import next_stream, ten_runs


class Reproduce(unittest.TestCase):

    def setUp(self):
        self.out = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def reproduce(self, *args):
        return subprocess.run([ROOT / "scripts" / "reproduce", "--out", "pages", *args], cwd=self.out,
                              capture_output=True, encoding="utf-8")

    def test_the_quick_studies_match_and_their_links_lead_somewhere(self):
        done = self.reproduce("jumps", "streams")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("All 64 checked values match", done.stdout)
        for name in ("index", "streams"):
            links = re.findall(r"'href': '([^']+)'", str(split_page(self.out / "pages" / f"{name}.html")[1]))
            self.assertTrue(links and all((self.out / "pages" / link).is_file() for link in links), links)

    def test_the_books_own_traces_match(self):
        data = Path(os.environ.get("SOJOURN_TEST_DATA", "absent")).resolve()
        if not (data / "ssq1.dat").is_file():
            self.skipTest("SOJOURN_TEST_DATA does not hold the book's data files")
        self.assertIn("All 26 checked values match", self.reproduce("traces", "--data", data).stdout)

    def test_a_value_that_differs_is_reported_and_fails_the_run(self):
        (self.out / "sis1.dat").write_text("10\n20\n30\n")
        done = self.reproduce("traces", "--data", ".")
        self.assertEqual(done.returncode, 1)
        self.assertIn("5 of 18 checked values differ", done.stdout)

    def test_a_value_is_held_to_a_millionth(self):
        page = Page(self.out, "", "")
        self.assertEqual([page.check(1 + error, 1)["tone"] for error in (9e-7, 2e-6)], ["good", "bad"])

    def test_bad_arguments_are_named(self):
        for args in (["feedbak"], ["--program", "absent"], ["--data", "absent"]):
            done = self.reproduce(*args)
            self.assertEqual(done.returncode, 2)
            self.assertIn(args[-1], done.stderr.splitlines()[-1])

    def test_every_file_runs(self):
        configs = sorted(ROOT.glob("studies/*/*.conf"))
        self.assertTrue(configs)
        for config in configs:
            extra = ten_runs("mrg32k3a")[0] if config.stem == "ten-runs" else {}
            short = {"periods": 5} if config.stem == "inventory-sweep" else {"until": 20}
            with self.subTest(config.name), contextlib.chdir(ROOT), warnings.catch_warnings(action="ignore"):
                run = Runner(self.out, None, False).run(f"{config.parent.name}/{config.stem}", reps=1,
                                                        **short, **extra)
                self.assertEqual(run.scenarios[0]["reps"], 1)

    def test_streams_of_mrg32k3a_are_lecuyers(self):
        self.assertEqual(next_stream([12345] * 6),
                         [3692455944, 1366884236, 2968912127, 335948734, 4161675175, 475798818])


if __name__ == "__main__":
    unittest.main()
