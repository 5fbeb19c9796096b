"""Runs the studies of the book and the paper, and writes a page for each, and an index."""

import argparse
import os
import shutil
import sys
import time
import warnings
from pathlib import Path

import sojourn
from studies import book, paper
from studies.pages import Page
from studies.runner import ROOT, Runner

# A study is a function that fills a page. Its docstring is the page's "Title: lead".
PARTS = [(heading, part.SOURCE, {study.__name__.replace("_", "-"): study for study in part.STUDIES})
         for heading, part in [("The book", book), ("The paper", paper)]]
NAMES = [name for _, _, studies in PARTS for name in studies]
SOURCES = [
    "Published values are the output of Park and Geyer's programs for the book, or the paper's figures. "
    "Reference values come from separate plain recursions on the same random numbers. Exact values come "
    "from theory.",
    "The book's runs must match the published or reference value to 1e-6. The paper's own figures cannot be "
    "matched digit for digit, so its runs must match the reference to 1e-4."]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/reproduce", description=__doc__,
                                     epilog="The exit status is 1 if a value that must match does not.")
    add = parser.add_argument
    add("studies", nargs="*", metavar="STUDY", help=f"any of {', '.join(NAMES)} (default: all)")
    add("--full", action="store_true", help="add the paper's longest runs")
    add("--out", type=Path, default=ROOT / "build" / "studies", metavar="FOLDER",
        help="where the pages go (default: build/studies)")
    add("--data", type=Path, metavar="FOLDER", help="a folder with the book's ssq1.dat and sis1.dat")
    add("--program", default=os.environ.get("SOJOURN"), metavar="FILE",
        help="the sojourn program (default: $SOJOURN, build/sojourn, or the one on PATH)")
    args = parser.parse_intermixed_args()
    for name in args.studies:
        if name not in NAMES:
            parser.error(f"there is no study {name!r}; choose from {', '.join(NAMES)}")
    if args.data and not args.data.is_dir():
        parser.error(f"--data {args.data}: there is no such folder")
    if args.program:
        if not (program := shutil.which(args.program)):
            parser.error(f"{args.program} is not a program: build sojourn first, or name it with --program")
        os.environ["SOJOURN"] = os.path.abspath(program)
    return args


def reproduce(runner: Runner, names: list[str]) -> Page:
    """Writes the pages of these studies, and gives their index."""
    (runner.out / "runs").mkdir(parents=True, exist_ok=True)
    frame = runner.out / runner.run("book/queue-trace", report="queue-trace").report
    index = Page(runner.out, "The book and the paper, reproduced",
                 "Published, exact and simulated values, side by side.", SOURCES)
    for heading, source, studies in PARTS:
        rows = []
        for name in (name for name in studies if name in names):
            print(f"{name:<14}", end="", flush=True)
            start = time.monotonic()
            title, lead = studies[name].__doc__.split(": ", 1)
            page = Page(runner.out, title, lead)
            studies[name](runner, page)
            back = {"text": "All studies", "href": "index.html"}
            page.write(name, frame, [["Source", source], ["See also", back]])
            print(f"{time.monotonic() - start:6.1f} s  {page.tally()}")

            index.checked += page.checked
            index.missed += page.missed
            tone = "bad" if page.missed else "good" if page.checked else None
            rows.append([{"text": title, "href": f"{name}.html", "note": lead},
                         {"text": page.tally(), "tone": tone, "note": " ".join(page.findings)}])
        if rows:
            index.section(heading, source + ".")
            index.table(["Study", "Outcome"], rows)
    index.write("index", frame, [])
    return index


def main() -> int:
    args = arguments()
    runner = Runner(args.out.resolve(), args.data and args.data.resolve(), args.full)
    warnings.simplefilter("ignore", sojourn.ResultWarning)  # The pages give the findings.
    os.chdir(ROOT)  # The pages' commands name the config files from here.
    try:
        index = reproduce(runner, args.studies or NAMES)
    except (sojourn.Error, OSError) as error:
        print(f"\nreproduce: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    print(f"{index.tally()}. Open {args.out / 'index.html'}")
    return 1 if index.missed else 0


if __name__ == "__main__":
    sys.exit(main())
