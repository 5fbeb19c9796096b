// What a component has offered and used over time, for its utilization.
#pragma once

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "sojourn/kernel/calendar/time.hpp"
#include "sojourn/metrics/report.hpp"

namespace sojourn::detail {

/// A number, and its integral over time since the latest reset. It starts at 0.
template <class T>
struct Meter {
  [[gnu::always_inline]] void set(Time now, T number) {
    past = area(now);
    since = now;
    value = number;
  }
  [[gnu::always_inline]] void add(Time now, T change) { set(now, value + change); }
  void reset(Time now) { *this = {0, now, value}; }
  /// An infinite value that has lasted no time adds nothing.
  double area(Time now) const {
    return std::is_integral_v<T> || now > since ? past + value * (now - since) : past;
  }

  double past = 0;  ///< The integral up to `since`.
  Time since = 0;
  T value = 0;
};

/// That of a store or a container. What is over a lowered capacity counts as on offer, so a utilization is at
/// most 1.
struct Space : Meter<double> {
  /// Follows a change in the capacity, or in what is over it.
  void set(Time now, double capacity, double content) { Meter::set(now, std::max(capacity, content)); }
  /// Whether it has had a limit ever since the latest reset.
  bool limited() const { return std::isfinite(past + value); }
  /// `used` is the integral of the content.
  double utilization(double used, Time now) const { return limited() ? used / area(now) : std::nan(""); }
  void report(Report& report, const std::string& name, double used, Time now) const {
    if (limited()) report.share(name + ".utilization", used, area(now), "share of its room in use");
  }
};

}  // namespace sojourn::detail
