"""Drives the map's replay in headless Chromium, and compares it with the event log of the same run."""

import itertools
import json
import os
import re
import subprocess
import unittest

from browser import BrowserCase

SOJOURN = [os.environ.get("SOJOURN", "sojourn"), "run"]
WORKSHOP = [os.environ.get("SOJOURN_WORKSHOP", "workshop"), "run"]

PLACES = """Object.fromEntries([...document.querySelectorAll(".place")].map((place) => [place.dataset.name, {
  waiting: Number(place.querySelector(".waiting")?.textContent),
  slots: [...place.querySelectorAll(".slot")].map((slot) => slot.classList[1] ?? "free"),
  box: place.querySelector(".frame").getBoundingClientRect().toJSON(),
  text: place.textContent,
}]))"""
MARKED = 'document.querySelector(".bottleneck")?.dataset.name'


def log_lines(log):
    """The time, the process and the words of each line."""
    for line in log.splitlines():
        if match := re.match(r" *([\d.]+)  (.+? #\d+|\(no process\)) +(.+?)(?: +\S+:\d+)?$", line):
            yield float(match[1]), match[2], match[3]


def state_in_log(log, time, place):
    """How many wait at a resource, and how many hold it."""
    waiting, held = set(), 0
    for _, process, words in itertools.takewhile(lambda line: line[0] <= time, log_lines(log)):
        if re.match(rf"waits for (?!the end)(.* )?{re.escape(place)}\b(?!\.)", words):
            waiting.add(process)
        elif words in ("resumes", f"acquires {place}"):
            waiting.discard(process)
        held += (words == f"acquires {place}") - (words == f"releases {place}")
    return len(waiting), held


class Map(BrowserCase):

    def tearDown(self):
        self.assertEqual(self.browser.console(), [])

    def study(self, arguments, program=SOJOURN, width=1280):
        self.page = self.folder / f"{self.id()}.html"
        done = subprocess.run([*program, *arguments.split(), "--format", "json", "--report", self.page],
                              capture_output=True, text=True, check=True)
        self.assertLess(self.page.stat().st_size, 2_000_000)
        self.browser.open(self.page, width)
        self.log = done.stderr
        return json.loads(done.stdout)["scenarios"]

    def at(self, time):
        self.browser.evaluate(f"""{{
          const slider = document.querySelector(".controls input");
          slider.value = {time};
          slider.dispatchEvent(new Event("input"));
        }}""")
        return self.browser.evaluate(PLACES)

    def assert_replay_matches_log(self, times):
        longest = 0
        for time in times:
            for name, place in self.at(time).items():
                shown = place["waiting"], place["slots"].count("service")
                self.assertEqual(shown, state_in_log(self.log, time, name), (time, name))
                longest = max(longest, place["waiting"])
        self.assertGreater(longest, 2)

    def assert_apart(self, boxes):
        for a, b in itertools.combinations(boxes, 2):
            self.assertTrue(a["right"] < b["left"] or b["right"] < a["left"]
                            or a["bottom"] < b["top"] or b["bottom"] < a["top"], (a, b))

    def test_the_replay_has_the_queues_of_the_event_log(self):
        self.study("jackson jobs=150 --events")
        self.assert_replay_matches_log([3.7 + 9.1 * i for i in range(14)])

    def test_a_window_shows_those_who_came_before_it_and_those_who_give_up(self):
        self.study("call-center until=700 staff=2;3;8 --events")
        log = self.log
        self.study("call-center until=700 staff=2;3;8 --window 7h:11h")
        self.log = log
        slider = 'document.querySelector(".controls input")'
        self.assertEqual(self.browser.evaluate(f"[{slider}.min, {slider}.max]"), ["420", "660"])
        self.assert_replay_matches_log([420.001 + 19.9 * i for i in range(12)])
        self.assertEqual(self.at(470)["agents"]["slots"].count("off"), 5)
        self.assertEqual(self.browser.evaluate('document.querySelector("output").value')[:12], "day 1, 07:50")

    def test_play_pause_and_speed(self):
        self.study("ssq-trace")
        self.at(20)
        slow, paused, fast = self.browser.evaluate("""(async () => {
          const [button, speeds, slider] = document.querySelector(".controls").children;
          const frames = async (count) => { while (count--) await new Promise(requestAnimationFrame); };
          const moved = async () => {
            const from = slider.value;
            await frames(6);
            return slider.value - from;
          };
          speeds.selectedIndex = 0;
          button.click();
          const slow = await moved();
          button.click();
          const paused = await moved();
          speeds.selectedIndex = speeds.length - 1;
          button.click();
          return [slow, paused, await moved()];
        })()""")
        self.assertTrue(paused == 0 < 10 * slow < fast, (slow, paused, fast))

    def test_boxes_do_not_overlap_and_the_busiest_is_marked(self):
        scenario, = self.study("job-shop jobs=400 --reps 2 --flow")
        for width in (1280, 380):
            self.browser.open(self.page, width)
            places = self.browser.evaluate(PLACES)
            self.assertLessEqual({"A", "B", "C", "crew"}, set(places))
            self.assert_apart(place["box"] for place in places.values())
            for box in (place["box"] for place in places.values()):
                self.assertTrue(0 < box["left"] < box["right"] < width and box["width"] > 75)
        busy = scenario["metrics"]["B.utilization"]["mean"]
        self.assertIn(f"{100 * busy:.0f}% busy", places["B"]["text"])
        queue = scenario["metrics"]["room.A.in_queue"]
        self.assertIn(f"queue {queue['mean']:.2f}", places["room.A"]["text"])
        self.assertNotIn("*", places["room.A"]["text"])
        # The loads of the first two nodes are equal, unless the first has a second server.
        for servers, marked in [("1;2;3", None), ("2;2;9", "node.1")]:
            self.study(f"jackson jobs=400 servers={servers} --reps 10 --metrics *.utilization")
            self.assertEqual(self.browser.evaluate(MARKED), marked)
        self.assertRegex(self.browser.evaluate(PLACES)["node.1"]["text"], r"% busyqueue [\d.]+\*")

    def test_neither_a_store_nor_a_pools_unit_is_a_bottleneck(self):
        self.study("workshop --reps 10 --metrics buffer.utilization,lathes*utilization", program=WORKSHOP)
        self.assertNotRegex(self.browser.evaluate("document.querySelector('.notice').innerText"),
                            "bottleneck|busiest")
        self.study("workshop --reps 10 --metrics *.utilization", program=WORKSHOP)
        self.assertEqual(self.browser.evaluate(MARKED), "booth")

    def test_no_texts_collide_at_an_overloaded_queue(self):
        self.study("ssq interarrival=0.001 service=10 until=4 --window 3.9:4")
        place, = self.at(3.99).values()
        self.assertGreater(place["waiting"], 3900)
        self.assert_apart(self.browser.evaluate("""[...document.querySelectorAll(".place text, .dots circle")]
          .map((node) => node.getBoundingClientRect().toJSON())"""))

    def test_pools_stores_breakdowns_and_breaks(self):
        self.study("workshop --events", program=WORKSHOP)
        self.assertEqual([self.at(time)["lathes"]["slots"][1] == "down" for time in (99, 101, 129, 131)],
                         [False, True, True, False])
        self.assertEqual(self.at(250)["booth"]["slots"], ["rest"])
        for time in (123.4, 256.7, 789.1):
            words = [line[2] for line in log_lines(self.log) if line[0] <= time]
            for store in ("orders", "buffer"):
                self.assertEqual(self.at(time)[store]["waiting"],
                                 words.count(f"puts into {store}") - words.count(f"gets from {store}"))

    def test_hundreds_of_components_are_folded_by_sub_model(self):
        scenario, = self.study("plant cell.4.pace=4 --reps 8", program=WORKSHOP)
        places = self.browser.evaluate(PLACES)
        self.assertEqual(set(places), {f"cell.{i}" for i in range(30)})
        self.assert_apart(place["box"] for place in places.values())
        busiest = max(metric["mean"] for name, metric in scenario["metrics"].items()
                      if re.fullmatch(r"cell\.4\.\w+\.utilization", name))
        self.assertIn(f"cell.4 (8){100 * busiest:.0f}% busy", places["cell.4"]["text"])
        self.browser.evaluate("""{
          const select = document.querySelector("label select");
          select.value = "Inside cell.4";
          select.dispatchEvent(new Event("change"));
        }""")
        self.assertEqual([name[:7] for name in self.browser.evaluate(PLACES)], ["cell.4."] * 8)
        self.study("plant cells=45 until=150 --metrics cell.0.saw.delay", program=WORKSHOP)
        self.assertIn("cell.*.saw (45)", self.browser.evaluate(PLACES)["cell.*.saw"]["text"])
        self.study("crowd desks=39", program=WORKSHOP)
        self.assertEqual(len(self.browser.evaluate(PLACES)), 39)


if __name__ == "__main__":
    unittest.main()
