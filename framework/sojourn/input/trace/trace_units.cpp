// Brings the times of a trace to one unit.
#include "sojourn/input/trace/trace_table.hpp"

namespace sojourn::detail {
namespace {

// A Unix time from 2001 to 2033 shows its unit by its size. A later one could be a date and an hour in
// digits.
const TimeUnit* unit_of_unix_times(const std::vector<double>& times) {
  for (const char* name : {"s", "ms", "us", "ns"}) {
    const double seconds = times.empty() ? 0 : time_unit_called(name)->in(one_second(), times[0]);
    if (seconds >= 1e9 && seconds < 2e9) return time_unit_called(name);
  }
  return nullptr;
}

void check_scale(const Table& table, const TimeUnit* service, const TraceOptions& options, bool drawn) {
  const TimeUnit& result = table.result_unit();
  if (service && repeats_conversion(options.scale, *service, result))
    table.refuse(
        "the service times are read as {}, so scale={:.4g} would convert them twice; leave it "
        "out, or set unit=none to have it convert plain numbers",
        result.plural, options.scale);
  if (!drawn || options.service.find("empirical") == std::string::npos) return;
  for (const char* unit : {"ms", "min", "h"})
    if (repeats_conversion(options.scale, *time_unit_called(unit), result))
      refuse_input(
          "empirical converts times whose unit is known, so scale={0:.4g} may convert them "
          "twice; leave it out, or write service={0:.4g}*empirical(...)",
          options.scale);
}

}  // namespace

void TraceTable::settle_units(bool on_clock) {
  const TimeUnit *seconds = &one_second(), *given = format.last_unit, *service_unit = nullptr;
  const bool both_given = format.unit.find(';') != std::string::npos, as_written = format.unit == "none";
  const bool plain_service = service && sampled(*service).kind != CellKind::time;
  const bool drawn = !service && !departure && !options.arrivals_only;
  const auto headed = [&](std::size_t column) { return as_written ? nullptr : sampled(column).unit; };

  if (!on_clock && !gaps && format.clock == "auto")
    unix_unit = unit_of_unix_times(sampled(arrival.index).values);
  arrival_unit = on_clock ? seconds : both_given ? format.first_unit : headed(arrival.index);
  if (!arrival_unit && !as_written) arrival_unit = unix_unit;
  service_unit = plain_service ? headed(*service) : service ? seconds : nullptr;

  // One unit is for the service times, unless only the arrivals need it.
  if (given && plain_service && (arrival_unit || !service_unit || service_unit == given)) {
    if (!arrival_unit && !model_unit && !gaps && given != seconds)
      refuse(
          "the arrivals are plain numbers too; set 'unit={0};{0}' if they are {1} as well, or "
          "'unit=s;{0}' if seconds",
          given->symbol, given->plural);
    service_unit = given;
  }
  if (given && !on_clock && !both_given && (!arrival_unit || (!plain_service && !unix_unit)))
    arrival_unit = given;
  if (given && on_clock && drawn && given != &result_unit())
    refuse(
        "unit is for the file's numbers, and the service times are drawn; leave it out, and "
        "write them as in constant(2{})",
        given->symbol);

  // A column of unknown unit is in the other's. That is sure enough only if it then needs no conversion.
  const TimeUnit* known = arrival_unit ? arrival_unit : service_unit;
  const bool one_unknown = service && known && !(arrival_unit && service_unit) && !as_written;
  if (one_unknown && model_unit && known != model_unit)
    refuse(
        "the unit of {} is not known, but the other times are {} and the model's are {}; set "
        "unit=UNIT, which is ms, s, min, h or d",
        label(arrival_unit ? *service : arrival.index),
        on_clock ? "on a clock" : fmt::format("in {}", known->plural), model_unit->plural);
  service_is_assumed = one_unknown && on_clock && options.scale == 1;
  if (!model_unit && !given && !on_clock &&
      (!service_unit || !arrival_unit || (service_unit == arrival_unit && !unix_unit)))
    arrival_unit = service_unit = nullptr;
  if (options.scale != 1 && (arrival_unit || service_unit))
    check_scale(*this, departure ? arrival_unit : service_unit, options, drawn);
  plain_unit(arrival.index) = arrival_unit;
  if (service) plain_unit(*service) = service_unit;
  timed = on_clock;
}

}  // namespace sojourn::detail
