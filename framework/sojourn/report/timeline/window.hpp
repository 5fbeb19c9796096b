// The stretch of simulated time that the replay, the timeline and the event log cover.
#pragma once

#include <string_view>

#include "sojourn/kernel/calendar/time.hpp"

namespace sojourn::detail {

/// Simulated time from `from` to `to`, both included.
struct Window {
  Time from = 0, to = forever;
};

/// Reads a time of 0 or more, which may have a unit if the model names its own. Throws InputError, which
/// starts with `flag`.
Time parse_moment(std::string_view flag, std::string_view text, std::string_view time_unit);

/// Reads "FROM:TO", in which either time may be left out. Throws InputError.
Window parse_window(std::string_view text, std::string_view time_unit = {});

}  // namespace sojourn::detail
