// The values that the settings of a table may take, and their form as text.
#include "sojourn/input/layout/settings.hpp"

#include <climits>
#include <map>

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/sources/bytes.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

// The usual spelling of a setting's value. Each choice is that, and then any other spellings, after spaces.
std::string choice(const char* name, const std::string& value,
                   std::initializer_list<std::string_view> choices) {
  const std::string folded = fold_name(value);
  std::vector<std::string> usual;
  for (const std::string_view each : choices) {
    const auto spellings = split_outside_brackets(each, ' ');
    if (std::ranges::count(spellings, folded) > 0) return spellings[0];
    usual.push_back(spellings[0]);
  }
  refuse_input("{} is {}, but must be one of {}", name, show_cell(value), joined(usual, ", "));
}

/// Stands in for a model, so that `TraceOptions::params` is the one list of the settings.
struct WrittenSettings {
  std::map<std::string, std::string, std::less<>> texts;  ///< has each name that was asked for

  std::string param(const char* name, const std::string& fallback, const char* /*about*/) {
    return texts.emplace(name, fallback).first->second;
  }

  bool param(const char* name, bool /*off*/, const char* about) {
    return choice(name, param(name, std::string("false"), about), {"true yes on 1", "false no off 0"}) ==
           "true";
  }

  int param(const char* name, int fallback, const char* about) {
    const auto number = read_whole(param(name, std::to_string(fallback), about));
    return number && *number >= 0 && *number <= INT_MAX ? static_cast<int>(*number)
                                                        : -1;  // `Format` refuses that.
  }
};

}  // namespace

std::string_view delimiter_name(char delimiter) {
  for (const auto& [word, each] : delimiter_names)
    if (each == delimiter) return word;
  return {};
}

Format::Format(const TableFormat& given) : TableFormat(given) {
  if (delimiter == " " || delimiter == "\t") delimiter = delimiter_name(delimiter[0]);
  delimiter = choice("delimiter", delimiter, {"auto", "comma ,", "semicolon ;", "tab \\t", "space", "bar |"});
  for (const auto& [name, each] : delimiter_names)
    if (delimiter == name) separator = each;
  decimal = choice("decimal", decimal, {"auto", "point .", "comma ,"});
  if (decimal != "auto") mark = decimal == "point" ? '.' : ',';
  dates = choice("dates", dates, {"auto", "dmy", "mdy", "ymd"});
  if (dates != "auto") order = dates[0];
  durations = choice("durations", durations, {"auto", "h:mm", "m:ss"});
  header = choice("header", header, {"auto", "yes true", "no false"});
  clock = choice("clock", clock, {"auto", "24h 24", "12h 12", "none"});
  skips_bad_rows = choice("bad_rows", bad_rows, {"refuse", "skip"}) == "skip";
  for (const std::string& word : split_outside_brackets(confirm, ';'))
    if (!word.empty()) choice("confirm", word, {"rows", "periods", "day"});

  unit = fold_name(unit);
  const auto units = split_outside_brackets(unit, ';');
  first_unit = time_unit_called(units.front());
  last_unit = units.size() > 2 ? nullptr : time_unit_called(units.back());
  if (!first_unit || !last_unit) choice("unit", unit, {"auto", "none", "ms", "s", "min", "h", "d"});
  if (!time_format.empty() && time_format.find('%') == std::string::npos)
    refuse_input("time_format is {}, but must be a pattern such as '%d.%m.%Y %H.%M'", show_cell(time_format));
  if (skip < 0 || last_line < 0) throw InputError("skip and last_line must be numbers of lines, from 0");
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
  return TraceOptions::params(settings);
}

}  // namespace sojourn::detail
