"""Studies: what goes in as parameters and flags, what comes out as frames, and how they fail."""

import contextlib
import io
import json
import math
import os
import pickle
import signal
import subprocess
import sys
import unittest
from pathlib import Path

import numpy as np
import pandas as pd

import sojourn
from support import Case, mean, probe

MM = {"interarrival": "exponential(1)", "service": "exponential(3)"}


class Frames(Case):

    def test_a_sweep_has_a_row_for_each_scenario_and_metric_with_erlangs_delay(self):
        metrics = sojourn.load("msq").run(**MM, vary={"servers": [4, 5]}, metrics=["delay"], compare=True,
                                          until=20000, warmup=500, reps=20).metrics
        self.assertEqual(list(metrics)[:6], ["scenario", "servers", "metric", "mean", "low", "high"])
        self.assertEqual(metrics[["scenario", "servers"]].values.tolist(),
                         [["servers=4", 4], ["servers=5", 5]])
        np.testing.assert_allclose(metrics["theory"], [81 / 53, 243 / 686])
        np.testing.assert_allclose(metrics["mean"], [81 / 53, 243 / 686], rtol=0.08)
        self.assertAlmostEqual(metrics["difference"][1], 243 / 686 - 81 / 53, delta=0.12)
        self.assertEqual(metrics["significant"].tolist(), [pd.NA, True])

    def test_every_number_has_the_bits_that_the_program_prints(self):
        results = sojourn.load("ssq").run(jobs=30, vary="service=1,1.5", reps=4, replication=7, every=40)
        words = "run ssq jobs=30 --vary service=1,1.5 --reps 4 --replication 7 --every 40".split()
        with contextlib.redirect_stderr(io.StringIO()):
            printed = json.loads(sojourn.command(*words, "--format=json", "--replications=rows.csv"))
        rows = pd.read_csv("rows.csv", float_precision="round_trip").drop(columns="varied.service")
        pd.testing.assert_frame_equal(results.replications[list(rows)], rows, check_dtype=False,
                                      check_exact=True)
        self.assertEqual(results.replications["varied.service"].tolist(), ["1"] * 4 + ["1.5"] * 4)
        self.assertEqual([one["metrics"] for one in results.json["scenarios"]],
                         [one["metrics"] for one in printed["scenarios"]])
        self.assertEqual(results.metrics.query("metric == 'wait'")["high"].tolist(),
                         [one["metrics"]["wait"]["high"] for one in printed["scenarios"]])
        self.assertEqual(results.periods.query("metric == 'wait'")[["from", "mean"]].values[0].tolist(),
                         [0, printed["scenarios"][0]["periods"][0]["metrics"]["wait"]["mean"]])

    def test_paired_runs_have_a_row_for_each_pair(self):
        results = sojourn.load("ssq").run(jobs=30, reps=4, antithetic_pairs=True, antithetic=False)
        self.assertEqual(results.replications["replication"].tolist(), [0, 1, 2, 3])

    def test_a_search_finds_the_fewest_servers_by_erlangs_formula(self):
        best = sojourn.load("msq").run(**MM, vary={"servers": range(4, 9)}, minimize="servers", until=3000,
                                       subject_to=["delay<=0.2"], budget=300).best
        self.assertEqual((best.verdict, best.params, best.mean), ("confirmed", {"servers": 6}, 6))

    def test_a_search_among_scenarios_gives_the_label_of_its_row(self):
        results = probe().run(scenarios=pd.DataFrame({"number": [5, 2, 8]}, [10, 20, 30]), minimize="number")
        self.assertEqual((results.best.name, results.best.mean), (20, 2))
        self.assertEqual(set(results.metrics["scenario"]), {20})

    def test_a_withheld_number_is_nan_with_its_reason_and_a_warning_at_the_callers_line(self):
        with self.assertWarns(sojourn.ResultWarning) as caught:
            results = sojourn.load("ssq").run(service=3, metrics="wait", max_events=2e6)
        self.assertEqual(caught.filename, __file__)
        self.assertTrue(math.isnan(mean(results, "wait")))
        self.assertTrue(results.metrics["withheld"][0])
        self.assertEqual(list(results.findings), ["scenario", "kind", "metric", "text"])
        self.assertGreater(len(results.findings), 0)

    def test_scenarios_keep_their_labels_and_a_blank_keeps_the_default(self):
        for labels in ([5, 3, 9], ["#1", "a, b", "total"]):
            plans = pd.DataFrame({"number": [None, 0.1 + 0.2, pd.Timedelta("90s")],
                                  "budget": [None, 2, 1000]}, index=labels)
            rows = probe().run(scenarios=plans, number=7).replications
            self.assertEqual(rows[["scenario", "number", "budget"]].values.tolist(),
                             [[labels[0], 7, 0], [labels[1], 0.1 + 0.2, 2], [labels[2], 1.5, 1000]])

    def test_scenarios_cross_with_a_sweep(self):
        rows = probe().run(scenarios=pd.DataFrame({"name": ["a", "b"], "number": [1, 2]}),
                           vary={"budget": np.array([3, 4])}).replications
        self.assertEqual(rows[["name", "number", "budget"]].values.tolist(),
                         [["a", 1, 3], ["a", 1, 4], ["b", 2, 3], ["b", 2, 4]])

    def test_a_report_is_made_later_if_it_was_not_asked_for_and_all_can_be_pickled(self):
        model = pickle.loads(pickle.dumps(sojourn.load("ssq")))
        with contextlib.redirect_stderr(io.StringIO()):
            results = pickle.loads(pickle.dumps(model.run(jobs=9, reps=3, seed="clock")))
        self.assertIn(str(results.seed), results.html)
        self.assertEqual(results.html, model.run(jobs=9, reps=3, seed=results.seed, report=True).html)
        self.assertRegex(repr(results), r"utilization +0\.\d+ ")

    def test_a_report_is_refused_if_an_input_has_changed_since(self):
        Path("jobs.csv").write_text("arrival,service\n1,2\n")
        results = sojourn.load("ssq-trace").run(trace=Path("jobs.csv"))
        with_page = sojourn.load("ssq-trace").run(trace=Path("jobs.csv"), report="page.html")
        Path("jobs.csv").write_text("arrival,service\n1,3\n")
        with self.refused("other results"):
            results.html
        self.assertEqual(with_page.html.encode(), Path("page.html").read_bytes())


class Words(Case):

    def test_a_value_stays_data(self):
        for text in ["$(touch made);`>made`", "--output=made", "-h", "=", "a b=c 'd\"", "é\n--reps 3", ""]:
            scenario, = probe().run(text=text).json["scenarios"]
            self.assertEqual((scenario["params"]["text"], scenario["reps"]), (text, 1))
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_nothing_can_pass_for_a_flag(self):
        for name in ["--output", "—output", "–output", "“--output", " --output", "a=b"]:
            with self.refused("cannot name a parameter"):
                probe().run(params={name: "made"})
        for settings in [{"journal": ""}, {"journal": "--replications=made"}, {"output": "made"}]:
            with self.assertRaises(sojourn.Error):
                probe().run(**settings)
        with self.refused("cannot start"):
            probe().run(text="a\0b")
        with self.assertRaises(sojourn.Error):
            sojourn.draw("--raw")
        with self.refused("no parameter --report"):
            sojourn.fit(pd.DataFrame({"x": range(9)}), "--report=made")
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_name_that_is_both_a_parameter_and_a_flag_must_be_told_apart(self):
        with self.refused("budget is both"):
            probe().run(budget=5)
        self.assertEqual(mean(probe().run(params={"budget": np.int64(5)}), "budget"), 5)

    def test_bad_input_is_named(self):
        for settings, words in [({"numbr": 1}, "did you mean number"), ({"number": [1, 2]}, "use vary"),
                                ({"number": object()}, "number: expected"), ({"reps": 0}, "--reps 0"),
                                ({"vary": {"text": ["a,b"]}}, "would be split"), ({"tabel": [1]}, "no such"),
                                ({"number": pd.NaT}, "number: expected"), ({"law": []}, "empty")]:
            with self.subTest(words), self.refused(words):
                probe().run(**settings)
        for name, words in [("sssq", "did you mean ssq"), ("absent.cpp", "no file"), (__file__, "neither"),
                            (os.environ["SOJOURN"], "name one")]:
            with self.subTest(words), self.refused(words):
                sojourn.load(name)


class Failures(Case):

    def test_a_model_that_fails_raises_and_python_goes_on(self):
        for fault in ("abort", "exit", "throw"):
            with self.subTest(fault), self.refused("replication 0(.|\n)*replay it alone") as caught:
                probe().run(fault=fault)
            self.assertNotEqual(caught.exception.status, 0)
        self.assertEqual(mean(probe().run(number=2), "number"), 2)

    def test_an_error_has_what_was_finished_before_it(self):
        with self.refused("no such ward") as caught:
            probe().run(vary={"fault": ["none", "throw"]}, number=4)
        self.assertTrue(caught.exception.results.partial)
        self.assertEqual(mean(caught.exception.results, "number"), 4)

    def test_what_a_model_prints_is_shown_and_spoils_nothing(self):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            self.assertEqual(mean(probe().run(fault="print", until=9), "chosen"), 1)
        self.assertEqual(printed.getvalue(), "step 0\nstep 1\nstep 2\n")

    def test_a_long_study_draws_a_bar_and_ctrl_c_stops_it(self):
        script = ("import os, signal, sojourn\n"
                  "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
                  "try: sojourn.load('ssq').run(jobs=1e4, reps=1e6, threads=1, progress=True)\n"
                  "except KeyboardInterrupt as stop: print(stop.results.partial)\n"
                  "try: os.wait()\n"
                  "except ChildProcessError: print('no child')")
        with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as python:
            self.addCleanup(python.kill)
            self.assertRegex(python.stderr.read(38), rb"^\r\[[#-]{30}\] +\d+%")
            python.send_signal(signal.SIGINT)
            self.assertEqual(python.communicate(timeout=60)[0], b"True\nno child\n")


if __name__ == "__main__":
    unittest.main()
