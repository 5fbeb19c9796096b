"""The studies of Leemis and Park's book: each is run from book/*.conf and held to book/expected.toml."""

import math
import re
from typing import Any

import sojourn
from studies.charts import estimates, exact_marks, sideways
from studies.pages import Page, code, coverage, estimate, fixed, verdict
from studies.runner import Run, Runner, expected

SOURCE = "L. Leemis and S. Park, Discrete-Event Simulation: A First Course (2006)"
EXPECTED = expected("book")


def side_by_side(page: Page, run: Run, name: str, varied: str = "") -> None:
    """A table for each scenario: the published or reference value, ours, and the exact long-run value."""
    page.command(run)
    for scenario, wanted in zip(run.scenarios, EXPECTED[name], strict=True):
        metrics = scenario["metrics"]
        rows: list[list[Any]] = []
        for i, metric in enumerate(EXPECTED["metrics"]["queue" if "wait" in metrics else "inventory"]):
            given = {source: row[i] for source, row in wanted.items() if not math.isnan(row[i])}
            target, = given.values()
            ours, places = metrics[metric]["mean"], 0 if metric == "jobs" else 6
            cells = [fixed(value, places) for value in (given.get("published"), given.get("reference"), ours)]
            rows.append([code(metric), *cells, page.check(ours, target), fixed(metrics[metric]["theory"])])
        if varied:
            page.add("subheading", text=f"{varied} = {scenario['params'][varied]}")
        page.table(["Metric", "Published", "Reference", "Ours", "Match", "Exact, in the long run"], rows)


def pinned(runner: Runner, page: Page, name: str, varied: str = "") -> Run:
    run = runner.run(f"book/{name}", report=name)
    side_by_side(page, run, name, varied)
    return run


def sweep(runner: Runner, page: Page, name: str, first: str, *others: str) -> Run:
    """Draws some metrics of a sweep, and counts the intervals of the first that hold the exact value."""
    run = runner.run(f"book/{name}", report=name)
    page.command(run)
    charts = page.lift(run.report, "Varying")
    page.charts(charts[first])
    page.charts(*(charts[other] for other in others))
    metrics = [scenario["metrics"][first] for scenario in run.scenarios]
    known = [metric for metric in metrics if metric["theory"] is not None]
    page.findings.append(f"In the sweep, {coverage(known)} of {first}. Its points share their random "
                         "numbers, so neighbors tend to hit or miss together.")
    return run


def trace(runner: Runner, page: Page, heading: str, name: str, gauge: str, file: str, **extra: int) -> None:
    page.section(heading)
    page.charts(page.lift(pinned(runner, page, name).report, "Over time")[gauge])
    if not runner.data or not (runner.data / file).is_file():
        page.findings.append(f"The book's {file} was not run: it is not part of sojourn. Pass --data FOLDER.")
        return
    page.section(f"{heading}, on {file}", "The data file that comes with the book's programs.")
    run = runner.run(f"book/{name}", f"{name}-data", trace=runner.data / file, **extra)
    side_by_side(page, run, file)
    page.charts(page.lift(run.report, "Over time")[gauge])


def traces(runner: Runner, page: Page) -> None:
    """Two traces: A queue and an inventory, driven by recorded data and no random numbers."""
    trace(runner, page, "One server", "queue-trace", "in_node", "ssq1.dat")
    trace(runner, page, "Inventory", "inventory-trace", "level", "sis1.dat", maximum=80)


def jumps(runner: Runner, page: Page) -> None:
    """The jump table: How one Lehmer generator is cut into streams that do not overlap."""
    page.section("Maximal jumps", "The longest jump that leaves room for so many streams, among those whose "
                 "multiplier can be used without overflow in 32 bits. The modulus is 2^31 - 1.")
    page.add("command", text="sojourn rng jump --streams STREAMS --multiplier GENERATOR")
    rows = []
    for a, table in EXPECTED["jumps"].items():
        for count, *wanted in table:
            facts = sojourn.command("rng", "jump", "--streams", str(count), "--multiplier", a)
            row = [int(a), count]
            for ours, target in zip(re.findall(r"^jump\D+(\d+)", facts, re.MULTILINE), wanted, strict=True):
                row += [target, int(ours), page.check(int(ours), target)]
            rows.append(row)
    page.table(["Generator", "Streams", "Jump", "Ours", "Match", "Jump multiplier", "Ours", "Match"], rows)

    page.section("Planted seeds", "Where the first four of the 256 streams start.")
    page.add("command", text="sojourn rng seeds --engine lehmer --streams 4 --seed SEED")
    rows = []
    for seed, states in EXPECTED["planted"].items():
        lines = sojourn.command("rng", "seeds", "--engine", "lehmer", "--streams", "4", "--seed", seed)
        for k, (ours, state) in enumerate(zip(map(int, lines.split()), states, strict=True)):
            rows.append([int(seed), k, state, ours, page.check(ours, state)])
    page.table(["Seed", "Stream", "First state", "Ours", "Match"], rows)


def streams(runner: Runner, page: Page) -> None:
    """Uncoupled streams: With a stream for each source of randomness, changing one leaves the rest alone."""
    page.section("What a shared stream costs",
                 "Three laws of service with one mean, 40 times each. With a stream of their own, the "
                 "arrivals are the same under all three, so a paired difference in the wait is due to "
                 "service alone. On a shared stream, a law that takes more draws moves every later arrival.")
    apart, shared = (runner.run(f"book/{name}", reps=40, compare=True, report=f"{name}-compared")
                     for name in ("uncoupled", "coupled"))
    first, *laws = (scenario["params"]["service"] for scenario in apart.scenarios)
    charts = []
    for name in ("interarrival", "wait"):
        exact = [apart.metric(name, i)["theory"] - apart.metric(name)["theory"] for i in (1, 2)]
        series = [estimates(label, color, (run.metric(name, i)["difference"] for i in (1, 2)))
                  for color, (label, run) in enumerate([("a stream each", apart), ("one stream", shared)])]
        charts.append(sideways(f"{name}, less that of {first}", "service", laws, "difference, 95% interval",
                               [*series, exact_marks(exact)]))
    page.charts(*charts)
    page.command(apart)
    page.command(shared)
    narrow, wide = (run.metric("wait", 2)["difference"]["half_width"] for run in (apart, shared))
    page.findings.append(f"The difference that Erlang service makes to the wait is known to within "
                         f"{narrow:.3f} with a stream each, and to within {wide:.3f} with one stream.")

    page.section("The book's three runs", "The jobs and their mean gap are the same in all three.")
    pinned(runner, page, "uncoupled", "service")
    page.section("Service on stream 2")
    pinned(runner, page, "third-stream")
    page.section("One stream for both")
    pinned(runner, page, "one-stream")


def job_types(runner: Runner, page: Page) -> None:
    """Job types: Two and three types of job share a server, each with streams of its own."""
    for count, name, heading in [(2, "two-types", "Two types"), (3, "three-types", "Three types")]:
        page.section(heading)
        pinned(runner, page, name)
        page.add("subheading", text="The wait of each type, from 20 replications")
        run = runner.run(f"book/{name}", engine="xoshiro", reps=20, report=f"{name}-replicated")
        page.command(run)
        names = ["wait", *(f"wait.{kind}" for kind in range(count))]
        waits = [run.metric(metric) for metric in names]
        series = [estimates("estimate, 95% interval", 0, waits), exact_marks([w["theory"] for w in waits])]
        page.charts(sideways("All jobs, and each type", "metric", names, "time in the node", series))
        page.findings.append(f"{heading}: {coverage(waits)} of the wait.")


def feedback(runner: Runner, page: Page) -> None:
    """Feedback: A served job rejoins the queue with probability beta. The server saturates at 0.25."""
    page.section("Up to saturation", "The exact curve is Takács's, and has no value at 0.25. There the wait "
                 "never settles, and grows with the length of the run.")
    sweep(runner, page, "feedback-sweep", "wait", "in_node", "utilization")
    page.section("Single runs")
    pinned(runner, page, "feedback", "beta")


def inventory(runner: Runner, page: Page) -> None:
    """Inventory: The cost of an (s, S) policy against s, without and with a delivery lag."""
    page.section("Cost against the reorder level",
                 "The parameter minimum is s. The exact curves come from the Markov chain of the level.")
    lags: dict[str, dict[int, Any]] = {}
    for scenario in sweep(runner, page, "inventory-sweep", "cost", "holding", "shortage").scenarios:
        params = scenario["params"]
        lags.setdefault(str(params["lag"]), {})[params["minimum"]] = scenario["metrics"]["cost"]
    rows = []
    for lag, costs in lags.items():
        ours, exact = (min(costs, key=lambda minimum: costs[minimum][key]) for key in ("mean", "theory"))
        rows.append([code(lag), ours, estimate(costs[ours]), exact, fixed(costs[exact]["theory"], 1),
                     verdict(abs(ours - exact) <= 2)])
        page.findings.append(f"With lag={lag}, the cheapest s is {ours} here, and {exact} in theory.")
    page.table(["Lag", "Our best s", "Its cost", "Exact best s", "Its cost", "Within 2"], rows)
    page.section("Single runs")
    pinned(runner, page, "inventory", "lag")


def machine_shop(runner: Runner, page: Page) -> None:
    """The machine shop: Machines queue for one repairer. Past a point, more only lengthen the queue."""
    page.section("Against the number of machines")
    sweep(runner, page, "machine-shop-sweep", "operational", "wait", "utilization")
    page.section("The book's run")
    pinned(runner, page, "machine-shop")


STUDIES = [traces, jumps, streams, job_types, feedback, inventory, machine_shop]
