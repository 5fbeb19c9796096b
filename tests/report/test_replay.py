"""Drives the replay of belts and networks in headless Chromium, and compares it with the run's event log."""

import itertools
import math
import os
import re
import subprocess
import unittest

from browser import BrowserCase

PORTERS = os.environ["SOJOURN_PORTERS"]
SLIDER = 'document.querySelector(".scenes input")'
BUTTON = 'document.querySelector(".scenes button")'
FRAMES = "(async () => { for (let i = 0; i < 6; i++) await new Promise(requestAnimationFrame); })()"


def middle(box):
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


class Replay(BrowserCase):

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.page = cls.folder / "warehouse.html"
        arguments = "run warehouse until=1000 interarrival=20 packers=1 --reps 1 --events --report".split()
        cls.log = subprocess.run([os.environ["SOJOURN"], *arguments, cls.page],
                                 capture_output=True, text=True, check=True).stderr

    def tearDown(self):
        self.assertEqual(self.browser.console(), [])

    def go_to(self, time):
        self.browser.evaluate(f'{SLIDER}.value = {time}; {SLIDER}.dispatchEvent(new Event("input"))')

    def time(self):
        return float(self.browser.evaluate(f"{SLIDER}.value"))

    def boxes(self, selector):
        return self.browser.evaluate(f"""[...document.querySelectorAll(".scenes {selector}")]
          .map((node) => ({{...node.getBoundingClientRect().toJSON(), text: node.textContent}}))""")

    def held(self, name, time):
        changes = re.findall(rf"^ *([\d.]+) .* (acquires|releases) {name}\b", self.log, re.MULTILINE)
        return sum(1 if verb == "acquires" else -1 for at, verb in changes if float(at) <= time)

    def test_totes_close_up_and_carts_are_in_use_as_the_log_says(self):
        self.browser.open(self.page)
        belt, = self.boxes(".belt")
        meter = belt["width"] / 24
        touching = 0
        for time in range(207, 1000, 61):
            self.go_to(time)
            self.assertEqual(len(self.boxes(".cart")), 5)
            self.assertEqual(len(self.boxes(".cart:not(.idle)")), self.held("carts", time), time)
            fronts = sorted((box["right"] - belt["left"]) / meter for box in self.boxes(".item"))
            self.assertEqual(len(fronts), self.held("belt", time), time)
            gaps = [ahead - behind for behind, ahead in itertools.pairwise(fronts)]
            self.assertTrue(all(gap > 0.599 for gap in gaps), (time, gaps))
            touching += sum(gap < 0.601 for gap in gaps)
            for box in self.boxes(".item.standing"):
                self.assertAlmostEqual((box["right"] - belt["left"]) / meter, 12, delta=0.01)
        self.assertGreater(touching, 10)

    def test_a_scene_is_saved_as_a_picture_under_its_name(self):
        self.browser.open(self.page)
        name, data = self.browser.download('document.querySelector(".scenes figure .tool").click()')
        self.assertEqual((name, data[1:4]), ("carts.png", b"PNG"))

    def test_names_do_not_collide_in_a_narrow_window(self):
        self.browser.open(self.page, 390)
        for a, b in itertools.combinations(self.boxes("svg > text"), 2):
            self.assertTrue(a["right"] <= b["left"] or b["right"] <= a["left"]
                            or a["bottom"] <= b["top"] or b["bottom"] <= a["top"], (a, b))

    def test_play_starts_afresh_from_the_end_and_a_held_slider_holds_the_time(self):
        self.browser.open(self.page)
        self.go_to(1000)
        self.browser.evaluate(f"{BUTTON}.click(); {SLIDER}.scrollIntoView({{block: 'center'}}); {FRAMES}")
        self.assertTrue(0 < self.time() < 300)
        x, y = middle(self.boxes("input")[0])
        for kind, moves in ("mousePressed", False), ("mouseReleased", True):
            self.browser.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)
            before = self.time()
            self.browser.evaluate(FRAMES)
            self.assertEqual(self.time() > before, moves)

    def test_places_without_coordinates_are_laid_out_by_their_distances(self):
        page = self.folder / "porters.html"
        subprocess.run([PORTERS, "until=500", "--reps", "1", "--report", page],
                       capture_output=True, check=True)
        self.browser.open(page)
        at = {box["text"]: middle(box) for box in self.boxes(".stop")}
        from_diagnosis = [math.dist(at["D"], at[name]) for name in "12R"]  # They are 40, 70 and 100 away.
        self.assertEqual(from_diagnosis, sorted(from_diagnosis))


unittest.main()
