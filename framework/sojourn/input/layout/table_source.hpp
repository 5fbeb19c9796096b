// Finds what sort of file holds a table, from its first bytes, and gives the table's lines.
#pragma once

#include "sojourn/input/sources/json_records.hpp"
#include "sojourn/input/table_reader.hpp"

namespace sojourn::detail {

/// Whatever holds a table, it becomes text in UTF-8. A packed file is unpacked once, and a sheet of a
/// workbook becomes CSV.
struct TableSource {
  /// Throws `InputError` for a file that holds no table that can be read.
  TableSource(const InputFile& file, const TableFormat& format);

  /// Whether each cell stands where it was put, as it does in a sheet, whatever the width of its row.
  bool has_fixed_cells() const { return is_sheet || records; }

  bool is_sheet = false;
  std::string name;                    ///< for messages: the file, and the sheet if it is a workbook
  std::optional<LineReader> lines;     ///< before the first, for readers to copy
  std::optional<JsonRecords> records;  ///< if the lines are JSON objects
};

/// The file that a table's name stands for in a folder or a zip archive, since it may leave out ".csv".
inline std::string file_of_table(const std::string& name, const auto& exists) {
  return !exists(name) && exists(name + ".csv") ? name + ".csv" : name;
}

}  // namespace sojourn::detail
