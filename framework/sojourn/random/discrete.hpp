// The distributions given by a list of values.
#pragma once

#include <cstdint>
#include <vector>

#include "sojourn/random/distribution.hpp"
#include "sojourn/random/numerics/guide_table.hpp"

namespace sojourn {

/// Each value with a probability in proportion to its weight: `Discrete{{1, 0.2}, {5, 0.8}}`.
class Discrete {
 public:
  /// A value and its weight. Weights need not add up to 1.
  struct Outcome {
    double value;   ///< Any finite number.
    double weight;  ///< At least 0.
  };
  /// Throws InputError if a parameter is not valid.
  explicit Discrete(std::vector<Outcome> outcomes);
  /// The same, from a list in braces.
  Discrete(std::initializer_list<Outcome> outcomes) : Discrete(std::vector<Outcome>(outcomes)) {}
  /// The members of every distribution, which distribution.hpp describes.
  ///@{
  double sample(Stream& stream) const { return outcomes()[table_->guide.place(stream.random())].value; }
  double mean() const { return table_->mean; }
  double variance() const { return table_->variance; }
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const { return {outcomes().front().value, outcomes().back().value, table_->whole}; }
  std::string text() const;
  ///@}
  /// The distinct values that can occur, rising, with their weights.
  const std::vector<Outcome>& outcomes() const { return table_->outcomes; }

 private:
  struct Table {
    std::vector<Outcome> outcomes;
    detail::GuideTable guide;  // P(X <= value), which ends at exactly 1
    double mean = 0, variance = 0;
    bool whole = true;
  };
  std::shared_ptr<const Table> table_;
};

/// Resamples observations: each is equally likely, and no other value occurs.
class Empirical : public Discrete {
 public:
  /// `source` is what text() puts between the brackets: the file and the column.
  explicit Empirical(const std::vector<double>& observations, std::string source = {});
  /// `empirical(source)`, or the text of a Discrete if there is no source.
  std::string text() const { return source_.empty() ? Discrete::text() : "empirical(" + source_ + ")"; }
  /// The number of observations.
  std::size_t size() const { return observations_->size(); }
  /// The observations, in their order.
  const std::vector<double>& observations() const { return *observations_; }
  /// The file and the column, or nothing.
  const std::string& source() const { return source_; }

 private:
  std::shared_ptr<const std::vector<double>> observations_;
  std::string source_;
};

/// Resamples stretches of observations in their order, so that each draw depends on those before it as the
/// observations do: the stationary bootstrap of Politis and Romano (1994). Each stream keeps its own place.
class BlockSample : public Empirical {
 public:
  /// `length` is the mean length of a stretch. Throws InputError unless it is at least 1.
  BlockSample(const Empirical& observed, double length);
  /// The observation after the last that this stream drew, or with probability 1 / length, any.
  double sample(Stream& stream) const;
  /// `blocks(empirical(source),length)`.
  std::string text() const;
  /// The mean length of a stretch.
  double length() const { return length_; }

 private:
  double length_;
  std::uint64_t key_ = 0;  // under which a stream keeps its place
};

}  // namespace sojourn
