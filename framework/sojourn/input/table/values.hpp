// Reads the cells of a table's present row as numbers, durations and times. What one cell leaves open, such
// as the meaning of 1,234, is settled by the rest of the file, or else asked.
#pragma once

#include <cmath>

#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/table/rows.hpp"
#include "sojourn/text/model_unit.hpp"

namespace sojourn::detail {

/// A cell read as a point in time. All those of one table are of one kind.
struct TimeValue {
  enum class Kind { number, clock, local, zoned };
  DateTime at;  ///< a plain number as it is written, or else seconds
  Kind kind;
  int zone = 0;           ///< seconds ahead of UTC, which `at` allows for
  bool meridiem = false;  ///< it says AM or PM

  bool is_timed() const { return kind != Kind::number; }
};

/// One column of times, or a date and a time of day in two.
struct TimeColumn {
  std::size_t index;
  std::optional<std::size_t> clock = {};

  /// The column that holds the time of day, if any does.
  std::size_t last() const { return clock.value_or(index); }
};

class Values : public Rows {
 public:
  using Rows::Rows;

  double number(std::size_t column);
  /// A number or a duration, in the `result_unit` if its own is known.
  double amount(std::size_t column, bool any_sign = false);
  TimeValue time(TimeColumn column);

  /// A text of the column, read as its other cells are. A text that is no number gives nothing.
  std::optional<double> as_number(std::size_t column, std::string_view text);
  std::int64_t as_day(std::size_t column, const WrittenTime& date);

  /// The column of this name, or the two of "DATE+TIME". A clock time takes its date from `earlier`, if that
  /// has one in a column of its own.
  TimeColumn find_time(std::string_view name, const TimeColumn& earlier = {});
  TimeColumn on_day_of(const TimeColumn& earlier, std::size_t column) const;
  std::string label_of(const TimeColumn& column) const;

  /// That in which times are given: the model's, or else seconds.
  const TimeUnit& result_unit() const { return result_unit_ ? *result_unit_ : known_time_unit(""); }
  /// A time in that unit, unless `from` is null.
  double converted(double time, const TimeUnit* from) const {
    if (from) time = from->in(result_unit(), time);
    if (!std::isfinite(time)) refuse_row({}, "a time is too large");
    return time;
  }
  /// The unit from which the column's plain numbers are converted, or null. Until it is set, it is the
  /// setting `unit`, or else that in the heading, if the model has a unit or the table has times in use.
  const TimeUnit*& plain_unit(std::size_t column) { return habits(column).unit; }
  /// The unit from which `amount` has converted the column, or null.
  const TimeUnit* converted_from(std::size_t column) const;
  /// How `amount` has taken the column, such as "minutes, as seconds".
  std::string amount_words(std::size_t column) const;

  /// As `refuse_row` and `reject_row`, with the cell's text before `why`.
  [[noreturn]] void refuse_value(std::size_t column, std::string_view why) const;
  [[noreturn]] void reject_value(std::size_t column, std::string_view why) const;
  [[noreturn]] void reject_unreadable(std::size_t column, std::string_view wanted) const;

  const TimeUnit* const model_unit = time_unit_called(ModelUnit::current());  ///< null if it names none
  std::optional<TimeValue> first_time;                                        ///< that `time` gave

 private:
  /// What a column has shown of how it is written.
  struct Habits {
    char mark = 0, order = 0;
    const TimeUnit* unit = nullptr;
    bool has_numbers = false, has_durations = false;
    std::array<int, 3> last_date = {};
    double sum = 0;  ///< of the amounts up to `line`, of which `terms` are not 0
    std::uint64_t line = 0, terms = 0;
  };

  std::string_view value(std::size_t column) const;
  Habits& habits(std::size_t column);
  char look_ahead(std::size_t column, char (*proof)(std::string_view), std::uint64_t rows = UINT64_MAX) const;
  char settle_mark(std::size_t column, const WrittenNumber& number) const;
  double duration(std::size_t column);
  std::optional<WrittenTime> as_written(std::size_t column) const;
  WrittenTime date_with_clock(std::size_t column, std::size_t clock) const;
  TimeValue value_of(std::size_t column, const WrittenTime& written);

  const TimeUnit* result_unit_ = ModelUnit::current().empty() ? &one_second() : model_unit;
  std::vector<std::optional<Habits>> habits_;
};

}  // namespace sojourn::detail
