// A recursive-descent parser for a distribution's text.
//
//   sum      = product {("+" | "-") product}
//   product  = signed {("*" | "/") signed}            at most one of them a distribution, and not a divisor
//   signed   = {"+" | "-"} (number [unit] | "inf" | "(" sum ")" | name "(" [argument {"," argument}] ")")
//   argument = [name "="] sum [":" sum]
//
// The dashes, spaces, quotes and signs that word processors and web pages put in place of the plain ones are
// read as the plain ones.
#include "sojourn/random/parse.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sojourn/error.hpp"
#include "sojourn/random/distributions.hpp"
#include "sojourn/random/forms.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/suggestions.hpp"
#include "sojourn/text/typography.hpp"
#include "sojourn/text/utf8.hpp"

namespace sojourn {
namespace {

using namespace detail;

constexpr std::size_t longest_text = 100'000;
constexpr int deepest_nesting = 16, most_terms = 200;

class TextParser {
 public:
  TextParser(std::string_view text, const ColumnLoader& loader, std::string_view time_unit)
      : rest_(text), loader_(loader), time_unit_(time_unit) {}

  Distribution whole_text() {
    const Argument result = sum();
    if (peek() == ',') fail("expected the end (decimals take a point, not a comma)");
    if (!rest_.empty()) fail("expected the end");
    if (result.time_power > 1)
      throw InputError(
          "this multiplies two times, each of which is already in the model's unit; leave one unit out");
    return result.as_distribution();
  }

 private:
  // The plain form of the next character, or 0 if it has none or the text ends.
  char next() const { return rest_.empty() ? '\0' : plain_character(first_character(rest_).code); }
  void advance() { rest_.remove_prefix(std::max<std::size_t>(first_character(rest_).size, 1)); }

  char peek() {
    while (next() == ' ') advance();
    return next();
  }

  bool take(char c) {
    if (peek() != c) return false;
    advance();
    return true;
  }

  // The characters that come next, in lower case, for as long as `fits(c, those before)`.
  std::string token(auto fits) {
    std::string text;
    for (char c = peek();; advance(), c = next()) {
      if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
      if (!fits(c, text)) return text;
      text += c;
    }
  }

  std::string word() {
    return token([](char c, const std::string& before) {
      return (c >= 'a' && c <= 'z') || (!before.empty() && (c == '_' || (c >= '0' && c <= '9')));
    });
  }

  double number() {
    const std::string_view start = rest_;
    const std::string text = token([](char c, const std::string& before) {
      return (c >= '0' && c <= '9') || c == '.' || c == 'e' ||
             ((c == '+' || c == '-') && before.ends_with('e'));
    });
    if (const auto value = read_number(text)) return *value;
    rest_ = start;
    fail(text.empty() ? "expected a number or a distribution"
                      : "expected a number such as 1.5 or 2e-3, from 1e-308 to 1e308 in size");
  }

  // A file's or column's name: in quotes, or as it stands up to one of `ends` outside any brackets.
  std::string raw_text(std::string_view ends) {
    const char quote = peek();
    const std::string_view opening = rest_;
    if (quote != '"' && quote != '\'') {
      for (int open = 0; !rest_.empty() && (open > 0 || ends.find(rest_[0]) == ends.npos); advance())
        open += (rest_[0] == '(') - (rest_[0] == ')');
      return std::string(trimmed(read_since(opening)));
    }
    advance();
    const std::string_view start = rest_;
    // Plain quotes may hold curly ones, such as the apostrophe in a file's name.
    for (; next() != quote || (opening[0] == quote && rest_[0] != quote); advance())
      if (rest_.empty()) fail("expected a closing quote");
    std::string text(read_since(start));
    advance();
    return text;
  }

  std::string_view read_since(std::string_view start) const {
    return start.substr(0, start.size() - rest_.size());
  }

  [[noreturn]] void fail(std::string_view what) const {
    if (rest_.empty()) throw InputError(fmt::format("{}, but the text ends", what));
    const auto [code, size] = first_character(rest_);
    const std::string named = fmt::format(", which starts with the character U+{:04X}", std::uint32_t{code});
    throw InputError(
        fmt::format("{}, but found {}{}", what, excerpt(rest_), size > 0 && !next() ? named : ""));
  }

  static double number_in(const Argument& value, std::string_view use) {
    if (value.number) return *value.number;
    throw InputError(fmt::format("only a number can be {}, not {}", use, excerpt(value.distribution.text())));
  }

  static Argument computed(double x) {
    if (std::isnan(x)) throw InputError("the arithmetic gives no number");
    return {.number = x};
  }

  /// `whole`, with the unit that it has from this part of it.
  static Argument with_unit_of(const Argument& part, Argument whole) {
    if (whole.time_power == 0) whole.time_power = part.time_power;
    if (!whole.converted_from) whole.converted_from = part.converted_from;
    return whole;
  }

  Argument times(const Argument& value, double factor) const {
    if (value.converted_from) {
      const auto& unit = time_unit_.empty() ? one_second() : known_time_unit(time_unit_);
      if (repeats_conversion(factor, *value.converted_from, unit))
        throw InputError(
            fmt::format("empirical gives this file's times in {} already, so the factor {:.4g} would convert "
                        "them twice; leave it out",
                        unit.plural, factor));
    }
    return with_unit_of(value, value.number ? computed(*value.number * factor)
                                            : Argument{.distribution = factor * value.distribution});
  }

  void count_term() {
    if (++terms_ > most_terms)
      throw InputError(fmt::format("a distribution can have at most {} parts", most_terms));
  }

  Argument sum() {
    if (depth_++ > deepest_nesting)
      throw InputError(fmt::format("brackets can nest at most {} deep", deepest_nesting));
    Argument first = product();
    std::vector<Distribution> parts;
    while (peek() == '+' || peek() == '-') {
      const Argument next = product();  // which reads the sign
      first = with_unit_of(next, first);
      if (parts.empty() && first.number && next.number) {
        first = with_unit_of(first, computed(*first.number + *next.number));
        continue;
      }
      if (parts.empty()) parts.push_back(first.as_distribution());
      if (next.number) count_term();
      parts.push_back(next.as_distribution());
    }
    --depth_;
    return parts.empty() ? first : with_unit_of(first, {.distribution = Sum(std::move(parts))});
  }

  Argument product() {
    Argument left = signed_value();
    for (char sign = peek(); take('*') || take('/'); sign = peek()) {
      const Argument right = signed_value();
      const int power = left.time_power + (sign == '/' ? -right.time_power : right.time_power);
      if (sign == '/') {
        const double divisor = number_in(right, "a divisor");
        if (divisor == 0) throw InputError("division by zero");
        left = left.number ? computed(*left.number / divisor) : times(left, 1 / divisor);
      } else {
        left = left.number ? times(right, *left.number)
                           : times(left, number_in(right, "a distribution's factor"));
      }
      left.time_power = power;
    }
    return left;
  }

  Argument signed_value() {
    bool negative = false;
    for (char sign = peek(); take('+') || take('-'); sign = peek()) negative = negative != (sign == '-');
    const Argument value = atom();
    return negative ? times(value, -1) : value;
  }

  Argument atom() {
    if (take('(')) {
      Argument inner = sum();
      if (!take(')')) fail("expected )");
      return inner;
    }
    const std::string name = word();
    if (name == "inf" || name == "infinity") return computed(HUGE_VAL);
    if (name == "nan") throw InputError("NaN is not a number that a distribution can take");
    if (!name.empty()) return call(name);
    const double amount = number();
    const std::string_view after = rest_;
    if (const TimeUnit* unit = time_unit_called(word()))
      return {.number = unit->in(known_time_unit(time_unit_), amount), .time_power = 1};
    rest_ = after;
    return computed(amount);
  }

  Argument call(std::string_view form) {
    // These follow the names in C++ and in other libraries, and stored config files may have them.
    if (form == "chi_square") form = "chisquare";
    if (form == "student_t") form = "student";
    if (form == "truncated") form = "truncate";
    static const std::vector<std::string> forms = names_of(distribution_help());
    if (std::ranges::count(forms, form) == 0)
      throw InputError("unknown distribution " + excerpt(form) + "; " + suggestion(form, forms));
    count_term();
    if (!take('(')) fail(fmt::format("expected ( and the parameters of {}", form));
    if (form == "empirical") return empirical();
    std::vector<Argument> arguments;
    while (!take(')')) {
      if (!arguments.empty() && !take(',')) fail("expected , or )");
      const std::string_view start = rest_;
      std::string name = word();
      if (name.empty() || !take('=')) name.clear(), rest_ = start;
      arguments.push_back(sum());
      arguments.back().name = std::move(name);
      if (take(':')) arguments.back().weight = number_in(sum(), "a weight");
    }
    Argument made{.distribution = make_form(form, arguments)};
    for (const Argument& argument : arguments) made = with_unit_of(argument, made);
    made.time_power = std::abs(made.time_power);  // A rate makes a time too.
    return made;
  }

  Argument empirical() {
    peek();
    const std::string_view start = rest_;
    const std::string file = raw_text(",)"), column = take(',') ? raw_text(")") : "";
    const std::string source(read_since(start));
    if (!take(')')) fail("expected ) after empirical's file and column");
    if (file.empty()) throw InputError("empirical: no file is named; write empirical(file, column)");
    if (!loader_) throw InputError("empirical: files cannot be read here");
    try {
      const LoadedColumn loaded = loader_(file, column);
      const TimeUnit* unit = time_unit_called(loaded.converted_from);
      return {.distribution = Empirical(loaded.values, source),
              .time_power = unit ? 1 : 0,
              .converted_from = unit};
    } catch (const std::bad_alloc&) {
      throw InputError(fmt::format("empirical: {} has more values than fit in memory", excerpt(file)));
    }
  }

  std::string_view rest_;
  const ColumnLoader& loader_;
  std::string_view time_unit_;
  int depth_ = 0, terms_ = 0;
};

}  // namespace

Distribution parse_distribution(std::string_view text, const ColumnLoader& loader,
                                std::string_view time_unit) {
  if (text.size() > longest_text) {
    throw InputError(
        "a distribution's text can be at most 100,000 characters; put the values in a file, for empirical()");
  }
  return TextParser(text, loader, time_unit).whole_text();
}

}  // namespace sojourn
