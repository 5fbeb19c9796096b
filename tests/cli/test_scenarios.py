"""--scenarios and --replications."""

import csv
import io
import json
import unittest
from pathlib import Path

from harness import Case

# Jobs come every 2, and take `service`, so one server is busy for service / 2 of the time.
QUEUE = "sojourn run msq jobs=50 interarrival=2 service=1 servers=1"
PLANS = "name,service,servers\ntoday,,\n=slow,1.5,\nspare,1.5,3\n"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


class Scenarios(Case):

    def run_plans(self, text, flags="", **options):
        Path("plans.csv").write_text(text, encoding="utf-8")
        return self.call(f"{QUEUE} --scenarios plans.csv {flags}", **options)

    def test_each_row_is_a_scenario_and_a_blank_keeps_the_value(self):
        scenarios = json.loads(self.run_plans(PLANS, "--format json").stdout)["scenarios"]
        found = [(s["name"], s["params"]["servers"], s["metrics"]["wait"]["mean"]) for s in scenarios]
        self.assertEqual(found, [("today", 1, 1), ("=slow", 1, 1.5), ("spare", 3, 1.5)])

    def test_the_names_are_in_every_output(self):
        files = "--report p.html --observations o.csv --replications r.csv"
        table = self.run_plans(PLANS, f"--compare {files}").stdout
        self.assertRegex(table, r"\nspare +1\.5")
        self.assertIn("Differences: from today", table)
        self.assertNotIn("servers=1", table)
        self.assertIn("spare", Path("p.html").read_text(encoding="utf-8"))
        for text in (self.run_plans(PLANS, "--format csv").stdout, Path("o.csv").read_text(encoding="utf-8"),
                     Path("r.csv").read_text(encoding="utf-8")):
            self.assertEqual({row["name"] for row in rows(text)}, {"today", "'=slow", "spare"})

    def test_rows_cross_with_what_is_varied(self):
        found = rows(self.run_plans(PLANS, "--vary close=20,40 --format csv --metrics jobs").stdout)
        self.assertEqual([(row["name"], row["close"], row["servers"]) for row in found][-3:],
                         [("'=slow", "40", "1"), ("spare", "20", "3"), ("spare", "40", "3")])

    def test_a_search_finds_the_best_row(self):
        best = json.loads(self.run_plans(PLANS, "--maximize wait+servers --format json").stdout)["best"]
        self.assertEqual(best["name"], "spare")
        self.assertIn("service=1.5 servers=3", best["command"])
        self.assertNotIn("--scenarios", best["command"])

    def test_rows_need_no_name_and_may_have_decimal_commas(self):
        found = json.loads(self.run_plans("service;servers\n0,5;2\n1,25;1\n", "--format json").stdout)
        self.assertEqual([(s["name"], s["metrics"]["wait"]["mean"]) for s in found["scenarios"]],
                         [("service=0.5 servers=2", 0.5), ("service=1.25 servers=1", 1.25)])

    def test_mistakes_are_refused_before_anything_runs(self):
        for text, flags, message in [
            ("name,srevers\na,2\n", "", "line 2: msq has no parameter srevers; did you mean servers"),
            ("name,srevers\na,\n", "", "plans.csv: msq has no parameter srevers"),
            ("name,servers\na,2\nb,two\n", "", "plans.csv, line 3: servers=two: must be"),
            ("name,servers\na,2\nb,two\n", "--minimize wait --vary close=9,10", "line 3: servers=two"),
            ("name,servers\na,2\na,3\n", "", "line 3: an earlier scenario is also called 'a'"),
            ("name,close\na,2\n", "--vary close=1,2", "close is also a column of --scenarios"),
            ("name,servers\n", "", "plans.csv has no scenarios"),
            ("servers\n" + "1\n" * 10001, "", "line 10002: a study may have at most 10000 scenarios"),
            (PLANS, "--output plans.csv", "that file is also an input"),
        ]:
            self.assertIn(message, self.run_plans(text, flags, status=2).stderr)

    def test_a_journal_knows_the_values_of_the_rows(self):
        self.run_plans(PLANS, "--journal j")
        self.assertIn("reusing 3", self.run_plans(PLANS.replace("today", "now"), "--journal j").stderr)
        self.assertIn("servers=4", self.run_plans(PLANS.replace("3", "4"), "--journal j", status=2).stderr)


class Replications(Case):

    def test_each_row_is_what_that_replication_gives_alone(self):
        study = "sojourn run msq jobs=50 --vary servers=4,5 --reps 3 --replication 7"
        found = rows(self.out(study + " --replications -"))
        self.assertEqual([(row["servers"], row["replication"]) for row in found],
                         [(servers, number) for servers in "45" for number in "789"])
        alone = self.scenarios("sojourn run msq jobs=50 servers=5 --replication 8")[0]["metrics"]
        for name in ("wait", "utilization", "wait.max"):
            self.assertEqual(float(found[4][name]), alone[name]["mean"])


if __name__ == "__main__":
    unittest.main()
