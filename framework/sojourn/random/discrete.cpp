// Tables of values and weights, and their inversion.
#include "sojourn/random/discrete.hpp"

#include <algorithm>
#include <bit>

#include "sojourn/error.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn {

using namespace detail;

static std::vector<Discrete::Outcome> equal_outcomes(const std::vector<double>& observations) {
  if (observations.empty()) throw InputError("empirical: there are no observations");
  std::vector<Discrete::Outcome> outcomes;
  outcomes.reserve(observations.size());
  for (const double x : observations)
    outcomes.push_back({finite_numbers.check("empirical", "an observation", x), 1});
  return outcomes;
}

Discrete::Discrete(std::vector<Outcome> outcomes) {
  for (const auto& [value, weight] : outcomes) {
    finite_numbers.check("discrete", "a value", value);
    if (!(weight >= 0)) refuse_parameter("discrete", "a weight", "at least 0", weight);
  }
  std::ranges::sort(outcomes, {}, [](const Outcome& o) { return std::pair(o.value, o.weight); });
  Table table;
  for (const auto& [value, weight] : outcomes) {
    if (weight == 0) continue;
    if (table.outcomes.empty() || table.outcomes.back().value != value) table.outcomes.push_back({value, 0});
    table.outcomes.back().weight += weight;
    table.whole = table.whole && value == std::floor(value);
  }
  std::vector<double> shares(table.outcomes.size());
  double total = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) shares[i] = total += table.outcomes[i].weight;
  above_zero.check("discrete", "the sum of the weights", total);
  for (double& share : shares) share /= total;
  table.guide = GuideTable(std::move(shares));
  for (const auto& [value, weight] : table.outcomes) table.mean += weight / total * value;
  for (const auto& [value, weight] : table.outcomes) {
    table.variance += weight / total * (value - table.mean) * (value - table.mean);
  }
  table_ = std::make_shared<const Table>(std::move(table));
}

double Discrete::cdf(double x) const {
  const auto count = std::ranges::upper_bound(outcomes(), x, {}, &Outcome::value) - outcomes().begin();
  return count == 0 ? 0 : table_->guide.shares()[count - 1];
}
double Discrete::quantile(double p) const {
  const std::vector<double>& shares = table_->guide.shares();
  return outcomes()[std::ranges::lower_bound(shares, quantile_level(p)) - shares.begin()].value;
}

std::string Discrete::text() const {
  std::string text = "discrete(";
  for (const auto& [value, weight] : outcomes()) text += number_text(value) + ":" + number_text(weight) + ",";
  text.back() = ')';
  return text;
}

Empirical::Empirical(const std::vector<double>& observations, std::string source)
    : Discrete(equal_outcomes(observations)),
      observations_(std::make_shared<const std::vector<double>>(observations)),
      source_(std::move(source)) {}

// The key comes from the values, so that a copy, or the same text parsed again, goes on where this one was.
BlockSample::BlockSample(const Empirical& observed, double length) : Empirical(observed), length_(length) {
  if (!(length >= 1)) refuse_parameter("blocks", "length", "at least 1", length);
  for (const double x : observations())
    key_ = std::rotl(key_ + std::bit_cast<std::uint64_t>(x), 29) * 0x9E3779B97F4A7C15;
}

double BlockSample::sample(Stream& stream) const {
  const bool jumps = stream.random() * length_ < 1;
  std::size_t& place = Variates::place(stream, key_);  // of the last draw, from 1
  if (jumps || place == 0) place = static_cast<std::size_t>(stream.random() * static_cast<double>(size()));
  place = place % size() + 1;
  return observations()[place - 1];
}

std::string BlockSample::text() const {
  return "blocks(" + Empirical::text() + "," + number_text(length_) + ")";
}

}  // namespace sojourn
