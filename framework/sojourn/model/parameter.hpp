// A parameter and its value, as results give them.
#pragma once

#include <string>

#include "sojourn/stats/intervals.hpp"

namespace sojourn {

/// A parameter, and its value in one scenario.
struct Parameter {
  /// The type of a value.
  enum class Kind { whole, number, boolean, text, distribution, list, file, table, folder };

  std::string name;                  ///< As the user types it.
  std::string about;                 ///< What it means, in plain words.
  Kind kind = Kind::text;            ///< The type of its value.
  std::string text;                  ///< The value, as it would be typed.
  double number = detail::no_value;  ///< The value of a whole number, a number or a boolean.
  std::string allowed;               ///< In words: "a whole number, at least 1".
  bool given = false;                ///< The user set it.
};

}  // namespace sojourn
