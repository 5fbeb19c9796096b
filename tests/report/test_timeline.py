"""The flags that watch a run, on the ten jobs of ssq-trace, whose history a plain recursion gives."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from collections import defaultdict
from pathlib import Path

ARRIVALS = [15, 47, 71, 111, 123, 152, 166, 226, 310, 320]
SERVICES = [43, 36, 34, 30, 38, 40, 31, 29, 36, 30]
SOJOURN = [os.environ.get("SOJOURN", "sojourn"), "run"]
WORKSHOP = [os.environ.get("SOJOURN_WORKSHOP", "workshop"), "run"]


def services():
    """When each job's service starts and ends."""
    free = 0
    for arrival, service in zip(ARRIVALS, SERVICES):
        start = max(arrival, free)
        free = start + service
        yield start, free


def run(*command):
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True)


class Trace:
    """The slices and counters of a timeline. Reading it checks that slices nest and time only grows."""

    def __init__(self, *command):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "timeline.json")
            self.output = run(*command, "--timeline", path).stdout
            events = json.loads(path.read_text(encoding="utf-8"))["traceEvents"]
        self.groups = {e["pid"]: e["args"]["name"] for e in events if e["name"] == "process_name"}
        self.lanes = [e for e in events if e["name"] == "thread_name"]
        self.marks = [e for e in events if e["ph"] == "i"]
        self.slices, self.counters, self.readings = [], defaultdict(dict), defaultdict(list)
        stacks, now = defaultdict(list), 0
        for event in (event for event in events if event["ph"] != "M"):
            assert event["ts"] / 1e6 >= now, event
            now, stack = event["ts"] / 1e6, stacks[event["pid"], event["tid"]]
            if event["ph"] == "B":
                stack.append((event["name"], now))
            elif event["ph"] == "E":
                name, start = stack.pop()
                assert name == event["name"], event
                self.slices.append((self.groups[event["pid"]], len(stack), name, start, now))
            elif event["ph"] == "C":
                self.counters[event["name"]][now] = event["args"]["value"]
                self.readings[event["name"]].append((now, event["args"]["value"]))
        assert not any(stacks.values())

    def spans(self, group, depth=0, word=""):
        return [(start, end) for *place, name, start, end in self.slices
                if place == [group, depth] and word in name]


class Timeline(unittest.TestCase):

    def test_it_shows_each_life_each_wait_and_each_lease(self):
        trace = Trace(*SOJOURN, "ssq-trace")
        self.assertEqual(trace.spans("held: server"), list(services()))
        self.assertEqual(trace.spans("job"), [(a, end) for a, (_, end) in zip(ARRIVALS, services())])
        self.assertEqual([span for span in trace.spans("job", 1, "server") if span[0] < span[1]],
                         [(a, start) for a, (start, _) in zip(ARRIVALS, services()) if start > a])

    def test_a_counter_follows_the_level(self):
        counter = Trace(*SOJOURN, "ssq-trace").counters["in_node"]
        ends = [end for _, end in services()]
        for time in ARRIVALS + ends:
            shown = counter[max(t for t in counter if t <= time)]
            self.assertEqual(shown, sum(a <= time for a in ARRIVALS) - sum(end <= time for end in ends), time)

    def test_an_inventory_shows_its_troughs(self):
        # From 60, the demands 30 15 | 25 15 45 | 30 25 | 15 20 35 each end below the minimum of 20.
        readings = Trace(*SOJOURN, "sis-trace", "maximum=60").readings["level"]
        self.assertLessEqual({(0, 60), (2, 15), (5, -25), (7, 5), (10, -10)}, set(readings))

    def test_a_window_clips_what_crosses_its_ends(self):
        trace = Trace(*SOJOURN, "ssq-trace", "--window", "100:160")
        self.assertEqual(trace.spans("held: server"), [(100, 128), (128, 158), (158, 160)])
        self.assertEqual(trace.counters["in_node"], {100: 1, 111: 2, 123: 3, 128: 2, 152: 3, 158: 2})

    def test_a_window_between_two_events_shows_what_is_going_on(self):
        self.assertEqual(Trace(*SOJOURN, "ssq-trace", "--window", "20:30").spans("held: server"), [(20, 30)])

    def test_a_window_after_the_end_gives_an_empty_timeline(self):
        self.assertEqual(Trace(*SOJOURN, "ssq-trace", "--window", "1000:").slices, [])

    def test_lanes_are_used_again(self):
        self.assertLess(len(Trace(*SOJOURN, "ssq-feedback", "jobs=2000").lanes), 40)

    def test_many_puts_at_one_instant_are_one_mark_with_a_count(self):
        mark, = Trace(*WORKSHOP, "crowd", "items=1000", "desks=1").marks
        self.assertEqual((mark["name"], mark["args"]["count"]), ("puts into shelf", 1000))

    def test_each_of_many_resources_has_its_counter_from_when_it_is_made(self):
        trace = Trace(*WORKSHOP, "crowd", "desks=2000")
        self.assertEqual(trace.counters["desk.1234.in_use"], {1234: 1, 1235: 0})

    def test_a_pool_has_a_group_for_each_unit_with_its_downtime(self):
        trace = Trace(*WORKSHOP, "workshop", "until=270")
        self.assertEqual(trace.spans("held: lathes.1", word="down"), [(100, 130), (230, 260)])
        self.assertEqual(trace.counters["lathes.down"], {100: 1, 130: 0, 230: 1, 260: 0})
        (start, end), = trace.spans("held: booth", word="break")
        self.assertAlmostEqual(end - start, 15)
        for time, value in trace.counters["paint"].items():
            self.assertAlmostEqual(value, 100 - time / 4)
        self.assertGreater(len(trace.counters["paint"]), 50)

    def test_names_stay_text(self):
        name = 'a "b" \\ <c>'
        trace = Trace(os.environ["SOJOURN_SPIKE"], f"label={name}", "until=5")
        self.assertIn(name, trace.groups.values())
        self.assertIn(name, trace.counters)

    def test_a_time_that_the_format_cannot_hold_is_refused(self):
        with self.assertRaises(subprocess.CalledProcessError) as caught:
            Trace(*SOJOURN, "ssq", "jobs=3", "interarrival=1e10")
        self.assertIn("--window", caught.exception.stderr)


class Events(unittest.TestCase):

    def test_a_line_has_the_time_the_process_what_happened_and_the_source(self):
        lines = [
            line for line in run(*SOJOURN, "ssq-trace", "--events").stderr.splitlines() if "acquires" in line]
        self.assertEqual([float(line.split()[0]) for line in lines], [start for start, _ in services()])
        self.assertRegex(lines[0], r"^ +15\.000000  job #\d+ +acquires .*server +\w+\.[ch]pp:\d+$")

    def test_a_window_includes_its_ends(self):
        _, *lines = run(*SOJOURN, "ssq-trace", "--events", "--window", "111:128").stderr.splitlines()
        self.assertEqual({float(line.split()[0]) for line in lines if "#" in line}, {111, 123, 128})

    def test_one_process_is_followed_by_its_name_its_number_or_both(self):
        def followed(text):
            _, *lines = run(*SOJOURN, "ssq-trace", "--events-of", text).stderr.splitlines()
            return [line for line in lines if "#" in line]

        everything = run(*SOJOURN, "ssq-trace", "--events").stderr.splitlines()
        for text in "job#3", "job #3", "#3":
            self.assertEqual(followed(text), [line for line in everything if " job #3 " in line])
        self.assertEqual(followed("job"), [line for line in everything if " job #" in line])
        self.assertRegex(run(*SOJOURN, "ssq-trace", "--events-of", "jbo#3").stderr, "no jbo#3.*mean job")
        self.assertRegex(run(*SOJOURN, "ssq-trace", "--events-of", "job#1").stderr, "no job#1.*number")


class Processes(unittest.TestCase):

    def listed(self, *flags):
        lines = run(*SOJOURN, "ssq-trace", *flags).stderr.splitlines()
        return [re.sub(r" \(\S+:\d+\)", "", line.strip()) for line in lines if "events a second" not in line]

    def test_a_list_is_of_the_state_after_all_the_events_of_its_time(self):
        self.assertEqual(self.listed("--processes-at", "58", "--processes-at", "50"), [
            "processes at time 50:", "arrivals#1 waits for time 71", "job#2 waits for time 58; holds server",
            "job#3 waits for server, held by job#2",
            "processes at time 58:", "arrivals#1 waits for time 71", "job#3 waits for time 94; holds server"])

    def test_a_time_that_never_comes_is_said_to_be_after_the_end(self):
        *_, (_, end) = services()
        for flag in "--processes-at", "--break-at":
            self.assertIn(f"note: {flag}: the run ended first, at time {end}", self.listed(flag, "1000"))

    def test_with_no_debugger_a_break_is_only_a_note(self):
        self.assertRegex(self.listed("--break-at", "50")[0], "job #2 is about to run at time 58")

    def test_a_bad_time_is_refused(self):
        for flag in "--processes-at", "--break-at":
            with self.assertRaises(subprocess.CalledProcessError) as caught:
                self.listed(flag, "soon")
            self.assertIn(f"{flag}: 'soon' is not a time", caught.exception.stderr)


class Watching(unittest.TestCase):

    def test_it_changes_no_result_and_every_model_nests(self):
        for model in ["ssq-feedback", "ssms", "sis-events", "call-center", "priority", "job-shop"]:
            with self.subTest(model):
                command = [*SOJOURN, model, "until=60", "--reps", "2", "--format", "json"]
                plain = json.loads(run(*command).stdout)["scenarios"]
                self.assertEqual(json.loads(Trace(*command).output)["scenarios"], plain)
                self.assertEqual(json.loads(run(*command, "--events").stdout)["scenarios"], plain)
                listed = run(*command, "--processes-at", "0", "--processes-at", "30", "--break-at", "20")
                self.assertEqual(json.loads(listed.stdout)["scenarios"], plain)


if __name__ == "__main__":
    unittest.main()
