// The value of a parameter that takes any number, which refuses to be cut down to an integer.
#pragma once

#include <cmath>
#include <compare>
#include <concepts>
#include <limits>
#include <string>
#include <type_traits>

#include "sojourn/kernel/calendar/time.hpp"

namespace sojourn {
class ModelBase;

namespace detail::real {

struct Convertible {
  operator double() const;
};
/// A class that is made from any arithmetic type, but not from what converts to one.
template <class T>
concept TakesNumbers =
    std::is_class_v<T> && std::is_convertible_v<double, T> && !std::is_constructible_v<T, Convertible>;

/// Stands for a double.
struct Parameter {
  double value;
  const ModelBase* model;
  std::string name;
  SourceLine where;

  operator double() const { return value; }
  /// Throws InputError unless the type holds the value exactly.
  template <std::integral I>
  operator I() const {
    using Limits = std::numeric_limits<I>;
    if (value != std::floor(value) || value < static_cast<double>(Limits::min()) ||
        value >= std::ldexp(1.0, Limits::digits))
      refuse_as_integer();
    return static_cast<I>(value);
  }
  template <TakesNumbers T>
  operator T() const {
    return value;
  }
  double operator-() const { return -value; }

  [[noreturn]] void refuse_as_integer() const;
};

// The built-in operators could not choose between its conversions.
template <class T>
concept Operand = std::is_arithmetic_v<T> || std::same_as<T, Parameter>;

double plain(const Operand auto& x) { return static_cast<double>(x); }

double operator+(const Operand auto& a, const Operand auto& b) { return plain(a) + plain(b); }
double operator-(const Operand auto& a, const Operand auto& b) { return plain(a) - plain(b); }
double operator*(const Operand auto& a, const Operand auto& b) { return plain(a) * plain(b); }
double operator/(const Operand auto& a, const Operand auto& b) { return plain(a) / plain(b); }
std::partial_ordering operator<=>(const Parameter& a, const Operand auto& b) { return a.value <=> plain(b); }
bool operator==(const Parameter& a, const Operand auto& b) { return a.value == plain(b); }

}  // namespace detail::real
}  // namespace sojourn
