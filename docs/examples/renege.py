"""Customers who give up; renege.cpp is the same model in sojourn."""

from collections.abc import Iterator
from typing import Any

import simpy  # type: ignore


# [model]
def customer(env: Any, counter: Any, number: int) -> Iterator[Any]:
    with counter.request() as request:
        yield request | env.timeout(4)
        served = request.triggered
        if served:
            yield env.timeout(5)
    print(f"{env.now:g}: {number}", "is done" if served else "gives up")


def source(env: Any, counter: Any) -> Iterator[Any]:
    for number in range(4):
        env.process(customer(env, counter, number))
        yield env.timeout(1.25)


env = simpy.Environment()
env.process(source(env, simpy.Resource(env, 1)))
env.run()
# [/model]
