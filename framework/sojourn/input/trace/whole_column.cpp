// Reads a column's values, every cell of a table, or the times between two columns.
#include "sojourn/input/whole_column.hpp"

#include <cmath>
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
  std::vector<double> row;
  const std::function<void()> read = [&] {
    row.clear();
    read_row(row);
  };
  try {
    while (table.next(read)) {
      all.values.insert(all.values.end(), row.begin(), row.end());
      if (!request.censored.empty()) all.censored.resize(all.values.size(), table.meets(censored));
    }
  } catch (const std::bad_alloc&) {
    const std::size_t count = all.values.size();
    all = {};
    refuse_input(
        "{} is too large for memory, which ran out after {} values; choose rows with where, "
        "or take a sample of the file",
        table.source.name, count_text(count));
  }
  if (!all.censored.empty() && std::ranges::count(all.censored, true) == 0)
    table.refuse_all("censored", censored, all.values.size());
  return all;
}

// To give the column's number is the way to insist that it holds durations.
std::size_t column_of_amounts(Table& table, const std::string& name) {
  const std::size_t column =
      !name.empty() ? table.find(name)
                    : table.only(table.layout.names.empty() ? "give the number of one, or all for every value"
                                                            : "name one");
  const SampledColumn& first = table.sampled(column);
  if (first.kind == CellKind::time && first.only_rises(6) && first.values[0] >= 3600 && !is_digits(name))
    table.refuse(
        "{} only rises, as times of day do; set start=COLUMN for the time since another column, "
        "or give the column as {} if it holds durations",
        table.label(column), column + 1);
  return column;
}

}  // namespace

ColumnValues read_values(const InputFile& file, const ColumnRequest& request) {
  Table table(file, request.options.format);
  ColumnValues all;
  std::string taken;
  std::size_t column = 0;
  if (!request.options.start.empty()) {
    if (request.column.empty())
      throw InputError("start needs a column of end times, from which it is subtracted");
    const TimeColumn start = table.find_time(request.options.start),
                     end = table.find_time(request.column, start);
    check_times_in_digits(table, {start, end});
    const ArrivalClock clock(table, start, request.options);
    column = end.last();
    all = collect(table, request, [&](auto& row) {
      const TimeValue from = table.time(start);
      if (from.is_timed()) table.plain_unit(column) = &one_second();
      row.push_back(
          table.converted(clock.time_until(end, "end", from.at, "start"), table.plain_unit(column)));
      if (!std::isfinite(row[0])) table.reject_row(column, "the time is too large");
    });
    taken = fmt::format("{} less {}", table.label_of(end), table.label_of(start));
  } else if (fold_name(request.column) == "all" && !table.has(request.column)) {
    table.one_list = true;
    all = collect(table, request, [&](auto& row) {
      for (std::size_t i = 0; i < table.cells().size(); ++i)
        if (!table.text(i).empty()) row.push_back(table.amount(i, request.any_sign));
      if (row.empty()) table.reject_unreadable(0, {});
    });
    taken = count_text(all.values.size()) + " values from all columns";
  } else {
    column = column_of_amounts(table, request.column);
    table.plain_unit(column);  // The unit is settled before `where` puts other columns in use.
    all = collect(table, request, [&](auto& row) { row.push_back(table.amount(column, request.any_sign)); });
    taken = table.label(column);
  }
  all.converted_from = table.converted_from(column);
  if (table.format.unit == "auto") all.unit = table.sampled(column).unit;
  if (all.converted_from) all.unit = &table.result_unit();
  InputLog::add(table.notes(fmt::format("; {}, {}", taken, table.amount_words(column))), file);
  return all;
}

WholeColumn read_whole_column(const InputFile& file, std::string_view column) {
  const TraceOptions options = take_settings(column);
  Bytes::of(file);  // No setting helps with a file that cannot be opened.
  try {
    ColumnValues all = read_values(file, {std::string(column), options});
    return {std::move(all.values), all.converted_from ? all.converted_from->symbol : ""};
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
