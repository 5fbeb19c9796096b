"""Writes Python's values as the text that the program reads. What is too large for a word goes in a file."""

from __future__ import annotations

import csv
import datetime
import io
import numbers
import os
import re
import sys
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from sojourn import cache
from sojourn.errors import Error

if TYPE_CHECKING:
    import pandas

# The reader need not guess at a file that we wrote, nor use the settings of the model's own default file.
AS_WRITTEN = "delimiter=comma decimal=point header=yes"


class Advice(str):
    """A fitted distribution, which may name a unit of time. A model that has none gets it `plain`."""

    plain: str


def is_a(value: object, module: str, name: str) -> bool:
    """As isinstance, but imports nothing: a value cannot come from a module that is not loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_duration(value: object) -> bool:
    return isinstance(value, datetime.timedelta) or is_a(value, "numpy", "timedelta64")


def is_collection(value: object) -> bool:
    is_one = isinstance(value, (str, bytes)) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_one


def nanoseconds(duration: Any) -> int:
    if not isinstance(duration, datetime.timedelta):
        return int(duration.astype("timedelta64[ns]").astype("int64"))
    whole = (duration.days * 86400 + duration.seconds) * 10**9
    return int(whole + duration.microseconds * 1000 + getattr(duration, "nanoseconds", 0))


def clock_text(duration: object) -> str:
    """As h:mm:ss, which shows the reader its unit. pandas would write whole days without the clock."""
    count = nanoseconds(duration)
    seconds, part = divmod(abs(count), 10**9)
    return f"{'-' * (count < 0)}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}.{part:09}"


def as_frame(data: Any) -> pandas.DataFrame:
    """An index that says something, by its name or its labels, becomes the first columns."""
    import pandas
    if not isinstance(data, pandas.DataFrame):
        data = pandas.DataFrame(data if isinstance(data, Mapping) or hasattr(data, "ndim") else list(data))
    if data.columns.nlevels > 1:
        raise Error("a table has one heading for each column; flatten the levels of these columns")
    if data.empty:
        raise Error("the data is empty")
    if all(isinstance(label, numbers.Number) for label in data.columns):  # They would pass for a row.
        data = data.rename(columns="column_{}".format)
    if any(data.index.names) or not pandas.api.types.is_integer_dtype(data.index):
        # An index may repeat a column, as it does after `set_index(drop=False)`.
        data = data.reset_index(drop=all(name in data.columns for name in data.index.names))
    # The reader passes over empty rows, and those that follow would move up.
    if empty := int(data.isna().all(axis="columns").sum()):
        raise Error(f"{empty} of the {len(data)} rows have no value; drop or fill them")
    return data


@dataclass(frozen=True)
class Writer:
    """Writes values for a model whose unit of time is so many seconds, or is unknown."""

    unit_seconds: float | None = None

    def scalar(self, value: Any) -> str:
        if is_a(value, "numpy", "ndarray") and value.ndim == 0:
            value = value[()]
        if isinstance(value, Advice) and not self.unit_seconds:
            return value.plain
        if isinstance(value, (str, os.PathLike)):
            return os.fsdecode(value)
        if isinstance(value, bool) or is_a(value, "numpy", "bool_"):
            return "true" if value else "false"
        if is_duration(value) and value == value:
            if self.unit_seconds:
                return repr(float(Fraction(nanoseconds(value), round(self.unit_seconds * 1e9))))
            return f"{Decimal(f'{nanoseconds(value)}e-9'):f}s"
        if isinstance(value, numbers.Integral) and value == value:
            return str(int(value))
        if isinstance(value, (numbers.Real, Decimal)) and not is_duration(value):
            return repr(float(value)).removesuffix(".0")
        raise Error(f"expected a number, text, a path or a timedelta, not {value!r:.60}")

    def parameter(self, value: Any, kind: str) -> str:
        """The text for a parameter of this kind, which decides what a collection stands for."""
        if not is_collection(value):
            return self.scalar(value)
        if kind == "file":
            return self.file(value)
        if kind == "table":
            return f"{cache.store(self.csv(value, as_numbers=True), '.csv')} {AS_WRITTEN}"
        if kind == "folder":
            return self.folder(value)
        if kind not in ("list", "distribution", "text"):
            raise Error("it takes one value; to run several, use vary or scenarios")
        if isinstance(value, (Mapping, set, frozenset)):
            raise Error(f"expected a Series or a list, not a {type(value).__name__}")
        if is_a(value, "pandas", "DataFrame"):
            if value.shape[1] != 1:
                raise Error(f"it takes one column, and the DataFrame has {value.shape[1]}")
            value = value.iloc[:, 0]
        value = value if hasattr(value, "ndim") else list(value)
        if kind == "list" or (kind == "text" and all(isinstance(item, str) for item in value)):
            return ";".join(self.item(item, ";") for item in value)
        return self.sample(value)

    def item(self, value: Any, separator: str, kind: str = "distribution") -> str:
        """One of a list, which must not fall in two."""
        text, depth = self.parameter(value, kind), 0
        for letter in text:
            depth += (letter == "(") - (letter == ")")
            if letter == separator and depth <= 0:
                raise Error(f"{text!r} would be split at its {separator!r}")
        return text

    def sample(self, values: Any) -> str:
        import pandas
        path = self.file(pandas.Series(values).reset_index(drop=True))
        return f'empirical("{path}", 1 {AS_WRITTEN} confirm=rows)'

    def file(self, data: Any) -> str:
        return str(cache.store(self.csv(data), ".csv"))

    def folder(self, tables: Any) -> str:
        if not isinstance(tables, Mapping):
            raise Error("it takes a folder, or a dict of DataFrames by their names")
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            for name, table in tables.items():
                archive.writestr(zipfile.ZipInfo(str(name)), self.csv(table, as_numbers=True))
        return f"{cache.store(content.getvalue(), '.zip')} {AS_WRITTEN}"

    def csv(self, data: Any, as_numbers: bool = False) -> bytes:
        """Floats read back to the same bits. Datetimes keep their nanoseconds, and each its own offset."""
        # A DataTable converts no units, so it gets its durations in the model's.
        write = self.scalar if as_numbers and self.unit_seconds else clock_text
        frame = as_frame(data).copy(deep=False)
        for place, dtype in enumerate(frame.dtypes):
            column = frame.iloc[:, place]
            if dtype.kind == "f" and dtype.itemsize < 8:
                frame.isetitem(place, column.astype("float64"))
            elif dtype.kind == "b" and as_numbers:
                frame.isetitem(place, column.astype("Int8"))
            elif dtype.kind in "mO":
                frame.isetitem(place, column.astype(object).map(
                    lambda cell: write(cell) if is_duration(cell) else cell, na_action="ignore"))
        # In quotes, no text is taken for a comment.
        return str(frame.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")).encode()


def assignment(name: object, text: str) -> str:
    """The word `name=text`. The program takes several kinds of dash for the start of a flag."""
    if not isinstance(name, str) or not re.fullmatch(r"[\w*][^=\s]*", name):
        raise Error(f"{name!r} cannot name a parameter")
    return f"{name}={text}"


def flag(name: str, text: str) -> str:
    """The word `--name=text`, which keeps the text from being read as a word of its own."""
    if not text:
        raise Error(f"{name} needs a value")
    return f"--{name.replace('_', '-')}={text}"
