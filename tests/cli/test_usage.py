"""Commands, help, parameters, config files, and the refusal of bad ones."""

import re
import unittest
from pathlib import Path

from harness import Case


class Commands(Case):

    def test_every_listed_model_can_be_described(self):
        names = [line.split()[0] for line in self.out("sojourn list").splitlines()[1:]]
        self.assertLessEqual({"ssq", "msq", "ssq-trace", "sis-trace"}, set(names))
        for name in names:
            self.assertIn("warmup=0", self.out(f"sojourn describe {name}"))

    def test_describe_gives_defaults_ranges_metrics_and_streams(self):
        text = self.out("sojourn describe msq")
        self.assertRegex(text, r"servers=4 .* a whole number, at least 1\n")
        self.assertRegex(text, r"\nutilization +share of capacity")
        self.assertIn("arrivals, service", text)
        self.assertIn("exponential(mean)", text)
        self.assertIn("weibull(", self.out("sojourn describe distributions"))

    def test_help_has_examples_and_every_flag_is_in_the_manual(self):
        self.assertIn("Examples:", self.out("sojourn --help"))
        self.assertRegex(self.out("fixture --help"), r"(?s)fail_below=0.*ties=first .*first, last, random")
        manual = (Path(__file__).parents[2] / "docs/command-line.md").read_text()
        flags = re.findall(r"^ +(--[a-z-]+)", self.out("sojourn run --help"), re.M)
        self.assertGreater(len(flags), 20)
        for flag in flags:
            self.assertRegex(manual, f"`{flag}[ `]")
        self.assertRegex(self.out("sojourn --version"), r"^sojourn \d+\.\d+\.\d+")

    def test_a_misspelt_name_gets_a_suggestion(self):
        self.refused("sojourn rnu ssq", "did you mean run?")
        self.refused("sojourn ssq", "sojourn run ssq")
        self.refused("sojourn run sqq", "did you mean ssq?")
        self.refused("sojourn run msq server=2", "did you mean servers?")
        self.refused("sojourn run msq --vary sevrers=1:2", "did you mean servers?")
        self.refused("sojourn run msq --servers 2", "servers=VALUE")
        self.refused("sojourn run ssq reps=2", "--reps")
        self.refused("sojourn run ssq --rep 2", "did you mean --reps?")
        self.refused("sojourn run ssq --engine lemher", "did you mean lehmer?")
        self.refused("sojourn run ssq --format jsno", "did you mean json?")
        self.refused("sojourn run ssq jobs=5 --precision wiat=1%", "did you mean wait?")
        self.refused("sojourn run ssq jobs=5 --engine lehmer --stream servise=2", "did you mean service?")
        self.refused("fixture mode=deadlok", "did you mean deadlock?")

    def test_a_long_run_says_early_that_a_stream_may_be_misspelt(self):
        process = self.start("sojourn run ssq jobs=1e10 --stream servise=2")
        self.assertIn("did you mean service?", process.stderr.readline())
        self.assertIsNone(process.poll())

    def test_the_speed_line_says_when_a_model_is_not_optimized(self):
        self.assertIn("compiled without optimization", self.call("models run faulty").stderr)

    def test_a_bad_flag_is_named(self):
        for flags in [
                "--reps 0", "--reps 2.5", "--reps", "--reps 1e8", "--seed -1", "--threads 0",
                "--threads 9999", "--confidence 95", "--confidence x", "--compare", "--compare=no",
                "--vary jobs", "--vary jobs=5:1", "--vary jobs=1:1e9", "--vary jobs=1,2 jobs=3",
                "--precision wait", "--vary jobs=1,2 --vary jobs=3", "--precision wait=0%",
                "--stream service=x", "--window 1:2", "--antithetic --antithetic-pairs", "--report --reps 2",
                "--max-reps 5 --reps 9 --precision wait=1"
        ]:
            self.refused(f"sojourn run ssq {flags}", flags.split()[0].split("=")[0])
        self.refused("sojourn", "--help")
        self.refused("sojourn run", "sojourn list")

    def test_a_build_without_mpi_says_what_is_missing(self):
        if "without MPI" not in self.out("sojourn --version"):
            self.skipTest("this build has MPI")
        self.refused("sojourn run ssq --mpi", "libopenmpi-dev")


class Parameters(Case):

    def test_each_type_is_read_and_given_back_as_json(self):
        params = self.scenarios(
            "fixture until=1e1 big=9007199254740993 flag=yes sizes='3;inf' law=2 tag=é")[0]["params"]
        self.assertEqual(
            params, {
                "fail_below": 0,
                "mode": "plain",
                "tag": "é",
                "big": 9007199254740993,
                "flag": True,
                "sizes": "3;inf",
                "law": "2",
                "until": 10,
                "warmup": 0
            })

    def test_a_bad_value_is_named_with_what_is_allowed(self):
        for setting, phrase in [("fail_below=1", "at least 0 and below 1"), ("fail_below=nan", "a number"),
                                ("fail_below=", "a number"), ("fail_below=0,5", "a number"),
                                ("big=1.5", "whole"), ("big=1e30", "whole"), ("flag=maybe", "true or false"),
                                ("sizes=1;2.5", "whole"), ("law=0", "above 0"),
                                ("law=normal(5,1)", "from -inf"), ("until=0", "above 0"),
                                ("warmup=-1", "at least 0"), ("warmup=soon", "auto")]:
            self.refused(f"fixture '{setting}'", setting, phrase)
        self.refused("fixture until=5 warmup=5", "less than until")
        self.refused("fixture 10", "name=value")
        self.refused("fixture big=é\udcff", "big=é?:")
        self.refused("sojourn run ssq service=normal(2,1)", "from -inf", "truncate")
        self.refused("sojourn run sis lag=exponential(0.1)", "to inf", "at most 1")
        self.refused("sojourn run msq servers=0", "servers=0", "at least 1")
        self.refused("sojourn run msq servers=3000000000", "at most 2147483647")

    def test_one_item_of_a_list_is_set_or_varied(self):
        params = [scenario["params"] for scenario in
                  self.scenarios("models run shop until=1 'staff[0]=7' --vary 'staff[2]=5,6'")]
        self.assertEqual([(p["staff"], p["staff[2]"]) for p in params], [("7;4;5", 5), ("7;4;6", 6)])
        self.refused("models run shop 'staff[3]=1'", "staff[0] to staff[2]")
        self.refused("models run shop 'staff[1]=-1'", "staff[1]=-1", "at least 0")
        self.refused("models run shop 'staff=1;2'", "must have 3 items")
        self.refused("models run shop 'until[0]=1'", "not a list")

    def test_times_take_units_where_the_model_names_its_own(self):
        for typed, minutes in [("90s", 1.5), ("15min", 15), ("8h", 480), ("30d", 43200), ("2w", 20160)]:
            params = self.scenarios(f"models run shop until={typed} warmup=30s")[0]["params"]
            self.assertEqual((params["until"], params["warmup"]), (minutes, 0.5))
        self.refused("fixture until=8h", "until=8h", "time_unit")
        self.refused("models run shop until=8x", "until=8x", "min, h, d or w")

    def test_what_people_type_is_accepted(self):
        expected = self.out("sojourn run ssq-trace jobs=9 scale=0.25 sort=true --reps 2 --confidence 0.9")
        for typed in ["jobs = 9 scale=1/4 sort=TRUE --reps 2 --confidence 90%",
                      "\u2018jobs=9\u2019 scale=\u201c25e\u22122\u201d sort=Yes "
                      "\u2013reps 2 \u2014confidence=0.9"]:
            self.assertEqual(self.out("sojourn run ssq-trace " + typed), expected)
        self.assertEqual(self.scenarios("fixture until=1 big=\u22125")[0]["params"]["big"], -5)

    def test_what_people_type_is_questioned_where_it_is_unclear(self):
        self.refused("sojourn run ssq jobs=10.000", "10 or 10000")
        self.refused("sojourn run ssq jobs=10,000", "as 10000 or 0.5", "--vary")
        self.refused("sojourn run ssq-trace scale=0,5", "as 10000 or 0.5", "--vary")
        for typed in ["jobs=9\u00a0--compare", "--reps\u00a02", "jobs\u00a0=\u00a09"]:
            self.refused(f"sojourn run ssq '{typed}'", "no-break space")

    def test_a_bad_input_file_is_named_once_however_many_threads_meet_it(self):
        self.refused("sojourn run ssq-trace trace=gone.csv --reps 8 --threads 4", "gone.csv")
        Path("jobs.csv").write_text("1,2\n2,3\n3,x\n")
        self.refused("sojourn run ssq-trace trace=jobs.csv --reps 8 --threads 4", "jobs.csv", "line 3")


class Config(Case):
    STUDY = ("# A study\nversion 2\nmodel msq\n\njobs = 200  # few\n"
             "--vary 'servers=4:5'\n--reps=3\n--compare\n--format csv\n")

    def test_a_config_gives_what_its_arguments_give(self):
        expected = self.out("sojourn run msq jobs=200 --vary servers=4:5 --reps 3 --compare --format csv")
        for text in [
                self.STUDY, "\ufeff" + self.STUDY.replace("\n", "\r\n"),
                self.STUDY.replace("\n", "\r").strip()
        ]:
            for encoding in ["utf-8", "utf-16-le"]:
                Path("a.conf").write_bytes(text.encode(encoding))
                self.assertEqual(self.out("sojourn run --config a.conf"), expected)

    def test_a_config_that_was_stored_in_windows_1252_opens(self):
        Path("jobs.csv").write_text("arrival,service,shop\n1,2,café\n5,7,bar\n", encoding="utf-8")
        Path("a.conf").write_text("version 1\nmodel ssq-trace\ntrace=jobs.csv\nwhere=shop=café\n",
                                  encoding="cp1252")
        scenario, = self.scenarios("sojourn run --config a.conf")
        self.assertEqual(scenario["metrics"]["service"]["mean"], 2)

    def test_spaces_may_stand_around_an_equals_sign(self):
        Path("a.conf").write_text("version 2\nmodel ssq\njobs = 100\n--reps = 2\n")
        scenario, = self.scenarios("sojourn run --config a.conf")
        self.assertEqual((scenario["reps"], scenario["metrics"]["jobs"]["mean"]), (2, 100))

    def test_only_in_version_1_has_a_bundled_model_a_length_of_its_own(self):
        for version, question in (1, "horizon"), (2, "long-run"):
            Path("a.conf").write_text(f"version {version}\nmodel ssq\n--max-events 1000\n")
            scenario, = self.scenarios("sojourn run --config a.conf")
            self.assertEqual(scenario["question"]["kind"], question)
        Path("a.conf").write_text("version 1\nmodel ssq\n")
        for end, jobs in ("", 10000), ("jobs=7", 7), ("interarrival=1 close=12000.5", 12000):
            scenario, = self.scenarios(f"sojourn run --config a.conf {end}")
            self.assertEqual(scenario["metrics"]["jobs"]["mean"], jobs)

    def test_the_command_line_overrides_a_config(self):
        Path("a.conf").write_text(self.STUDY)
        self.assertEqual(
            self.out("sojourn run msq --config a.conf servers=6 --vary jobs=10,20 --reps 2 --format json"),
            self.out("sojourn run msq servers=6 --vary jobs=10,20 --reps 2 --compare --format json"))

    def test_a_bad_config_is_refused_with_its_line(self):
        for text, phrase in [("jobs=5\n", "line 1"), ("version 3\n", "version 2"), ("", "version 2"),
                             ("version 2\n\n--reps many\n", "line 3: --reps"),
                             ("version 2\njobs 5\n", "line 2"), ("version 2\n--compare --reps 2\n", "line 2"),
                             ("version 2\n--config a.conf\n", "line 2"), ("version 2\nmodel msq\n", "msq"),
                             ("#\n" * 2001, "2000 lines")]:
            Path("a.conf").write_text(text)
            self.refused("sojourn run ssq --config a.conf", "a.conf", phrase)
        self.refused("sojourn run ssq --config gone.conf", "gone.conf")


if __name__ == "__main__":
    unittest.main()
