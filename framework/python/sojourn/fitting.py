"""Distributions from data, and variates from distributions."""

from __future__ import annotations

import json
import os
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sojourn.errors import Error
from sojourn.page import framed, with_page
from sojourn.program import call, installed
from sojourn.settings import about
from sojourn.values import AS_WRITTEN, Advice, Writer, as_frame, assignment, flag, is_a, is_collection

if TYPE_CHECKING:
    import numpy
    import pandas


class Fit:
    """What `fit` found."""

    def __init__(self, words: list[str]) -> None:
        self._words = words
        self.json: dict[str, Any] = json.loads(call([*words, "--format=json"]).check())
        """All that `sojourn fit --format json` has."""

    @property
    def best(self) -> str:
        """The distribution that is advised, as a parameter takes it. Raises Error if there is none."""
        if not self.json.get("advice"):
            raise Error(" ".join(["no distribution is advised for these values.", *self.json["warnings"]]))
        advice = Advice(self.json["advice_in_any_unit"] or self.json["advice"])
        advice.plain = self.json["advice"]
        return advice

    @cached_property
    def fits(self) -> pandas.DataFrame:
        """A row for each family, best first."""
        import pandas
        return pandas.DataFrame(self.json["fits"])

    @cached_property
    def rates(self) -> pandas.Series:
        """With `every`, the arrivals in each period."""
        import pandas
        if "rates" not in self.json:
            raise Error("there are rates only in a fit of arrivals with every, such as every='1h'")
        return pandas.Series(self.json["rates"], name="arrivals")

    @cached_property
    def html(self) -> str:
        """The page with the histogram, the fits and their Q-Q plots."""
        return with_page(self._words, has_model=False)[1]

    def _repr_html_(self) -> str:
        return framed(self.html)

    def __repr__(self) -> str:
        found = self.json.get("advice_in_any_unit") or self.json.get("advice") or self.json.get("rates")
        return f"<sojourn.Fit of {self.json['n']} values: {found or 'no distribution is advised'}>"


def as_word(text: str) -> str:
    """The program trims a leading space, which keeps it from taking the text for a flag."""
    return " " + text


def fit(data: Any, column: str | None = None, /, **settings: Any) -> Fit:
    """Fits a Series, a list, or a column of a DataFrame or a file. A Series of datetimes is of arrivals.

    The keywords are those of `sojourn fit`, such as `start`, `departure`, `arrival`, `every` and `cycle`.
    """
    writer = Writer()
    if not is_collection(data):
        words = [os.path.abspath(writer.scalar(data))]
    elif is_a(data, "pandas", "DataFrame"):
        words = [writer.file(data), *AS_WRITTEN.split()]
    else:
        import pandas
        frame = as_frame(pandas.Series(data if hasattr(data, "ndim") else list(data)).reset_index(drop=True))
        words = [writer.file(frame), *AS_WRITTEN.split(), "confirm=rows"]
        if column is None and not {"arrival", "interarrival"} & settings.keys():
            words.append("arrival=1" if frame.dtypes.iloc[0].kind == "M" else "1")
    if column is not None:
        words.append(as_word(writer.scalar(column)))
    for name, value in settings.items():
        if value is not None:
            with about(name):
                text = writer.parameter(value, "list")
            words.append(flag(name, text) if name in ("every", "cycle") else assignment(name, text))
    return Fit([str(installed()), "fit", *words])


def draw(distribution: Any, count: int = 1, *, seed: int | None = None, engine: str | None = None,
         index: int | None = None, antithetic: bool = False) -> numpy.ndarray[Any, Any]:
    """Variates of a distribution, given as text or as a sample, from the stream with the number `index`."""
    import numpy
    writer = Writer()
    flags = {"count": count, "seed": seed, "engine": engine, "index": index}
    words = [as_word(writer.parameter(distribution, "distribution")), *["--antithetic"] * antithetic,
             *(flag(name, writer.scalar(value)) for name, value in flags.items() if value is not None)]
    printed = call([str(installed()), "rng", "draw", *words], quiet=True).check()
    return numpy.array(printed.decode().split(), float)
