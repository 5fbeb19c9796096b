// The running mean, variance and range of weighted observations.
#pragma once

#include <cmath>
#include <limits>

namespace sojourn::detail {

/// Sums are taken around a shift that lies among the data, which keeps the variance accurate when the mean is
/// far from 0, at no division for each value (Chan, Golub and LeVeque, The American Statistician 37(3),
/// 1983).
class Moments {
 public:
  explicit Moments(double shift = 0) : shift_(shift) {}

  void add(double x, double weight = 1) {
    const double offset = x - shift_;
    weight_ += weight;
    sum_ += weight * offset;
    squares_ += weight * offset * offset;
    include(x);
  }
  /// Widens the range alone.
  void include(double x) {
    min_ = min_ < x ? min_ : x;
    max_ = max_ > x ? max_ : x;
  }

  double weight() const { return weight_; }
  double sum() const { return shift_ * weight_ + sum_; }
  /// Each of these is NaN where there is nothing to go by.
  double mean() const { return weight_ > 0 ? sum() / weight_ : none; }
  double min() const { return weight_ > 0 ? min_ : none; }
  double max() const { return weight_ > 0 ? max_ : none; }
  /// With the weight less `lost` degrees of freedom as divisor. NaN also if the squares have overflowed.
  double sd(double lost) const {
    const double squares = squares_ - sum_ * sum_ / weight_;
    return weight_ > lost && std::isfinite(squares) ? std::sqrt(std::fmax(0, squares) / (weight_ - lost))
                                                    : none;
  }

 private:
  static constexpr double none = std::numeric_limits<double>::quiet_NaN();

  double shift_, weight_ = 0, sum_ = 0, squares_ = 0;
  double min_ = std::numeric_limits<double>::infinity(), max_ = -std::numeric_limits<double>::infinity();
};

}  // namespace sojourn::detail
