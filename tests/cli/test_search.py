"""A search finds the known best, says how sure it is, and gives the same bytes however it is run."""

import json
import math
import signal
import unittest
from pathlib import Path

from harness import BUILT, PROGRAMS, Case, size, wait_for

PROGRAMS["hard"] = str(BUILT.parent / "search/search_models")
SHIFTS = "models run shop " + " ".join(f"--vary 'staff[{i}]=0:40'" for i in range(3))


class Search(Case):

    def study(self, command, **options):
        return json.loads(self.out(command + " --format json", **options))


class Answers(Search):

    def test_the_fewest_servers_that_meet_a_limit(self):
        # By Erlang C, the mean delay is 0.64 with 2 servers, and 0.089 with 3.
        study = self.study(
            "sojourn run msq jobs=1000 'interarrival=exponential(0.8)' 'service=exponential(1)' "
            "--vary servers=1:6 --minimize servers --subject-to 'delay<=0.3' --reps 5")
        self.assertEqual(study["best"]["params"]["servers"], 3)
        self.assertEqual(study["best"]["objective"], {"mean": 3, "low": 3, "high": 3})
        self.assertEqual(study["best"]["verdict"], "confirmed")
        self.assertTrue(study["search"]["clear"] and study["search"]["exhaustive"])

    def test_a_space_of_a_million_million_points_some_of_which_are_refused(self):
        axes = " ".join(f"--vary 'x[{i}]=0:999'" for i in range(4))
        study = self.study(f"models run shop {axes} --vary way=a,b,c --minimize loss")
        params = study["best"]["params"]
        distance = math.dist([params[f"x[{i}]"] for i in range(4)], [700, 20, 333, 512])
        self.assertLess(distance**2 / 1000, 0.5)
        self.assertEqual((params["way"], study["search"]["points"]), ("c", 3 * 10**12))
        self.assertLessEqual(study["best"]["replications"], 10000)

    def test_shifts_at_unequal_pay_under_a_constraint(self):
        best = self.study(
            f"{SHIFTS} --minimize 'staff[0]+2*staff[1]+staff[2]*4' --subject-to 'output>=950'")["best"]
        least = min(a + 2 * b + 4 * c for a in range(41) for b in range(41) for c in range(41)
                    if a * b * c > 950)
        self.assertEqual(best["objective"]["mean"], least)
        self.assertGreater(math.prod(best["params"][f"staff[{i}]"] for i in range(3)), 950)

    def test_a_constraint_on_parameters_alone(self):
        best = self.study(f"{SHIFTS} --maximize output --subject-to 'staff[0]+staff[1]<19-staff[2]'")["best"]
        self.assertEqual(best["params"]["staff"], "6;6;6")


class Doubts(Search):

    def test_fresh_replications_veto_a_winner_whose_own_runs_were_lucky(self):
        for goal in ("--minimize cover --subject-to 'loss<=3'", "--minimize loss --reps 1000"):
            studies = [self.study(f"hard run gamble --vary cover=0,1 {goal} --seed {seed}")
                       for seed in range(1, 9)]
            self.assertEqual({(s["best"]["params"]["cover"], s["best"]["verdict"]) for s in studies},
                             {(1, "confirmed")})
            self.assertIn("cover=0", sum((study["search"]["vetoed"] for study in studies), []))

    def test_runs_that_saw_no_loss_do_not_show_a_small_limit(self):
        # With room for 33, the share lost is 0.000127, and most sets of three runs lose none.
        for seed in range(1, 6):
            study = self.study("hard run room --vary capacity=32,33 --minimize capacity --budget 40 "
                               f"--subject-to 'lost<=0.000114' --seed {seed}", status=1)
            self.assertIsNone(study["best"])

    def test_an_overloaded_point_is_not_feasible_because_short_runs_keep_the_limit(self):
        study = self.study("hard run queue --vary rate=0.99,2 --minimize rate --subject-to 'wait<=1000' "
                           "--budget 200 --max-events 5e6")
        self.assertEqual(study["scenarios"][0]["question"]["kind"], "long-run")
        self.assertEqual((study["best"]["params"]["rate"], study["best"]["verdict"]), (2, "undecided"))
        self.assertIn("rate=0.99", study["search"]["obstacle"])

    def test_a_point_that_locks_up_does_not_win_by_the_short_waits_of_the_few_served(self):
        study = self.study("sojourn run job-shop 'routes=AB;BA' jobs=50 --vary buffer=0,50 --minimize wait "
                           "--budget 100")
        self.assertEqual(study["best"]["params"]["buffer"], 50)

    def test_the_obstacle_is_named_when_it_is_not_the_budget(self):
        for command, obstacle in [
                ("hard run queue --vary rate=0.5,0.9 --minimize wait --max-events 2e6", "raise --max-events"),
                ("sojourn run ssq jobs=50 --vary 'service=pareto(1.5,0.1),pareto(1.5,0.2)' --minimize wait",
                 "has no variance")]:
            study = self.study(command, status=1)
            self.assertIsNone(study["best"])
            self.assertIn(obstacle, study["search"]["obstacle"])
            self.assertNotIn("--budget", study["search"]["obstacle"])


class Starts(Search):
    # Only some 50 of these 10^10 points are feasible, and no slope leads to them.
    NEEDLE = "--vary x=0:99999 --vary y=0:99999 --minimize x --subject-to 'height<=-9' --budget 3000"

    def assert_finds(self, command, x, y):
        params = self.study(f"hard run basins 'wide=-999;-999' 'narrow={x};{y}' {command}")["best"]["params"]
        self.assertLess(math.dist([params["x"], params["y"]], [x, y]), 4.3)

    def test_from_the_defaults(self):
        self.assert_finds(self.NEEDLE, 52, 50)

    def test_from_the_values_that_are_set(self):
        self.assert_finds(f"x=71234 y=777 {self.NEEDLE}", 71232, 777)

    def test_from_a_value_that_is_set_beside_a_config_file(self):
        Path("search.conf").write_text(
            "version 2\n--vary x=0:99999\ny=777\n--minimize height\n--budget 3000\n")
        self.assert_finds("--config search.conf x=71239 --vary y=0:99999", 71232, 777)


class Telling(Search):
    SMALL = "sojourn run sis periods=40 --vary minimum=0:50 --vary maximum=60:99 --minimize cost --budget 500"

    def test_a_point_that_dropped_out_early_is_compared_on_the_same_runs(self):
        # The ways differ by exactly 5 on any one run, while the runs themselves differ by up to 10.
        self.out("models run shop 'x=700;20;333;512' --vary way=b,c --vary 'x[1]=0:40:10' --minimize loss "
                 "--indifference 0.01 --report p.html")
        page = Path("p.html").read_text(encoding="utf-8")
        chart = page[page.index("Difference in loss against way"):]
        self.assertAlmostEqual(json.JSONDecoder().raw_decode(chart[chart.index('"y":[') + 4:])[0][0], 5)

    def test_the_printed_command_gives_the_fresh_results(self):
        study = self.study(self.SMALL)
        alone = self.study(study["best"]["command"])["scenarios"][0]["metrics"]["cost"]
        self.assertAlmostEqual(alone["mean"], study["best"]["objective"]["mean"])
        self.assertEqual(alone["values"], study["scenarios"][0]["metrics"]["cost"]["values"])

    def test_a_budget_that_runs_out_is_said_and_kept(self):
        for budget in (20, 61, 500):
            study = self.study(f"{self.SMALL} --indifference 0.001 --budget {budget}")
            self.assertEqual(study["best"]["verdict"], "undecided")
            self.assertLessEqual(study["best"]["replications"], budget)
            self.assertGreaterEqual(study["best"]["replications"], 0.9 * budget)
            self.assertIn("raise --budget", study["search"]["obstacle"])
        self.assertTrue(study["best"]["contenders"])
        self.assertIn("cannot be told from it", self.out(self.SMALL))

    def test_no_point_that_cannot_be_told_from_the_best_has_a_difference_above_0(self):
        bests = [self.study(f"{self.SMALL} --seed {seed}")["best"] for seed in (1, 2)]
        lows = [point["difference"]["low"] for best in bests for point in best["contenders"]]
        self.assertGreater(len(lows), 10)
        self.assertEqual([low for low in lows if low is not None and low > 0], [])

    def test_no_feasible_point(self):
        command = f"{SHIFTS} --minimize 'staff[0]' --subject-to 'output>=1e6'"
        self.assertIsNone(self.study(command)["best"])
        self.assertIn("No feasible point was found", self.out(command))
        self.assertIn("staff[0]=40 staff[1]=40 staff[2]=40", self.out(command))

    def test_a_point_on_a_constraint_is_not_called_feasible(self):
        study = self.study(
            "models run shop --vary 'staff[0]=1:9' --minimize 'staff[0]' --subject-to 'output>=60'")
        self.assertEqual(study["best"]["params"]["staff[0]"], 6)
        self.assertEqual([point["params"] for point in study["best"]["contenders"]], [{"staff[0]": 5}])
        self.assertEqual(study["best"]["verdict"], "undecided")
        self.assertIn("staff[0]=5 may or may not meet", study["search"]["obstacle"])
        self.assertGreaterEqual(study["search"]["replications"], 9500)

    def test_the_verdict_leads_the_table_and_is_on_the_page(self):
        command = "models run shop --vary 'staff[0]=1:9' --minimize 'staff[0]' --budget 500 --report p.html"
        for limit, verdict in [(66, "Best, confirmed: staff[0]=6"),
                               (60, "Best so far, undecided: staff[0]=6")]:
            self.assertIn(f"{limit}?\n{verdict}", self.out(f"{command} --subject-to 'output>={limit}'"))
            self.assertIn(verdict, Path("p.html").read_text(encoding="utf-8"))

    def test_an_undecided_search_with_no_point_to_offer_fails(self):
        done = self.call("models run shop --vary 'staff[0]=1:5' --minimize 'staff[0]' --budget 500 "
                         "--subject-to 'output>=60'", status=1)
        self.assertIn("?\nUndecided, with no point to offer: staff[0]=5", done.stdout)
        self.assertIn("the search has no answer", done.stderr)

    def test_the_same_bytes_on_any_threads_and_after_an_interrupt(self):
        command = self.SMALL + " warmup=auto --format json"
        expected = self.out(command + " --threads 1 --journal whole")
        self.assertEqual(self.out(command + " --threads 3"), expected)
        process = self.start(command + " --journal j")
        wait_for(lambda: size("j") > size("whole") / 3)
        process.send_signal(signal.SIGINT)
        process.communicate()
        done = self.call(command + " --journal j")
        self.assertIn("reusing", done.stderr)
        self.assertEqual(done.stdout, expected)

    def test_a_larger_budget_goes_on_from_the_journal(self):
        command = "models run shop --vary 'staff[0]=1:9' --minimize 'staff[0]' --subject-to 'output>=60'"
        self.out(command + " --budget 4000 --journal j")
        self.out(command + " --budget 5000 --journal whole")
        self.assertEqual(self.out(command + " --budget 5000 --journal j"),
                         self.out(command + " --budget 5000"))
        self.assertLess(size("j"), 1.1 * size("whole"))

    def test_a_bad_search_is_refused(self):
        for flags, phrase in [("--minimize los", "did you mean loss?"),
                              ("--minimize 'loss*output'", "by a number"), ("--minimize 'loss+'", "it ends"),
                              ("--minimize '2 loss'", "+ or -"), ("--minimize 'loss/0'", "finite"),
                              ("--minimize 'staff[7]'", "staff[7]"), ("--minimize way", "numeric"),
                              ("--minimize loss --maximize loss", "exclude"),
                              ("--minimize loss --subject-to output=3", "E<=X"),
                              ("--budget 500", "--minimize"), ("--minimize loss --compare", "--compare"),
                              ("--minimize loss way=z", "way=z"), ("--minimize loss way=a", "cannot run"),
                              ("--minimize loss --budget 5", "--budget")]:
            self.refused(f"{SHIFTS} {flags}", phrase)
        self.refused("models run shop --minimize loss", "--vary")
        self.refused("hard run basins x=abc --vary x=0:100 --minimize height", "x=abc")
        self.refused("hard run queue --vary rate=2,3 --minimize wait --budget 50 --max-events 1e6",
                     "at least 96")
        self.refused("models run shop --vary stuff=1:9 --minimize loss", "did you mean staff?")


if __name__ == "__main__":
    unittest.main()
