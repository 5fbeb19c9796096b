"""Times the Python package: what `run` adds to a study, and a step of `env`, beside the same model in SimPy.

Each figure is the median of laps in which the things compared take turns. `scripts/bench python` runs it.
"""

import math
import random
import shlex
import statistics
import subprocess
import time
from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any

import simpy  # type: ignore

import sojourn

SHOP = Path(__file__).resolve().parent.parent / "docs/examples/python/shop.cpp"
DAY, LONG = 480, 100_000


class SimPyShop:
    """shop.cpp with its default parameters. `step` runs up to the next job, as the environment's does."""

    def __init__(self, until: float) -> None:
        self.env, self.until = simpy.Environment(), until
        self.machines = [simpy.Resource(self.env), simpy.Resource(self.env)]
        self.inside = [0, 0]
        self.area = self.since = 0.0

    def count(self, machine: int, change: int) -> None:
        self.area += (self.inside[0] + self.inside[1]) * (self.env.now - self.since)
        self.since = self.env.now
        self.inside[machine] += change

    def job(self, machine: int) -> Generator[Any, Any, None]:
        self.count(machine, 1)
        with self.machines[machine].request() as request:
            yield request
            yield self.env.timeout(random.expovariate(1) * (4 if machine else 1))
        self.count(machine, -1)

    def arrivals(self) -> Generator[Any, Any, None]:
        while True:
            yield self.env.timeout(random.expovariate(0.8))
            self.env.process(self.job(self.inside[1] < self.inside[0]))

    def run(self) -> float:
        self.env.process(self.arrivals())
        self.env.run(self.until)
        self.count(0, 0)
        return self.area / self.until

    def step(self, machine: int) -> tuple[tuple[int, ...], float, bool]:
        before = self.area
        self.env.process(self.job(machine))
        self.env.run(min(self.env.now + random.expovariate(0.8), self.until))
        self.count(0, 0)
        return tuple(self.inside), before - self.area, self.env.now >= self.until


def seconds(laps: int, *actions: Callable[[], object]) -> list[list[float]]:
    """The laps of each action, after one that is not counted."""
    times: list[list[float]] = [[] for _ in actions]
    for _ in range(laps + 1):
        for action, own in zip(actions, times):
            start = time.perf_counter()
            action()
            own.append(time.perf_counter() - start)
    return [own[1:] for own in times]


def agree(*means: float) -> None:
    if not math.isclose(min(means), max(means), rel_tol=0.1):
        raise SystemExit(f"the mean numbers in the shop differ: {means}")


def time_studies(shop: sojourn.Model) -> None:
    print("| Study, on one thread | The program alone, ms | `run(...).metrics`, ms | Added, ms | SimPy, ms |")
    print("|---|--:|--:|--:|--:|")
    rows: list[tuple[str, dict[str, Any]]] = [
        ("1 day", {"reps": 1}), ("100 days", {"reps": 100}), ("1,000 days", {"reps": 1000}),
        ("10,000 runs of 10 minutes", {"reps": 10000, "until": 10}),
        ("20 scenarios of 10 days", {"reps": 10, "vary": {"slowness": range(1, 21)}})]
    for name, own in rows:
        settings: dict[str, Any] = {"until": DAY, "threads": 1, "progress": False, **own}
        results = shop.run(**settings)
        words = shlex.split(results.command)
        alone, driven = seconds(21, lambda: subprocess.run(words, capture_output=True, check=True),
                                lambda: shop.run(**settings).metrics)
        added = statistics.median(ours - theirs for ours, theirs in zip(driven, alone))
        peer = ""
        if own == {"reps": 100}:
            means: list[float] = []
            laps, = seconds(3, lambda: means.extend(SimPyShop(DAY).run() for _ in range(100)))
            agree(statistics.fmean(means), results.replications["shop.inside"].mean())
            peer = f"{1e3 * statistics.median(laps):.0f}"
        print(f"| {name} | {1e3 * statistics.median(alone):.1f} | {1e3 * statistics.median(driven):.1f} "
              f"| {1e3 * added:.1f} | {peer} |", flush=True)


def time_steps(shop: sojourn.Model) -> None:
    env, peer_until = shop.env("shop.inside", until=LONG), LONG // 4
    episodes: dict[str, tuple[int, float]] = {}

    def ours() -> None:
        (seen, _), steps, total, ended = env.reset(seed=1), 0, 0.0, False
        while not ended:
            seen, reward, _, ended, _ = env.step(int(seen[1] < seen[0]))
            steps, total = steps + 1, total + reward
        episodes["`env.step`"] = steps, -total / LONG

    def theirs() -> None:
        random.seed(1)
        peer, steps, total, ended = SimPyShop(peer_until), 0, 0.0, False
        seen: tuple[int, ...] = (0, 0)
        while not ended:
            seen, reward, ended = peer.step(int(seen[1] < seen[0]))
            steps, total = steps + 1, total + reward
        episodes["SimPy"] = steps, -total / peer_until

    times = seconds(5, ours, theirs)
    agree(*(mean for _, mean in episodes.values()))
    print("\n| A step, with its policy | µs |\n|---|--:|")
    for (name, (steps, _)), laps in zip(episodes.items(), times):
        print(f"| {name} | {1e6 * statistics.median(laps) / steps:.1f} |")


if __name__ == "__main__":
    random.seed(1)
    model = sojourn.load(SHOP)
    time_studies(model)
    time_steps(model)
