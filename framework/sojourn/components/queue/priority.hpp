// The priority of a request.
#pragma once

#include <type_traits>

namespace sojourn::detail {

/// Any number or enum. It is a class because braces would refuse to narrow an int variable to a double.
class PriorityNumber {
 public:
  template <class N>
    requires std::is_enum_v<N> || std::is_convertible_v<const N&, int>
  constexpr PriorityNumber(const N& number) : value_(static_cast<double>(number)) {}

  constexpr double value() const { return value_; }

 private:
  double value_;
};

}  // namespace sojourn::detail
