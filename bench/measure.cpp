// Takes laps on CPU time, in turn, so that the machine's moods fall on all contenders alike.
#include "measure.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <ctime>

#include "sojourn/error.hpp"

namespace bench {

double cpu_seconds() {
  timespec own{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &own);
  rusage children{};
  getrusage(RUSAGE_CHILDREN, &children);
  return own.tv_sec + children.ru_utime.tv_sec + children.ru_stime.tv_sec + 1e-9 * own.tv_nsec +
         1e-6 * (children.ru_utime.tv_usec + children.ru_stime.tv_usec);
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

double Speed::cost() const { return median(costs); }

double Speed::over(const Speed& other) const {
  std::vector<double> ratios = costs;
  for (std::size_t i = 0; i < ratios.size(); ++i) ratios[i] /= other.costs[i];
  return median(ratios);
}

Contender fresh_runs(const std::function<Totals(std::uint64_t seed)>& run) {
  return [run, all = Totals{}, seed = std::uint64_t{0}](double /*until*/) mutable {
    const Totals one = run(++seed);
    return all = {all.units + one.units, all.events + one.events, all.sum + one.sum,
                  all.seconds + one.seconds};
  };
}

void check_answer(const std::string& name, double answer, double exact, double tolerance) {
  if (!(std::abs(answer - exact) <= tolerance * std::abs(exact)))
    throw sojourn::Error(fmt::format("{} gives {}, not {}", name, answer, exact));
}

std::vector<Speed> race(const std::vector<Entrant>& entrants, int laps, double lap, double warmup) {
  std::vector<Speed> speeds(entrants.size());
  std::vector<Totals> first(entrants.size());
  for (std::size_t i = 0; i < entrants.size() && warmup > 0; ++i) first[i] = entrants[i].run(warmup);

  std::vector<Totals> last = first;
  for (int round = 1; round <= laps; ++round) {
    for (std::size_t i = 0; i < entrants.size(); ++i) {
      const double start = cpu_seconds();
      const Totals now = entrants[i].run(warmup + round * lap);
      const double seconds = now.seconds > 0 ? now.seconds - last[i].seconds : cpu_seconds() - start;
      speeds[i].costs.push_back(1e9 * seconds / (now.units - last[i].units));
      last[i] = now;
    }
  }

  for (std::size_t i = 0; i < entrants.size(); ++i) {
    const double units = last[i].units - first[i].units;
    speeds[i].events_for_each = (last[i].events - first[i].events) / units;
    speeds[i].answer = (last[i].sum - first[i].sum) / units;
    const auto& [name, run, exact, tolerance] = entrants[i];
    check_answer(name, speeds[i].answer, std::isnan(exact) ? speeds[0].answer : exact,
                 tolerance * std::sqrt(7.0 / laps));
  }
  return speeds;
}

std::vector<double> compare(const Entrant& first, const Entrant& second, int laps, double lap,
                            double warmup) {
  const std::vector<Speed> speeds = race({first, second}, laps, lap, warmup);
  return {speeds[0].cost(), speeds[1].cost(), speeds[1].over(speeds[0])};
}

}  // namespace bench
