// Parses the jobs of a trace, in order of arrival.
#pragma once

#include "sojourn/input/trace/arrival_clock.hpp"
#include "sojourn/input/trace/job_sorter.hpp"
#include "sojourn/input/trace/trace_table.hpp"

namespace sojourn::detail {

/// See `Trace` for the members that it passes on.
class JobReader : private TraceTable {
 public:
  using TraceTable::TraceTable;

  bool has_service() const { return service || departure; }
  std::optional<Trace::Job> next();
  std::optional<double> origin() const;
  /// The unit from which the arrivals so far were converted; null if they stay as they are written.
  const TimeUnit* converted_from() const {
    return !arrival_unit && unix_unit == &one_second() ? unix_unit : arrival_unit;
  }
  /// Throws `InputError` if the jobs so far cast doubt on where time starts, or on the unit of service.
  void check_jobs() const;
  InputNotes notes() const;

 private:
  bool is_on_clock() const { return timed.value_or(false) && !gaps; }
  bool counts_from_first() const { return is_on_clock() || options.from_first || unix_unit; }
  bool read(TimedJob& job);
  DateTime after_gap();
  double read_service(const DateTime& arrived);

  ArrivalClock clock_{*this, arrival, options};
  std::optional<JobSorter> sorter_;
  DateTime first_, last_;
  double elapsed_ = 0, work_ = 0;  ///< the sums of the gaps and of the service times
  std::uint64_t jobs_ = 0;
  bool on_whole_minutes_ = true;
};

/// Whether periods that repeat after `cycle` seconds start on a Monday, for a trace with this `origin`.
bool starts_on_monday(double origin, double cycle);
/// The seconds to that origin from then, or else from midnight.
double seconds_into_cycle(double origin, double cycle);

}  // namespace sojourn::detail
