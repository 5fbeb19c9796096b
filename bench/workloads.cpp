// Sets each standard workload against its loop, and against the peers.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "loops.hpp"
#include "part.hpp"

namespace bench {
namespace {

struct Workload {
  std::string name, about;
  Time warmup, lap;
  double exact, tolerance;
  std::function<Contender(CalendarKind)> model;
  std::function<Contender(const Loops&)> loop;
};

// Its laps are of two million holds.
Workload holding(const std::string& name, const std::string& about, int processes,
                 Holds holds = Holds::exponential) {
  const Time lap = 2e6 / processes;
  // Skewed holds come in bursts of 64, and start with one from every process.
  const bool skewed = holds == Holds::skewed;
  return {name,
          about,
          skewed ? 2 : std::max(lap / 4, 0.5),
          lap,
          1,
          skewed ? 0.03 : 0.005,
          [=](CalendarKind calendar) { return hold(calendar, processes, holds); },
          [=](const Loops& loops) { return loops.hold(processes, holds); }};
}

// The answers are M/M/1's, Erlang C's, Erlang A's, Jackson's, and Pollaczek and Khinchine's. The rest are the
// mean time between the events of one process or message.
std::vector<Workload> workloads() {
  const auto one_server = [](const Loops& loops) { return loops.queue(1, 0.9); };
  return {{"mm1", "Two processes and a `Store`, at load 0.9", 1e4, 2e6 / 0.9, 10, 0.04, mm1, one_server},
          {"mm1-unmeasured", "The same, with the store not measured", 1e4, 2e6 / 0.9, 10, 0.04,
           mm1_unmeasured, one_server},
          {"mmc", "A process for each customer, and a `Resource` of 8", 1e3, 1e6 / 7.2, 1.876916, 0.04, mmc,
           [](const Loops& loops) { return loops.queue(8, 7.2); }},
          {"renege", "100 servers at load 1.1, and customers who give up", 1e2, 1e6 / 110, 0.094618, 0.03,
           renege, [](const Loops& loops) { return loops.renege(); }},
          {"tandem", "Five stations in a row", 1e3, 3e5 / 1.6, 125.0 / 9, 0.03, tandem,
           [](const Loops& loops) { return loops.tandem(); }},
          {"phold", "16,384 messages among 1,024 stores", 20, 100, 1, 0.005, phold,
           [](const Loops& loops) { return loops.phold(); }},
          {"ttr", "100 users who think, type and receive", 100, 1000,
           (5 + 10 * 0.25 + 175.0 / 120) / (1 + 10 + 175), 0.02, ttr,
           [](const Loops& loops) { return loops.ttr(); }},
          holding("hold-10", "10 processes that only hold", 10),
          holding("hold-100", "100 of them", 100),
          holding("hold-1000", "1,000", 1000),
          holding("hold-100000", "100,000", 100'000),
          holding("hold-1000000", "A million", 1'000'000),
          holding("skewed", "100,000, and 63 holds in 64 are very short", 100'000, Holds::skewed),
          {"ssq", "The command, against a loop with the same statistics", 0, 1e7, 23.0 / 6, 0.01,
           [](CalendarKind /*calendar*/) { return command("ssq until=1e7", "wait"); },
           [](const Loops& loops) { return loops.ssq(); }},
          {"fan-in", "The same for five sources", 0, 40'000, 40, 0.06,
           [](CalendarKind /*calendar*/) { return command("fan-in until=40000", "in_node", "lost.count"); },
           [](const Loops& loops) { return loops.fan_in(); }}};
}

// Gives the speed of the loop's faster build, and then that on each calendar.
std::vector<Speed> against_loop(const Workload& w, int laps, const std::vector<CalendarKind>& calendars) {
  std::vector<Entrant> entrants;
  for (const Loops& loops : loop_builds())
    entrants.push_back({"the loop of " + w.name, w.loop(loops), w.exact, w.tolerance});
  for (const CalendarKind calendar : calendars)
    entrants.push_back({w.name, w.model(calendar), w.exact, w.tolerance});
  std::vector<Speed> speeds = race(entrants, laps, w.lap, w.warmup);
  const auto models = speeds.end() - std::ssize(calendars);
  std::ranges::sort(speeds.begin(), models, {}, &Speed::cost);
  speeds.erase(speeds.begin() + 1, models);
  return speeds;
}

// A peer's laps are short, so its answer is less sure.
double cost_of_peer(const Workload& w, Contender (*peer)(const std::string&, int), int units, int laps) {
  const Entrant entrant{"a peer's " + w.name, peer(w.name, units), w.exact,
                        w.tolerance * std::sqrt(2e6 / units)};
  return race({entrant}, laps)[0].cost();
}

}  // namespace

std::vector<Loops>& loop_builds() {
  static std::vector<Loops> builds;
  return builds;
}

Part loop_part() {
  Part part{"loop",
            "Model",
            {{"Loop"},
             {"sojourn"},
             {"Million events a second"},
             {"Ratio", 2},
             {"loop's answer", 0, false},
             {"answer", 0, false}},
            {}};
  for (const Workload& workload : workloads()) {
    part.rows.push_back({workload.name, workload.about, [workload](int laps) {
                           const auto speeds = against_loop(workload, laps, {CalendarKind::sliced});
                           const Speed &loop = speeds[0], &ours = speeds[1];
                           return Figures{
                               loop.cost(),     ours.cost(), 1e3 * ours.events_for_each / ours.cost(),
                               ours.over(loop), loop.answer, ours.answer};
                         }});
  }
  return part;
}

Part peer_part() {
  Part part{"peers", {}, {{"Loop"}, {"sojourn"}, {"`plain`"}, {"SystemC"}, {"SimPy"}}, {}};
  for (const Workload& w : workloads()) {
    const auto among = [&](const std::vector<std::string>& names) {
      return std::ranges::count(names, w.name) > 0;
    };
    // SystemC gives each thread a stack with a guard page, and the kernel runs out of mappings at about
    // 30,000.
    const bool small = among({"mm1", "mmc", "renege", "hold-10", "hold-1000"});
    if (!small && !among({"hold-100000", "hold-1000000", "skewed"})) continue;
    part.rows.push_back({w.name, {}, [w, small](int most_laps) {
                           const int laps = std::min(most_laps, 3);
                           const auto speeds =
                               against_loop(w, laps, {CalendarKind::sliced, CalendarKind::plain});
                           return Figures{speeds[0].cost(), speeds[1].cost(), speeds[2].cost(),
                                          small ? cost_of_peer(w, systemc, 500'000, laps) : none,
                                          cost_of_peer(w, simpy, 100'000, laps)};
                         }});
  }
  return part;
}

// The large points change little from lap to lap.
Part curve_part() {
  Part part{"curve", {}, {{"Pending"}, {"Loop"}, {"sliced"}, {"plain"}}, {}};
  for (const int pending : {2, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000}) {
    const Workload w = holding(fmt::format("pending-{}", pending), {}, pending);
    part.rows.push_back({w.name, {}, [w, pending](int laps) {
                           const auto speeds = against_loop(w, pending > 10'000 ? std::min(laps, 3) : laps,
                                                            {CalendarKind::sliced, CalendarKind::plain});
                           return Figures{1.0 * pending, speeds[0].cost(), speeds[1].cost(),
                                          speeds[2].cost()};
                         }});
  }
  return part;
}

}  // namespace bench
