// Reads an .xlsx workbook, which is a zip archive of XML parts (ECMA-376, part 1, chapter 18).
//
// The parts that all sheets share are read first: the list of sheets, the texts, and the formats that tell a
// date from a number. A sheet is then turned into CSV, so that titles, headers and values are found in it as
// in any other file.
#pragma once

#include "sojourn/input/workbook/xml.hpp"

namespace sojourn::detail {

/// A workbook stores a time as a number of days, and only what the cell's format shows tells that it is one.
/// `elapsed` is a duration whose hours may pass 24.
enum class CellFormat : std::uint8_t { number, date, timestamp, clock, elapsed };

/// The format of each style in that part.
std::vector<CellFormat> read_formats(const Zip& zip, std::optional<std::size_t> part);

/// The value as the reader of text takes it: a number, h:mm:ss, or a date as in ISO 8601. Times are rounded
/// to the millisecond, which is the least that a spreadsheet shows.
std::string stored_value_text(double value, CellFormat format, bool days_from_1904);

struct Workbook {
  struct Sheet {
    std::size_t part;
    bool hidden;
  };

  /// The name of the main part, which is nearly always "xl/workbook.xml"; nothing for any other archive.
  static std::optional<std::string> main_part(const Zip& zip);
  /// Throws `InputError` if it is damaged or has no sheet.
  Workbook(const Zip& zip, const std::string& main_part);

  /// Line N is row N. A formula gives the value that was stored with it.
  void write_csv(std::size_t sheet, const ByteSink& sink) const;

  const Zip& zip;
  std::vector<Sheet> sheets;
  std::vector<std::string> names;  ///< of the sheets
  bool days_from_1904 = false;
  std::vector<CellFormat> formats;
  std::string texts;                        ///< the shared strings, end to end
  std::vector<std::uint32_t> text_ends{0};  ///< where each of them ends, after a 0
};

}  // namespace sojourn::detail
