// Times contenders in turn, a lap at a time, and checks their answers.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace bench {

inline constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// The totals of a contender so far.
struct Totals {
  double units = 0;    ///< customers, holds, messages or events
  double events = 0;   ///< delivered by the calendar
  double sum = 0;      ///< divided by the units, it is the answer
  double seconds = 0;  ///< of CPU time, from one that leaves its start-up out; otherwise 0
};

/// Runs on to the given time.
using Contender = std::function<Totals(double until)>;
/// A contender whose every lap is a whole run, with a new seed, that gives its own totals.
Contender fresh_runs(const std::function<Totals(std::uint64_t seed)>& run);

struct Entrant {
  std::string name;
  Contender run;
  double exact;      ///< Its answer; `none` for whatever the first entrant finds.
  double tolerance;  ///< As a share of that, for seven laps.
};

struct Speed {
  std::vector<double> costs;  ///< Nanoseconds for each unit, in each lap.
  double events_for_each, answer;

  /// The median of the costs.
  double cost() const;
  /// The median, over the laps, of its cost over the other's.
  double over(const Speed& other) const;
};

/// Gives each entrant's speed. Throws sojourn::Error if an answer is wrong.
std::vector<Speed> race(const std::vector<Entrant>& entrants, int laps, double lap = 1, double warmup = 0);
/// Races two, and gives the cost of each, and the second's over the first's.
std::vector<double> compare(const Entrant& first, const Entrant& second, int laps, double lap = 1,
                            double warmup = 0);
/// Throws sojourn::Error unless the answer is within that share of the exact one.
void check_answer(const std::string& name, double answer, double exact, double tolerance);

/// Seconds of CPU time so far: ours, and that of the programs we have run.
double cpu_seconds();
double median(std::vector<double> values);

// In programs.cpp.
/// Runs the `sojourn` program beside this one, on one thread, start-up and output included. The units are its
/// metric `count`, and the answer is its `metric`.
Contender command(const std::string& arguments, const std::string& metric, const std::string& count = "jobs");
/// The workload in SystemC or SimPy, in laps of so many units.
Contender systemc(const std::string& workload, int units);
Contender simpy(const std::string& workload, int units);

}  // namespace bench
