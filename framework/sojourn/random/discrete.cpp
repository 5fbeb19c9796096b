// Tables of values and weights, and their inversion.
#include <bit>

#include "sojourn/random/formulas.hpp"
#include "sojourn/random/numerics/guide_table.hpp"

namespace sojourn {

static std::vector<Discrete::Outcome> equal_outcomes(const std::vector<double>& observations) {
  if (observations.empty()) throw InputError("empirical: there are no observations");
  std::vector<Discrete::Outcome> outcomes;
  outcomes.reserve(observations.size());
  for (const double x : observations)
    outcomes.push_back({detail::finite("empirical", "an observation", x), 1});
  return outcomes;
}

struct Discrete::Table {
  std::vector<Outcome> outcomes;
  detail::GuideTable guide;  // P(X <= value), which ends at exactly 1
  double mean = 0, variance = 0;
  bool whole = true;
};

Discrete::Discrete(std::vector<Outcome> outcomes) {
  for (const auto& [value, weight] : outcomes) {
    detail::finite("discrete", "a value", value);
    if (!(weight >= 0)) detail::refuse_parameter("discrete", "a weight", "at least 0", weight);
  }
  std::ranges::sort(outcomes, {}, [](const Outcome& o) { return std::pair(o.value, o.weight); });
  Table table;
  for (const auto& [value, weight] : outcomes) {
    if (weight == 0) continue;
    if (table.outcomes.empty() || table.outcomes.back().value != value) table.outcomes.push_back({value, 0});
    table.outcomes.back().weight += weight;
  }
  std::vector<double> shares;
  shares.reserve(table.outcomes.size());
  double total = 0;
  for (const Outcome& outcome : table.outcomes) shares.push_back(total += outcome.weight);
  detail::positive("discrete", "the sum of the weights", total);
  for (double& share : shares) share /= total;
  table.guide = detail::GuideTable(std::move(shares));
  for (const auto& [value, weight] : table.outcomes) {
    table.mean += weight / total * value;
    table.whole = table.whole && value == std::floor(value);
  }
  for (const auto& [value, weight] : table.outcomes) {
    table.variance += weight / total * (value - table.mean) * (value - table.mean);
  }
  table_ = std::make_shared<const Table>(std::move(table));
}

double Discrete::sample(Stream& stream) const {
  return table_->outcomes[table_->guide.place(stream.random())].value;
}
double Discrete::mean() const { return table_->mean; }
double Discrete::variance() const { return table_->variance; }
double Discrete::cdf(double x) const {
  const auto count = std::ranges::upper_bound(outcomes(), x, {}, &Outcome::value) - outcomes().begin();
  return count == 0 ? 0 : table_->guide.shares()[count - 1];
}
double Discrete::quantile(double p) const {
  const std::vector<double>& shares = table_->guide.shares();
  return outcomes()[std::ranges::lower_bound(shares, detail::quantile_level(p)) - shares.begin()].value;
}
Support Discrete::support() const {
  return {outcomes().front().value, outcomes().back().value, table_->whole};
}
const std::vector<Discrete::Outcome>& Discrete::outcomes() const { return table_->outcomes; }

std::string Discrete::text() const {
  std::string text = "discrete(";
  for (const auto& [value, weight] : outcomes())
    text += detail::number_text(value) + ":" + detail::number_text(weight) + ",";
  text.back() = ')';
  return text;
}

Empirical::Empirical(const std::vector<double>& observations, std::string source)
    : Discrete(equal_outcomes(observations)),
      observations_(std::make_shared<const std::vector<double>>(observations)),
      source_(std::move(source)) {}

std::string Empirical::text() const {
  return source_.empty() ? Discrete::text() : "empirical(" + source_ + ")";
}

// The key comes from the values, so that a copy, or the same text parsed again, goes on where this one was.
BlockSample::BlockSample(const Empirical& observed, double length) : Empirical(observed), length_(length) {
  if (!(length >= 1)) detail::refuse_parameter("blocks", "length", "at least 1", length);
  for (const double x : observations())
    key_ = std::rotl(key_ + std::bit_cast<std::uint64_t>(x), 29) * 0x9E3779B97F4A7C15;
}

double BlockSample::sample(Stream& stream) const {
  const bool jumps = stream.random() * length_ < 1;
  std::size_t& place = detail::Variates::place(stream, key_);  // of the last draw, from 1
  if (jumps || place == 0) place = static_cast<std::size_t>(stream.random() * static_cast<double>(size()));
  place = place % size() + 1;
  return observations()[place - 1];
}

std::string BlockSample::text() const {
  return "blocks(" + Empirical::text() + "," + detail::number_text(length_) + ")";
}

}  // namespace sojourn
