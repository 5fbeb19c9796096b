// The values that the settings of a table may take, and their form as text.
#include "sojourn/input/layout/settings.hpp"

#include <climits>
#include <map>

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/sources/bytes.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

/// Stands in for a model, so that `TraceOptions::params` is the one list of the settings.
struct WrittenSettings {
  std::map<std::string, std::string, std::less<>> texts;  ///< has each name that was asked for

  std::string param(const char* name, const std::string& fallback, const char* /*about*/) {
    return texts.emplace(name, fallback).first->second;
  }

  bool param(const char* name, bool /*off*/, const char* /*about*/) {
    return is_listed(fold_name(texts[name]), "|true|yes|on|1|");
  }

  int param(const char* name, int fallback, const char* about) {
    const std::string text = param(name, std::to_string(fallback), about);
    const auto number = read_whole(text);
    if (!number || *number < INT_MIN || *number > INT_MAX)
      refuse_input("{} is {}, but must be a number of lines", name, show_cell(text));
    return static_cast<int>(*number);
  }
};

}  // namespace

std::string_view delimiter_name(char delimiter) {
  for (const auto& [word, each] : delimiter_names)
    if (each == delimiter) return word;
  return {};
}

Format::Format(const TableFormat& given) : TableFormat(given) {
  if (delimiter.size() == 1 && !delimiter_name(delimiter[0]).empty())
    delimiter = delimiter_name(delimiter[0]);
  if (delimiter == "\\t") delimiter = "tab";
  if (decimal == "." || decimal == ",") decimal = decimal == "." ? "point" : "comma";
  if (is_listed(fold_name(header), "|true|false|")) header = fold_name(header) == "true" ? "yes" : "no";
  if (clock == "12" || clock == "24") clock += 'h';
  if (!time_format.empty() && time_format.find('%') == std::string::npos)
    refuse_input("time_format is {}, but must be a pattern such as '%d.%m.%Y %H.%M'", show_cell(time_format));

  const auto check = [](const char* name, std::string& value, const char* list, const char* words) {
    const std::string folded = fold_name(value);
    if (!is_listed(folded, list)) refuse_input("{} is {}, but must be {}", name, show_cell(value), words);
    value = folded;
  };
  check("delimiter", delimiter, "|auto|comma|semicolon|tab|space|bar|",
        "comma, semicolon, tab, space or bar");
  check("decimal", decimal, "|auto|point|comma|", "point or comma");
  check("dates", dates, "|auto|dmy|mdy|ymd|", "dmy, mdy or ymd");
  check("durations", durations, "|auto|h:mm|m:ss|", "h:mm or m:ss");
  check("header", header, "|auto|yes|no|", "yes or no");
  check("bad_rows", bad_rows, "|refuse|skip|", "refuse or skip");
  unit = fold_name(unit);
  const auto units = split_outside_brackets(unit, ';');
  first_unit = time_unit_called(units.front());
  last_unit = units.size() > 2 ? nullptr : time_unit_called(units.back());
  if (!first_unit || !last_unit) check("unit", unit, "|auto|none|", "ms, s, min, h or d");
  for (std::string& word : split_outside_brackets(confirm, ';'))
    check("confirm", word, "||rows|periods|day|", "rows, periods or day");
  check("clock", clock, "|auto|24h|12h|none|", "24h, 12h or none");
  if (skip < 0 || last_line < 0) throw InputError("skip and last_line must be 0 or more");

  for (const auto& [name, each] : delimiter_names)
    if (delimiter == name) separator = each;
  mark = decimal == "auto" ? '\0' : decimal == "point" ? '.' : ',';
  order = dates == "auto" ? '\0' : dates[0];
  skips_bad_rows = bad_rows == "skip";
}

TraceOptions settings_among(const std::vector<std::pair<std::string, std::string>>& parameters) {
  WrittenSettings settings{{parameters.rbegin(), parameters.rend()}};
  return TraceOptions::params(settings);
}

TraceOptions take_settings(std::string_view& text) {
  WrittenSettings settings{{{"start", ""}, {"overnight", "false"}}};
  TableFormat::params(settings);
  text = trim_cell(text);
  for (std::size_t start = text.size(); start-- > 0;) {
    if (start > 0 && text[start - 1] != ' ' && text[start - 1] != ',') continue;
    const std::size_t length = text.substr(start, 16).find('=');
    const auto setting =
        length == text.npos ? settings.texts.end() : settings.texts.find(text.substr(start, length));
    if (setting == settings.texts.end()) continue;
    const std::string value(without_quotes(trim_cell(text.substr(start + length + 1))));
    const bool joins = setting->first == "where" && !setting->second.empty();
    setting->second = joins ? value + ";" + setting->second : value;
    text = trim_cell(text.substr(0, start));
    // Settings may have commas between them, as the arguments before them have.
    if (text.size() > 1 && text.ends_with(',') && !text.ends_with("=,"))
      text = trim_cell(text.substr(0, text.size() - 1));
    start = text.size();
  }
  text = without_quotes(text);
  const std::string overnight = fold_name(settings.texts["overnight"]);
  if (!is_listed(overnight, "|true|yes|false|no|"))
    refuse_input("overnight is {}, but must be true or false", show_cell(overnight));
  return TraceOptions::params(settings);
}

}  // namespace sojourn::detail
