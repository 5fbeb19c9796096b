// A cache before a database: a miss is fetched once for all who want it, with timeouts and retries.
// run: until=20000 --reps 3
#include <optional>
#include <sojourn/sojourn.hpp>
#include <vector>
using namespace sojourn;

struct Cache : Model {
  static constexpr auto name = "cache";
  static constexpr auto about = "A cache with retries and timeouts; times are in milliseconds";

  int keys = param("keys", 1000, "keys, all equally popular", {.min = 1, .max = 1e6});
  int tries = param("tries", 3, "queries before a fetch fails", {.min = 1, .max = 30});
  Time ttl = param("ttl", 5000.0, "how long an answer stays fresh", {.min = 0});
  Time timeout = param("timeout", 100.0, "longest wait for one query", {.above = 0});
  Time backoff = param("backoff", 20.0, "longest pause before the first retry; it doubles", {.min = 0});
  bool cancel = param("cancel", true, "whether the database drops a query that timed out");
  Distribution gap = param("gap", Exponential{2}, "time between requests", {.min = 0});
  Distribution work = param("work", Exponential{5}, "a query's time on an idle database", {.min = 0});

  SharedServer& database = sim.add<SharedServer>("database", 1);
  Tally& hit = sim.add<Tally>("hit", "share of requests that find a fresh answer");
  Tally& failed = sim.add<Tally>("failed", "share of requests that get no answer");
  Tally& latency = sim.add<Tally>("latency", "time to an answer or a failure");
  Tally& timed_out = sim.add<Tally>("timed_out", "share of queries that take too long");

  struct Entry {
    Time expires = 0;
    std::optional<Event<bool>> fetched;  // present while a fetch is under way
  };
  std::vector<Entry> entries = std::vector<Entry>(keys);

  Process query() { co_await database.use(work); }

  Task<bool> fetch() {
    for (int attempt = 0; attempt < tries; ++attempt) {
      if (attempt > 0) co_await sim.hold(Uniform{0, backoff * (1 << (attempt - 1))});
      Handle running = sim.spawn("queries", query(), {.own_stream = true});
      const auto answered = co_await within(timeout, running.finished());
      timed_out.add(!answered);
      if (answered) co_return true;
      if (cancel) running.cancel();
    }
    co_return false;
  }

  Task<bool> refresh(Entry& entry) {
    if (entry.fetched) co_return co_await entry.fetched->wait();
    entry.fetched.emplace();
    const bool ok = co_await fetch();
    if (ok) entry.expires = sim.now() + ttl;
    entry.fetched->trigger(ok);
    entry.fetched.reset();
    co_return ok;
  }

  Process request(Entry& entry) {
    const Time arrival = sim.now();
    const bool fresh = arrival < entry.expires;
    hit.add(fresh);
    bool ok = fresh;
    if (!fresh) ok = co_await refresh(entry);
    failed.add(!ok);
    latency.add(sim.now() - arrival);
  }

  Process arrivals() {
    for (;;) {
      co_await sim.hold(gap);
      sim.spawn("requests", request(entries[sim.draw(Equilikely{0, keys - 1})]), {.own_stream = true});
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }

  void report(Report& report) const override {
    report.value("latency_p99", latency.quantile(0.99), "99 requests in 100 take no longer");
    report.ratio("load", timed_out.count(), hit.count(), "queries for each request");
  }
};

int main(int argc, char** argv) { return sojourn::main<Cache>(argc, argv); }
