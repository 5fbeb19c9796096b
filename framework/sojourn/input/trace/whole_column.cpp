// Reads a column's values, every cell of a table, or the times between two columns.
#include "sojourn/input/whole_column.hpp"

#include <new>

#include "sojourn/input/trace/arrival_clock.hpp"
#include "sojourn/input/trace/trace_table.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn {
namespace detail {
namespace {

// `read_row` adds the values of the present row to its argument.
ColumnValues collect(Table& table, const ColumnRequest& request, const auto& read_row) {
  const auto censored = table.conditions("censored", request.censored);
  ColumnValues all;
  std::size_t kept = 0;
  const std::function<void()> read = [&] {
    all.values.resize(kept);  // A bad row may have added some.
    read_row(all.values);
  };
  for (; table.next(read); kept = all.values.size())
    if (!censored.empty()) all.censored.resize(all.values.size(), table.meets(censored));
  all.values.resize(kept);
  if (!censored.empty() && std::ranges::count(all.censored, true) == 0)
    table.refuse_all("censored", censored);
  return all;
}

// To give the column's number is the way to insist that it holds durations.
std::size_t column_of_amounts(Table& table, const std::string& name) {
  const std::size_t column = name.empty() ? table.only("name one, or all for every value") : table.find(name);
  const SampledColumn& first = table.sampled(column);
  if (first.kind == CellKind::time && first.only_rises(6) && first.values[0] >= 3600 && !is_digits(name))
    table.refuse(
        "{} only rises, as times of day do; set start=COLUMN for the time since another column, "
        "or give the column as {} if it holds durations",
        table.label(column), column + 1);
  return column;
}

}  // namespace

ColumnValues read_values(const InputFile& file, const ColumnRequest& request) try {
  Table table(file, request.options.format);
  ColumnValues all;
  std::string taken;
  std::size_t column = 0;
  if (!request.options.start.empty()) {
    if (request.column.empty()) throw InputError("start needs a column of end times, to be subtracted from");
    const TimeColumn start = table.find_time(request.options.start),
                     end = table.find_time(request.column, start);
    check_times_in_digits(table, {start, end});
    const ArrivalClock clock(table, start, request.options);
    column = end.last();
    all = collect(table, request, [&](auto& values) {
      const TimeValue from = table.time(start);
      if (from.is_timed()) table.plain_unit(column) = &one_second();
      values.push_back(table.converted(clock.time_until(end, from.at, "start"), table.plain_unit(column)));
    });
    taken = fmt::format("{} less {}", table.label_of(end), table.label_of(start));
  } else if (fold_name(request.column) == "all" && !table.has(request.column)) {
    table.one_list = true;
    all = collect(table, request, [&](auto& values) {
      for (std::size_t i = 0; i < table.cells().size(); ++i)
        if (!table.text(i).empty() || table.cells().size() == 1)
          values.push_back(table.amount(i, request.any_sign));
    });
    taken = count_text(all.values.size()) + " values from all columns";
  } else {
    column = column_of_amounts(table, request.column);
    table.plain_unit(column);  // The unit is settled before `where` puts other columns in use.
    all = collect(table, request,
                  [&](auto& values) { values.push_back(table.amount(column, request.any_sign)); });
    taken = table.label(column);
  }
  if (all.values.empty()) table.refuse("it has no values");
  all.converted_from = table.converted_from(column);
  if (table.format.unit == "auto") all.unit = table.sampled(column).unit;
  if (all.converted_from) all.unit = &table.result_unit();
  InputLog::add(table.notes(fmt::format("; {}, {}", taken, table.amount_words(column))), file);
  return all;
} catch (const std::bad_alloc&) {
  refuse_input("{} is too large for memory; choose rows with where, or take a sample of it", file.name());
}

ColumnValues read_whole_column(const InputFile& file, std::string_view column) {
  const TraceOptions options = take_settings(column);
  Bytes::of(file);  // No setting helps with a file that cannot be opened.
  try {
    return read_values(file, {std::string(column), options});
  } catch (const InputError& error) {
    refuse_input("{} (settings go after the column, as in \"FILE, COLUMN name=value\")", error.what());
  }
}

}  // namespace detail

std::vector<double> read_column(const InputFile& file, std::string_view column, const TableFormat& format) {
  return detail::read_values(file, {std::string(column), {.format = format}}).values;
}

std::vector<double> read_column(const InputFile& file, std::string_view column) {
  return detail::read_whole_column(file, column).values;
}

}  // namespace sojourn
