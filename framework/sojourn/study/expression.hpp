// The objective of a search and each side of a constraint: a sum of numbers times metrics or numeric
// parameters.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "sojourn/error.hpp"

namespace sojourn::detail {

struct Expression {
  struct Term {
    double factor = 1;
    std::string name;     ///< Empty for a constant.
    bool metric = false;  ///< Only a search can tell, once it has seen a run.
  };

  /// `flag` is the flag with its text, for errors. Throws InputError.
  Expression(std::string_view text, std::string flag);
  /// Whether it has no metric in it, so that the parameters give its value.
  bool exact() const { return std::ranges::none_of(terms, &Term::metric); }
  [[noreturn]] void refuse(const std::string& why) const { throw InputError(place + ": " + why); }

  std::string place;
  std::vector<Term> terms;
};

/// Such as `delay<=0.7`. It holds where sign * (left - right) is at most 0.
struct Constraint {
  Expression left, right;
  double sign;
  bool strict;
};

/// Throws InputError.
Constraint read_constraint(const std::string& text);

}  // namespace sojourn::detail
