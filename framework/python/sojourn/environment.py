"""A Gymnasium environment over a model's decision point, through the C functions of bridge.cpp."""

from __future__ import annotations

import ctypes
import functools
import operator
import os
import weakref
from typing import Any

import gymnasium
import numpy

from sojourn.errors import Error, warn

# As in bridge.cpp.
FAILED, ASKING, TERMINATED, TRUNCATED = range(-1, 3)
REWARD, NOW, DEFAULT_CHOICE, CHOICES, SIZE, FIRST_OBSERVED = range(6)


@functools.cache
def open_library(path: str) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(path)
    except OSError as error:
        raise Error(f"cannot load the model into Python: {error}") from None
    pointer, text, whole = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_uint64
    library.sojourn_open.argtypes = [pointer, text, text, pointer, ctypes.c_int]
    library.sojourn_open.restype = pointer
    library.sojourn_reset.argtypes = [pointer, whole, whole]
    library.sojourn_shown.restype = ctypes.POINTER(ctypes.c_double)
    library.sojourn_message.restype = text
    return library


class Environment(gymnasium.Env):
    """An episode is a replication: after `reset(seed=s)`, they are those of a study with that seed, in order.

    `info` has the simulated `time`, and the `default_choice` that the model's own rule would make.
    A copy or a pickle is a new environment, and does not carry on the episode.
    """

    def __init__(self, library: str, name: str, params: list[str], cost: str, low: Any, high: Any) -> None:
        self._arguments = {"library": library, "name": name, "params": params, "cost": cost,
                           "low": low, "high": high}
        self.spec = gymnasium.envs.registration.EnvSpec(
            "sojourn/Model", entry_point=f"{__name__}:Environment", kwargs=self._arguments)
        self._library = open_library(library)
        self._step = self._library.sojourn_step
        words = (ctypes.c_char_p * len(params))(*map(os.fsencode, params))
        self._handle = ctypes.c_void_p(
            self._library.sojourn_open(self._library.main, name.encode(), cost.encode(), words, len(params)))
        self._close = weakref.finalize(self, self._library.sojourn_close, self._handle)
        self._seed: int | None = None
        self._replication = 0
        self._asking = False

        # The first decision of a trial run gives the shapes.
        self._check(self._library.sojourn_reset(self._handle, 1, 0))
        start = self._library.sojourn_shown(self._handle)
        shown = numpy.ctypeslib.as_array(start, (FIRST_OBSERVED + int(start[SIZE]),))
        self._shown, self._observation = shown.data.cast("B").cast("d"), shown[FIRST_OBSERVED:]
        self._choices = int(start[CHOICES])
        if not len(self._observation):
            raise Error(f"{name} asks with an empty observation, and Gymnasium needs at least one number")
        self.action_space = gymnasium.spaces.Discrete(self._choices)
        try:
            low, high = (numpy.full(self._observation.shape, bound, numpy.float64) for bound in (low, high))
            self.observation_space = gymnasium.spaces.Box(low, high, dtype=numpy.float64)
        except ValueError as error:
            raise Error(f"low and high must bound {len(self._observation)} numbers: {error}") from None

    def reset(self, *, seed: int | None = None,
              options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        """Starts the next replication, or with a seed the first, and runs up to its first decision."""
        if not self._close.alive:
            raise Error("the environment is closed")
        if options:
            raise Error("reset takes no options; give parameters to env")
        if seed is not None and not 0 <= (seed := operator.index(seed)) < 2**64:
            raise Error(f"a seed is from 0 to 2^64 - 1, not {seed}")
        super().reset(seed=seed)
        self._replication += 1
        if seed is not None or self._seed is None:
            self._seed, self._replication = int(self.np_random.integers(2**63)) if seed is None else seed, 0
        self._check(self._library.sojourn_reset(self._handle, self._seed, self._replication))
        self._asking = True
        shown = self._shown
        return self._observation.copy(), {"time": shown[NOW], "default_choice": int(shown[DEFAULT_CHOICE])}

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        """Runs to the next decision. At the end the observation repeats, and `until` is a truncation."""
        if not self._asking:
            raise Error("no episode is under way; call reset")
        try:
            choice = operator.index(action)
        except TypeError:
            choice = -1
        if not 0 <= choice < self._choices:
            raise Error(f"there is no choice {action!r}: they are the integers from 0 to {self._choices - 1}")
        self._asking = False  # So it stays if Ctrl-C comes before the status is known.
        status = self._step(self._handle, choice)
        if status == ASKING:
            self._asking = True
        else:
            for finding in self._check(status).splitlines():
                warn(finding)
        shown = self._shown
        return (self._observation.copy(), shown[REWARD], status == TERMINATED, status == TRUNCATED,
                {"time": shown[NOW], "default_choice": int(shown[DEFAULT_CHOICE])})

    def close(self) -> None:
        self._asking = False
        self._close()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(self._arguments.values())

    def _check(self, status: int) -> str:
        message: str = self._library.sojourn_message().decode(errors="replace")
        if status == FAILED:
            self._asking = False
            raise Error(message)
        return message
