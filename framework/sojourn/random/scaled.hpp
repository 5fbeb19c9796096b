// A distribution multiplied by a number. Users make one with `*` or `/`, which composite.hpp declares.
#pragma once

#include "sojourn/random/distribution.hpp"

namespace sojourn::detail {

/// `factor` times a draw of `base`. The factor is finite and not 0, and the base is not itself Scaled.
class Scaled {
 public:
  Scaled(Distribution base, double factor) : base_(std::move(base)), factor_(factor) {}
  double sample(Stream& stream) const { return factor_ * base_.sample(stream); }
  double mean() const { return factor_ * base_.mean(); }
  double variance() const { return factor_ * (factor_ * base_.variance()); }
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const;
  std::string text() const;

  const Distribution& base() const { return base_; }
  double factor() const { return factor_; }
  /// The range of the base's values whose products, as they round, lie from `min` to `max`.
  Support base_range(double min, double max) const;

 private:
  Distribution base_;
  double factor_;
};

}  // namespace sojourn::detail
