// A table, and which of its columns hold a trace, in what units.
#pragma once

#include "sojourn/input/table/table.hpp"

namespace sojourn::detail {

/// Looks at the first rows, and throws `InputError` if plain numbers there may be dates or clock times.
void check_times_in_digits(const Table& table, const std::vector<TimeColumn>& columns);

class TraceTable : public Table {
 public:
  /// Throws `InputError` for options that conflict, or a column that is not there or is in doubt.
  TraceTable(const InputFile& file, const TraceOptions& options);

  /// Decides from the setting `unit`, the headings and the model's unit. Throws `InputError` if two columns
  /// may still differ, or `scale` may convert them again.
  void settle_units(bool on_clock);

  const TraceOptions options;
  TimeColumn arrival{};
  bool gaps = false;  ///< `arrival` holds the times between arrivals
  std::optional<std::size_t> service;
  std::optional<TimeColumn> start, departure;

  /// Whether the arrivals are other than plain numbers. It is set with the units.
  std::optional<bool> timed;
  const TimeUnit* arrival_unit = nullptr;  ///< also of a start and a departure; null if they stay as written
  const TimeUnit* unix_unit = nullptr;     ///< of arrivals that count from 1970, whether converted or not
  bool service_is_assumed = false;         ///< It is in seconds only because the arrivals are clock times.

 private:
  void choose_columns();
  void check_unnamed_arrival() const;
  void check_end_times() const;
  void check_unused_start() const;

  bool arrival_by_position_ = false, service_by_position_ = false;  ///< No option or heading names it.
};

}  // namespace sojourn::detail
