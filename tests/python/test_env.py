"""The Gymnasium environment."""

import copy
import unittest
import warnings

import gymnasium
import numpy as np
from gymnasium.utils.env_checker import check_env

import sojourn
from support import Case, probe, shop


def episode(env, policy, **start):
    """The sum of its rewards."""
    total, ended, (_, info) = 0, False, env.reset(**start)
    while not ended:
        _, reward, terminated, truncated, info = env.step(policy(info))
        total, ended = total + reward, terminated or truncated
    return total


class Environments(Case):

    def test_gymnasiums_checker_passes_it_with_no_warning_but_of_absent_bounds(self):
        warnings.simplefilter("error")
        check_env(shop().env(cost="shop.inside", until=100, low=0, high=[1000, 1000]))
        warnings.filterwarnings("ignore", ".*infinity")
        check_env(shop().env(cost="shop.inside"))

    def test_one_machine_alone_costs_what_an_mm1_queue_does(self):
        env = shop().env("shop.inside", gap="exponential(2)", until=200_000)
        self.assertAlmostEqual(episode(env, lambda info: 0, seed=1) / 200_000, -0.5 / (1 - 0.5), delta=0.04)

    def test_under_the_models_own_rule_the_episodes_are_a_studys_replications(self):
        settings = {"until": 500, "warmup": 100, "work": [0.5, 1.5]}
        env = shop().env("shop.inside", **settings)
        totals = [episode(env, lambda info: info["default_choice"], seed=seed) for seed in (5, None, None)]
        study = shop().run(**settings, seed=5, reps=3)
        np.testing.assert_allclose(totals, -400 * study.replications["shop.inside"], rtol=1e-12)

    def test_a_step_shows_the_next_decision_and_only_until_truncates(self):
        for settings, ends in [({}, (True, False)), ({"until": 3.5}, (True, False)),
                               ({"until": 2.5}, (False, True))]:
            env = probe().env("chosen", **settings)
            first, info = env.reset()
            self.assertEqual(info, {"time": 1, "default_choice": 1})
            seen, *rest, info = env.step(np.int64(2))
            self.assertEqual((first.tolist(), seen.tolist(), rest, info["time"]),
                             ([0], [1], [-2, False, False], 2))
            if ends[0]:
                env.step(0)
            self.assertEqual(env.step(1)[1:4], (-1, *ends))
            with self.refused("call reset"):
                env.step(0)

    def test_a_bad_action_leaves_the_question_open(self):
        env = probe().env("chosen")
        env.reset()
        for action in (3, -1, 2**32, 1.5, None):
            with self.refused("there is no choice"):
                env.step(action)
        self.assertEqual(env.step(2)[1], -2)

    def test_a_model_that_throws_ends_only_the_episode(self):
        for fault, words in [("throw", "no such ward"), ("reshape", "all must be alike")]:
            env = probe().env("chosen", fault=fault)
            for _ in range(2):
                env.reset(seed=1)
                with self.refused(words):
                    env.step(0)
                with self.refused("call reset"):
                    env.step(0)

    def test_what_cannot_be_an_environment_is_refused(self):
        for model, cost, settings, words in [
                (probe(), "chosn", {}, "did you mean chosen"),
                (probe(), "chosen", {"numbr": 1}, "no parameter"),
                (probe(), "chosen", {"until": 0.5}, "without asking"),
                (sojourn.load("ssq"), "wait", {}, "source"),
                (probe(), "chosen", {"low": [1, 2]}, "low and high")]:
            with self.subTest(words), self.refused(words):
                model.env(cost, **settings)

    def test_copies_are_apart_and_a_closed_one_refuses(self):
        env = shop().env("shop.inside", until=50)
        twin = copy.deepcopy(env)
        total = episode(env, lambda info: 1, seed=3)
        env.close()
        with self.refused("closed"):
            env.reset()
        self.assertEqual(episode(twin, lambda info: 1, seed=3), total)
        self.assertNotEqual(*(episode(copy.deepcopy(twin), lambda info: 1) for _ in range(2)))

    def test_several_make_a_vector(self):
        envs = gymnasium.make_vec(probe().env("chosen").spec, 2)
        envs.reset(seed=0)
        self.assertEqual(envs.step(np.array([0, 2]))[1].tolist(), [0, -2])


if __name__ == "__main__":
    unittest.main()
