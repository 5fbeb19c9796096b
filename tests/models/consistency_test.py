"""The book's consistency checks, each job's and period's row, and the ways that a run starts and ends."""
import unittest

from program import Run, command, ended, observations

QUEUE = "jobs interarrival wait delay service in_node in_queue utilization".split()
INVENTORY = "demand order setups holding shortage cost".split()
QUEUES = {"ssq jobs=10000": 1, "msq jobs=10000": 4, "ssq-trace servers=2": 2, "ssq-types jobs=10000": 1,
          "ssq-feedback jobs=10000 beta=0.1": 1, "ssms jobs=10000": 1}


def column(rows, name):
    return [row[name] for row in rows]


def mean(rows, name):
    return sum(column(rows, name)) / len(rows)


class Identities(unittest.TestCase):
    def test_the_parts_add_up_however_the_run_starts_and_ends(self):
        for model, servers in QUEUES.items():
            for span in "", "warmup=100", "warmup=100 until=300.5":
                with self.subTest(model=model, span=span):
                    run = Run(f"{model} {span}")
                    self.assertAlmostEqual(run["wait"], run["delay"] + run["service"], 9)
                    self.assertAlmostEqual(run["in_node"], run["in_queue"] + servers * run["utilization"], 9)

    def test_the_table_states_both_identities(self):
        table = command("run msq jobs=10000").stdout
        self.assertIn("wait = delay + service", table)
        self.assertIn("in_node = in_queue + busy servers", table)

    def test_littles_law_holds_up_to_the_last_departure(self):
        for line in *QUEUES, "ssq close=50", "ssms close=500", "ssq-types close=500", "ssq jobs=9 until=1e6":
            with self.subTest(line):
                run = Run(line)
                rate = run["jobs"] / max(column(observations(line), "departure"))
                self.assertAlmostEqual(run["in_node"], rate * run["wait"], 9)
                self.assertAlmostEqual(run["in_queue"], rate * run["delay"], 9)

    def test_the_types_add_up_to_the_whole(self):
        run = Run("ssq-types jobs=10000 warmup=1000")
        for metric in "jobs", "in_node", "in_queue", "utilization":
            self.assertAlmostEqual(run[f"{metric}.0"] + run[f"{metric}.1"], run[metric], 9)
        for metric in "wait", "delay", "service":
            weighted = sum(run[f"share.{k}"] * run[f"{metric}.{k}"] for k in (0, 1))
            self.assertAlmostEqual(weighted, run[metric], 9)

    def test_machines_work_or_are_in_the_node(self):
        run = Run("ssms jobs=5000 warmup=100")
        self.assertAlmostEqual(run["operational"] + run["in_node"], 60, 9)


class Parents(unittest.TestCase):
    def test_no_feedback_is_the_plain_queue_to_the_bit_and_a_little_adds_a_little(self):
        for engine in "xoshiro", "lehmer":
            parent, none, little = (Run(f"{line} jobs=10000 --engine {engine}")
                                    for line in ("ssq", "ssq-feedback beta=0", "ssq-feedback beta=0.005"))
            self.assertEqual([none[m] for m in QUEUE], [parent[m] for m in QUEUE])
            self.assertTrue(1 < little["utilization"] / parent["utilization"] < 1.01)
            self.assertTrue(1 < little["wait"] / parent["wait"] < 1.1)

    def test_one_server_is_the_plain_queue_to_the_bit(self):
        parent, one = Run("ssq jobs=10000"), Run("msq jobs=10000 servers=1 service=uniform(1,2)")
        self.assertEqual([one[m] for m in QUEUE], [parent[m] for m in QUEUE])

    def test_the_selection_of_servers_moves_work_among_them_and_changes_no_wait(self):
        parent = Run("msq jobs=2000")
        for selection in "first", "least-used", "random":
            run = Run(f"msq jobs=2000 selection={selection}")
            self.assertAlmostEqual(run["wait"], parent["wait"], 9)
            busy = [run[f"server.{i}.utilization"] for i in range(4)]
            self.assertAlmostEqual(sum(busy), 4 * parent["utilization"], 9)
            self.assertEqual(busy[0] - busy[3] > 0.1, selection == "first", selection)

    def test_no_lag_is_the_plain_inventory_to_the_bit_and_a_little_changes_only_the_shelf(self):
        for model in "sis periods=100", "sis-trace maximum=60", "sis-events periods=100 lag=0":
            bare = model.replace(" lag=0", "")
            parent = Run(model)
            none, little = Run(f"{bare} lag=uniform(0,0)"), Run(f"{bare} lag=uniform(0,0.02)")
            self.assertEqual([none[m] for m in INVENTORY], [parent[m] for m in INVENTORY])
            self.assertEqual([little[m] for m in INVENTORY[:3]], [parent[m] for m in INVENTORY[:3]])
            self.assertTrue(0 < parent["holding"] - little["holding"] < 0.6)
            self.assertTrue(0 < little["shortage"] - parent["shortage"] < 0.1)

    def test_arrivals_do_not_depend_on_service_or_servers(self):
        for engine in "xoshiro", "lehmer":
            lines = "ssq", "ssq service=erlang(5,0.3)", "msq servers=7", "ssq-feedback beta=0.2"
            times = [sorted(column(observations(f"{line} jobs=500 --engine {engine}"), "arrival"))
                     for line in lines]
            self.assertEqual(times[1:], times[:1] * 3)


class Rows(unittest.TestCase):
    def test_the_ten_jobs_are_the_books(self):
        rows = observations("ssq-trace")
        self.assertEqual(column(rows, "job"), list(range(1, 11)))
        self.assertEqual(column(rows, "delay"), [0, 11, 23, 17, 35, 44, 70, 41, 0, 26])
        self.assertEqual(column(rows, "departure"), [58, 94, 128, 158, 196, 236, 267, 296, 346, 376])

    def test_the_twelve_orders_are_the_books(self):
        rows = observations("sis-trace maximum=60")
        self.assertEqual(column(rows, "level"), [60, 30, 15, 35, 20, -25, 30, 5, 45, 25, -10, 40])
        self.assertEqual(column(rows, "order"), [0, 0, 45, 0, 0, 85, 0, 55, 0, 0, 70, 50])

    def test_a_lag_of_a_whole_period_delivers_at_its_end(self):
        # Levels run 10 to 4, 4 to -2 while 6 are on order, and 4 to -2 again.
        run = Run("sis demand=6 minimum=5 maximum=10 lag=1 periods=3")
        self.assertAlmostEqual(run["holding"], (7 + 2 * 4 / 3) / 3)
        self.assertAlmostEqual(run["shortage"], 2 / 3 / 3)

    def test_every_model_writes_rows_that_give_its_means(self):
        for line, name in {"priority discipline=preemptive": "wait", "jackson": "service",
                           "job-shop": "delay", "call-center": "abandoned",
                           "fan-in capacity=5": "lost", "sis-events": "cost"}.items():
            self.assertAlmostEqual(mean(observations(ended(line)), name), Run(ended(line))[name], 8, line)


class Spans(unittest.TestCase):
    def test_a_warm_up_leaves_out_the_jobs_that_left_in_it(self):
        run = Run("ssq-trace warmup=200")
        self.assertEqual(run["jobs"], 5)
        self.assertAlmostEqual(run["wait"], (84 + 101 + 70 + 36 + 56) / 5)
        self.assertAlmostEqual(run["interarrival"], (320 - 166) / 3)
        self.assertAlmostEqual(run["utilization"], (176 - 14) / 176)

    def test_a_warm_up_leaves_out_the_periods_that_ended_in_it(self):
        rows = observations("sis periods=100 lag=uniform(0,1)")
        for warmup in 40, 40.5:
            run = Run(f"sis periods=100 lag=uniform(0,1) warmup={warmup}")
            self.assertEqual(run["periods"], 60)
            for metric in INVENTORY:
                self.assertAlmostEqual(run[metric], mean(rows[40:], metric), 9)

    def test_until_ends_a_run_as_a_count_does(self):
        self.assertEqual(Run("ssq interarrival=1 service=0.5 until=20000.75")["jobs"], 20000)
        for model in "sis", "sis-events":
            by_time, by_count = Run(f"{model} until=250.5"), Run(f"{model} periods=250")
            self.assertEqual([by_time[m] for m in INVENTORY], [by_count[m] for m in INVENTORY])
        self.assertEqual(Run("sis-trace until=2")["order"], 22.5)

    def test_jobs_left_in_the_queue_have_a_row_of_their_own(self):
        # Ten have come by 10.5. Four have left, and one is in service.
        for model in "ssq", "msq servers=1":
            run = Run(f"{model} interarrival=1 service=2 until=10.5")
            self.assertEqual((run["jobs"], run["server.still_waiting"]), (4, 5), model)
        run = Run("job-shop routes=A buffer=0 breakdowns=false interarrival=1 service=2 until=10.5")
        self.assertEqual((run["jobs"], run["room.A.still_waiting"]), (4, 5))

    def test_a_queue_that_nobody_joins_has_no_means(self):
        run = Run("ssq interarrival=5 close=4")
        self.assertEqual((run["jobs"], run["wait"], run["utilization"]), (0, None, None))

    def test_one_run_gets_intervals_only_from_batches(self):
        for line, metrics in {"ssq jobs=200000": QUEUE[1:], "sis periods=20000": INVENTORY}.items():
            alone, batched = Run(line), Run(f"{line} --batches 20")
            for metric in metrics:
                self.assertIsNone(alone.metrics[metric]["half_width"], metric)
                self.assertEqual(alone.metrics[metric]["withheld"]["rule"], "one-run")
                self.assertGreater(batched.metrics[metric]["half_width"], 0, metric)


if __name__ == "__main__":
    unittest.main()
