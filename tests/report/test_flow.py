"""--flow from the command line: against the traffic equations, and beside the other ways to run a study."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOJOURN = [os.environ.get("SOJOURN", "sojourn"), "run"]
MPIRUN = ("mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo "
          "--mca pml ob1 -n 2").split()
SWEEP = "job-shop jobs=200 warmup=50 --vary buffer=0,2 --reps 4 --flow".split()


def run(*arguments, launcher=()):
    command = [*launcher, *SOJOURN, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def scenarios(*arguments, **how):
    return json.loads(run(*arguments, "--format", "json", **how))["scenarios"]


def listed(numbers):
    return ";".join(map(str, numbers))


def moves(scenario):
    return {(edge["from"], edge["to"]): edge["count"] for edge in scenario["flow"]["edges"]}


class Jackson(unittest.TestCase):
    JOBS = 8000
    ENTRY = [0.7, 0.3, 0]
    ROUTING = [[0.1, 0.5, 0.3], [0.2, 0, 0.3], [0.1, 0, 0]]

    @classmethod
    def setUpClass(cls):
        cls.scenario, = scenarios(
            "jackson", f"jobs={cls.JOBS // 2}", f"entry={listed(cls.ENTRY)}",
            f"routing={listed(sum(cls.ROUTING, []))}", "--reps", "2", "--flow")

    def test_the_moves_match_the_traffic_equations(self):
        visits = self.ENTRY
        for _ in range(200):
            visits = [self.ENTRY[j] + sum(visits[i] * self.ROUTING[i][j] for i in range(3)) for j in range(3)]
        expected = {}
        for i, row in enumerate(self.ROUTING):
            expected["", f"node.{i}"] = self.ENTRY[i]
            expected[f"node.{i}", ""] = visits[i] * (1 - sum(row))
            expected.update({(f"node.{i}", f"node.{j}"): visits[i] * share for j, share in enumerate(row)})
        counts = moves(self.scenario)
        self.assertEqual(set(counts), {route for route, share in expected.items() if share})
        for route, count in counts.items():
            mean = self.JOBS * expected[route]
            self.assertAlmostEqual(count, mean, delta=4 * mean**0.5, msg=route)

    def test_all_who_come_leave(self):
        counts = moves(self.scenario)
        for place in ["", "node.0", "node.1", "node.2"]:
            left, came = [sum(n for route, n in counts.items() if route[end] == place) for end in (0, 1)]
            self.assertEqual(left, came)
        self.assertEqual(sum(n for (start, _), n in counts.items() if not start), self.JOBS)

    def test_the_times_add_up_to_the_models_own_metrics(self):
        times, = self.scenario["flow"]["time"]
        self.assertEqual(times["count"], self.JOBS)
        for activity, metric in [("queue", "delay"), ("service", "service")]:
            total = sum(part["mean"] for part in times["parts"] if part["activity"] == activity)
            self.assertAlmostEqual(total, self.scenario["metrics"][metric]["mean"], places=7)


class Studies(unittest.TestCase):

    def test_the_slowest_match_the_tail_of_the_observations(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "jobs.csv")
            scenario, = scenarios("ssq", "jobs=4000", "--flow", "--observations", path)
            head, *rows = [line.split(",") for line in path.read_text().splitlines()]
        waits = sorted(float(row[head.index("delay")]) + float(row[head.index("service")]) for row in rows)
        times = scenario["flow"]["time"][0]
        self.assertAlmostEqual(times["mean"], sum(waits) / 4000, places=6)
        self.assertAlmostEqual(times["slowest"] / (sum(waits[-200:]) / 200), 1, delta=0.003)

    def test_it_changes_no_other_result_and_neither_does_a_page(self):
        for model in ["ssq jobs=8000", "ssms until=300", "sis periods=100", "call-center until=600",
                      "priority until=300", "job-shop jobs=99 warmup=auto"]:
            with self.subTest(model), tempfile.TemporaryDirectory() as folder:
                command = [*model.split(), "--reps", "2"]
                plain, = scenarios(*command)
                self.assertEqual(scenarios(*command, "--report", Path(folder, "page.html")), [plain])
                with_flow, = scenarios(*command, "--flow")
                self.assertEqual(set(with_flow.pop("flow")), {"edges", "time"})
                self.assertEqual(with_flow, plain)

    def test_threads_a_journal_and_other_observers_change_nothing(self):
        alone = scenarios(*SWEEP, "--threads", "1")
        self.assertNotEqual(moves(alone[0]), moves(alone[1]))
        with tempfile.TemporaryDirectory() as folder:
            journal = ["--journal", Path(folder, "journal")]
            self.assertEqual(scenarios(*SWEEP, "--threads", "3", *journal), alone)
            self.assertEqual(scenarios(*SWEEP, *journal), alone)
            files = ["--report", Path(folder, "page.html"), "--timeline", Path(folder, "timeline.json")]
            self.assertEqual(scenarios(*SWEEP, *journal, *files), alone)

    def test_ranks_change_nothing(self):
        probe = subprocess.run([*SOJOURN, "ssq", "jobs=1", "--mpi"], capture_output=True)
        if not shutil.which("mpirun") or probe.returncode:
            self.skipTest("MPI is missing")
        self.assertEqual(scenarios(*SWEEP, "--mpi", launcher=MPIRUN), scenarios(*SWEEP))

    def test_the_table_has_the_routes_and_the_times(self):
        # The ten jobs of the trace wait 26.7 on average, and are served for 34.7.
        table = run("ssq-trace", "--flow")
        self.assertRegex(table, r"\(outside\) +\S+ +10 +100\.0%")
        self.assertRegex(table, r"served at \S+ +34\.70 +56\.5%.*\nwaiting at \S+ +26\.70 +43\.5%")


if __name__ == "__main__":
    unittest.main()
