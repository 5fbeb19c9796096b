// The workloads on the public API that have a hand-written loop to beat.
#pragma once

#include "measure.hpp"
#include "sojourn/kernel/calendar/kind.hpp"

namespace bench {

using sojourn::CalendarKind;
using sojourn::Time;

/// How long the holds of a hold model are.
enum class Holds { exponential, skewed };

inline constexpr int tandem_stations = 5, phold_processes = 1024, phold_messages = 16, ttr_users = 100;

Contender mm1(CalendarKind calendar);
Contender mm1_unmeasured(CalendarKind calendar);
Contender mmc(CalendarKind calendar);
Contender renege(CalendarKind calendar);
Contender tandem(CalendarKind calendar);
Contender phold(CalendarKind calendar);
Contender ttr(CalendarKind calendar);
Contender hold(CalendarKind calendar, int processes, Holds holds);

/// One run of a study with so many resources, in studies.cpp.
inline constexpr int many_resources = 100'000;
Totals study_of_resources(std::uint64_t seed);

}  // namespace bench
