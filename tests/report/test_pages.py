"""Opens each kind of page in headless Chromium, and compares what is drawn with the JSON of the same run."""

import base64
import csv
import io
import json
import os
import random
import re
import shlex
import struct
import subprocess
import unittest
from pathlib import Path

from browser import BrowserCase

SOJOURN = os.environ.get("SOJOURN", "sojourn")

# What Chart.js holds, and whether it has put ink on the canvas.
CHARTS = """[...document.querySelectorAll("figure:not(.map)")].map((figure) => {
  const chart = Chart.getChart(figure.querySelector(".plot canvas"));
  const copy = new OffscreenCanvas(chart.canvas.width, chart.canvas.height).getContext("2d");
  copy.drawImage(chart.canvas, 0, 0);
  const pixels = copy.getImageData(0, 0, chart.canvas.width, chart.canvas.height).data;
  return {
    title: figure.querySelector("figcaption").firstChild.textContent,
    section: [...document.querySelectorAll("h2, h3")].findLast(
      (heading) => heading.compareDocumentPosition(figure) & Node.DOCUMENT_POSITION_FOLLOWING).textContent,
    legend: chart.legend.legendItems.map(({text}) => text),
    axes: [chart.options.scales.x.title.text, chart.options.scales.y.title.text],
    colored: pixels.some((red, i) => i % 4 == 0 && pixels[i + 3] > 99 && Math.abs(red - pixels[i + 2]) > 99),
    x: chart.data.datasets.map(({data}) => data.map(({x}) => x)),
    y: chart.data.datasets.map(({data}) => data.map(({y}) => y)),
  };
})"""

# The text of the copy that is printed, in which nothing is folded. Its charts would only take time.
ALL_TEXT = """{
  const draw = drawChart;
  drawChart = () => {};
  onbeforeprint();
  const text = document.querySelector(".paper").innerText;
  onafterprint();
  drawChart = draw;
  text;
}"""

# What is cut off with no hint, once the page has settled; and the colors of the text and its ground.
LOOK = """(async () => {
  for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
  const hides = (node) => getComputedStyle(node).overflow != "visible" && (
    node.scrollHeight > node.clientHeight + 1 ||
    (node.scrollWidth > node.clientWidth + 1 && !node.parentNode.querySelector(".hint")?.offsetHeight));
  const {color, backgroundColor} = getComputedStyle(document.body);
  return {
    hidden: [...document.querySelectorAll("main div, main pre, main p")].filter(hides).length,
    hints: document.querySelectorAll(".hint:not([hidden])").length,
    width: document.documentElement.scrollWidth,
    green: [color, backgroundColor].map((rgb) => Number(rgb.split(",")[1])),
  };
})()"""

# Notes each text that is painted on a canvas from now on.
PAINTED = """{
  window.painted = [];
  const {fillText} = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
    painted.push(text);
    fillText.call(this, text, ...rest);
  };
}"""


def squeezed(text):
    return "".join(text.split())


class Pages(BrowserCase):

    def show(self, page, width=1280):
        """Opens a page, checks what every page must obey, and keeps its charts and text."""
        self.assertLess(page.stat().st_size, 2_000_000)
        self.browser.open(page, width)
        self.read()

    def read(self):
        self.charts = self.browser.evaluate(CHARTS)
        self.text = self.browser.evaluate("document.body.innerText")
        self.assertEqual(self.browser.console(), [])
        self.assertEqual(self.browser.requests(), [])
        self.assertTrue(self.browser.evaluate("document.documentElement.scrollWidth <= innerWidth"))
        self.assertNotRegex(self.text, r"\b(undefined|NaN|nan|null|object Object)\b")
        for chart in self.charts:
            self.assertTrue(chart["colored"] and all(chart["axes"]), chart["title"])

    def study(self, arguments, program=(SOJOURN, "run"), width=1280):
        """Shows the page of a command, holds it to the command's table, and gives the JSON's scenarios."""
        self.page = self.folder / f"{self.id()}.html"
        command = [*program, *shlex.split(arguments)]
        self.table, results = (
            subprocess.run(command + more, capture_output=True, check=True, encoding="utf-8").stdout
            for more in ([], ["--format", "json", "--report", self.page]))
        self.show(self.page, width)
        self.assert_same_statements()
        return json.loads(results).get("scenarios")

    def assert_same_statements(self):
        """They open alike, and the page has each line of the table but the model's name and its settings."""
        self.all_text = self.browser.evaluate(ALL_TEXT)
        opening = self.browser.evaluate("[...document.querySelector('main > .notice').children]"
                                        ".map((line) => line.textContent)")
        self.assertEqual(self.table.split("\n\n")[0].splitlines(), opening)
        self.assertTrue(opening[0].endswith("?") and len(opening) > 1, opening)
        whole = squeezed(self.all_text)
        for line in re.sub(r"\n\n(.+\n){1,2}(?=engine )", "\n", self.table).splitlines():
            # A table that is too wide for a terminal repeats its first column there.
            self.assertTrue(squeezed(line) in whole or squeezed(line.split("  ", 1)[-1]) in whole, line)

    def assert_reads_well(self):
        """With everything unfolded, on a phone and a low laptop, light and dark. Gives the phone's hints."""
        self.browser.evaluate("for (const fold of document.querySelectorAll('details')) fold.open = true")
        for width, scheme in [(1280, "light"), (1280, "dark"), (390, "dark"), (390, "light")]:
            self.browser.resize(width, 650, scheme)
            look = self.browser.evaluate(LOOK)
            self.assertEqual((look["hidden"], look["width"]), (0, width))
            ink, back = look["green"]
            self.assertGreater(ink - back if scheme == "dark" else back - ink, 180)
        self.assertEqual(self.browser.console(), [])
        return look["hints"]

    def saved_table(self, selector):
        _, data = self.browser.download(f"document.querySelector('{selector} .caption button').click()")
        return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))

    def saved_picture(self, title):
        """Gives the texts that were painted on it."""
        self.browser.evaluate(PAINTED)
        name, data = self.browser.download(f"""[...document.querySelectorAll("figcaption")].find(
          (caption) => caption.firstChild.textContent == {json.dumps(title)}).lastChild.click()""")
        self.assertEqual((name[-4:], data[1:4], struct.unpack(">II", data[16:24])),
                         (".png", b"PNG", (1600, 900)))
        corner, colored = self.browser.evaluate(f"""(async () => {{
          const image = new Image();
          image.src = "data:image/png;base64,{base64.b64encode(data).decode()}";
          await image.decode();
          const context = new OffscreenCanvas(1600, 900).getContext("2d");
          context.drawImage(image, 0, 0);
          const {{data}} = context.getImageData(0, 0, 1600, 800);
          return [[...data.slice(0, 4)], data.some((red, i) => i % 4 == 0 && data[i + 2] - red > 99)];
        }})()""")
        self.assertEqual((corner, colored), ([255] * 4, True))
        return self.browser.evaluate("painted")

    def copied_by_keyboard(self):
        """Tabs to the first button that copies, presses it, and gives what is then pasted."""
        for _ in range(20):
            self.browser.press("Tab", 9)
            if self.browser.evaluate("document.activeElement.textContent") == "Copy":
                break
        self.browser.press("Enter", 13, text="\r")
        self.browser.evaluate("document.body.appendChild(document.createElement('textarea')).focus()")
        self.browser.press("v", 86, commands=["paste"])
        return self.browser.evaluate("document.activeElement.value")

    def chart(self, section, title):
        chart, = [one for one in self.charts if one["section"].startswith(section) and one["title"] == title]
        return chart

    def assert_interval(self, drawn, metrics):
        self.assertEqual(drawn[:3], [[one[part] for one in metrics] for part in ("mean", "low", "high")])

    def test_the_browser_would_notice_an_error_and_a_request(self):
        page = self.folder / "faulty.html"
        page.write_text("<script>missing()</script><img src=missing.png>")
        self.browser.open(page)
        self.assertIn("missing is not defined", str(self.browser.console()))
        self.assertEqual(self.browser.requests(), [(self.folder / "missing.png").resolve().as_uri()])

    def test_one_scenario(self):
        scenario, = self.study("ssq jobs=3000 warmup=400 --reps 5 --engine lehmer")
        wait = scenario["metrics"]["wait"]
        self.assertIn(f"{wait['mean']:.2f} ± {wait['half_width']:.2f}\t3.83\n", self.text)
        for word in ["uniform(1,2)", "arrivals", "123456789"]:
            self.assertIn(word, self.text)
        for name in ("wait", "in_node"):
            self.assertEqual(
                self.chart("Distributions", name)["y"][0],
                [bin[2] for bin in scenario["histograms"][name]["bins"]] + [0])
        running = self.chart("Running means", "wait")
        self.assertEqual(running["y"][1], [wait["theory"]] * 2)
        self.assertIn("warm-up", running["legend"])

        command = shlex.split(self.copied_by_keyboard())
        again = subprocess.run([SOJOURN, *command[1:], "--format", "json"], capture_output=True, check=True)
        self.assertEqual(json.loads(again.stdout)["scenarios"][0]["metrics"], scenario["metrics"])

        row, = [row for row in self.saved_table(".table") if row["metric"] == "wait"]
        columns = "estimate (95%)", "estimate (95%) high", "long-run theory"
        self.assertEqual([float(row[name]) for name in columns], [wait["mean"], wait["high"], wait["theory"]])
        self.assertLessEqual({"Map of ssq", "being served"}, set(self.saved_picture("Map of ssq")))
        self.assert_reads_well()

    def test_the_long_run_opens_with_its_question_and_draws_the_first_run_of_the_last_round(self):
        scenario, = self.study("ssq service=1 --reps 16 --max-events 3e6")
        self.assertEqual(self.table.splitlines()[0], "What does ssq give in the long run?")
        whole, places = re.search(r"wait is (\d+\.(\d+)) ", self.table.splitlines()[1]).groups()
        self.assertEqual(whole, f"{scenario['metrics']['wait']['mean']:.{len(places)}f}")
        length = int(re.search(r"of length (\d+)", scenario["intervals"])[1])
        level = self.chart("Over time", "in_node")
        self.assertAlmostEqual(level["x"][0][-1], scenario["warmup"] + length, delta=10)
        self.assertIn("warm-up", level["legend"])
        self.assertIn("theory", self.chart("Running means", "wait")["legend"])

    def test_a_withheld_metric_has_no_point_and_says_why(self):
        sound, overloaded = self.study("ssq --vary service=1,3 --reps 16 --max-events 2e6")
        why = overloaded["metrics"]["wait"]["withheld"]["text"]
        self.assertIn("grows without end", why)
        self.assertEqual(self.chart("Varying", "wait")["y"][0], [sound["metrics"]["wait"]["mean"], None])
        self.assertIn(f"No estimate for wait at service=3: {why}", self.text)
        self.study("ssq --vary service=3,4 --reps 16 --max-events 1e5 --compare --every 5 --cycle 10")
        self.assertNotIn("Difference in wait", [chart["title"] for chart in self.charts])
        self.assertRegex(self.text, f"No estimate for wait, .* at service=3 and service=4: {why}")
        self.assertRegex(self.text, f"\nwait\\s*time in the node\tnone\t{why}")

    def test_an_uneven_interval_is_given_by_its_ends(self):
        scenarios = self.study("ssq jobs=20 --vary 'service=exponential(1),exponential(1.5)' --reps 30")
        delays = [scenario["metrics"]["delay"] for scenario in scenarios]
        mean, low, high = (delays[0][part] for part in ("mean", "low", "high"))
        self.assertGreater(high - mean, 1.5 * (mean - low))
        self.assert_interval(self.chart("Varying", "delay")["x"], delays)
        self.assertIn(f"{mean:.2f} ({low:.2f} to {high:.2f})", self.text)

    def test_a_short_run_is_drawn_step_for_step(self):
        self.study("ssq-trace", width=380)
        level = self.chart("Over time", "in_node")
        self.assertEqual(level["x"][0][:6], [0, 15, 47, 58, 71, 94])
        self.assertEqual(level["y"][0][:6], [0, 1, 2, 1, 2, 1])
        self.assertAlmostEqual(self.chart("Running means", "wait")["y"][0][-1], 61.4)

    def test_a_sweep_and_its_differences(self):
        scenarios = self.study("ssq-feedback jobs=500 --vary beta=0:0.2:0.05 --reps 4 --compare")
        waits = [scenario["metrics"]["wait"] for scenario in scenarios]
        curve = self.chart("Varying", "wait")
        self.assertEqual(curve["x"][0], [scenario["params"]["beta"] for scenario in scenarios])
        self.assert_interval(curve["y"], waits)
        self.assertEqual(curve["y"][3], [wait["theory"] for wait in waits])
        differences = self.chart("Paired", "Difference in wait")["y"]
        self.assert_interval([values[1:] for values in differences],
                             [wait["difference"] for wait in waits[1:]])

        self.browser.evaluate("""(async () => {
          const select = document.querySelector("select");
          select.selectedIndex = 3;
          select.dispatchEvent(new Event("change"));
          for (const fold of document.querySelectorAll("details")) {
            await new Promise((done) => { fold.addEventListener("toggle", done); fold.open = true; });
          }
        })()""")
        self.read()
        self.assertEqual(self.chart("Running means", "wait")["y"][1][0], waits[3]["theory"])
        self.assertIn("significantly higher", self.text)

    def test_named_scenarios_with_chosen_metrics_are_saved_and_printed_whole(self):
        plans = self.folder / "plans.csv"
        plans.write_text('name,servers\ntoday,4\n"=1+1, <b>more</b>",5\n@most,6\n')
        self.study(f"msq jobs=200 --scenarios {plans} --reps 20 --compare --metrics delay,jobs")
        self.assertRegex(self.text, r"delay is lowest at @most, with .*; and highest at today, with ")
        self.assertIn("2 of 2 are significant", self.text)
        self.assertLessEqual({"delay", "estimate (95%)", "today"}, set(self.saved_picture("delay")))
        self.browser.evaluate("""addEventListener("beforeprint", () => {
          window.printed = [".paper h3", ".paper canvas", ".paper details", ".paper label"].map(
            (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent));
        })""")
        self.browser.call("Page.printToPDF", pageRanges="1")
        headings, charts, folds, menus = self.browser.evaluate("printed")
        self.assertLessEqual({"today", "@most", "The estimates and differences as tables"}, set(headings))
        self.assertEqual((len(charts) > len(self.charts), folds, menus), (True, [], []))
        self.assert_reads_well()
        self.assertEqual([row["name"] for row in self.saved_table("details")],
                         ["today", "'=1+1, <b>more</b>", "'@most"])

    def test_a_grid_has_a_curve_for_each_setting_in_order_of_x(self):
        scenarios = self.study("sis periods=50 --vary minimum=30,10,20 --vary 'lag=0,uniform(0,1)' --reps 3")
        chart = self.chart("Varying", "cost")
        self.assertEqual(chart["legend"], ["lag=0", "lag=uniform(0,1)", "long-run theory"])
        self.assertEqual(chart["x"][3], [10, 20, 30])
        self.assert_interval(chart["y"][3:], [scenarios[i]["metrics"]["cost"] for i in (3, 5, 1)])

    def test_a_sweep_over_distributions_is_drawn_sideways(self):
        scenarios = self.study("ssq jobs=300 --vary 'service=uniform(1,2),exponential(1.5)' --reps 3",
                               width=380)
        self.assert_interval(
            self.chart("Varying", "wait")["x"], [one["metrics"]["wait"] for one in scenarios])

    def test_findings_are_shown(self):
        scenario, = self.study("ssq jobs=100 service=3")
        self.assertTrue(scenario["findings"])
        for finding in scenario["findings"]:
            self.assertIn(finding["text"], self.text)

    def test_periods_are_drawn_with_their_intervals_on_the_clock(self):
        scenario, = self.study("call-center until=1d --every 1h --cycle 1d --reps 3")
        chart = self.chart("By period", "abandoned")
        self.assertEqual(chart["x"][0], [30 + 60 * hour for hour in range(24)])
        hours = [period["metrics"]["abandoned"] for period in scenario["periods"]]
        self.assertEqual(chart["y"][0], [hour["mean"] for hour in hours])
        self.assert_interval([values[16:18] for values in chart["y"]], hours[16:18])
        self.assertEqual([round(y, 6) for y in self.chart("By period", "agents.capacity")["y"][0]],
                         [agents for agents in (2, 4, 12, 11, 7, 4) for _ in range(4)])
        self.assertLessEqual({"12:00", "the row's lowest", "its highest", "2 to 12"},
                             set(self.saved_picture("Each metric in each period")))
        self.assertGreater(self.assert_reads_well(), 0)
        histograms = [chart["title"] for chart in self.charts if chart["section"] == "Distributions"]
        self.assertIn("delay", histograms)
        self.assertNotIn("abandoned", histograms)

    def test_a_long_run_draws_only_capacities_that_occurred(self):
        self.study("call-center until=40d --metrics abandoned")
        chart = self.chart("Over time", "agents.in_use")
        self.assertEqual(set(chart["y"][chart["legend"].index("capacity")]), {2, 4, 7, 11, 12})

    def test_a_search_shows_its_answer_and_the_points_around_it(self):
        scenario, = self.study("msq jobs=200 --vary servers=3:7 --minimize servers --subject-to 'delay<=1'")
        best = scenario["params"]["servers"]
        self.assertIn(f"Best, confirmed: servers={best}", self.text)
        chart = self.chart("Search", "delay against servers")
        self.assertEqual((chart["legend"][-2:], chart["x"][-2]), (["the best", "the limit"], [best]))
        self.assertEqual({round(y, 9) for y in chart["y"][-1]}, {1})
        self.assertNotIn("servers against servers", self.text)
        self.assertIn("breaks a constraint", chart["legend"])
        self.assertIn("No other point is better, with 95% confidence.", self.text)
        self.assertRegex(self.text, r"\nservers=3\t3\t.*\tbreaks a constraint\n")
        self.assert_reads_well()
        self.study("msq jobs=200 --vary servers=4:6 --minimize servers --subject-to 'delay<=0.01'")
        self.assertIn("The closest is servers=6", self.text)

    def test_a_fit_has_a_verdict_and_can_be_copied_by_keyboard(self):
        # Evenly spaced values are uniform. Two heaps far apart are like no family.
        even = [1 + i / 37 for i in range(80)]
        for values, verdict in [(even[:40] + [x + 50 for x in even[:40]], "None fits"), (even, " fits: ")]:
            random.Random(1).shuffle(values)
            (self.folder / "values.txt").write_text("\n".join(map(str, values)))
            self.study(str(self.folder / "values.txt"), program=[SOJOURN, "fit"])
            self.assertIn(verdict, self.table.splitlines()[1])
        self.assertRegex(self.copied_by_keyboard(), r"^uniform\([\d.]+,[\d.]+\)$")
        self.assert_reads_well()

    def test_batch_means_are_drawn(self):
        scenario, = self.study("ssq jobs=2000 --batches 16 --flow")
        self.assertEqual(self.chart("Batch means", "wait")["y"][0],
                         scenario["metrics"]["wait"]["batch_means"])

    def test_a_sloping_level_is_a_sawtooth_and_downtime_is_drawn_with_the_units_in_use(self):
        self.study("run workshop until=700", program=[os.environ["SOJOURN_WORKSHOP"]])
        paint = self.chart("Over time", "paint")
        self.assertEqual(list(zip(paint["x"][0], paint["y"][0])),
                         [(0, 100), (320, 20), (320, 100), (640, 20), (640, 100), (700, 85)])
        lathes = self.chart("Over time", "lathes.in_use")
        self.assertEqual(lathes["legend"][1:], ["capacity", "down or on a break"])
        self.assertEqual(lathes["x"][2][:3], [0, 100, 130])

    def test_a_long_table_offers_its_later_rows_and_saves_them_all(self):
        self.study("run plant cells=6 until=60", program=[os.environ["SOJOURN_WORKSHOP"]])
        rows = self.saved_table(".table")
        self.assertIn(f"Show all {len(rows)} rows", self.text)
        self.assertEqual(len(rows), 6 * 8 * 3)
        shown = "document.querySelector('tbody').innerText.match(/\\.(utilization|in_queue|delay)/g).length"
        self.assertLess(self.browser.evaluate(shown), 30)
        self.browser.evaluate("document.querySelector('.table > button').click()")
        self.assertEqual(self.browser.evaluate(shown), len(rows))
        self.assert_reads_well()

    def test_a_users_model_keeps_its_words_and_its_peaks(self):
        self.study("", program=[os.environ["SOJOURN_SPIKE"]])
        for words in ['</script><script>alert(1)</script><!-- & "more"', "<b>the level's name</b>"]:
            self.assertIn(words, self.text)
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('img, b').length"), 0)
        _, low, high = self.chart("Over time", "<img src=missing.png>")["y"]
        self.assertEqual((min(low), max(high)), (-500, 1000))

    def test_the_lattices_of_the_seeds_1_2_and_3(self):
        page = self.folder / "audit.html"
        subprocess.run([SOJOURN, "rng", "audit", "1", "2", "3", "--engine", "ran0", "--report", page],
                       capture_output=True)
        self.show(page)
        self.assertEqual([chart["section"] for chart in self.charts], ["Pairs"] * 3 + ["Triples"])
        modulus = 2**31 - 1
        first = [round(pow(16807, i, modulus) / modulus, 4) for i in range(1, 2001)]
        self.assertIn(first, [chart["x"][0] for chart in self.charts])
        # The third stream is the sum of the other two, modulo 1.
        self.assertEqual(self.charts[3]["axes"][1], "1u +1v -1w")
        self.assertEqual(set(self.charts[3]["y"][0]), {0, 1})
        self.assert_reads_well()

    def test_the_pages_of_reproduce(self):
        subprocess.run(
            [Path(os.environ["SOJOURN_SOURCE"], "scripts", "reproduce"), "traces", "--out", self.folder],
            capture_output=True, check=True)
        self.show(self.folder / "traces.html", width=380)
        self.assertIn("1698.578042\t1698.578042", self.text)
        self.assertEqual(len(self.charts), 2)
        self.show(self.folder / "index.html")
        self.assertIn("All 13 checked values match", self.text)


if __name__ == "__main__":
    unittest.main()
