// Finds what sort of file holds a table, from its first bytes, and gives the table's lines.
#pragma once

#include "sojourn/input/sources/json_records.hpp"
#include "sojourn/input/table_reader.hpp"

namespace sojourn::detail {

/// Whatever holds a table, it becomes text that any number of readers may each read from the start. A packed
/// file is unpacked once, and a sheet of a workbook becomes CSV.
struct TableSource {
  /// Throws `InputError` for a file that holds no table that can be read.
  TableSource(const InputFile& file, const TableFormat& format);

  LineReader lines() const { return LineReader(text, last_line); }
  /// Whether each cell stands where it was put, as it does in a sheet, whatever the width of its row.
  bool has_fixed_cells() const { return is_sheet || records; }

  std::shared_ptr<Bytes> text;
  std::string name;  ///< for messages: the file, and the sheet if it is a workbook
  std::uint64_t last_line;
  bool is_sheet = false;
  std::optional<JsonRecords> records;  ///< if the lines are JSON objects
};

}  // namespace sojourn::detail
