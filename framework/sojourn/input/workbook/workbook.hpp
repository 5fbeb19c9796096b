// Reads an .xlsx workbook, which is a zip archive of XML parts (ECMA-376, part 1, chapter 18).
//
// The parts that all sheets share are read first: the list of sheets, the texts, and the formats that tell a
// date from a number. A sheet is then turned into CSV, so that titles, headers and values are found in it as
// in any other file.
#pragma once

#include "sojourn/input/sources/unpacking.hpp"

namespace sojourn::detail {

/// An element's attributes, as Expat gives them.
struct XmlAttributes {
  /// The value of the one with this name, whatever its prefix; empty if there is none.
  std::string_view operator[](std::string_view name) const;
  const char** pairs;
};

/// Each hears of an element by its name without a prefix, and may throw. `text` is what stood between the
/// tags, if no other element did.
using XmlStart = std::function<void(std::string_view name, XmlAttributes attributes)>;
using XmlEnd = std::function<void(std::string_view name, std::string_view text)>;

/// Reads a part as a stream. Throws `InputError` if it is missing, or is not sound XML.
void read_xml(const Zip& zip, const std::string& part, const XmlStart& start, const XmlEnd& end = {});

/// With each character that is written as "_x0020_" in its place (ECMA-376, part 1, 22.9.2.19).
std::string unescaped(std::string text);

[[noreturn]] inline void refuse_workbook(const Zip& zip, std::string_view cause) {
  refuse_damaged(zip.packed, "a workbook", cause);
}

/// A workbook stores a time as a number of days, and only what the cell's format shows tells that it is one.
/// `elapsed` is a duration whose hours may pass 24.
enum class CellFormat : std::uint8_t { number, date, timestamp, clock, elapsed };

struct Workbook {
  /// Reads the shared parts, if the archive is a workbook; if not, it has no sheets. Throws `InputError`.
  explicit Workbook(const Zip& zip);

  /// Line N is row N. A formula gives the value that was stored with it.
  std::shared_ptr<Bytes> csv_of(std::size_t sheet) const;
  /// A stored number as the reader of text takes it: a number, h:mm:ss, or a date as in ISO 8601. Times are
  /// rounded to the millisecond, which is the least that a spreadsheet shows.
  std::string text_of(double value, std::size_t style) const;
  void read_formats(const std::string& part);

  const Zip& zip;
  std::vector<std::string> names, parts;  ///< of the sheets
  std::vector<std::size_t> visible;       ///< the places of those that are not hidden
  bool days_from_1904 = false;
  std::vector<CellFormat> formats;          ///< of each style
  std::string texts;                        ///< the shared strings, end to end
  std::vector<std::uint32_t> text_ends{0};  ///< where each of them ends, after a 0
};

}  // namespace sojourn::detail
