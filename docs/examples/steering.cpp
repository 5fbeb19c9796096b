// One model in the caller's hands: embedded, steered, branched into futures, and split for a rare loss.
// Usage: steering [CLIMBS], how often the splitting is repeated.
// run: 2
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <sojourn/sojourn.hpp>
#include <string>
#include <utility>
#include <vector>
using namespace sojourn;

struct Link : Model {
  static constexpr auto name = "link";

  int room = param("room", 17);
  Resource& line = sim.add<Resource>("line", 1);
  DecisionPoint& admit = sim.add<DecisionPoint>("admit", 2);
  int inside = 0;
  double arrived = 0, lost = 0, busy_periods = 0;

  Process packet() {
    co_await line.use(0.5);
    if (--inside == 0) ++busy_periods;
  }

  Process arrivals() {
    for (;; ++arrived) {
      // [ask]
      const int choice = co_await admit.ask({inside}, inside < room ? 1 : 0);
      // [/ask]
      if (choice == 1) {
        ++inside;
        sim.spawn("packets", packet());
      } else {
        ++lost;
      }
      co_await sim.hold(Exponential{1});
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }
  void report(Report& report) const override { report.share("loss", lost, arrived); }
};

void embed() {
  // [embed]
  ModelRun<Link> run{{.params = {"room=2"}, .seed = 1}};
  run->sim.run_until(20000);
  std::printf("%d inside, loss %.3f\n", run->inside, run.report().find("loss")->value);
  // [/embed]
}

void steer() {
  // [steer]
  ModelRun<Link> run{{.params = {"until=20000"}}};
  while (const auto seen = run.next_decision()) run.decide(seen->at(0) < 3 ? 1 : 0);
  std::printf("steered: loss %.3f\n", run.report().find("loss")->value);
  // [/steer]
}

void what_if() {
  // [what-if]
  ModelRun<Link> run;
  for (const int room : {1, 2, 3}) {
    Tally lost;
    for (int future = 0; future < 100; ++future) {
      run.restart(0);
      run->sim.run_until(100);  // the same state each time
      const double before = run->lost;
      run->room = room;
      run->sim.reseed(future);
      run->sim.run_until(200);
      lost.add(run->lost - before);
    }
    std::printf("room for %d: %.1f lost\n", room, lost.mean());
  }
  // [/what-if]
}

using Path = std::vector<std::pair<std::uint64_t, std::uint64_t>>;  // after so many events, reseed(n)

// Fixed-effort splitting. The tries at each level start from the states that reached the one before, so the
// chance of getting this far is the product of the shares that succeeded.
double lost_in_a_busy_period(ModelRun<Link>& run, std::uint64_t replication) {
  constexpr int tries = 200;
  std::vector<std::pair<Path, std::uint64_t>> reached(1);  // each state, as its path and its count of events
  Stream pick(Engine::xoshiro, replication);
  double chance = 1, lost = 0;
  for (int level = 2, n = 0; !reached.empty();
       ++level) {  // None gets past a full link, but some lose packets.
    const auto starts = std::exchange(reached, {});
    const std::size_t first = pick() % starts.size();
    for (int i = 0; i < tries; ++i) {
      auto [path, events] = starts[(first + i) % starts.size()];
      path.emplace_back(events, n++);
      // [replay]
      run.restart(replication);
      for (const auto& [after, seed] : path) {
        run->sim.advance(after - run->sim.events());
        run->sim.reseed(seed);
      }
      // [/replay]
      do run->sim.step();
      while (run->inside > 0 && run->inside < level);
      if (run->inside > 0) reached.emplace_back(path, run->sim.events());
      lost += chance * run->lost / tries;
    }
    chance *= static_cast<double>(reached.size()) / tries;
  }
  return lost;
}

void split(int climbs) {
  ModelRun<Link> run;
  run->sim.run_until(20000);
  const double arrivals_in_a_period = run->arrived / run->busy_periods;
  Tally loss;
  for (int i = 1; i <= climbs; ++i) loss.add(lost_in_a_busy_period(run, i) / arrivals_in_a_period);
  std::printf("loss %.2g with a standard error of %.2g\n", loss.mean(), loss.sd() / std::sqrt(climbs));
}

int main(int argc, char** argv) {
  embed();
  steer();
  what_if();
  split(argc > 1 ? std::stoi(argv[1]) : 20);
}
