"""A parameter that makes no sense is refused, in one line that names it."""
import unittest

from program import Run, command

REFUSED = {
    "ssq": ["jobs=0", "jobs=2.5", "close=-1", "service=uniform(-1,1)", "interarrival=normal(2,1)",
            "interarrival=0 close=10"],
    "msq": ["servers=0"],
    "ssq-trace": ["scale=-1", "service=uniform(-1,1)"],
    "ssq-types": ["service=1", "interarrival=0;1 until=10"],
    "ssq-feedback": ["beta=1", "beta=-0.1"],
    "ssms": ["machines=0"],
    "sis": ["minimum=81", "lag=2", "lag=exponential(0.1)", "periods=0", "demand=equilikely(-1,5)"],
    "sis-events": ["interdemand=0", "amount=-1"],
    "ttr": ["users=0", "keys=uniform(1,2)", "stop=-1"],
    "fan-in": ["sources=0", "capacity=0", "interarrival=0"],
    "call-center": ["rates=-1", "staff=1.5", "shift=0"],
    "priority": ["discipline=fastest", "service=1;2"],
    "jackson": ["servers=1;2", "entry=1;1;0", "entry=1", "routing=0;1", "routing=0;1;1;0;0;0;0;0;0",
                "routing=0;1;0;0;0;1;1;0;0"],
    "job-shop": ["routes=ABD", "routes=AB;;C", "buffer=-1", "uptime=0", "crew=0"],
}


class Parameters(unittest.TestCase):
    def test_refusals(self):
        for model, cases in REFUSED.items():
            for case in cases:
                with self.subTest(model=model, case=case):
                    done = command(f"run {model} {case}")
                    self.assertEqual((done.returncode, done.stdout), (2, ""))
                    self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
                    self.assertIn(case.split("=")[0], done.stderr)

    def test_a_bad_row_is_refused_with_its_line(self):
        for model, text in {"ssq-trace": "1 2\n3 4\n5 x\n", "sis-trace": "1\n2\n-3\n"}.items():
            done = command(f"run {model} trace=-", text)
            self.assertEqual(done.returncode, 2)
            self.assertIn("line 3", done.stderr)

    def test_a_batch_that_arrives_at_once_is_served_in_turn(self):
        self.assertEqual(Run("ssq interarrival=0 service=2 jobs=5")["delay"], 4)

    def test_a_source_that_is_turned_away_does_not_end_the_run_of_the_others(self):
        # Three fail at 10, and are repaired by 11, 12 and 13. Only the first fails again in time, at 21.
        run = Run("ssms machines=3 uptime=10 repair=1 close=21.5")
        self.assertEqual(run["jobs"], 4)
        self.assertAlmostEqual(run["utilization"], 4 / 22)
        # Half the machines never fail, and in half the runs the first to ask is one of those.
        run = Run("ssms machines=40 'uptime=discrete(1:1,99:1)' repair=1 close=1.5 --reps 200")
        self.assertAlmostEqual(run["jobs"], 20, delta=1)

    def test_describe_lists_every_stream_that_a_model_draws_from_in_its_order(self):
        for model in *REFUSED, "sis-trace":
            listed = command(f"describe {model}").stdout.split("Streams, in order: ")[1].strip().split(", ")
            used = Run(f"{model} until=50 --engine lehmer").scenario["streams"]
            self.assertEqual([stream["name"] for stream in used[:len(listed)]], listed, model)
            self.assertFalse(any(stream["draws"] for stream in used[len(listed):]), model)

    def test_every_model_is_listed_and_described(self):
        listed = command("list").stdout
        for model in *REFUSED, "sis-trace":
            self.assertIn(model, listed)
            self.assertEqual(command(f"describe {model}").returncode, 0)


if __name__ == "__main__":
    unittest.main()
