// Reads a table of numbers and times, as spreadsheets and logs save it, one row at a time.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/input/input_file.hpp"

namespace sojourn {

/// How a table is written, and which of its rows to take. The file itself nearly always shows how it is
/// written; where it does not, the error names the setting that settles it.
struct TableFormat {
  std::string delimiter = "auto";   ///< comma, semicolon, tab, space or bar
  std::string decimal = "auto";     ///< point or comma
  std::string dates = "auto";       ///< dmy, mdy or ymd
  std::string durations = "auto";   ///< h:mm or m:ss, for a duration with one colon
  std::string header = "auto";      ///< yes or no
  int skip = 0;                     ///< lines to pass over first
  std::string where = {};           ///< conditions that a row must meet, such as "item=A;price>=10"
  std::string bad_rows = "refuse";  ///< or skip, which leaves out and counts the rows that cannot be read
  /// ms, s, min, h or d: the unit of times that are plain numbers. With "auto" a heading such as "Service
  /// (min)" gives it, and with "none" they stay as they are written. A `Trace` also takes two, as "s;min", of
  /// which the first is for its arrivals.
  std::string unit = "auto";
  std::string sheet = {};  ///< the name or number of a workbook's sheet, or of a file in a zip archive
  /// 24h: times such as 08.55 and 0855 are clock times. 12h: so too, and in a `Trace`, 1:01 after 12:59 is
  /// 13:01. none: they are plain numbers.
  std::string clock = "auto";
  std::string time_format = {};  ///< a pattern as for strptime, such as "%a %b %d %H:%M:%S %Y"
  int last_line = 0;             ///< on which the table ends, if that is before the file does
  std::string confirm = {};      ///< rows, periods or day: what a refusal doubted is as it is written
  std::string encoding = {};     ///< of a text that is not UTF-8 and has no byte-order mark: "windows-1252"

  /// Whether every setting is the same.
  bool operator==(const TableFormat&) const = default;

  /// Declares each setting as a parameter of `model`, and gives their values.
  template <class M>
  static TableFormat params(M& model) {
    const std::string automatic = "auto", none;
    return {
        model.param("delimiter", automatic, "between columns: comma, semicolon, tab, space or bar"),
        model.param("decimal", automatic, "the file's decimal mark: point or comma"),
        model.param("dates", automatic, "order of day, month and year: dmy, mdy or ymd"),
        model.param("durations", automatic, "what a duration such as 12:30 is: h:mm or m:ss"),
        model.param("header", automatic, "whether the first row names the columns: yes or no"),
        model.param("skip", 0, "lines to pass over at the top of the file"),
        model.param("where", none, "rows to take, such as item=A; also != < > <= >=, and ; between several"),
        model.param("bad_rows", std::string("refuse"),
                    "what to do with a row that cannot be read: refuse or skip"),
        model.param("unit", automatic, "of times that are plain numbers: ms, s, min, h or d"),
        model.param("sheet", none, "the sheet of a workbook, or file of a zip, by name or number"),
        model.param("clock", automatic, "24h if 08.55 is a clock time; 12h if 1:01 follows 12:59"),
        model.param("time_format", none, "a pattern for times in an unusual form, such as %d.%m.%Y %H.%M"),
        model.param("last_line", 0, "the line on which the table ends; 0 for the end of the file"),
        model.param("confirm", none, "what only looks wrong: rows, periods or day"),
        model.param("encoding", none, "of a text that is not UTF-8, such as windows-1252")};
  }
};

/// A table read as a stream. Every member throws `InputError`, naming the file, line and column, rather than
/// guess or drop a row. Ask for all the columns before the first `next()`. A study shows the `summary` and
/// the `warnings` of each table that its model opens. Times come in that model's `time_unit`, or else in
/// seconds.
class TableReader {
 public:
  /// Opens the file, and finds its delimiter and header.
  explicit TableReader(const InputFile& file, const TableFormat& format = {});
  /// A reader can be moved, but not copied.
  TableReader(TableReader&&) noexcept;
  /// Takes the other's place in its file.
  TableReader& operator=(TableReader&&) noexcept;
  ~TableReader();

  /// Whether there is a column of this name (in any letter case) or number (from "1").
  bool has_column(std::string_view name) const;
  /// The index of that column, for the members below; "" is the only one with values. If there is none, the
  /// error lists those there are.
  std::size_t column(std::string_view name);
  /// The same for a column with one quantity for each period, such as a demand, to be read with `amount`.
  /// `setting` is the parameter that names it. With no name it is the column headed so, or else the only one
  /// with values. A period that comes twice is refused.
  std::size_t quantity_column(std::string_view setting, std::string_view name);

  /// Moves to the next row that `where` chooses; false at the end. A table with no such rows is an error.
  /// Under `bad_rows=skip` it passes over a row in which a column cannot be read as it was in the rows
  /// before.
  bool next();
  /// The cell as UTF-8, without quotes or outer spaces. Valid until `next()`.
  std::string_view text(std::size_t column) const;
  /// A finite number, of either sign.
  double number(std::size_t column);
  /// A number that is not negative, or a duration such as h:mm:ss. It is converted if its unit is known.
  double amount(std::size_t column);
  /// A number that is not negative; or a timestamp or clock time, as the time since the first one read.
  double time(std::size_t column);
  /// Throws "FILE, line N, column C: why" for this row.
  [[noreturn]] void refuse(std::size_t column, std::string_view why) const;

  /// One line on what has been read so far: how many rows, which columns, and in what unit.
  std::string summary() const;
  /// What `bad_rows=skip` has left out so far; usually nothing.
  std::vector<std::string> warnings() const;

 private:
  class Reader;
  std::unique_ptr<Reader> reader_;
};

/// Every `amount` in a column, given by name or number. "" is the only one with values,
/// and "all" is every cell of every row.
std::vector<double> read_column(const InputFile& file, std::string_view column, const TableFormat& format);

/// The same, with any settings written after the column, as `empirical` takes them: "cost decimal=comma".
/// With `start=COLUMN`, and perhaps `overnight=true`, each value is the time from that column to this one.
std::vector<double> read_column(const InputFile& file, std::string_view column);

}  // namespace sojourn
