"""`sojourn fit` as users run it, and the commands of docs/data.md."""

import csv
import io
import json
import math
import os
import random
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOJOURN = os.environ["SOJOURN"]
SOURCE = Path(os.environ["SOJOURN_SOURCE"])
DATA = Path(os.environ.get("SOJOURN_TEST_DATA", "absent"))


class Fit(unittest.TestCase):

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.random = random.Random(5)

    def write(self, name, rows):
        (self.folder / name).write_text("".join(f"{row}\n" for row in rows), encoding="utf-8")

    def call(self, command, status=0, text=""):
        done = subprocess.run([SOJOURN, *shlex.split(command)], cwd=self.folder, input=text,
                              capture_output=True, encoding="utf-8", timeout=300)
        self.assertEqual(done.returncode, status, f"{command}\n{done.stderr}")
        return done

    def fit(self, arguments):
        return json.loads(self.call(f"fit {arguments} --format json").stdout)

    def public(self, name):
        if not (DATA / name).exists():
            self.skipTest(f"there is no {name}")
        return shlex.quote(str(DATA / name))

    def exponentials(self, count, mean):
        return [-mean * math.log(1 - self.random.random()) for _ in range(count)]

    def assert_warns(self, result, *phrases):
        self.assertTrue(any(all(phrase in text for phrase in phrases) for text in result["warnings"]),
                        result["warnings"])

    def test_each_format_has_the_fits_and_a_model_takes_them(self):
        values = self.exponentials(60, 1.5)
        self.write("log.csv", ["id,time"] + [f"{i},{x}" for i, x in enumerate(values)])
        result = self.fit("log.csv time")
        fits = result["fits"]
        self.assertEqual((result["n"], result["warnings"]), (60, []))
        self.assertEqual([fit["aic"] for fit in fits], sorted(fit["aic"] for fit in fits))
        mean = statistics.fmean(values)
        exponential = next(fit for fit in fits if fit["family"] == "exponential")
        self.assertEqual(exponential["distribution"], f"exponential({mean:.7g})")
        self.assertAlmostEqual(exponential["log_likelihood"], -60 * (1 + math.log(mean)))
        self.assertGreater(exponential["p"], 0.01)
        for fit in fits:
            self.call(f"run ssq 'service={fit['distribution']}' jobs=5 --reps 1")

        rows = list(csv.DictReader(io.StringIO(self.call("fit log.csv time --format csv").stdout)))
        self.assertEqual([(row["distribution"], float(row["ad"])) for row in rows],
                         [(fit["distribution"], fit["ad"]) for fit in fits])
        table = self.call("fit - --report page.html", text="\n".join(map(str, values))).stdout
        self.assertEqual(table.split()[-1], fits[0]["distribution"])
        page = (self.folder / "page.html").read_text(encoding="utf-8")
        content = json.loads(page.split('type="application/json">')[1].split("</script>")[0])
        section = next(block for block in content["blocks"] if block.get("text") == "Fits")
        histogram, = section["blocks"][1]["charts"]
        self.assertEqual(sum(histogram["series"][-1]["y"]), 60)
        self.assertIn("Q-Q plots", page)

    def test_the_advice_when_nothing_fits_resamples_the_same_values(self):
        humps = [self.random.choice([60, 600]) + int(60 * self.random.random()) for _ in range(150)]
        rows = [f"A,{1000 + i},{1000 + i + x},{x}" for i, x in enumerate(humps)]
        self.write("my log (1).csv", ["shop,from,to,length", "B,0,5000,5000", *rows])
        for columns in ["length", "start=from departure=to", "arrival=from departure=to"]:
            result = self.fit(f"'my log (1).csv' {columns} where=shop=A scale=1/60")
            self.assert_warns(result, "nothing fits", result["advice"])
            draws = self.call(f"rng draw {shlex.quote(result['advice'])} --count 2000").stdout.split()
            self.assertEqual({round(60 * float(x)) for x in draws}, set(humps))

    def test_doubts_are_named(self):
        values = self.exponentials(200, 1)
        self.write("drift", [x * (1 + i / 20) for i, x in enumerate(values)])
        self.assert_warns(self.fit("drift"), "drift")
        self.write("linked", [x + y for x, y in zip(values, values[1:])])
        self.assert_warns(self.fit("linked"), "correlated")
        self.write("times", sorted(values))
        self.assert_warns(self.fit("times 1"), "arrival=")
        self.write("same", [2.5] * 9)
        self.assertEqual(self.fit("same")["advice"], "2.5")
        self.write("few", ["x", *values[:12], "n/a"])
        result = self.fit("few bad_rows=skip")
        self.assertEqual(result["n"], 12)
        self.assert_warns(result, "too few")
        self.assert_warns(result, "line 14")

    def sample(self, name):
        return shlex.quote(str(SOURCE / "tests/input/files" / name))

    def means(self, command):
        metrics = json.loads(self.call(f"run {command} --format json").stdout)["scenarios"][0]["metrics"]
        return {name: metric["mean"] for name, metric in metrics.items()}

    def test_the_advice_says_its_unit_and_has_a_form_for_any_model(self):
        talk = self.sample("talk-clock.csv")
        for settings, unit in ("", "seconds"), ("scale=1/60", "minutes"), ("scale=7", None):
            self.assertEqual(self.fit(f"{talk} {settings}")["unit"], unit)
        self.assertIn("The fits are in seconds.", self.call(f"fit {talk}").stdout)
        in_minutes = self.fit(f"{talk} scale=1/60")["advice"]
        run = "call-center until=1d --reps 2 service="
        in_any = self.fit(talk)["advice_in_any_unit"]
        self.assertAlmostEqual(self.means(run + shlex.quote(in_any))["abandoned"],
                               self.means(run + shlex.quote(in_minutes))["abandoned"], delta=0.02)

    def test_the_time_between_two_columns_needs_no_dates(self):
        result = self.fit(self.sample("fit-date-warning.csv") + " start=in departure=out")
        self.assertEqual(result["mean"], 225)
        self.assertNotIn("date", " ".join(result["warnings"]))

    def test_timestamps_in_digits_are_not_subtracted_as_numbers(self):
        self.write("log", [f"2024031409{minute:02}00" for minute in (0, 1, 4, 5, 9, 10)])
        self.assertIn("set dates=ymd", self.call("fit log arrival=1", status=2).stderr)
        self.assertEqual(self.fit("log arrival=1 dates=ymd")["mean"], 120)

    def test_a_column_whose_name_has_an_equals_sign(self):
        self.write("log", ["n=1,n=2", *(f"1,{x}" for x in (2, 4, 9, 1, 4))])
        self.assertEqual(self.fit("log n=2")["mean"], 4)

    def test_zeros_are_fitted_apart(self):
        result = self.fit(self.sample("one-zero.csv"))
        self.assertRegex(result["advice"], r"^lognormal\(mu=1\.00[45]\d*,sigma=0\.40[67]")
        self.assertIn("leave out 1 zero", self.call("fit " + self.sample("one-zero.csv")).stdout)
        self.write("waits", [0 if self.random.random() < 0.3 else x for x in self.exponentials(600, 2)])
        result = self.fit("waits")
        self.assertRegex(result["advice"], rf"^mixture\(0:{result['zeros']},exponential")

    def test_values_that_were_cut_short_count_as_lower_bounds(self):
        result = self.fit(self.sample("censored.csv") + " waited censored=hung_up=0 --report page.html")
        self.assertEqual((result["advice"], result["mean"]), ("exponential(5.723092)", None))
        lives = [self.random.weibullvariate(10, 2.5) for _ in range(1500)]
        self.write("lives", ["age,failed", *(f"{min(x, 9.5)},{x < 9.5}" for x in lives)])
        fits = self.fit("lives age censored=failed=false")["fits"]
        weibull = next(fit for fit in fits if fit["family"] == "weibull")
        shape, scale = map(float, re.findall(r"[\d.]+", weibull["distribution"]))
        self.assertAlmostEqual(shape, 2.5, delta=0.2)
        self.assertAlmostEqual(scale, 10, delta=0.4)
        self.assertGreater(weibull["p"], 0.01)
        self.assertLess(next(fit for fit in fits if fit["family"] == "exponential")["p"], 0.01)

    def test_the_advice_for_dependent_values_gives_their_waits(self):
        """The wait is that of Lindley's recursion over the values in their order, with Poisson arrivals."""
        score, services = 0.0, []
        for _ in range(5000):
            score = 0.8 * score + 0.6 * self.random.gauss()
            services.append(-0.7 * math.log(1 - statistics.NormalDist().cdf(score)))
        self.write("linked", services)
        delay, waits = 0.0, []
        for service in services * 30:
            waits.append(delay + service)
            delay = max(0, delay + service - self.random.expovariate(1))
        advice = shlex.quote("service=" + self.fit("linked")["advice"])
        done = self.call(f"run ssq 'interarrival=exponential(1)' {advice} jobs=30000 --reps 6 --format json")
        wait = json.loads(done.stdout)["scenarios"][0]["metrics"]["wait"]
        self.assertGreater(statistics.fmean(waits), 2 * 0.7 / 0.3)  # twice that of independent services
        self.assertAlmostEqual(wait["mean"] / statistics.fmean(waits), 1, delta=0.12)
        self.assertIsNone(wait.get("theory"))

    def test_whole_numbers_get_both_readings(self):
        self.write("floors", map(math.floor, self.exponentials(3000, 3)))
        result = self.fit("floors")
        self.assertRegex(result["advice"], r"^geometric")
        self.assertRegex(result["if_rounded_down"], r"^exponential\((2\.9|3\.0)")
        self.assertIn("kind=rounded_down", self.call("fit floors").stdout)
        self.assertEqual(self.fit("floors kind=rounded_down")["advice"], result["if_rounded_down"])

    def test_scores_are_never_given_a_fit_that_draws_others(self):
        for weights in [1, 2, 4, 5, 3], [1, 3, 10, 20, 16], [5, 1, 1, 1, 5]:
            self.write("scores", self.random.choices(range(1, 6), weights, k=300))
            draws = self.call(f"rng draw {shlex.quote(self.fit('scores')['advice'])} --count 20000").stdout
            self.assertEqual(set(draws.split()), set("12345"))

    def test_periods_follow_the_clock_and_the_week(self):
        self.write("log", ["2025-03-05 08:59:59", "2025-03-05 09:00:00", "2025-03-05 09:30:00",
                           "2025-03-06 09:10:00"])  # a Wednesday and a Thursday
        self.assertEqual(self.fit("log arrival=1 --every 1h")["rates"], [1, 2] + [0] * 23 + [1])
        self.assertEqual(self.fit("log --every 1h --cycle 1d")["rates"], [0] * 8 + [0.5, 1.5] + [0] * 14)
        self.assertEqual(self.fit("log --every 1d --cycle 1w")["rates"], [0, 0, 3, 1, 0, 0, 0])
        self.assertIn("Wed 00:00,3\n", self.call("fit log --every 1d --cycle 1w --format csv").stdout)

        self.write("minutes", [70, 80, 130.5])
        self.assertEqual(self.fit("minutes arrival=1 --every 60")["rates"], [0, 2, 1])
        self.assertEqual(self.fit("minutes arrival=1 unit=min --every 60")["rates"], [0, 2, 1])
        self.assertEqual(self.fit("minutes arrival=1 unit=min --every 1h")["rates"], [0, 2, 1])
        self.assertIn("set unit=", self.call("fit minutes arrival=1 --every 1h", status=2).stderr)
        self.write("headed", ["at (min)", 70, 80, 130.5])
        for every in "60", "1h":
            self.assertEqual(self.fit(f"headed --every {every}")["rates"], [0, 2, 1])

    def test_bad_requests_are_refused_with_the_cause(self):
        self.write("log", ["a,b", *(f"{i}.5,{i % 3}" for i in range(4))])
        for arguments, cause in [("", "needs a file"),
                                 ("absent", "absent"),
                                 ("log b", "at least 5"),
                                 ("log c", "no column"),
                                 ("log a b", "one column"),
                                 ("log a service=b", "only one"),
                                 ("log a sacle=2", "did you mean scale"),
                                 ("log a scale=0", "above 0"),
                                 ("log a until=5", "no parameter until"),
                                 ("log start=a", "departure"),
                                 ("log departure=a", "start"),
                                 ("log arrival=a --cycle 1d", "--every"),
                                 ("log arrival=a --every 0", "above 0"),
                                 ("log arrival=a --every soon", "15min"),
                                 ("log arrival=a --every 7 --cycle 10", "whole number"),
                                 ("log arrival=a --every 1e-9", "too many"),
                                 ("log a --report log", "also an input")]:
            with self.subTest(arguments):
                done = self.call("fit " + arguments, status=2)
                self.assertEqual(done.stdout, "")
                self.assertIn(cause, done.stderr)

    def test_the_grill_by_the_hour(self):
        result = self.fit(self.public("grill_arrivals.txt") + " arrival=1 --every 3600")
        self.assertEqual(result["rates"], [50, 143, 129, 134, 249, 228, 116, 95, 72, 35, 64, 63, 34, 22])

    def test_requests_to_a_language_model_are_not_poisson(self):
        result = self.fit(self.public("azure_llm_code.csv") + " arrival=TIMESTAMP --every 1min")
        self.assertEqual((result["poisson"], round(result["arrivals"]["cv"])), (False, 13))
        self.assert_warns(result, "not Poisson", "bursts")

    def test_the_manual_goes_from_a_log_to_a_staffed_call_centre(self):
        """Each command prints the lines that the page shows under it, apart from those that are cut short."""
        with open(self.folder / "calls.csv", "w", encoding="utf-8") as log:
            subprocess.run([sys.executable, SOURCE / "docs/examples/calls.py"], stdout=log, check=True)
        page = (SOURCE / "docs/data.md").read_text(encoding="utf-8")
        steps = re.findall(r"```sh\nsojourn ([^`]*)```\n\n```\n([^`]*)```", page)
        self.assertEqual(len(steps), 3)
        outputs = []
        for command, shown in steps:
            outputs.append(self.call(command.replace("\\\n", "")).stdout)
            for line in shown.splitlines():
                self.assertIn(" ".join(line.removesuffix("...").split()), " ".join(outputs[-1].split()))
        for output in outputs[:2]:
            self.assertIn(output.split()[-1], steps[2][0])


if __name__ == "__main__":
    unittest.main()
