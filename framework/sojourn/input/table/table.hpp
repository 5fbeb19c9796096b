// The table behind `TableReader`, `Trace` and `DataTable`.
//
// A `TableSource` gives a file's lines, whatever holds them, and its `Layout` is found from the first of
// them. Four classes then each add one job to the one before: `Columns` finds columns, `Rows` steps through
// the rows, `Values` reads their cells, and `Table` leaves out the rows that the settings do not want. Each
// either is sure or refuses, with the setting that settles the question.
#pragma once

#include <compare>

#include "sojourn/input/input_log.hpp"
#include "sojourn/input/table/values.hpp"

namespace sojourn::detail {

/// One part of a setting such as `where`, which is written "item=A;price>=10". A value that is a number or a
/// time is compared as one, and a cell that is none meets only `!=`. Any other value is compared as text, in
/// any letter case.
struct Condition {
  /// Throws `InputError` if the text, which is from that setting, is no condition on the table.
  Condition(Values& table, std::string_view setting, std::string_view text);
  /// By the table's present row.
  bool is_met(Values& table) const;
  std::partial_ordering compare(Values& table) const;

  std::size_t column;
  std::string value, folded;
  bool less, equal, greater;  ///< how the cell may stand to the value
  std::optional<double> number;
  std::optional<WrittenTime> time;
  std::int64_t day = 0;
};

class Table : public Values {
 public:
  using Values::Values;

  /// Moves to the next row that is kept, and calls `read` on it. If that throws `BadRow` under
  /// `bad_rows=skip`, the row is left out too. `passed` is called on each row that `where` leaves out.
  bool next(const std::function<void()>& read, const std::function<void()>& passed = {});
  /// A summary of the rows so far that ends with `taken`, and a warning if some were bad.
  InputNotes notes(const std::string& taken) const;

  std::vector<Condition> conditions(std::string_view setting, const std::string& text);
  bool meets(const std::vector<Condition>& conditions) {
    return std::ranges::all_of(conditions, [&](const Condition& each) { return each.is_met(*this); });
  }
  /// Throws the error for a table in which no row met them.
  [[noreturn]] void refuse_all(std::string_view setting, const std::vector<Condition>& conditions) const;

 private:
  std::optional<std::vector<Condition>> where_;
  bool ended_ = false;
  std::uint64_t kept_ = 0, unchosen_ = 0, bad_ = 0;
  std::string first_fault_;
};

}  // namespace sojourn::detail
