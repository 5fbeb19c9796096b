"""A study's results, as DataFrames. Each is made when it is first asked for."""

from __future__ import annotations

import array
import io
import json
import math
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sojourn.errors import Error
from sojourn.page import framed, with_page
from sojourn.settings import Json

if TYPE_CHECKING:
    import pandas

ESTIMATE = ("mean", "low", "high", "half_width")
DIFFERENCE = ("difference", "difference_low", "difference_high", "difference_half_width")


def numbers(estimate: Json | None, names: Sequence[str] = ESTIMATE) -> list[float]:
    return [math.nan if not estimate or estimate[name] is None else estimate[name] for name in names]


def as_set(value: Any) -> Any:
    """JSON has no infinity, and gives null for a parameter that is."""
    return math.inf if value is None else value


@dataclass(frozen=True)
class Best:
    """The winner of a search."""

    verdict: str
    """`confirmed` or `undecided`."""
    name: Any
    """That of its row, in a search among scenarios."""
    params: dict[str, Any]
    """Those that `vary` named."""
    mean: float
    """The objective, from fresh replications."""
    low: float
    high: float
    contenders: pandas.DataFrame = field(repr=False, compare=False)
    """The points that cannot be told from it, and the `difference` of each."""


class Results:
    """A finished study. Its frames start with `scenario`, and a column for each parameter that was varied.

    A number that is withheld or unknown is NaN.
    """

    def __init__(self, study: Json, doubles: memoryview, words: list[str], labels: dict[str, Any],
                 files: dict[str, bytes]) -> None:
        self._study = study
        self._doubles = array.array("d")
        self._doubles.frombytes(doubles)
        self._words = words
        self._labels = labels
        self._files = files
        self.seed: int = study["seed"]
        self.partial: bool = study["partial"]
        """Whether the study was cut short."""

    @staticmethod
    def unpacked(packed: bytearray, words: list[str], labels: dict[str, Any],
                 files: dict[str, bytes]) -> Results | None:
        """From `--format packed`. None unless the program wrote all of it."""
        end = packed.find(0)
        if end < 0:
            return None
        study, doubles = json.loads(packed[:end]), memoryview(packed)[end + 1:]
        if len(doubles) != 8 * sum(one["reps"] * len(one["metrics"]) for one in study["scenarios"]):
            return None
        return Results(study, doubles, words, labels, files)

    @property
    def command(self) -> str:
        """What runs the same study in a shell."""
        return shlex.join(self._words)

    @cached_property
    def metrics(self) -> pandas.DataFrame:
        """A row for each metric of each scenario. `compare` adds the differences from the first scenario."""
        names = (*ESTIMATE, "theory")

        def rows(scenario: Json) -> Iterator[list[Any]]:
            for name, metric in scenario["metrics"].items():
                why = metric["withheld"]
                yield [name, *numbers(metric, names), why and why["text"], *self._difference(metric)]

        return self._frame(["metric", *names, "withheld", *self._difference_columns], rows)

    @cached_property
    def periods(self) -> pandas.DataFrame:
        """With `every`, a row for each metric in each period."""
        def rows(scenario: Json) -> Iterator[list[Any]]:
            for period in scenario.get("periods", []):
                for name, metric in period["metrics"].items():
                    yield [period["from"], period["to"], name, *numbers(metric), *self._difference(metric)]

        return self._frame(["from", "to", "metric", *ESTIMATE, *self._difference_columns], rows)

    @cached_property
    def findings(self) -> pandas.DataFrame:
        """A row for each thing that is amiss."""
        columns = ["kind", "metric", "text"]
        return self._frame(columns, lambda one: ([row[key] for key in columns] for row in one["findings"]))

    @cached_property
    def replications(self) -> pandas.DataFrame:
        """A row for each replication, with a column for each metric."""
        import numpy
        import pandas
        scenarios = self._study["scenarios"]
        names = list(dict.fromkeys(name for one in scenarios for name in one["metrics"]))
        places = {name: place for place, name in enumerate(names)}
        counts = [one["reps"] for one in scenarios]
        values, row = numpy.full((len(names), sum(counts)), math.nan), 0
        for scenario, doubles in self._with_doubles():
            own, reps = [places[name] for name in scenario["metrics"]], scenario["reps"]
            values[own, row:row + reps] = numpy.asarray(doubles).reshape(len(own), reps)
            row += reps
        lead = self._frame(["replication"], lambda one: [[one["first_replication"]]], taken=names)
        lead = lead.take(numpy.repeat(numpy.arange(len(counts)), counts))
        lead["replication"] += lead.groupby(level=0).cumcount().to_numpy()
        return pandas.concat([lead.reset_index(drop=True), pandas.DataFrame(values.T, columns=names)], axis=1)

    @cached_property
    def observations(self) -> pandas.DataFrame:
        """With `observations=True`, a row for each that the model observed."""
        import pandas
        if "observations" not in self._files:
            raise Error("nothing was observed: the model must call observe, in a run with observations=True")
        return pandas.read_csv(io.BytesIO(self._files["observations"]), float_precision="round_trip",
                               keep_default_na=False, na_values=[""])

    @cached_property
    def best(self) -> Best | None:
        """What a search found. None if no point was shown to be feasible, or if there was no search."""
        import pandas
        if not (best := self._study.get("best")):
            return None
        contenders = [{**{name: as_set(value) for name, value in point["params"].items()},
                       **dict(zip(ESTIMATE, numbers(point["objective"], ESTIMATE[:3]))),
                       **dict(zip(DIFFERENCE, numbers(point["difference"], ESTIMATE[:3])))}
                      for point in best["contenders"]]
        params = {name: as_set(value) for name, value in best["params"].items()
                  if name in self._study["varied"]}
        mean, low, high = numbers(best["objective"], ESTIMATE[:3])
        return Best(best["verdict"], self._labels.get(best["name"], best["name"]), params, mean, low, high,
                    pandas.DataFrame(contenders))

    @cached_property
    def json(self) -> Json:
        """What `--format json` has, such as the checks and the flow, but for the histograms."""
        for scenario, doubles in self._with_doubles():
            for place, metric in enumerate(scenario["metrics"].values()):
                values = doubles[place * scenario["reps"]:(place + 1) * scenario["reps"]]
                metric["values"] = [value if math.isfinite(value) else None for value in values]
        return self._study

    @cached_property
    def html(self) -> str:
        """The report. Without `report=True`, which is the default in a notebook, the study is run again."""
        if "report" in self._files:
            return self._files["report"].decode()
        if self.partial:
            raise Error("a study that was cut short has a report only if it was run with report=True")
        packed, page = with_page([*self._words, f"--seed={self.seed}", "--format=packed"], has_model=True)
        if not packed.endswith(self._doubles.tobytes()):
            raise Error("the study now gives other results, so its report is lost; run it with report=True")
        return page

    def _repr_html_(self) -> str:
        return framed(self.html)

    def __repr__(self) -> str:
        shown = self.metrics.dropna(axis="columns", how="all").filter(regex="(?<!half_width)$")
        table = shown.to_string(index=False, na_rep="", max_rows=60, max_colwidth=50)
        return f"{self.best}\n{table}" if self.best else str(table)

    @cached_property
    def _difference_columns(self) -> list[str]:
        compared = any("difference" in metric for one in self._study["scenarios"]
                       for metric in one["metrics"].values())
        return [*DIFFERENCE, "significant"] if compared else []

    def _difference(self, metric: Json) -> list[Any]:
        if not self._difference_columns:
            return []
        difference = metric.get("difference")
        return [*numbers(difference), difference and difference["significant"]]

    def _with_doubles(self) -> Iterator[tuple[Json, memoryview]]:
        start = 0
        for scenario in self._study["scenarios"]:
            end = start + scenario["reps"] * len(scenario["metrics"])
            yield scenario, memoryview(self._doubles)[start:end]
            start = end

    def _frame(self, columns: list[str], rows: Callable[[Json], Iterable[list[Any]]],
               taken: Sequence[str] = ()) -> pandas.DataFrame:
        """The rows of each scenario, after what sets the scenario apart."""
        import pandas
        varied, cells = [*self._study["varied"], *self._study["tabled"]], []
        by_name = self._study["varied"] == ["name"] and any("name" in one for one in self._study["scenarios"])
        for scenario in self._study["scenarios"]:
            settings = {name: as_set(value) for name, value in scenario["params"].items()}
            if "name" in scenario:
                settings["name"] = self._labels.get(scenario["name"], scenario["name"])
            lead = [settings.get(name) for name in varied]
            lead = lead if by_name else [scenario["label"] or self._study["model"], *lead]
            cells += [lead + row for row in rows(scenario)]
        clashing = {"scenario", *columns, *taken}
        headings = [f"varied.{name}" if name in clashing else name for name in varied[by_name:]]
        frame = pandas.DataFrame(cells, columns=["scenario", *headings, *columns])
        return frame.astype({"significant": "boolean"}) if "significant" in columns else frame
