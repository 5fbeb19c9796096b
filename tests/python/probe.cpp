// Models that report what they were given, and that fail on request.
#include <cstdio>
#include <cstdlib>
#include <sojourn/sojourn.hpp>
#include <stdexcept>
#include <string>
using namespace sojourn;

struct Probe : Model {
  static constexpr auto name = "probe";
  static constexpr auto time_unit = "minute";

  std::string fault = param("fault", "none"), text = param("text", "");
  double number = param("number", 0.0);
  int budget = param("budget", 0);  // A flag has this name too.
  Distribution law = param("law", Constant{0});
  DataTable table = param("table", DataTable());
  DataFolder folder = param("folder", DataFolder());
  Tally& drawn = sim.add<Tally>("drawn");
  Tally& chosen = sim.add<Tally>("chosen");
  DecisionPoint& point = sim.add<DecisionPoint>("point", 3);

  Process steps() {
    for (int i = 0; i < 3; ++i) {
      co_await sim.hold(1);
      drawn.add(sim.draw(law));
      chosen.add(co_await point.ask({i}, 1));
      if (fault == "abort") std::abort();
      if (fault == "exit") std::exit(0);
      if (fault == "throw") throw std::runtime_error("no such ward");
      if (fault == "print") std::printf("step %d\n", i);
      if (fault == "reshape") co_await point.ask({i, i}, 0);
    }
    for (const DataTable::Row& row : given("folder") ? folder.table("rows") : table)
      observe({{"key", row.text("key")}, {"x", row.number("x", -1)}});
  }

  void start() override { sim.spawn("steps", steps()); }
  void report(Report& report) const override {
    report.value("number", number);
    report.value("budget", budget);
  }
};

struct Other : Model {
  static constexpr auto name = "other";
  void start() override {}
};

// An environment must not be ended by this exit.
int main(int argc, char** argv) { std::exit(sojourn::main<Probe, Other>(argc, argv)); }
