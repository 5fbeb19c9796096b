// Reads the cells of a table's present row as numbers, durations and times. What one cell leaves open, such
// as the meaning of 1,234, is settled by the rest of the file, or else asked.
#pragma once

#include <optional>

#include "sojourn/input/table/rows.hpp"
#include "sojourn/text/model_unit.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {

/// A cell read as a point in time. All those of one table are of one kind.
struct TimeValue {
  enum class Kind { number, clock, local, zoned };
  DateTime at;  ///< a plain number as it is written, or else seconds
  Kind kind;
  int zone = 0;           ///< seconds ahead of UTC, which `at` allows for
  bool meridiem = false;  ///< it says AM or PM
};

/// One column of times, or a date and a time of day in two.
struct TimeColumn {
  std::size_t index;
  std::optional<std::size_t> clock = {};

  /// The column that holds the time of day, if any does.
  std::size_t last() const { return clock.value_or(index); }
};

class Values {
 public:
  Values(const TableFormat& format, const Columns& columns, Rows& rows)
      : format_(format), columns_(columns), rows_(rows) {}

  double number(std::size_t column);
  /// A number or a duration, in the `result_unit` if its own is known.
  double amount(std::size_t column, bool any_sign = false);
  TimeValue time(TimeColumn column);
  /// The first that `time` gave.
  const std::optional<TimeValue>& first_time() const { return first_time_; }

  /// A text of the column, read as its other cells are. A text that is no number gives nothing.
  std::optional<double> as_number(std::size_t column, std::string_view text);
  std::int64_t as_day(std::size_t column, const WrittenTime& date);

  /// The model's unit of time; null if it names none.
  const TimeUnit* model_unit() const { return time_unit_called(model_unit_); }
  /// That in which times are given: the model's, or else seconds.
  const TimeUnit& result_unit() const { return result_unit_ ? *result_unit_ : known_time_unit(model_unit_); }
  /// The unit from which the column's plain numbers are converted, or null. Until it is set, it is the
  /// setting `unit`, or else that in the heading, if the model has a unit or the table has times in use.
  const TimeUnit*& plain_unit(std::size_t column) { return habits(column).unit; }
  /// The unit from which `amount` has converted the column, or null.
  const TimeUnit* converted_from(std::size_t column) const;
  /// How `amount` has taken the column, such as "minutes, as seconds".
  std::string amount_words(std::size_t column) const;

  /// Makes all the cells one list of values, which are written alike.
  void join_columns() { joined_ = true; }
  [[noreturn]] void reject_unreadable(std::size_t column, std::string_view wanted) const;

 private:
  static constexpr std::uint64_t every_row = UINT64_MAX;

  /// What a column has shown of how it is written.
  struct Habits {
    char mark = 0, order = 0;
    bool has_numbers = false, has_durations = false;
    std::optional<WrittenTime> last_date;
    std::optional<std::size_t> clock_width;
    const TimeUnit* unit = nullptr;
    double sum = 0;  ///< of the amounts up to `line`, of which `terms` are not 0
    std::uint64_t line = 0, terms = 0;
  };

  const Layout& layout() const { return columns_.layout(); }
  std::string_view value(std::size_t column) const;
  Habits& habits(std::size_t column);
  char look_ahead(std::size_t column, std::uint64_t rows, char (*proof)(std::string_view)) const;
  bool may_group_with_points(std::size_t column) const;
  double duration(std::size_t column);
  std::optional<WrittenTime> as_date_in_digits(std::size_t column, bool beside_clock) const;
  std::optional<WrittenTime> as_clock_in_digits(std::size_t column);
  TimeValue written_time(TimeColumn column, const WrittenTime& written);
  std::string quoting(std::size_t column, std::string_view why) const;
  [[noreturn]] void refuse_value(std::size_t column, std::string_view why) const;

  const TableFormat& format_;
  const Columns& columns_;
  Rows& rows_;
  std::string model_unit_{ModelUnit::current()};
  const TimeUnit* result_unit_ = model_unit_.empty() ? &one_second() : model_unit();
  bool joined_ = false;
  std::vector<std::optional<Habits>> habits_;
  std::optional<TimeValue> first_time_;
};

}  // namespace sojourn::detail
