// Reads a table of numbers and times, as spreadsheets and logs save it, one row at a time.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/input/input_file.hpp"

namespace sojourn {

namespace detail {
class Table;
}

/// How a table is written. The file itself nearly always shows it; where it does not, the error names the
/// setting that settles it.
struct TableFormat {
  std::string delimiter = "auto";  ///< comma, semicolon, tab, space or bar
  std::string decimal = "auto";    ///< point or comma
  std::string dates = "auto";      ///< dmy, mdy or ymd
  std::string durations = "auto";  ///< h:mm or m:ss, for a duration with one colon
  std::string header = "auto";     ///< yes or no
  int skip = 0;                    ///< lines to pass over first

  /// Declares each setting as a parameter of `model`, and gives their values.
  template <class M>
  static TableFormat params(M& model) {
    const std::string automatic = "auto";
    return {model.param("delimiter", automatic, "between columns: comma, semicolon, tab, space or bar"),
            model.param("decimal", automatic, "the file's decimal mark: point or comma"),
            model.param("dates", automatic, "order of day, month and year: dmy, mdy or ymd"),
            model.param("durations", automatic, "what a duration such as 12:30 is: h:mm or m:ss"),
            model.param("header", automatic, "whether the first row names the columns: yes or no"),
            model.param("skip", 0, "lines to pass over at the top of the file")};
  }
};

/// A table read as a stream. Every member throws `InputError`, naming the file, line and column, rather than
/// guess or drop a row. Ask for all the columns before the first `next()`.
class TableReader {
 public:
  /// Opens the file, and finds its encoding, delimiter and header.
  explicit TableReader(const InputFile& file, const TableFormat& format = {});
  TableReader(TableReader&&) noexcept;
  TableReader& operator=(TableReader&&) noexcept;
  ~TableReader();

  /// Whether there is a column of this name (in any letter case) or number (from "1").
  bool has_column(std::string_view name) const;
  /// The index of that column, for the members below; "" is the first. If there is none, the error lists
  /// those there are.
  std::size_t column(std::string_view name);

  /// Moves to the next row; false at the end. A table with no rows is an error.
  bool next();
  /// The cell as UTF-8, without quotes or outer spaces. Valid until `next()`.
  std::string_view text(std::size_t column) const;
  /// A finite number, of either sign.
  double number(std::size_t column);
  /// A number that is not negative, or h:mm:ss in seconds.
  double amount(std::size_t column);
  /// A number that is not negative; or a timestamp or clock time, in seconds from the first one read.
  double time(std::size_t column);
  /// Throws "FILE, line N, column C: why" for this row.
  [[noreturn]] void refuse(std::size_t column, std::string_view why) const;

 private:
  std::unique_ptr<detail::Table> table_;
};

/// Every `amount` in a column, given by name or number; "" is the first.
std::vector<double> read_column(const InputFile& file, std::string_view column, const TableFormat& format);

/// The same, with any settings written after the column, as `empirical` takes them: "cost decimal=comma".
std::vector<double> read_column(const InputFile& file, std::string_view column);

}  // namespace sojourn
