// The words for each type of parameter.
#include "sojourn/model/parameter_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {
namespace {

using ParameterKind = Parameter::Kind;

Parameter in_words(std::int64_t n) {
  return {.kind = ParameterKind::whole,
          .text = std::to_string(n),
          .number = static_cast<double>(n),
          .allowed = "a whole number"};
}

Parameter in_words(double x) {
  return {.kind = ParameterKind::number, .text = fmt::format("{}", x), .number = x, .allowed = "a number"};
}

Parameter in_words(bool yes) {
  return {.kind = ParameterKind::boolean,
          .text = yes ? "true" : "false",
          .number = yes ? 1.0 : 0.0,
          .allowed = "true or false"};
}

Parameter in_words(const std::string& text) {
  return {.kind = ParameterKind::text, .text = text, .allowed = "text"};
}

Parameter in_words(const Distribution& d) {
  return {.kind = ParameterKind::distribution, .text = d.text(), .allowed = "a distribution"};
}

Parameter in_words(const InputFile& file) {
  return {.kind = ParameterKind::file, .text = file.path(), .allowed = "a file, or - for standard input"};
}

Parameter in_words(const DataTable& table) {
  return {.kind = ParameterKind::table, .text = table.file().path(), .allowed = "a CSV file or a workbook"};
}

Parameter in_words(const DataFolder& folder) {
  return {
      .kind = ParameterKind::folder, .text = folder.path(), .allowed = "a folder of tables, or a workbook"};
}

template <class Item>
Parameter in_words(const std::vector<Item>& items) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const Item& item : items) texts.push_back(in_words(item).text);
  return {.kind = ParameterKind::list,
          .text = joined(texts, ";"),
          .allowed = "a list split at ';', each " + in_words(Item{}).allowed};
}

}  // namespace

bool is_int_limit(double bound) { return bound == INT_MAX || bound == UINT_MAX || bound == INT_MIN; }

std::string range_words(Range range) {
  std::vector<std::string> limits;
  for (const auto& [words, bound] : {std::pair{"at least", range.min}, std::pair{"above", range.above},
                                     std::pair{"at most", range.max}, std::pair{"below", range.below}})
    if (std::isfinite(bound) && !is_int_limit(bound)) limits.push_back(fmt::format("{} {}", words, bound));
  return joined(limits, " and ");
}

Parameter describe_parameter(const ParameterValue& value, Range range) {
  Parameter parameter = std::visit([](const auto& held) { return in_words(held); }, value);
  if (range.whole && parameter.kind == ParameterKind::number) {
    parameter.kind = ParameterKind::whole;
    if (std::abs(parameter.number) < 0x1p53) parameter.text = fmt::format("{:.0f}", parameter.number);
    parameter.allowed = "a whole number or inf";
  } else if (range.whole && parameter.kind != ParameterKind::whole) {
    parameter.allowed += ", whole numbers only";
  }
  if (const std::string limits = range_words(range); !limits.empty()) parameter.allowed += ", " + limits;
  if (range.infinite) parameter.allowed += ", or inf";
  if (range.size > 0) parameter.allowed += ", " + counted(range.size, "item") + " in all";
  return parameter;
}

std::string parameter_advice(std::string_view name, const std::string& text, Parameter::Kind kind) {
  if (kind == Parameter::Kind::distribution && text == "inf")
    return "; for never, give a huge number such as 1e300";
  if (const std::string plain = with_plain_signs(text);
      trimmed(plain).find(' ') != plain.npos && text.find(' ') == text.npos)
    return "; it has a no-break space in it, so the shell took it for one word";
  const char separator = text.find(':') == text.npos ? ',' : ':';
  const auto parts = split_outside_brackets(text, separator);
  if (parts.size() < 2 ||
      !std::ranges::all_of(parts, [](const auto& part) { return read_number(part).has_value(); }))
    return "";
  if (kind == Parameter::Kind::list) return "";
  std::vector<std::string> numbers;
  if (const auto thousands = without_thousands(text, ',')) numbers.push_back(*thousands);
  if (separator == ',' && parts.size() == 2 && kind != Parameter::Kind::whole)
    if (const std::string decimal = parts[0] + "." + parts[1]; read_number(decimal))
      numbers.push_back(number_text(*read_number(decimal)));
  return fmt::format("{}; for several values, write --vary {}={}",
                     numbers.empty() ? "" : "; for one number, write " + joined(numbers, " or "), name, text);
}

}  // namespace sojourn::detail
