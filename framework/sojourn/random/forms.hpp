// Turns a name and its arguments, as the parser found them, into a distribution.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/random/distribution.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {

/// `value`, `name=value` or `value:weight`. A number is a Constant, unless it is infinite.
struct Argument {
  std::string name;
  std::optional<double> number;
  Distribution distribution;  // if there is no number
  std::optional<double> weight;
  int time_power = 0;                        // 1 for `30s`, and -1 for `2/1h`
  const TimeUnit* converted_from = nullptr;  // of a file's values in it

  /// Throws InputError if it is an infinite number.
  Distribution as_distribution() const { return number ? Distribution(*number) : distribution; }
};

/// `form` is a name in distribution_help(), other than "empirical". Throws InputError if the arguments do not
/// fit.
Distribution make_form(std::string_view form, const std::vector<Argument>& arguments);

}  // namespace sojourn::detail
