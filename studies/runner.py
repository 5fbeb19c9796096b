"""Runs the studies' config files through the package, and keeps their pages."""

import functools
import json
import os
import re
import shlex
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

import sojourn

ROOT = Path(__file__).resolve().parent.parent
Json = dict[str, Any]
model = functools.cache(sojourn.load)


def expected(source: str) -> Json:
    """The values that the studies of "book" or "paper" are held to."""
    return tomllib.loads((ROOT / "studies" / source / "expected.toml").read_text(encoding="utf-8"))


@dataclass
class Run:
    """One finished command. `report` is the path of its own page, from the output folder."""

    command: str
    scenarios: list[Json]
    report: str = ""

    def metric(self, name: str, scenario: int = 0) -> Json:
        metric: Json = self.scenarios[scenario]["metrics"][name]
        return metric

    def findings(self) -> list[Json]:
        findings: list[Json] = self.scenarios[0]["findings"]
        return findings


@dataclass
class Runner:
    out: Path
    data: Path | None
    full: bool

    def run(self, config: str, report: str = "", **settings: Any) -> Run:
        """Runs studies/CONFIG.conf. Given a name, it also keeps the run's page and JSON under runs/."""
        path = Path("studies", f"{config}.conf")
        name, = re.findall(r"^model (\S+)", path.read_text(encoding="utf-8"), re.MULTILINE)
        page = f"runs/{report}.html" if report else ""
        results = model(name).run(config=path, report=self.out / page if page else None, progress=False,
                                  **settings)
        if page:
            (self.out / page).with_suffix(".json").write_text(json.dumps(results.json), encoding="utf-8")
        command = shlex.join(["sojourn", *shlex.split(results.command)[1:]])
        return Run(command, results.json["scenarios"], page)

    def run_each(self, config: str, settings: Sequence[Json]) -> list[Run]:
        """Runs single replications, as many at once as there are cores."""
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(lambda own: self.run(config, **own), settings))
