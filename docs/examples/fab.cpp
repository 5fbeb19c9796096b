// A wafer fab that is built from the tables of an SMT2020 data set. Times are in days.
// run: tables=small-fab until=100
#include <algorithm>
#include <cmath>
#include <map>
#include <sojourn/sojourn.hpp>
#include <string>
#include <vector>
using namespace sojourn;
using Row = DataTable::Row;

constexpr int wafers = 25;  // in a lot

// The tables give a time as a number and a unit. A blank is 0.
Time days(const Row& row, const std::string& number, const std::string& unit) {
  if (row.number(number, 0) == 0) return 0;
  static const std::map<std::string, double> in_a_day{{"sec", 86400}, {"min", 1440}, {"hr", 24}, {"day", 1}};
  if (!in_a_day.contains(row.text(unit))) row.refuse(unit, "expected sec, min, hr or day");
  return row.number(number) / in_a_day.at(row.text(unit));
}

// They give a random time as a law, a mean, and for a uniform law a width.
Distribution duration(const Row& row, const std::string& law, const std::string& mean,
                      const std::string& unit) {
  const Time middle = days(row, mean, unit);
  if (row.text(law) == "constant") return Constant{middle};
  if (row.text(law) == "exponential") return Exponential{middle};
  if (row.text(law) != "uniform") row.refuse(law, "expected constant, exponential or uniform");
  const Time width = days(row, mean + "2", unit);
  return Uniform{middle - width / 2, middle + width / 2};
}

struct Family;

struct Operation {
  Family* family;
  const Row& row;
  std::string recipe = row.text("DESC"), setup = row.text("SETUP");
  std::map<std::string, Time> setup_after = {};  // by the tool's last setup; "" for any other
  Distribution time = duration(row, "PDIST", "PTIME", "PTUNITS");
  bool per_wafer = row.text("PTPER") == "per_piece";
  // Some tools take in the next wafer, or the next lot, before the last one is out.
  Time wafer_gap = days(row, "PartInterval", "PartIntUnits");
  Time lot_gap = days(row, "BatchInterval", "BatchIntUnits") + wafers * wafer_gap;
  int batch = static_cast<int>(row.number("BATCHMX", wafers)) / wafers;
  Bernoulli performed{row.number("StepPercent", 100) / 100}, reworked{row.number("REWORK", 0) / 100};
  std::size_t rework_from = static_cast<std::size_t>(row.number("RWKSTEP", 1)) - 1;

  Time setup_time(const std::string& last) const {
    if (setup.empty() || setup == last) return 0;
    const auto found = setup_after.contains(last) ? setup_after.find(last) : setup_after.find("");
    return found == setup_after.end() ? 0 : found->second;
  }
};

struct Visit {
  const Operation* step;
  double priority;
  Event<>* done;
};
using Load = std::vector<Visit>;  // the lots that go into a tool together

// Tools that can do the same steps, and the lots that wait for them.
struct Family : SubModel {
  Family(const Row& tool_row, const DataFolder& folder) : row(tool_row), tables(folder) {}

  struct Overhaul {
    double first, every;  // in wafers
    Distribution time;
  };

  const Row& row;
  DataFolder tables;
  Time handling = days(row, "LTIME", "LTUNITS") + days(row, "ULTIME", "ULTUNITS");
  bool loads_while_working = row.number("STNCAP", 1) > 1;
  Distribution move = Constant{0};
  ResourcePool& tools = add<ResourcePool>("tools", row.number("STNQTY"));
  Store<Load>& queue = add<Store<Load>>("queue");
  std::map<int, Store<Visit>*> batches;  // by their size
  std::vector<std::string> setups = std::vector<std::string>(tools.size());
  std::vector<double> wafers_done = std::vector<double>(tools.size());
  std::vector<Overhaul> overhauls;

  void expect_batches(int size) {
    if (size > 1 && !batches.contains(size))
      batches[size] = &add<Store<Visit>>("batch_of_" + std::to_string(size));
  }

  void arrive(Visit visit) {
    if (visit.step->batch > 1)
      batches.at(visit.step->batch)->try_put(visit);
    else
      join({visit});
  }

  Process gather(int size) {
    const auto recipe = [](const Visit& visit) -> std::string_view { return visit.step->recipe; };
    for (;;) join(co_await batches.at(size)->get_batch({.max = size}, recipe));
  }

  // Each load claims a turn on a tool. Which load then has that turn is for the dispatching rule to say.
  void join(Load load) {
    std::ranges::partial_sort(load, load.begin() + 1, std::greater(), &Visit::priority);
    spawn("work", take_turn(load.front().step));
    queue.try_put(std::move(load));
  }

  Process take_turn(const Operation* newest) {
    const auto change_of_tool = [&](int unit) { return newest->setup_time(setups[unit]); };
    Lease tool = co_await tools.acquire_best(change_of_tool);
    std::string& setup = setups[tool.unit()];
    // The shortest setup goes first, then the hottest lot, and then the one that has waited longest.
    const auto rule = [&](const Load& load) {
      return 1e9 * load[0].step->setup_time(setup) - load[0].priority;
    };
    const Load load = co_await queue.get_best(rule);

    const Operation& step = *load[0].step;
    const Time first = sim.draw(step.time);
    const Time work =
        first + (step.per_wafer ? (wafers - 1) * (step.wafer_gap > 0 ? step.wafer_gap : first) : 0);
    const Time busy = (step.lot_gap > 0 ? step.lot_gap : work) + (loads_while_working ? 0 : handling);
    const Time change = step.setup_time(setup);
    setup = step.setup;
    wear(tool.unit(), wafers * static_cast<double>(load.size()));
    co_await tool.work(change + busy);
    tool.release();
    co_await sim.hold(std::max(work + handling - busy, 0.0) + sim.draw(move));
    for (const Visit& visit : load) visit.done->trigger();
  }

  void wear(int unit, double more) {
    for (const Overhaul& due : overhauls) {
      const double since_first = wafers_done[unit] - due.first;
      if (std::floor((since_first + more) / due.every) > std::floor(since_first / due.every))
        spawn("maintenance", maintain(unit, due.time));
    }
    wafers_done[unit] += more;
  }

  Process maintain(int unit, Distribution time) {
    const Lease out = co_await tools.unit(unit).take_break();
    co_await sim.hold(time);
  }

  Process maintenance(int unit, Distribution first, Time between, Distribution time) {
    co_await sim.hold(first);
    for (;;) {
      co_await maintain(unit, time);
      co_await sim.hold(between);
    }
  }

  Process failures(int unit, Distribution between, Distribution repair) {
    for (;;) {
      co_await sim.hold(between);
      const Lease down = co_await tools.unit(unit).take_down();
      co_await sim.hold(repair);
    }
  }

  void follow(const Row& link) {
    const bool fails = link.text("CALTYPE") == "down";
    const Row& calendar = tables.table(fails ? "downcal.txt" : "pmcal.txt").at(link, "CALNAME");
    const Distribution time = duration(calendar, "MTTRDIST", "MTTR", "MTTRUNITS");
    if (!fails && calendar.text("MTBPMUNITS") == "pieces")
      return overhauls.push_back({link.number("FOA"), calendar.number("MTBPM"), time});
    for (int unit = 0; unit < tools.size(); ++unit) {
      if (fails)
        spawn("failures", failures(unit, duration(calendar, "MTTFDIST", "MTTF", "MTTFUNITS"), time));
      else
        spawn("maintenance", maintenance(unit, duration(link, "FOADIST", "FOA", "FOAUNITS"),
                                         days(calendar, "MTBPM", "MTBPMUNITS"), time));
    }
  }

  void start() override {
    for (const Row& way : tables.table("fromto.txt"))
      if (way.text("FROMLOC") == row.text("STNFAMLOC")) move = duration(way, "DDIST", "DTIME", "DUNITS");
    for (const Row& link : tables.table("attach.txt"))
      if (link.text("RESNAME") == row.text(link.text("RESTYPE") == "stngrp" ? "STNGRP" : "STNFAM"))
        follow(link);
    for (const auto& [size, lots] : batches) spawn("batches", gather(size));
  }
};

// A stream of lots of one product and one priority.
struct Order : SubModel {
  Order(const Row& order_row, const std::vector<Operation>& steps, const DataFolder& folder, Level& in_fab)
      : row(order_row), route(steps), tables(folder), lots(in_fab) {
    if (row.number("PIECES") != wafers) row.refuse("PIECES", "a lot must have 25 wafers");
  }

  const Row& row;
  const std::vector<Operation>& route;
  DataFolder tables;
  Level& lots;
  double priority = row.number("PRIOR"), finished = 0;
  Tally& cycle_time = add<Tally>("cycle_time", "days from release to finish");

  Process lot(std::size_t next, bool timed) {
    const Time release = sim.now();
    lots.add(1);
    while (next < route.size()) {
      const Operation& step = route[next++];
      if (sim.draw(step.performed)) {
        Event<> done;
        step.family->arrive({&step, priority, &done});
        co_await done.wait();
      }
      if (sim.draw(step.reworked)) next = step.rework_from;
    }
    lots.add(-1);
    ++finished;
    if (timed) cycle_time.add(sim.now() - release);
  }

  Process releases(Distribution gap) {
    for (;;) {
      spawn("lots", lot(0, true));
      co_await sim.hold(gap);
    }
  }

  void start() override {
    for (const Row& begun : tables.table("WIP.txt"))
      if (begun.text("PART") == row.text("PART") && begun.number("PRIOR") == priority)
        spawn("lots", lot(static_cast<std::size_t>(begun.number("CURSTEP")) - 1, false));
    spawn("releases", releases(duration(row, "RDIST", "REPEAT", "RUNITS")));
  }

  void report(Report& report) const override { report.count("finished", finished, "lots finished"); }
};

struct Fab : Model {
  static constexpr auto name = "fab";
  static constexpr auto about = "A wafer fab, from the tables of an SMT2020 data set";
  static constexpr auto time_unit = "day";
  static constexpr Time until = 730;
  static constexpr auto metrics = "lots,*.cycle_time,*.finished";

  DataFolder tables = param("tables", DataFolder(), "the folder of an SMT2020 data set");
  Level& lots = sim.add<Level>("lots", 0, "lots in the fab");
  std::vector<Family*> families;
  std::map<std::string, std::vector<Operation>> routes;  // by product

  Fab() {
    const DataTable tools = tables.table("tool.txt.1l"), parts = tables.table("part.txt");
    for (const Row& row : tools) families.push_back(&submodel<Family>(row.text("STNFAM"), row, tables));
    for (const Row& part : parts)
      for (const Row& row : tables.table(part.text("ROUTEFILE")))
        routes[part.text("PART")].push_back(make_step(row, *families[tools.at(row, "STNFAM").index()]));
    for (const Row& row : tables.table("order.txt")) {
      if (!routes.contains(row.text("PART"))) row.refuse("PART", "part.txt has no route for it");
      submodel<Order>(row.text("LOT"), row, routes.at(row.text("PART")), tables, lots);
    }
  }

  Operation make_step(const Row& row, Family& family) const {
    Operation step{&family, row};
    for (const Row& change : tables.table("setup.txt"))
      if (change.text("NEWSETUP") == step.setup)
        step.setup_after[change.text("CURSETUP")] = days(change, "STIME", "STUNITS");
    if (!row.text("STIME").empty()) step.setup_after = {{"", days(row, "STIME", "STUNITS")}};
    family.expect_batches(step.batch);
    return step;
  }

  void start() override {
    if (families.empty()) refuse("tables", "name the folder of a data set, such as SMT2020_HVLM");
  }
};

int main(int argc, char** argv) { return sojourn::main<Fab>(argc, argv); }
