"""Prints two weeks of a made-up call centre's log, for docs/data.md."""

import math
import random
from datetime import datetime, timedelta

CALLS_AN_HOUR = [6, 4, 3, 3, 4, 8, 15, 30, 55, 75, 80, 75, 65, 70, 72, 65, 55, 45, 35, 28, 22, 18, 12, 9]
MONDAY = datetime(2025, 3, 3)
SOURCE = random.Random(1)


def exponential(mean: float) -> float:
    return -mean * math.log(1 - SOURCE.random())


def lognormal(median: float, sigma: float) -> float:
    normal = math.sqrt(exponential(2)) * math.cos(2 * math.pi * SOURCE.random())  # Box and Muller's method.
    return median * math.exp(sigma * normal)


def stamp(seconds: float) -> str:
    return str(MONDAY + timedelta(seconds=int(seconds)))


print("called,outcome,answered,ended")
for hour in range(14 * 24):
    called = 3600.0 * hour
    while (called := called + exponential(3600 / CALLS_AN_HOUR[hour % 24])) < 3600 * (hour + 1):
        answered = called + exponential(20)
        if SOURCE.random() < 0.05:
            print(stamp(called), "lost", "", stamp(answered), sep=",")
        else:
            print(stamp(called), "served", stamp(answered), stamp(answered + lognormal(200, 0.6)), sep=",")
