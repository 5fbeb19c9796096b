// What users wait for: the CPU time to an interval of 0.2% for the mean wait.
#include <algorithm>
#include <cmath>

#include "loops.hpp"
#include "part.hpp"
#include "sojourn/components/tally.hpp"

namespace bench::precision {
namespace {

constexpr double wanted = 0.002;

struct Answer {
  double seconds, wait;
};

// The time that a study takes depends on its luck, so this is the mean over a seed for each lap.
Answer by_command(const std::string& arguments, int laps) {
  const Contender study = command(arguments + " --metrics wait --precision wait=0.2%", "wait", "wait");
  const double start = cpu_seconds();
  Totals totals;
  for (int lap = 1; lap <= laps; ++lap) totals = study(lap);
  return {(cpu_seconds() - start) / laps, totals.sum / totals.units};
}

// One long run in batches of 50,000 jobs. The first is its warm-up.
double by_batch_means(const Loops& loops) {
  constexpr double length = 1e5;
  const double start = cpu_seconds();
  const Contender loop = loops.ssq();
  sojourn::Tally means;
  const auto half_width = [&] { return 1.96 * means.sd() / std::sqrt(means.count()); };
  for (Totals before = loop(length); means.count() < 32 || half_width() > wanted * means.mean();) {
    const Totals after = loop(length * (means.count() + 2));
    means.add((after.sum - before.sum) / (after.units - before.units));
    before = after;
  }
  check_answer("the loop", means.mean(), 23.0 / 6, 2 * wanted);
  return cpu_seconds() - start;
}

Row row(const std::string& model) {
  return {model + "-wait", "", [=](int laps) {
            double loop = none;
            if (model == "ssq")
              for (const Loops& loops : loop_builds()) loop = std::fmin(loop, by_batch_means(loops));
            const Answer off = by_command(model + " --controls off", laps), on = by_command(model, laps);
            check_answer(model, on.wait, off.wait, 2 * wanted);
            return Figures{loop, off.seconds, on.seconds, off.seconds / on.seconds};
          }};
}

}  // namespace
}  // namespace bench::precision

bench::Part bench::precision_part() {
  using precision::row;
  return {"precision",
          "",
          {{"Loop with batch means", 2}, {"`--controls off`", 2}, {"Default", 2}, {"Gain", 1}},
          {row("ssq"), row("msq"), row("jackson")}};
}
