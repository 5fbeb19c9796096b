"""Turns the keywords of a call into the program's words: parameters, flags, sweeps and scenarios."""

from __future__ import annotations

import contextlib
import csv
import fnmatch
import io
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from sojourn import cache
from sojourn.errors import Error
from sojourn.values import AS_WRITTEN, Writer, assignment, flag, is_a, is_collection

Json = dict[str, Any]
OURS = ("format", "output", "describe", "mpi")
JOINED = {"metrics": ",", "window": ":"}


@contextlib.contextmanager
def about(name: object) -> Iterator[None]:
    try:
        yield
    except Error as error:
        raise Error(f"{name}: {error}") from None


class Settings:
    """The words of one call. `describe` gives the model's description under some parameters."""

    def __init__(self, description: Json, describe: Callable[[list[str]], Json], params: Mapping[str, Any],
                 flags: Mapping[str, Any], keywords: Mapping[str, Any]) -> None:
        self._describe = describe
        self._writer = Writer(description["unit_seconds"])
        self._kinds = {param["name"]: param["kind"] for param in description["params"]}
        self.params: list[str] = []
        self.labels: dict[str, Any] = {}
        """The labels of the scenarios' rows, by the names that the program knows them by."""
        self.flags = {name.replace("-", "_"): value for name, value in flags.items()}
        known = {name[2:].replace("-", "_") for name in description["flags"]}
        params = dict(params)
        for name, value in keywords.items():
            if name in known and name in self._kinds:
                raise Error(f"{name} is both a parameter of {description['model']} and a flag; "
                            f"write params={{{name!r}: ...}} or flags={{{name!r}: ...}}")
            if name in (self.flags if name in known else params):
                raise Error(f"{name} is given twice")
            (self.flags if name in known else params)[name] = value
        for name in self.flags:
            if name in OURS or name not in known:
                raise Error(f"{name} is not a flag that Python can give")
        # Which parameters there are can depend on others, so those whose kind is needed and unknown go last.
        for name in sorted(params, key=lambda name: is_collection(params[name]) and name not in self._kinds):
            if params[name] is not None:
                with about(name):
                    text = self._text(name, params[name])
                self.params.append(assignment(name, text))

    def flag_words(self) -> dict[str, list[str]]:
        words = {}
        for name, value in self.flags.items():
            if value is True or (is_a(value, "numpy", "bool_") and value):
                words[name] = ["--" + name.replace("_", "-")]
            elif value is not None and value is not False and not is_a(value, "numpy", "bool_"):
                with about(name):
                    texts = self._flag_texts(name, value)
                words[name] = [flag(name, text) for text in texts]
        return words

    def _kind(self, name: str) -> str:
        for again in (False, True):
            if again:
                self._kinds = {one["name"]: one["kind"] for one in self._describe(self.params)["params"]}
            # An item of a list can be a sample only if the list is one of distributions.
            for declared in fnmatch.filter(self._kinds, str(name).partition("[")[0]):
                return "distribution" if "[" in name else str(self._kinds[declared])
        raise Error(f"there is no such parameter; there are {', '.join(self._kinds)}")

    def _text(self, name: str, value: Any) -> str:
        return self._writer.parameter(value, self._kind(name) if is_collection(value) else "")

    def _flag_texts(self, name: str, value: Any) -> list[str]:
        scalar = self._writer.scalar
        if not is_collection(value):
            return [scalar(value)]
        if name == "scenarios":
            return [self._scenarios(value)]
        if name in JOINED:
            return [JOINED[name].join("" if item is None else scalar(item) for item in value)]
        if isinstance(value, Mapping):
            return [assignment(key, self._list(key, items)) for key, items in value.items()]
        if name in ("vary", "precision", "subject_to", "stream", "stream_seed"):
            return [scalar(item) for item in value]
        raise Error("it takes one value")

    def _list(self, name: str, items: Any) -> str:
        """A range is not written out, since a search may have billions of points."""
        if not is_collection(items):
            return self._writer.scalar(items)
        if isinstance(items, range) and 1 < len(items) and max(abs(items[0]), abs(items[-1])) < 10**12:
            return f"{items[0]}:{items[-1]}:{items.step}"
        return ",".join(self._writer.item(item, ",", self._kind(name) if is_collection(item) else "")
                        for item in items)

    def _scenarios(self, table: Any) -> str:
        import pandas
        frame = table if isinstance(table, pandas.DataFrame) else pandas.DataFrame(table)
        if frame.empty:
            raise Error("it needs a column for each parameter, and a row for each scenario")
        columns = {name: list(column) for name, column in frame.items()}
        if len(columns) < frame.shape[1]:
            raise Error("two columns have the same name")
        labels = columns.pop("name", list(frame.index))
        self.labels = {str(label).strip(): label for label in labels}
        content = io.StringIO()
        # Every row is named, so one that keeps all the defaults is not passed over as empty.
        rows = csv.writer(content, quoting=csv.QUOTE_ALL, lineterminator="\n")
        rows.writerow(["name", *columns])
        for label, *cells in zip(labels, *columns.values()):
            with about(f"row {label}"):
                rows.writerow([label, *("" if not is_collection(cell) and pandas.isna(cell)
                                        else self._text(name, cell) for name, cell in zip(columns, cells))])
        return f"{cache.store(content.getvalue().encode(), '.csv')} {AS_WRITTEN}"
