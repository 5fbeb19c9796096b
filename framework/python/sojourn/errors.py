"""The one exception and the one warning."""

from __future__ import annotations

import inspect
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sojourn.results import Results


class Error(Exception):
    """Bad input, a source that does not compile, or a run that failed."""

    status: int | None = None
    """The program's exit status, if it ran: 2 for bad input, 1 for a failure, or minus a signal's number."""
    results: Results | None = None
    """What the study had finished, if anything."""


class ResultWarning(UserWarning):
    """Something is amiss in a model, a study or its data."""


def warn(text: str) -> None:
    """Warns at the caller's line, however deep in the package this is."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, ResultWarning, stacklevel=level)
