"""The studies of Hechenleitner and Entacher's paper, in which five sources feed one queue."""

import math
import statistics
from typing import Any, Iterable

import sojourn
from studies.charts import doubling, estimates, exact_line, logarithmic, sideways
from studies.pages import Page, code, coverage, covers, estimate, fixed, verdict
from studies.runner import Json, Run, Runner, expected
from studies.seeds import hand_set_seeds, service_seeds, ten_runs

SOURCE = ("B. Hechenleitner and K. Entacher, A simple OMNeT++ queuing experiment using different random "
          "number generators (2002)")
EXPECTED = expected("paper")
MEASURE = "mean number in the node"
CANNOT = ("The published figures cannot be matched digit for digit: the paper does not give the stream of "
          "its service times.")
REMARKS = {
    "set-1": "These seeds are 3,000,000 draws apart, where the paper says two million.",
    "set-3": "The seeds are 1 to 5, so each stream is a multiple of the first, modulo 1.",
    "set-4": "All these seeds but the last lie at simple fractions of the period.",
    "set-4-mended": "The last seed seems to lack a digit in print: 1513477735 completes the even split.",
}
# Student's t for a two-sided interval, by the number of runs and the confidence in percent.
STUDENT = {(8, 95): 2.364624, (10, 95): 2.262157, (10, 99): 3.249836, (32, 95): 2.039513}


def student(runs: list[Run], percent: int) -> Json:
    """The mean number in the node over separate runs, with the paper's interval, in the shape of a metric."""
    values = [value for run in runs for value in run.metric("in_node")["values"]]
    mean, sd = statistics.fmean(values), statistics.stdev(values)
    half_width = STUDENT[len(values), percent] * sd / math.sqrt(len(values))
    return {"mean": mean, "low": mean - half_width, "high": mean + half_width, "sd": sd,
            "theory": runs[0].metric("in_node")["theory"]}


def listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "no set"


def look_at_seeds(runner: Runner, page: Page, name: str, run: Run, engine: str) -> bool:
    """Shows lattice plots of a run's sources, and its queue. Gives whether the audit condemns the seeds."""
    report = f"runs/{name}-audit.html"
    condemned = False
    try:
        sojourn.command("rng", "audit", *hand_set_seeds(name), "--engine", engine,
                        f"--report={runner.out / report}")
    except sojourn.Error as error:
        if error.status != 1:
            raise
        condemned = True
    page.command(run)
    if findings := [finding["text"] for finding in run.findings()]:
        page.add("notice", title="What the run finds amiss", tone="warning", lines=findings)
    pairs, triples = (list(page.lift(report, kind).values()) for kind in ("Pairs", "Triples"))
    page.charts(*pairs[:2], *triples[:2])
    page.link("The audit of these seeds, with every pair and triple", report)
    shares = page.lift(run.report, "Distributions")["in_node"]
    page.charts({**shares, "title": "Jobs in the node", "note": "Against the exact geometric law",
                 "x": {**shares["x"], "max": 200}},
                {**logarithmic(shares), "title": "The tail", "note": "The same, on a logarithmic scale"})
    return condemned


def seed_sets(runner: Runner, page: Page) -> None:
    """Four sets of seeds: Streams of ran0 that are seeded by hand can move in step, and bias the answer."""
    sets = EXPECTED["sets"]
    count = 32 if runner.full else 8
    runs = {name: runner.run(f"paper/{name}", report=name) for name in sets}
    ours = {name: run.metric("in_node")["mean"] for name, run in runs.items()}
    spreads = {name: student(runner.run_each(f"paper/{name}", service_seeds(count)), 95) for name in sets}
    exact = spreads["set-1"]["theory"]

    page.section("The mean number in the node",
                 "One run has a standard deviation of about 1.5, so a single figure shows little. Each set "
                 f"is therefore also run with {count} other service streams. Those runs share their "
                 "arrivals, whose luck the interval leaves out: even good seeds can sit about 1 from the "
                 "exact value.")
    page.charts(sideways("Each set against the exact value", "seeds", sets, MEASURE, [
        estimates("published, one run", 1, ({"mean": wanted.get("published")} for wanted in sets.values())),
        estimates("ours, one run", 2, ({"mean": mean} for mean in ours.values())),
        estimates(f"ours, {count} service streams, 95% interval", 0, spreads.values()),
        exact_line(-0.5, len(sets) - 0.5, exact)]))
    singles: list[list[Any]] = []
    means: list[list[Any]] = []
    for name, wanted in sets.items():
        singles.append([name, fixed(wanted.get("published"), 2), exact, fixed(wanted["reference"]),
                        fixed(ours[name]), page.check(ours[name], wanted["reference"], 1e-4)])
        (mean, sd), spread = wanted["spread"], spreads[name]
        means.append([name, fixed(mean, 2), fixed(sd, 2), estimate(spread), fixed(spread["sd"], 2),
                      page.check(spread["mean"], mean, 0.005) if runner.full else None])
    page.table(["Seeds", "Published", "Exact", "Reference", "Ours", "Matches the reference"], singles)
    page.table(["Seeds", "Reference mean of 32", "Its sd", f"Our mean of {count}", "Its sd", "Match"], means)

    bad = {}
    for name, run in runs.items():
        page.section(name.replace("-", " ").capitalize(), REMARKS.get(name, ""))
        bad[name] = look_at_seeds(runner, page, name, run, "ran0")
        page.add("text", text=[f"The audit {'condemns' if bad[name] else 'passes'} them. As expected: ",
                               page.check(bad[name], sets[name]["correlated"])])
    missed = listed(f"{name} ({one['mean']:.1f})" for name, one in spreads.items() if not covers(one))
    page.findings += [
        CANNOT + " Our runs are checked against a separate recursion on the same streams.",
        f"Over {count} service streams, the 95% interval misses the exact {exact:.0f} for {missed}.",
        f"With no run at all, sojourn rng audit condemns {listed(name for name in sets if bad[name])}."]


def generators(runner: Runner, page: Page) -> None:
    """Better generators: Ten runs each on MRG32k3a and the 1998 Mersenne Twister, from the paper's seeds."""
    published = EXPECTED["ten-runs"]
    runs = {engine: runner.run_each("paper/ten-runs", ten_runs(engine)) for engine in published}
    ours = {engine: student(runs[engine], 99) for engine in published}
    exact = ours["mrg32k3a"]["theory"]
    theirs = {engine: {**one, "low": one["interval"][0], "high": one["interval"][1], "theory": exact}
              for engine, one in published.items()}

    page.section("Ten runs",
                 "On MRG32k3a, a row of the paper's seeds starts the first stream, and the others follow "
                 "2^127 draws apart. On the Mersenne Twister, its first five numbers seed the sources, and "
                 "we give the sixth to the service times. In theory a run has a standard deviation of "
                 "1.48; the published runs vary less than that, so their intervals are narrower.")
    page.charts(sideways("Means of ten runs, with 99% intervals", "generator", published, MEASURE, [
        estimates("published", 1, theirs.values()), estimates("ours", 0, ours.values()),
        exact_line(-0.5, len(published) - 0.5, exact)]))
    page.findings.append(CANNOT)
    rows = []
    for engine in published:
        a, b = theirs[engine], ours[engine]
        for whose, one in [("published", a), ("ours", b)]:
            rows.append([code(engine), whose, estimate(one), fixed(one["sd"], 2), exact,
                         verdict(covers(one), "inside", "outside")])
        meet = a["low"] <= b["high"] and b["low"] <= a["high"]
        page.findings.append(f"On {engine}, our 99% interval {'holds' if covers(b) else 'misses'} the exact "
                             f"value, and {'overlaps' if meet else 'does not overlap'} the published one.")
    page.table(["Generator", "Whose", "Mean, 99% interval", "Sd of a run", "Exact", "Exact value is"], rows)
    each = [[run.metric("in_node")["mean"], code(run.command)] for ten in runs.values() for run in ten]
    page.add("fold", text="Each of our runs, and its command",
             blocks=[{"kind": "table", "columns": ["in_node", "Command"], "rows": each}])

    page.section("A good generator, badly seeded", "The paper warns that MRG32k3a, with source j started "
                 "from j six times over, is as bad as the seeds 1 to 5 on ran0.")
    run = runner.run("paper/mrg32k3a-by-hand", report="mrg32k3a-by-hand")
    bad = look_at_seeds(runner, page, "mrg32k3a-by-hand", run, "mrg32k3a")
    page.findings.append(f"MRG32k3a seeded 1 to 5 gives {run.metric('in_node')['mean']:.1f} for the exact "
                         f"{exact:.0f}, and the audit {'condemns' if bad else 'passes'} those seeds.")


def run_length(runner: Runner, page: Page) -> None:
    """Run length: How the mean of ten runs closes in on the exact value as the runs grow longer."""
    lengths = [2**power for power in range(11, 21 if runner.full else 17)]
    page.section("Means of ten runs",
                 "The seeds are those of the ten runs on better generators; on ran0, a row seeds the five "
                 "sources and the service times. Each run starts empty, with no warm-up. A longer run "
                 "continues the shorter one, so the points of a curve are not independent.")
    means = {}
    for engine in ["ran0", "mrg32k3a", "mt19937-1998"]:
        runs = [runner.run_each("paper/ten-runs", [{"until": length, **seeds} for seeds in ten_runs(engine)])
                for length in lengths]
        means[engine] = [student(ten, 95) for ten in runs]
        overlaps = sum(any(one["kind"] == "overlap" for one in run.findings()) for run in runs[-1])
        warned = f" Streams overlap in {overlaps} of the ten longest runs." if overlaps else ""
        page.findings.append(f"On {engine}, {coverage(means[engine])}.{warned}")

    exact = means["ran0"][0]["theory"]
    reach = math.ceil(max(max(one["high"] - exact, exact - one["low"]) for one in sum(means.values(), [])))
    y = {"title": MEASURE, "min": round(exact) - reach, "max": round(exact) + reach}
    for color, (engine, curve) in enumerate(means.items()):
        page.charts(doubling(engine, "length of a run", lengths, y, [
            estimates("mean of ten runs, 95% interval", color, curve, lengths),
            exact_line(lengths[0], lengths[-1], exact)]))
    page.table(["Length", *means, "Exact"],
               [[length, *map(estimate, row), exact] for length, *row in zip(lengths, *means.values())])
    page.add("text", text="For example, the first of the shortest runs on the Mersenne Twister:")
    page.command(runs[0][0])
    page.findings.append("We have no figures from the paper's series, so only the exact value stands beside "
                         "ours." + ("" if runner.full else " The paper goes on to 2^20, as --full does."))


STUDIES = [seed_sets, generators, run_length]
