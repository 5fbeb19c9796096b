"""Loads a model, and runs its studies."""

from __future__ import annotations

import contextlib
import json
import os
import shlex
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sojourn import cache
from sojourn.compiler import OBJECT, Recipe
from sojourn.errors import Error
from sojourn.page import in_notebook
from sojourn.program import call, installed
from sojourn.results import Results
from sojourn.settings import Json, Settings

if TYPE_CHECKING:
    import pandas

    from sojourn.environment import Environment

SOURCE_SUFFIXES = (".cpp", ".cc", ".cxx")
WRITING_FLAGS = ("report", "observations", "replications", "timeline", "events")


def load(source: str | os.PathLike[str], model: str | None = None, *, options: Sequence[str] = ()) -> Model:
    """Loads a C++ file that ends in a call of `sojourn::main`, a built program, or else a bundled model.

    A file is compiled when it, a header that it includes or the library has changed. `options` go to the
    compiler and the linker, as in `["-Iinclude", "-lgsl"]`. `model` picks one of a program's several.
    """
    path, recipe = Path(source), None
    if isinstance(options, str):
        raise Error(f"options is a list, such as {shlex.split(options)}")
    if path.suffix in SOURCE_SUFFIXES and path.is_file():
        recipe = Recipe.of(path.absolute(), options)
        program = recipe.build(path.stem) / path.stem
    elif options:
        raise Error(f"options are for the compiler, and {source} is not a C++ source file")
    elif path.is_file() and os.access(path, os.X_OK):
        program = path.absolute()
    elif isinstance(source, str) and source[:1].isalnum() and source == path.stem and not model:
        program, model = installed(), source
    elif path.exists():
        raise Error(f"{source} is neither a program nor a source file ({', '.join(SOURCE_SUFFIXES)})")
    else:
        raise Error(f"there is no file {source}")
    if model is not None and not model[:1].isalnum():
        raise Error(f"{model!r} cannot name a model")
    return Model([str(program), "run", model] if model else [str(program)], recipe)


class Model:
    """A model as it was when `load` gave it. It can be pickled, and run from several threads."""

    def __init__(self, start: list[str], recipe: Recipe | None) -> None:
        self._start = start
        self._recipe = recipe
        try:
            self._description = self._describe([])
        except (Error, ValueError) as error:
            if isinstance(error, Error) and (len(start) > 1 or error.status == 1):
                raise
            raise Error(f"{recipe.source if recipe else start[0]} does not describe one model. It must call "
                        f"sojourn::main; if with several, name one: load(source, model). ({error})") from None
        self.name: str = self._description["model"]
        self.about: str = self._description["about"]

    def __repr__(self) -> str:
        defaults = " ".join(f"{param['name']}={param['value']}" for param in self._description["params"])
        return f"<sojourn.Model {self.name}: {defaults}>"

    @property
    def params(self) -> pandas.DataFrame:
        """A row for each parameter: its `name`, `kind`, default `value`, what it is `about` and `takes`."""
        import pandas
        return pandas.DataFrame(self._description["params"])

    def run(self, /, *, params: Mapping[str, Any] | None = None, flags: Mapping[str, Any] | None = None,
            progress: bool | None = None, **keywords: Any) -> Results:
        """Runs a study, in a process of its own. Each keyword is a parameter, or a flag with `_` for `-`.

        `params` and `flags` take names that cannot be keywords, or that are both. `progress` says whether
        to draw a bar; by default there is one on a terminal and in a notebook. Raises Error if the study
        fails, and KeyboardInterrupt on Ctrl-C. Either has what was finished as `results`.
        """
        settings = Settings(self._description, self._describe, params or {}, flags or {}, keywords)
        if in_notebook():
            settings.flags.setdefault("report", True)
        if progress is None:
            progress = in_notebook() or (sys.stderr is not None and sys.stderr.isatty())
        if self._recipe:
            cache.has(Path(self._start[0]).parent)
        with contextlib.ExitStack() as stack:
            files = {}
            for name in ("report", "observations"):
                if settings.flags.get(name) is True:
                    folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="sojourn-"))
                    files[name] = settings.flags[name] = Path(folder, name)
            if isinstance(page := settings.flags.get("report"), (str, os.PathLike)):
                files["report"] = Path(page)
            words = settings.flag_words()
            study = [*self._start, *settings.params,
                     *(word for name in words if name not in WRITING_FLAGS for word in words[name])]
            writing = [word for name in WRITING_FLAGS for word in words.get(name, [])]
            ending = call([*study, *writing, "--format=packed"], has_model=True, progress=progress)
            kept = {name: file.read_bytes() for name, file in files.items() if file.is_file()}
        results = Results.unpacked(ending.output, study, settings.labels, kept)
        ending.check(results=results)
        if results is None:
            raise Error(f"{self.name} ended without writing its results")
        return results

    def env(self, /, cost: str, *, low: Any = float("-inf"), high: Any = float("inf"),
            params: Mapping[str, Any] | None = None, **keywords: Any) -> Environment:
        """A Gymnasium environment over the model's DecisionPoint. It runs in this process.

        The reward is minus the growth of the total of the metric `cost`. `low` and `high` bound the
        observations. The keywords and `params` are the model's parameters.
        """
        if not self._recipe:
            raise Error(f"env needs the source of {self.name}, and not a built program: load its .cpp file")
        try:
            from sojourn.environment import Environment
        except ModuleNotFoundError as error:
            raise Error(f"env needs Gymnasium; install the package `gymnasium` ({error})") from None
        settings = Settings(self._description, self._describe, {**(params or {}), **keywords}, {}, {})
        built = Path(self._start[0]).parent
        # A model that never asks and never ends would hold Python for ever.
        if b"DecisionPoint" not in (built / OBJECT).read_bytes():
            raise Error(f"{self.name} has no DecisionPoint, so there is nothing to choose")
        library = self._recipe.shared_object(built)
        return Environment(str(library), self.name, settings.params, cost, low, high)

    def _describe(self, params: list[str]) -> Json:
        ending = call([*self._start, *params, "--describe"], has_model=True, quiet=True)
        return dict(json.loads(ending.check()))
