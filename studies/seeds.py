"""Turns the paper's seeds into flags for the model fan-in."""

import re

from studies.runner import ROOT, Json

PAPER = ROOT / "studies" / "paper"
STREAMS = ["source.1", "source.2", "source.3", "source.4", "source.5", "service"]

# The two recurrences of MRG32k3a, each a modulus and a matrix that steps its three words (L'Ecuyer, 1999).
Matrix = list[list[int]]
RECURRENCES = [(4294967087, [[0, 1, 0], [0, 0, 1], [-810728, 1403580, 0]]),
               (4294944443, [[0, 1, 0], [0, 0, 1], [-1370589, 0, 527612]])]


def product(a: Matrix, b: Matrix, modulus: int) -> Matrix:
    return [[sum(x * y for x, y in zip(row, column)) % modulus for column in zip(*b)] for row in a]


def next_stream(state: list[int]) -> list[int]:
    """The state of MRG32k3a 2^127 draws later."""
    words = []
    for (modulus, step), half in zip(RECURRENCES, (state[:3], state[3:])):
        for _ in range(127):
            step = product(step, step, modulus)
        words += [row[0] for row in product(step, [[word] for word in half], modulus)]
    return words


def ten_runs(engine: str) -> list[Json]:
    """The flags of each of the ten runs."""
    runs = []
    for line in (PAPER / "ten-runs.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("#"):
            continue
        row = [int(word) for word in line.split()]
        states = {}
        for i, stream in enumerate(STREAMS):
            states[stream] = row if engine == "mrg32k3a" else [row[i]]
            row = next_stream(row) if engine == "mrg32k3a" else row
        runs.append({"engine": engine, "stream_seed": states})
    return runs


def service_seeds(count: int) -> list[Json]:
    """Flags for service streams of ran0 that start 2^23 draws apart."""
    return [{"stream_seed": {"service": pow(16807, k << 23, 2 ** 31 - 1)}} for k in range(1, count + 1)]


def hand_set_seeds(name: str) -> list[str]:
    """The seeds that a study's file gives its sources."""
    text = (PAPER / f"{name}.conf").read_text(encoding="utf-8")
    return re.findall(r"^--stream-seed source\.\d=(\S+)", text, re.MULTILINE)
