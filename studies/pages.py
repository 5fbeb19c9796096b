"""Builds a study's page, in the frame of the program's own reports (framework/sojourn/report/html/assets)."""

import json
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Sequence

from studies.runner import Json, Run

SLOT = '<script id="content" type="application/json">'


def split_page(path: Path) -> tuple[str, Json, str]:
    """A page's content, and the frame before and after it."""
    head, rest = path.read_text(encoding="utf-8").split(SLOT, 1)
    content, tail = rest.split("</script>", 1)
    return head + SLOT, json.loads(content), "</script>" + tail


def code(text: str) -> Json:
    return {"text": text, "code": True}


def fixed(value: float | None, places: int = 6) -> Json | None:
    """A table cell with so many decimals."""
    return None if value is None else {"text": f"{value:.{places}f}", "number": True}


def estimate(metric: Json) -> Json:
    """A table cell with a mean and its interval, to the second digit of half its length."""
    mean, low, high = exact = [metric[part] for part in ("mean", "low", "high")]
    if low is None or low == high:
        return {"text": "none" if mean is None else f"{mean:.6g}", "number": True, "exact": [mean]}
    places = max(1 - math.floor(math.log10((high - low) / 2)), 0)
    return {"text": f"{mean:.{places}f}", "number": True, "exact": exact,
            "margin": f" ({low:.{places}f} to {high:.{places}f})"}


def verdict(good: bool, yes: str = "yes", no: str = "no") -> Json:
    return {"text": yes if good else no, "tone": "good" if good else "bad"}


def covers(metric: Json) -> bool:
    return bool(metric["low"] <= metric["theory"] <= metric["high"])


def coverage(metrics: Sequence[Json]) -> str:
    given = [metric for metric in metrics if metric["low"] is not None]
    rest = f" ({len(metrics) - len(given)} more withheld)" if len(given) < len(metrics) else ""
    return f"{sum(map(covers, given))} of {len(given)} intervals of 95%{rest} hold the exact value"


@dataclass
class Page:
    """The blocks of one page, and the tally of the values that it has checked."""

    out: Path
    title: str
    lead: str
    findings: list[str] = field(default_factory=list)
    blocks: list[Json] = field(default_factory=list)
    checked: int = 0
    missed: int = 0

    def add(self, kind: str, **fields: Any) -> None:
        self.blocks.append({"kind": kind, **fields})

    def section(self, heading: str, text: str = "") -> None:
        self.add("heading", text=heading)
        if text:
            self.add("text", text=text)

    def table(self, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        self.add("table", columns=columns, rows=rows)

    def charts(self, *charts: Json) -> None:
        self.add("charts", charts=charts)

    def link(self, text: str, href: str) -> None:
        self.add("text", text={"text": text, "href": href})

    def command(self, run: Run) -> None:
        self.add("command", text=run.command)
        if run.report:
            self.link("The full report of this command", run.report)

    def lift(self, report: str, section: str) -> dict[str, Json]:
        """The charts under the heading that starts with `section` in one of the program's pages, by title."""
        blocks = [block for part in split_page(self.out / report)[1]["blocks"]
                  if part["kind"] == "section" and part["text"].startswith(section)
                  for block in part["blocks"]]
        return {chart["title"]: chart for block in blocks for chart in block.get("charts", [])}

    def check(self, ours: float, wanted: float, tolerance: float = 1e-6) -> Json:
        """Counts a value that must be met, and gives the cell that says whether it was."""
        good = abs(ours - wanted) <= tolerance
        self.checked += 1
        self.missed += not good
        return verdict(good)

    def tally(self) -> str:
        if not self.checked:
            return "No value can be matched digit for digit"
        if self.missed:
            return f"{self.missed} of {self.checked} checked values differ"
        return f"All {self.checked} checked values match"

    def write(self, name: str, frame: Path, facts: Sequence[Sequence[Any]]) -> None:
        summary = {"kind": "notice", "title": self.tally(), "tone": "bad" if self.missed else "good",
                   "lines": self.findings}
        notes = [{"kind": "text", "text": f"{topic}: {fact}." if isinstance(fact, str) else fact}
                 for topic, fact in facts]
        content = {"title": self.title, "lead": self.lead, "blocks": [summary, *notes, *self.blocks]}
        head, _, tail = split_page(frame)
        text = json.dumps(content, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c")
        (self.out / f"{name}.html").write_text(head + text + tail, encoding="utf-8")
