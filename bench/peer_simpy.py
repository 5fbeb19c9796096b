"""The workloads in SimPy. Takes WORKLOAD UNITS SEED; prints units, events, sum and CPU seconds."""

import random
import sys
import time
from collections.abc import Generator
from typing import Any

import simpy  # type: ignore

Script = Generator[Any, Any, None]
draw = random.expovariate


class Model:
    def __init__(self) -> None:
        self.env = simpy.Environment()
        self.units = 0
        self.sum = 0.0

    def observe(self, value: float) -> None:
        self.units += 1
        self.sum += value

    def feed(self, line: Any) -> Script:
        while True:
            yield self.env.timeout(draw(0.9))
            yield line.put(self.env.now)

    def serve(self, line: Any) -> Script:
        while True:
            arrival = yield line.get()
            yield self.env.timeout(draw(1))
            self.observe(self.env.now - arrival)

    def patient(self, servers: Any) -> Script:
        arrival = self.env.now
        with servers.request() as request:
            yield request
            yield self.env.timeout(draw(1))
        self.observe(self.env.now - arrival)

    def impatient(self, servers: Any) -> Script:
        with servers.request() as request:
            served = request in (yield request | self.env.timeout(draw(0.5)))
            self.observe(not served)
            if served:
                yield self.env.timeout(draw(1))

    def arrivals(self, rate: float, customer: Any, capacity: int) -> Script:
        servers = simpy.Resource(self.env, capacity)
        while True:
            yield self.env.timeout(draw(rate))
            self.env.process(customer(servers))

    def holds(self, skewed: bool) -> Script:
        # A skewed process starts as it spends nearly all its time: in a long hold.
        delay = draw(1 / 63.937 if skewed else 1)
        while True:
            yield self.env.timeout(delay)
            delay = draw((1000 if random.random() < 63 / 64 else 1 / 63.937) if skewed else 1)
            self.observe(delay)

    def scripts(self, workload: str) -> list[Script]:
        if workload == "mm1":
            line = simpy.Store(self.env)
            return [self.feed(line), self.serve(line)]
        if workload == "mmc":
            return [self.arrivals(7.2, self.patient, 8)]
        if workload == "renege":
            return [self.arrivals(110, self.impatient, 100)]
        skewed = workload == "skewed"
        return [self.holds(skewed) for _ in range(100_000 if skewed else int(workload.removeprefix("hold-")))]


def main(workload: str, units: int, seed: int) -> None:
    random.seed(seed)
    model = Model()
    for script in model.scripts(workload):
        model.env.process(script)
    while model.units == 0:
        model.env.step()
    events, start = 0, time.process_time()
    while model.units < units:
        model.env.step()
        events += 1
    print(model.units, events, model.sum, time.process_time() - start)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
