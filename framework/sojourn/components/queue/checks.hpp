// How all components refuse what they cannot do.
#pragma once

#include <cmath>
#include <string_view>

#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {

[[noreturn, gnu::cold]] void refuse_value(const Component& at, const char* rule, double value,
                                          SourceLine where);

/// Unless it is valid, throws an Error that states the rule, and then ", not" and the value.
[[gnu::always_inline]] inline void check_value(const Component& at, bool valid, const char* rule,
                                               double value, SourceLine where = {}) {
  if (!valid) [[unlikely]]
    refuse_value(at, rule, value, where);
}

inline void check_priority(const Component& at, double priority) {
  check_value(at, !std::isnan(priority), "a priority is a number", priority);
}

/// Ends the run with an Error that names the process and its line. It is for a fault that shows while another
/// process is being served, perhaps in a destructor. With no process, it throws.
void refuse_for(const Fiber* fiber, const Component& at, std::string_view message);

/// Throws Error unless its owner is measured.
template <class Statistic>
const Statistic& if_measured(const Component& owner, const Statistic& statistic) {
  Access::require_measured(owner);
  return statistic;  // NOLINT(bugprone-return-const-ref-from-parameter): it is a member of the owner
}

}  // namespace sojourn::detail
