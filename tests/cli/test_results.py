"""What a run prints: the three formats, warnings, failures and progress."""

import csv
import io
import json
import os
import pty
import re
import signal
import struct
import unittest
from pathlib import Path

from harness import SANITIZED, Case


class Formats(Case):

    def test_the_table_has_words_theory_and_checks(self):
        done = self.call("sojourn run ssq close=20000 --engine lehmer")
        self.assertRegex(done.stdout, r"\nwait +time in the node +3\.916562 +3\.833333\n")
        self.assertRegex(done.stdout,
                         r"^What does ssq give from its start to its end\?\n(.*\n)*.* long-run theory\n")
        self.assertIn("Intervals: none from one run; add --reps", done.stdout)
        self.assertRegex(done.stdout, r"\njobs .* 10025\n")
        self.assertIn("wait = delay + service: holds", done.stdout)
        self.assertIn("in_node = in_queue + busy servers: holds", done.stdout)
        self.assertNotIn("wait.max", done.stdout)
        self.assertRegex(done.stderr, r"^\d+ events in .* events a second( \(.*\))?\n$")
        self.assertIn("one is two: DOES NOT HOLD", self.out("fixture until=1 flag=true"))

    def test_only_a_time_has_the_unit_of_time(self):
        text = self.out("sojourn run warehouse until=2000")
        timed = re.findall(r"^(\S+) .* \d+(?:\.\d+)? +s$", text, re.M)
        self.assertLessEqual({"lead_time", "belt.delay", "carts.delay"}, set(timed))
        self.assertEqual([name for name in timed if not name.endswith(("time", "delay"))], [])

    def test_json_has_the_promised_members(self):
        study = json.loads(self.out("sojourn run ssq-trace --engine lehmer --seed 12345 --format json"))
        self.assertEqual([study[key] for key in ("format", "model", "engine", "seed")],
                         [2, "ssq-trace", "lehmer", 12345])
        scenario, = study["scenarios"]
        self.assertEqual((scenario["reps"], scenario["findings"], scenario["params"]["servers"]), (1, [], 1))
        self.assertEqual(scenario["metrics"]["wait"], {
            "mean": 61.4,
            "half_width": None,
            "theory": None,
            "values": [61.4],
            "low": None,
            "high": None,
            "withheld": None
        })
        self.assertEqual(scenario["question"]["kind"], "horizon")
        self.assertIsNone(self.scenarios("fixture until=0.5")[0]["metrics"]["x"]["mean"])

    def test_packed_holds_the_values_of_json_as_doubles(self):
        command = "sojourn run ssq jobs=9 --vary service=1,1.5 --reps 3 --metrics wait"
        self.call(command + " --format packed --output packed")
        head, _, doubles = Path("packed").read_bytes().partition(b"\0")
        self.assertEqual(json.loads(head)["scenarios"][1]["label"], "service=1.5")
        self.assertEqual(list(struct.unpack("6d", doubles)),
                         [x for one in self.scenarios(command) for x in one["metrics"]["wait"]["values"]])

    def test_a_description_has_the_kinds_of_parameters_and_the_unit(self):
        model = json.loads(self.out("sojourn run call-center --describe"))
        kinds = {param["name"]: param["kind"] for param in model["params"]}
        self.assertEqual([kinds[name] for name in ("rates", "shift", "service")],
                         ["list", "number", "distribution"])
        self.assertEqual(model["unit_seconds"], 60)
        self.assertIn("--reps", model["flags"])

    def test_csv_holds_the_numbers_of_json(self):
        command = "sojourn run ssq jobs=99 --vary 'service=uniform(1,2),1.5' --reps 3 --compare"
        wait = self.scenarios(command)[1]["metrics"]["wait"]
        rows = list(csv.DictReader(io.StringIO(self.out(command + " --format csv"))))
        self.assertEqual(rows[0]["service"], "uniform(1,2)")
        row, = [row for row in rows if (row["service"], row["metric"]) == ("1.5", "wait")]
        self.assertEqual([float(row[key]) for key in ("mean", "low", "high", "theory", "difference")],
                         [wait["mean"], wait["low"], wait["high"], wait["theory"],
                          wait["difference"]["mean"]])

    def test_text_stays_text_in_csv_and_on_a_terminal(self):
        rows = list(
            csv.reader(
                io.StringIO(self.out("fixture until=1 --vary 'tag==1+2,@\"a' --vary big=-1 --format csv"))))
        self.assertEqual(rows[1][:3], ["'=1+2", "-1", "'=1+2"])
        self.assertEqual(rows[-1][0], "'@\"a")
        self.assertNotIn("\x1b", self.out("fixture until=1 'tag=\x1b[2J'"))

    def test_a_comparison_says_in_words_what_is_significant(self):
        text = self.out("sojourn run msq jobs=500 --vary servers=4,6 --reps 10 --compare")
        self.assertRegex(text, r"\nwait: .*\n.*\n4 .*\n6 .* significantly lower\n")
        self.assertRegex(text, r"\nservice: .*\n.*\n4 .*\n6 .* the same\n")

    def test_a_chosen_warm_up_or_seed_can_be_typed_back(self):
        command = "sojourn run ssq jobs=10000 "
        warmup = re.search(r"MSER-5 chose (warmup=\S+)\.\n", self.out(command + "warmup=auto"))[1]
        self.assertEqual(
            self.scenarios(command + "warmup=auto")[0]["metrics"],
            self.scenarios(command + warmup)[0]["metrics"])
        done = self.call("fixture until=5 --seed clock")
        self.assertEqual(self.out("fixture until=5 " + re.search(r"--seed \d+", done.stderr)[0]), done.stdout)


class Studies(Case):

    def test_output_is_the_same_on_any_number_of_threads(self):
        for study in [
                "ssq jobs=300 --vary service=1,1.5 --precision wait=4% --compare",
                "msq jobs=500 warmup=auto --vary servers=4:6 --reps 7 --engine lehmer", "ssq jobs=5000",
                "ssq jobs=100 --reps 30 --every 50 --batches 4", "ssq --reps 16 --max-events 1500000 --flow"
        ]:
            outputs = {self.out(f"sojourn run {study} --format json --threads {n}") for n in (1, 2, 3, 8)}
            self.assertEqual(len(outputs), 1, study)

    @unittest.skipIf(SANITIZED, "too slow under the sanitizers")
    def test_a_sweep_finds_the_best_inventory_policy(self):
        for lag, best in [("", 24), ("lag=uniform(0,1)", 45)]:
            near = f"minimum={best - 9}:{best + 9}:3"
            text = self.out(f"sojourn run sis periods=10000 --vary {near} --reps 20 {lag}")
            found = re.search(r"\ncost:.*?is lowest at minimum=(\d+)", text, re.S)[1]
            self.assertLessEqual(abs(int(found) - best), 2)

    def test_warnings_go_to_standard_error_and_into_json(self):
        done = self.call("fixture mode=deadlock --reps 3 --format json")
        self.assertEqual(done.stderr.count("deadlock"), 1)
        self.assertIn("deadlock", json.loads(done.stdout)["scenarios"][0]["findings"][0]["text"])
        self.assertIn("nothing was measured", self.call("sojourn run ssq jobs=5 warmup=1000").stderr)

    def test_a_deadlock_leaves_no_estimate_on_a_horizon_either(self):
        for flags in "", "until=9 --reps 3", "until=9 --precision left.utilization=1%":
            scenario, = self.scenarios(f"fixture mode=deadlock {flags}", status=int("precision" in flags))
            self.assertEqual({(m["mean"], m["withheld"]["rule"]) for m in scenario["metrics"].values()},
                             {(None, "deadlock")})

    def test_a_model_with_no_end_gets_the_long_run_beside_its_theory(self):
        text = self.out("sojourn run ssq --reps 16 --max-events 3000000")
        self.assertRegex(text, r"^What does ssq give in the long run\?\n")
        mean, half_width = re.search(r"\nwait +time in the node +(\S+) +± (\S+) +3\.83+\n", text).groups()
        self.assertLess(abs(float(mean) - 23 / 6), 2 * float(half_width))
        self.assertNotIn("Finding", text)

    def test_what_has_no_answer_says_why_and_fails_only_if_it_was_asked_for(self):
        command = "sojourn run ssq service=3 --reps 16 --max-events 3000000"
        self.assertRegex(self.out(command), r"\nwait +time in the node +none +it grows without end")
        metrics = self.scenarios(command)[0]["metrics"]
        self.assertEqual((metrics["wait"]["mean"], metrics["wait"]["withheld"]["rule"]), (None, "growth"))
        self.assertEqual((metrics["service"]["mean"], metrics["service"]["withheld"]), (3, None))
        self.assertIn("\nwait,,,,16,,,growth,long-run\n", self.out(command + " --format csv"))
        self.assertIn("wait has no answer", self.call(command + " --precision wait=1%", status=1).stderr)
        self.call(command + " --precision interarrival=5%")

    def test_a_failure_in_the_long_run_is_replayed_by_a_run_with_an_end(self):
        done = self.call("fixture fail_below=0.1 --max-events 1000000", status=1)
        replay = re.search("replay it alone with: (.* warmup=.* until=.*)", done.stderr)[1]
        self.assertIn(re.search("drew .*", done.stderr)[0], self.call(replay, status=1).stderr)

    def test_observations_of_the_long_run_are_those_of_the_round_that_answers(self):
        scenario, = self.scenarios("fixture --reps 16 --max-events 400000 --observations o.csv")
        with open("o.csv", encoding="utf-8") as rows:
            self.assertEqual(len({row["replication"] for row in csv.DictReader(rows)}), scenario["reps"])

    def test_a_period_with_no_interval_says_why(self):
        text = self.out("sojourn run call-center until=1d --every 1h --cycle 1d --reps 3")
        self.assertRegex(text, r"\n04:00-05:00 +0 +1 ")
        self.assertIn("A number has no interval where too few runs saw anything", text)

    def test_periods_read_as_hours_and_survive_a_journal(self):
        command = "sojourn run call-center until=1d --every 6h --cycle 1d --reps 3"
        self.assertRegex(self.out(command), r"\n06:00-12:00 +0\.\d+ +± 0\.\d+ ")
        plain = self.scenarios(command)
        self.assertEqual([(period["from"], period["to"]) for period in plain[0]["periods"]],
                         [(0, 360), (360, 720), (720, 1080), (1080, 1440)])
        for _ in range(2):
            self.assertEqual(self.scenarios(command + " --journal study.journal"), plain)

    def test_the_limit_on_events_at_one_instant_can_be_set(self):
        self.out("sojourn run ssq interarrival=0 jobs=500")
        done = self.call("sojourn run ssq interarrival=0 jobs=500 --max-events-per-instant 99", status=1)
        self.assertRegex(done.stderr, "alone with: .* --max-events-per-instant 99")

    def test_a_failed_replication_comes_with_the_command_that_replays_it(self):
        command = "fixture until=3 'tag=a b' --vary fail_below=0,0.05,0.9 --reps 200 --format json --threads "
        done, other = self.call(command + "1", status=1), self.call(command + "4", status=1)
        self.assertEqual((done.stdout, done.stderr), (other.stdout, other.stderr))
        replication, cause = re.search(r"replication (\d+) of fail_below=0.05 failed: .*(drew .*)",
                                       done.stderr).groups()
        study = json.loads(done.stdout)
        self.assertTrue(study["partial"])
        self.assertEqual([scenario["reps"] for scenario in study["scenarios"]], [200, int(replication)])
        self.assertIn(cause,
                      self.call(re.search("replay it alone with: (.*)", done.stderr)[1], status=1).stderr)


class Waiting(Case):

    def test_ctrl_c_shows_how_far_a_lone_run_got(self):
        process = self.start("fixture until=inf --events --window 0:0")
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
        self.assertEqual(process.returncode, 1)
        self.assertIn("PARTIAL", out)
        self.assertIn("interrupted", err)
        self.assertNotIn("\r", err)

    def test_a_terminal_gets_a_bar_with_the_time_left_for_one_long_run(self):
        for command in ["fixture until=1e12", "sojourn run ssq jobs=1e12"]:
            ours, theirs = pty.openpty()
            self.addCleanup(os.close, ours)
            process = self.start(command, stderr=theirs)
            os.close(theirs)
            self.assertRegex(os.read(ours, 1000).decode(), r"^\r\[[#-]+\] +\d+% .* left")
            process.kill()

    def test_a_terminal_gets_a_bar_with_the_round(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.start("sojourn run ssq service=2 --max-events 1e12", stderr=theirs)
        os.close(theirs)
        shown = ""
        while not re.search(r"\r\[[#-]+\] +\d+% of round \d", shown):
            shown += os.read(ours, 1000).decode()
            self.assertLess(len(shown), 100000)


if __name__ == "__main__":
    unittest.main()
