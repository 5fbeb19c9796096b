// A user's table, or a folder of tables, as the value of a parameter.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sojourn/input/table_reader.hpp"
#include "sojourn/random/distribution.hpp"

namespace sojourn {
namespace detail {
class InputCache;
class Parameters;
struct InputNotes;
struct TableContent;
}  // namespace detail

/// The rows of a file whose first row names the columns. It is read whole when it is first used, and its
/// copies share what was read, on any thread. Columns are found by name, in any letter case. Every member
/// throws InputError, which names the file, the line and the column, rather than guess.
class DataTable {
 public:
  /// One row. It is valid while any copy of its table lives.
  class Row {
   public:
    /// A finite number, as it is written.
    double number(std::string_view column) const;
    /// The same, or `if_blank` if the cell is empty.
    double number(std::string_view column, double if_blank) const;
    /// The cell without quotes or outer spaces. It may be empty.
    const std::string& text(std::string_view column) const;
    /// A number, or a distribution as a parameter takes it, such as `exponential(2h)`.
    Distribution distribution(std::string_view column) const;
    /// Its place among the rows, from 0.
    std::size_t index() const { return index_; }
    /// "FILE, line N".
    std::string place() const;
    /// Throws "FILE, line N, column C: why", for a fault that only the model can see.
    [[noreturn]] void refuse(std::string_view column, std::string_view why) const;

   private:
    friend class DataTable;
    friend struct detail::TableContent;
    struct Cell {
      std::string text;
      double number;  // NaN if it is none.
    };

    detail::TableContent* table_ = nullptr;
    std::size_t index_ = 0;
    std::uint64_t line_ = 0;
    std::vector<Cell> cells_;
  };

  /// No table. It has no rows.
  DataTable() : DataTable(InputFile()) {}
  /// The table in a text file or a workbook.
  explicit DataTable(std::string path, TableFormat format = {})
      : DataTable(InputFile(std::move(path)), std::move(format)) {}
  /// The same for any InputFile, such as text that is built into the model.
  explicit DataTable(InputFile file, TableFormat format = {});

  /// The first row.
  const Row* begin() const;
  /// The end of the rows.
  const Row* end() const { return begin() + size(); }
  /// The number of rows, without the header.
  std::size_t size() const;
  /// The row whose first cell is `key`. There must be exactly one.
  const Row& at(std::string_view key) const;
  /// The same for a key in a row of another table, whose place an error then names.
  const Row& at(const Row& from, std::string_view column) const;
  /// The headings, in order.
  const std::vector<std::string>& columns() const;

  /// Where it comes from.
  const InputFile& file() const;
  /// How that is read.
  const TableFormat& format() const;
  /// For a study: what was read.
  const detail::InputNotes& notes() const;

 private:
  std::shared_ptr<detail::TableContent> content_;
};

/// Several tables under one name: the files of a folder or a zip archive, or the sheets of a workbook.
class DataFolder {
 public:
  /// With no path, each of its tables has no rows. The format holds for them all.
  explicit DataFolder(std::string path = {}, TableFormat format = {});

  /// The file or sheet of that name; `.csv` may be left out. The folder's copies read it once between them.
  /// Throws InputError if it cannot be read.
  DataTable table(std::string_view name) const;

  /// The path as it was given.
  const std::string& path() const { return path_; }
  /// How its tables are read.
  const TableFormat& format() const { return format_; }

 private:
  friend class detail::Parameters;
  std::string path_;
  TableFormat format_;
  std::shared_ptr<detail::InputCache> tables_;  // A study puts its own in place.
};

namespace detail {
/// Reads "plan.xlsx sheet=Routes": a path, and any settings after it, which replace the `usual` ones.
std::pair<std::string, TableFormat> path_and_format(std::string_view text, const TableFormat& usual = {});
}  // namespace detail

}  // namespace sojourn
