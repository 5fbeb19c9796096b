// The text of each type of parameter, both ways, and the range that it is held to.
#include "sojourn/model/parameter_value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <climits>
#include <cmath>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {
namespace {

// The distribution `inf`. It is no Constant, so that it never becomes part of a sum or a mixture.
struct Never {
  static double sample(Stream& /*stream*/) { return forever; }
  static double mean() { return forever; }
  static double variance() { return 0; }
  static double cdf(double x) { return x < forever ? 0 : 1; }
  static double quantile(double /*p*/) { return forever; }
  static Support support() { return {forever, forever}; }
  static std::string text() { return "inf"; }
};

bool in_range(double x, Range range) {
  return x >= range.min && x <= range.max && (x > range.above || std::isinf(range.above)) &&
         (x < range.below || std::isinf(range.below));
}

// An open end of the range may be an end of the support, if that very value is never drawn.
bool in_range(const Distribution& d, Range range) {
  const Support support = d.support();
  if (support.min < std::max(range.min, range.above) || support.max > std::min(range.max, range.below))
    return false;
  const bool draws_above = std::isfinite(range.above) && support.min == range.above && d.cdf(support.min) > 0;
  const bool draws_below = std::isfinite(range.below) && support.max == range.below &&
                           d.cdf(std::nextafter(support.max, -forever)) < 1 - 1e-6;
  return !draws_above && !draws_below && (support.whole || !range.whole);
}

// A number, or a fraction such as 1/60.
std::optional<double> read_fraction(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == text.npos) return read_number(text);
  const auto above = read_number(text.substr(0, slash)), below = read_number(text.substr(slash + 1));
  if (!above || !below || !std::isfinite(*above / *below)) return std::nullopt;
  return *above / *below;
}

// Whether a bound is there only because the parameter is an `int` or `unsigned`.
bool is_int_limit(double bound) { return bound == INT_MAX || bound == UINT_MAX || bound == INT_MIN; }

// "at least 0 and below 1"; empty if anything goes.
std::string range_words(Range range) {
  std::vector<std::string> limits;
  for (const auto& [words, bound] : {std::pair{"at least", range.min}, std::pair{"above", range.above},
                                     std::pair{"at most", range.max}, std::pair{"below", range.below}})
    if (std::isfinite(bound) && !is_int_limit(bound)) limits.push_back(fmt::format("{} {}", words, bound));
  return joined(limits, " and ");
}

Distribution distribution_within(Range range, const std::string& text, const DistributionParser& parse) {
  if (range.infinite && read_number(text) == forever) return Never{};
  Distribution parsed = parse(text);
  if (in_range(parsed, range)) return parsed;
  const Support support = parsed.support();
  if (range.whole && !support.whole) throw InputError("must draw whole numbers only");
  throw InputError(
      support.min == support.max
          ? "must be " + range_words(range)
          : fmt::format("draws values from {} to {}, but each must be {}; truncate(...) can bound it",
                        support.min, support.max, range_words(range)));
}

template <class Item>
std::vector<Item> list_within(Range range, const std::string& text, const DistributionParser& parse) {
  std::vector<Item> items;
  const std::int64_t size = std::exchange(range.size, 0);
  for (const auto& item : split_outside_brackets(text, ';'))
    items.push_back(
        std::get<Item>(explained(excerpt(item), [&] { return parse_value(item, Item{}, range, parse); })));
  if (size > 0 && std::ssize(items) != size)
    throw InputError(
        fmt::format("must have {}, split at ';', but has {}", counted(size, "item"), items.size()));
  return items;
}

struct InWords {
  using enum Parameter::Kind;
  static Parameter as(Parameter::Kind kind, std::string written, std::string allowed, double x = no_value) {
    return {.kind = kind, .text = std::move(written), .number = x, .allowed = std::move(allowed)};
  }

  Parameter operator()(std::int64_t n) { return as(whole, std::to_string(n), "a whole number", n); }
  Parameter operator()(double x) { return as(number, fmt::format("{}", x), "a number", x); }
  Parameter operator()(bool yes) { return as(boolean, yes ? "true" : "false", "true or false", yes); }
  Parameter operator()(const std::string& words) { return as(text, words, "text"); }
  Parameter operator()(const Distribution& d) { return as(distribution, d.text(), "a distribution"); }
  Parameter operator()(const InputFile& f) { return as(file, f.path(), "a file, or - for standard input"); }
  Parameter operator()(const DataTable& t) { return as(table, t.file().path(), "a CSV file or a workbook"); }
  Parameter operator()(const DataFolder& f) {
    return as(folder, f.path(), "a folder of tables, or a workbook");
  }
  template <class Item>
  Parameter operator()(const std::vector<Item>& items) {
    std::string all;
    for (const Item& item : items) all += (all.empty() ? "" : ";") + (*this)(item).text;
    return as(Parameter::Kind::list, all, "a list split at ';', each " + (*this)(Item{}).allowed);
  }
};

}  // namespace

ParameterValue parse_value(const std::string& typed, const ParameterValue& fallback, Range range,
                           const DistributionParser& parse) {
  if (std::holds_alternative<std::string>(fallback)) return typed;
  if (std::holds_alternative<InputFile>(fallback) && !typed.empty()) return InputFile(typed);
  if (const auto* table = std::get_if<DataTable>(&fallback))
    return std::make_from_tuple<DataTable>(path_and_format(typed, table->format()));
  if (const auto* folder = std::get_if<DataFolder>(&fallback))
    return std::make_from_tuple<DataFolder>(path_and_format(typed, folder->format()));
  std::string text(without_curly_quotes(typed));
  if (std::holds_alternative<Distribution>(fallback)) return distribution_within(range, text, parse);
  if (std::holds_alternative<std::vector<Distribution>>(fallback))
    return list_within<Distribution>(range, text, parse);
  text = with_plain_signs(text);  // A distribution may name a file, so only its own parser may do this.
  if (std::holds_alternative<std::vector<double>>(fallback)) return list_within<double>(range, text, parse);

  const bool integer = std::holds_alternative<std::int64_t>(fallback);
  const auto n = read_whole(text);
  // Much of the world writes ten thousand as 10.000.
  if (const auto thousands = without_thousands(text, '.'); thousands && n && (integer || range.whole))
    throw InputError(fmt::format("is that {} or {}? Write it without the point", *n, *thousands));
  if (integer && n && in_range(static_cast<double>(*n), range)) return *n;
  if (integer && n && *n > range.max && is_int_limit(range.max))
    throw InputError(fmt::format("must be at most {}", range.max));

  const auto* usual = std::get_if<double>(&fallback);
  if (const auto x = read_fraction(text);
      usual && x && in_range(*x, range) && (!range.whole || *x == std::floor(*x))) {
    if (std::isfinite(*x) || std::isinf(*usual) || ((range.whole || range.infinite) && *x > 0)) return *x;
    throw InputError("must be finite, since its default is");
  }

  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const bool yes = text == "true" || text == "yes" || text == "on" || text == "1";
  const bool no = text == "false" || text == "no" || text == "off" || text == "0";
  if (std::holds_alternative<bool>(fallback) && (yes || no)) return yes;
  throw InputError("must be " + describe_parameter(fallback, range).allowed);
}

bool is_fraction_within(Range range, const std::string& text) {
  const auto x = read_fraction(with_plain_signs(text));
  return x && *x != std::floor(*x) && in_range(*x, range);
}

Parameter describe_parameter(const ParameterValue& value, Range range) {
  using enum Parameter::Kind;
  Parameter parameter = std::visit(InWords(), value);
  if (range.whole && parameter.kind == number) {
    parameter.kind = whole;
    if (std::abs(parameter.number) < 0x1p53) parameter.text = fmt::format("{:.0f}", parameter.number);
    parameter.allowed = "a whole number or inf";
  } else if (range.whole && parameter.kind != whole) {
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
  if (parts.size() < 2 || kind == Parameter::Kind::list ||
      !std::ranges::all_of(parts, [](const auto& part) { return read_number(part).has_value(); }))
    return "";
  return fmt::format(
      "; write one number as 10000 or 0.5, with no commas; for several values, write --vary {}={}", name,
      text);
}

}  // namespace sojourn::detail
