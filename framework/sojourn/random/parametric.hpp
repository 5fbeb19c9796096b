// The base of the distributions that are a few numbers and their formulas.
#pragma once

#include "sojourn/random/distribution.hpp"

namespace sojourn::detail {

struct Formulas;

/// Gives a distribution all its members but `sample`, from the Formulas of its family.
class Parametric {
 public:
  double mean() const;
  double variance() const;
  double cdf(double x) const;
  double quantile(double p) const;
  Support support() const;
  std::string text() const;

 protected:
  Parametric(const Formulas& formulas, double a, double b = unbounded, double c = unbounded)
      : formulas_(&formulas), a_(a), b_(b), c_(c) {}

  const Formulas* formulas_;
  double a_, b_, c_;  ///< The parameters, in the order of the constructor. One that is left out is infinite.
};

}  // namespace sojourn::detail
