// Tells times from numbers by their format, and writes them as text.
#include <chrono>
#include <cmath>
#include <map>

#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/workbook/workbook.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

constexpr std::int64_t milliseconds_a_day = 86'400'000;

std::string clock_text(std::int64_t milliseconds) {
  const std::int64_t seconds = milliseconds / 1000;
  return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60) +
         (milliseconds % 1000 ? fmt::format(".{:03}", milliseconds % 1000) : "");
}

// The formats that a workbook names by number alone (ECMA-376, part 1, 18.8.30).
CellFormat built_in_format(std::uint64_t id) {
  const auto within = [&](std::uint64_t low, std::uint64_t high) { return id >= low && id <= high; };
  if (id == 22 || id == 77) return CellFormat::timestamp;
  if (id == 46 || id == 79) return CellFormat::elapsed;
  if (within(18, 21) || within(32, 35) || within(45, 47) || within(55, 56) || within(75, 80))
    return CellFormat::clock;
  return within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81) ? CellFormat::date
                                                                              : CellFormat::number;
}

// A format that is written out, such as "dd/mm/yyyy hh:mm" (ECMA-376, part 1, 18.8.31).
CellFormat coded_format(std::string_view code) {
  std::string letters;  // those of any section that are not literal text, a colour or a locale
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (code[i] == '"' || code[i] == '[') {
      const std::size_t close = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      if (code[i] == '[' && is_listed(fold_name(code.substr(i + 1, close - i - 1)), "|h|hh|m|mm|s|ss|"))
        return CellFormat::elapsed;
      i = close;
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (is_ascii_letter(code[i])) {
      letters += static_cast<char>(code[i] | 0x20);
      for (const std::string_view word : {"general", "standard"})
        if (letters.ends_with(word)) letters.resize(letters.size() - word.size());
    }
  }
  const auto has = [&](const char* any) { return letters.find_first_of(any) != letters.npos; };
  if (has("hs")) return has("yd") ? CellFormat::timestamp : CellFormat::clock;
  return has("ymd") ? CellFormat::date : CellFormat::number;
}

}  // namespace

void Workbook::read_formats(const std::string& part) {
  std::map<std::uint64_t, CellFormat> coded;
  std::string list;  // Other lists in this part have elements of the same names.
  read_xml(zip, part, [&](std::string_view name, XmlAttributes attributes) {
    const std::uint64_t id = read_unsigned(attributes["numFmtId"]).value_or(0);
    if (is_listed(name, "|numFmts|cellStyleXfs|cellXfs|dxfs|")) list = name;
    if (name == "numFmt" && list == "numFmts") coded[id] = coded_format(attributes["formatCode"]);
    if (name == "xf" && list == "cellXfs")
      formats.push_back(coded.contains(id) ? coded[id] : built_in_format(id));
  });
}

std::string Workbook::text_of(double value, std::size_t style) const {
  const CellFormat format = style < formats.size() ? formats[style] : CellFormat::number;
  if (format == CellFormat::number) return with_proven_point(number_text(value));
  constexpr double end_of_year_9999 = 2958466;
  if (std::abs(value) >= end_of_year_9999) return "#VALUE!";
  const std::int64_t time = std::llround(std::abs(value) * milliseconds_a_day);
  const std::int64_t day = time / milliseconds_a_day, of_day = time % milliseconds_a_day;
  if (value < 0) return "-" + clock_text(time);
  // A cell that shows only its clock time may still hold a date, and one that shows a date may hold none.
  if (format == CellFormat::elapsed || day == 0 || (format == CellFormat::clock && day < 366))
    return clock_text(time);
  // The system of 1900 counts a 29 February in that year, which never was, as its day 60.
  using std::chrono::year, std::chrono::sys_days;
  const sys_days zero = days_from_1904 ? year(1904) / 1 / 1 : year(1899) / 12 / (day < 60 ? 31 : 30);
  const std::chrono::year_month_day date = zero + std::chrono::days(day);
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()),
                     format != CellFormat::date || of_day > 0 ? " " + clock_text(of_day) : "");
}

}  // namespace sojourn::detail
