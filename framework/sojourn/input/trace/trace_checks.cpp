// Looks in the first rows of a trace for signs that a column means something else than it is taken to.
#include <cmath>

#include "sojourn/input/trace/trace_table.hpp"

namespace sojourn::detail {

void TraceTable::check_unnamed_arrival() const {
  const std::size_t column = arrival.index, number = column + 1;
  const SampledColumn& first = sampled(column);
  const auto date = first.first_time, next = sampled(column + 1).first_time;
  if (next && !next->dated && first.holds_dates && !(date && date->timed) &&
      (service != column + 1 || service_by_position_))
    refuse("{} may hold the arrivals' times of day; set arrival={}+{} if so, or else arrival={}",
           label(column + 1), number, number + 1, number);
  if (!arrival_by_position_) return;
  // Arrivals at 1, 2, 3 are possible, and are the only reading of two bare columns whose second goes up and
  // down.
  const bool no_other_reading = layout.names.empty() && service && !sampled(*service).only_rises(3);
  if (layout.columns.size() > 1 && (first.has_id_heading || (first.counts_rows && !no_other_reading)))
    ask(fmt::format("{} seems to number the rows, so set arrival=COLUMN, or else arrival={}", label(column),
                    number));
  if (!options.sort && service_by_position_ && sampled(*service).only_rises(4) &&
      !std::ranges::is_sorted(first.values))
    refuse("{} only rises, as arrivals do; set arrival={} service={} if it holds them, or else arrival={}",
           label(*service), *service + 1, number, number);
  if (options.sort && first.looks_like_gaps())
    refuse("{0} has no trend; set interarrival={1} if it holds gaps, or else arrival={1}", label(column),
           number);
}

void TraceTable::check_end_times() const {
  std::size_t rows = 0;
  for (std::size_t i = 0; i < layout.sample().size(); ++i) {
    const auto &arrived = sampled(arrival.last()).times[i], &ended = sampled(*service).times[i];
    if (!arrived || !ended) continue;
    if (!ended->dated && ended->clock < arrived->clock) return;
    rows += ended->dated || arrived->clock.seconds >= 3600;
  }
  if (rows > 0)
    refuse(
        "{0} may hold the time of day at which each job ends; set departure={1} if so, or else service={1}",
        label(*service), *service + 1);
}

// A column that lies between the arrival and the departure is likely to be the start of service.
void TraceTable::check_unused_start() const {
  const auto &arrivals = sampled(arrival.last()).values, &ends = sampled(departure->last()).values;
  for (const std::size_t column : others()) {
    const auto& starts = sampled(column).values;
    std::size_t between = 0, within = 0;
    const bool aligned = starts.size() == arrivals.size() && starts.size() == ends.size();
    for (std::size_t i = 0; aligned && i < starts.size(); ++i) {
      between += starts[i] >= arrivals[i] && starts[i] <= ends[i];
      within += starts[i] > arrivals[i] && starts[i] < ends[i];
    }
    const bool lies_between = within > 0 && 2 * between > starts.size() && !sampled(column).counts_rows;
    if (lies_between || column == column_headed(layout, "|start|begin|servicestart|answered|"))
      refuse("{} may say when service starts; set start={} if so, or start={} if it starts on arrival",
             label(column), column + 1, arrival.last() + 1);
  }
}

// Clock times: minutes never reach 60, a plain number has no 0 in front, and a working day does not start in
// the small hours. 08.01.05 may also be a date.
void check_times_in_digits(const Table& table, const std::vector<TimeColumn>& columns) {
  if (table.format.clock != "auto" || !table.format.time_format.empty() || columns[0].clock) return;
  const SampledColumn& first = table.sampled(columns[0].index);
  const char order = table.format.order;
  const std::string digits = first.kind == CellKind::number ? fmt::format("{:.0f}", first.values[0]) : "";
  if (digits.size() >= 8 && parse_compact_date(digits, 'y') && !(order && parse_compact_date(digits, order)))
    table.refuse("{} may be a date; set dates=ymd if so, or clock=none for a plain number", digits);
  std::vector<double> times;
  bool padded = false, has_minutes = false, like_dates = true;
  for (std::size_t row = 0; row < table.layout.sample().size(); ++row) {
    for (const TimeColumn& column : columns) {
      const std::string_view cell = table.sampled(column.index).cells[row];
      if (cell.find_first_of("0123456789") == cell.npos) continue;
      const auto time = parse_clock_digits(cell, cell.size());
      like_dates &= std::ranges::count(cell, '.') == 2;
      if (!time || (cell.size() > (is_digits(cell) ? 6U : 5U) && !like_dates)) return;
      padded |= cell.size() >= 4 && cell[0] == '0' && cell[1] != '0' && is_ascii_digit(cell[1]);
      const bool two_places = cell.size() > 2 && is_digits(cell.substr(cell.size() - 2));
      has_minutes |= two_places && std::fmod(time->clock.seconds, 3600) != 0;
      times.push_back(time->clock.seconds);
    }
  }
  if (times.empty() || (like_dates && order)) return;
  const bool passes_hour = std::floor(times[0] / 3600) < std::floor(std::ranges::max(times) / 3600);
  if (like_dates || (times[0] >= 5 * 3600 && (padded || (passes_hour && has_minutes && times.size() >= 4))))
    table.refuse("{} may hold clock times, as {} does; set clock=24h if so, or {}",
                 table.label(columns[0].index), show_cell(first.cells[0]),
                 like_dates ? "dates=dmy if they are dates" : "clock=none if they are plain numbers");
}

// To give a column's number is the way to insist on it.
TraceTable::TraceTable(const InputFile& file, const TraceOptions& options)
    : Table(file, options.format), options(options) {
  choose_columns();
  check_settled();
  if (gaps && sampled(arrival.index).only_rises(8) && !is_digits(options.interarrival))
    refuse("{0} only rises; set arrival={1} if it holds the arrivals, or else interarrival={1}",
           label(arrival.index), arrival.index + 1);
  if (departure && !start && !gaps) check_unused_start();
  if (departure && !start && options.departure.empty() && !others().empty())
    ask(fmt::format("set service=COLUMN if one holds it, or else departure={}", departure->last() + 1));
  if (gaps) return;
  if (options.arrival.empty()) check_unnamed_arrival();
  check_times_in_digits(*this, departure ? std::vector{arrival, *departure} : std::vector{arrival});
  if (service && !is_digits(options.service)) check_end_times();
}

}  // namespace sojourn::detail
