// What a study adds: each case beside the same work without it.
#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "models.hpp"
#include "part.hpp"
#include "sojourn/sojourn.hpp"
#include "sojourn/text/quoting.hpp"

namespace bench::studies {
namespace {

using namespace sojourn;

// Each of these models has desks at load 0.5, and a tally of the work that its customers bring.
Process visit(Simulation& sim, Resource& desk, Tally& work, Distribution size) {
  const Time length = sim.draw(size);
  work.add(length);
  co_await desk.use(length);
}

Process visits(Simulation& sim, ComponentList<Resource> desks, Tally& work) {
  const auto count = static_cast<std::int64_t>(desks.size());
  for (const Distribution size = Exponential{1};;) {
    co_await sim.hold(Exponential{2.0 / static_cast<double>(count)});
    sim.spawn("work", visit(sim, desks[sim.draw(Equilikely{0, count - 1})], work, size));
  }
}

struct Counted : Model {
  static constexpr auto name = "counted";
  Tally& work = sim.add<Tally>("work");
};

struct Desks : Counted {
  ComponentList<Resource> desks = sim.add_each<Resource>("desk", param("desks", 100));
  void start() override { sim.spawn("arrivals", visits(sim, desks, work)); }
};

struct Branch : SubModel {
  explicit Branch(Tally& all_work) : work(all_work) {}
  Tally& work;
  Resource& desk = add<Resource>("desk");
  Distribution size = param("size", Exponential{1});

  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{2});
      spawn("work", visit(sim, desk, work, size));
    }
  }
  void start() override { spawn("arrivals", arrivals()); }
};

struct Branches : Counted {
  ComponentList<Branch> branches = submodels<Branch>("branch", 100, work);
  void start() override {}
};

// Each customer finds its row by a key, and reads two cells of it.
struct Routed : Counted {
  static std::string rows() {
    std::string text = "kind,desk,size\n";
    for (int i = 0; i < 100; ++i) text += fmt::format("k{0},{0},exponential(1)\n", i);
    return text;
  }
  DataTable routes = param("routes", DataTable(InputFile::from_text(rows())));
  ComponentList<Resource> desks = sim.add_each<Resource>("desk", 100);

  Process arrivals() {
    std::vector<std::string> kinds;
    for (const DataTable::Row& row : routes) kinds.push_back(row.text("kind"));
    for (;;) {
      co_await sim.hold(Exponential{0.02});
      const DataTable::Row& row = routes.at(kinds[sim.draw(Equilikely{0, 99})]);
      Resource& desk = desks[static_cast<int>(row.number("desk"))];
      sim.spawn("work", visit(sim, desk, work, row.distribution("size")));
    }
  }
  void start() override { sim.spawn("arrivals", arrivals()); }
};

template <class M>
Totals one_run(std::uint64_t seed, const std::vector<std::string>& params) {
  const Results results = run_study<M>({.params = params, .seed = seed, .threads = 1});
  const double customers = results.scenarios[0].metric("work.count").mean;
  return {customers, 0, customers * results.scenarios[0].metric("work").mean};
}

template <class M>
Totals hundred_desks(std::uint64_t seed) {
  return one_run<M>(seed, {"until=10000"});
}

constexpr Time time_of_resources = 20;

Totals bare_resources(std::uint64_t seed) {
  Simulation sim({.seed = seed});
  Tally& work = sim.add<Tally>("work");
  sim.spawn("arrivals", visits(sim, sim.add_each<Resource>("desk", many_resources), work));
  sim.run_until(time_of_resources);
  return {static_cast<double>(work.count()), 0, work.sum()};
}

// Customers come faster than they are served, and the run ends with two million in the queue. One of those in
// the room waits for the desk, so the check has to follow who waits for whom.
struct Crowd {
  Simulation sim;
  Tally& work = sim.add<Tally>("work");
  Resource &room = sim.add<Resource>("room", 2), &desk = sim.add<Resource>("desk");

  Process customer(Time size) {
    work.add(size);
    const Lease place = co_await room.acquire();
    co_await desk.use(size);
  }
  Process arrivals() {
    for (;;) {
      co_await sim.hold(Exponential{0.01});
      sim.spawn("work", customer(sim.draw(Exponential{1})));
    }
  }
};

Totals left_waiting(bool checked) {
  Crowd crowd;
  crowd.sim.spawn("arrivals", crowd.arrivals());
  crowd.sim.run_until(20'000);
  if (checked) check_answer("the number of warnings", static_cast<double>(crowd.sim.warnings().size()), 2, 0);
  return {static_cast<double>(crowd.work.count()), 0, crowd.work.sum()};
}

// A file in a folder that goes when the program ends, quoted for the shell.
std::string scratch_file(const std::string& name, const std::string& text = {}) {
  struct Folder {
    Folder() {
      if (!mkdtemp(path.data())) throw Error("cannot make the folder " + path);
    }
    ~Folder() { std::filesystem::remove_all(path); }
    std::string path = (std::filesystem::temp_directory_path() / "sojourn-bench-XXXXXX").string();
  };
  static const Folder folder;
  const std::string path = folder.path + "/" + name;
  std::ofstream(path) << text;
  return detail::shell_word(path);
}

std::string trace_of_ssq(int jobs) {
  std::string text = "arrival\n";
  Stream stream;
  Time arrival = 0;
  for (int i = 0; i < jobs; ++i) text += fmt::format("{:.4f}\n", arrival += stream.draw(Exponential{2}));
  return scratch_file("trace.csv", text);
}

struct Pair {
  Contender with, without;
  double exact = 1;  // The mean work of a customer.
};

Pair commands(const std::string& with, const std::string& without, double mean_service) {
  return {command(with, "service"), command(without, "service"), mean_service};
}

Pair with_flag(const std::string& flag) {
  return commands("msq jobs=2000000 " + flag, "msq jobs=2000000", 6);
}

Row pair(const std::string& name, const std::string& about, Pair (*make)()) {
  return {name, about, [=](int laps) {
            const auto [with, without, exact] = make();
            return compare({name, without, exact, 0.005}, {name, with, exact, 0.005}, std::min(laps, 3));
          }};
}

}  // namespace
}  // namespace bench::studies

bench::Totals bench::study_of_resources(std::uint64_t seed) {
  using namespace studies;
  return one_run<Desks>(
      seed, {fmt::format("until={}", time_of_resources), fmt::format("desks={}", many_resources)});
}

bench::Part bench::study_part() {
  using namespace studies;
  return {"study",
          "What is added",
          {{"Without"}, {"With"}, {"Ratio", 2}},
          {pair("short-runs", "`ssq` in replications of 100 jobs",
                [] { return commands("ssq jobs=100 --reps 40000", "ssq jobs=4000000", 1.5); }),
           pair("report", "`--report`, to `msq jobs=2000000`",
                [] { return with_flag("--report " + scratch_file("report.html")); }),
           pair("every", "`--every`, with 400 periods", [] { return with_flag("--every 10000"); }),
           pair("flow", "`--flow`", [] { return with_flag("--flow"); }),
           pair("observations", "`--observations`",
                [] { return with_flag("--observations " + scratch_file("jobs.csv")); }),
           pair("trace", "300,000 arrivals from a file, for ten replications",
                [] {
                  return commands("ssq-trace --reps 10 'service=uniform(1,2)' trace=" + trace_of_ssq(300'000),
                                  "msq --reps 10 'service=uniform(1,2)' servers=1 jobs=300000", 1.5);
                }),
           pair("resources", "A study, to a `Simulation` of 100,000 resources",
                [] { return Pair{fresh_runs(study_of_resources), fresh_runs(bare_resources)}; }),
           pair("deadlock", "The check for deadlock among 2 million processes",
                [] {
                  return Pair{fresh_runs([](std::uint64_t /*seed*/) { return left_waiting(true); }),
                              fresh_runs([](std::uint64_t /*seed*/) { return left_waiting(false); })};
                }),
           pair("sub-models", "A `SubModel` for each of 100 queues",
                [] { return Pair{fresh_runs(hundred_desks<Branches>), fresh_runs(hundred_desks<Desks>)}; }),
           pair("table", "Each customer reads its row of a `DataTable`",
                [] { return Pair{fresh_runs(hundred_desks<Routed>), fresh_runs(hundred_desks<Desks>)}; })}};
}
