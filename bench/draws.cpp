// Times a draw of each distribution, on each engine.
#include <cmath>

#include "measure.hpp"
#include "part.hpp"
#include "sojourn/error.hpp"
#include "sojourn/random/distributions.hpp"
#include "sojourn/random/parse.hpp"

namespace bench {
namespace {

using namespace sojourn;

std::vector<std::pair<std::string, Distribution>> distributions_to_draw() {
  std::vector<std::pair<std::string, Distribution>> all;
  for (const char* text : {"uniform(0,1)",
                           "exponential(1)",
                           "erlang(3,1)",
                           "gamma(2.5,1)",
                           "hyperexponential(0.9,1,10)",
                           "normal(5,1)",
                           "lognormal(0,1)",
                           "weibull(2,1)",
                           "pareto(3,1)",
                           "triangular(1,2,4)",
                           "beta(2,3)",
                           "pert(1,2,4)",
                           "chisquare(5)",
                           "student(5)",
                           "bernoulli(0.3)",
                           "equilikely(1,6)",
                           "binomial(20,0.3)",
                           "geometric(0.5)",
                           "pascal(5,0.5)",
                           "poisson(4)",
                           "poisson(100)",
                           "truncate(normal(5,2),0,10)",
                           "truncate(gamma(2.5,1),1,5)",
                           "truncate(pert(1,2,4),1.5,3)"})
    all.emplace_back(text, parse_distribution(text));
  std::vector<Discrete::Outcome> outcomes;
  std::vector<double> observations;
  for (int i = 1; i <= 100; ++i) outcomes.push_back({1.0 * i, 1.0 + i % 7});
  for (int i = 1; i <= 100'000; ++i) observations.push_back(std::sqrt(i));
  all.emplace_back("discrete-100", Discrete(std::move(outcomes)));
  all.emplace_back("empirical-100000", Empirical(observations));
  return all;
}

// The first lap is not timed, since some distributions build a table once they are drawn often.
double time_draws(const std::string& name, const Distribution& distribution, Engine engine, int laps) {
  constexpr int draws = 50'000;
  Stream stream(engine);
  std::vector<double> costs;
  double sum = 0;
  for (int lap = 0; lap <= laps; ++lap) {
    const double start = cpu_seconds();
    for (int i = 0; i < draws; ++i) sum += stream.draw(distribution);
    if (lap > 0) costs.push_back(1e9 * (cpu_seconds() - start) / draws);
  }
  const double count = draws * (laps + 1.0);
  if (!(std::abs(sum / count - distribution.mean()) < 6 * std::sqrt(distribution.variance() / count)))
    throw Error(name + " on " + to_string(engine) + " has the wrong mean");
  return median(costs);
}

}  // namespace

// The engines that are not shown sample by inversion as lehmer does, and take about as long.
Part draw_part() {
  Part part{"draws", {}, {}, {}};
  for (const Engine engine : detail::all_engines)
    part.columns.push_back({to_string(engine), 0, engine == Engine::xoshiro || engine == Engine::lehmer});
  for (const auto& drawn : distributions_to_draw()) {
    part.rows.push_back({drawn.first, {}, [drawn](int laps) {
                           Figures costs;
                           for (const Engine engine : detail::all_engines)
                             costs.push_back(time_draws(drawn.first, drawn.second, engine, laps));
                           return costs;
                         }});
  }
  return part;
}

}  // namespace bench
