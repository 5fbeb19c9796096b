// Reads the expressions of a search.
#include "sojourn/study/expression.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {

// The length of the number or name that starts the text. A sign ends it, except in an exponent.
static std::size_t operand_size(std::string_view text) {
  constexpr std::string_view ends = "+-*/()<>=^, \t";
  const std::size_t size = std::min(text.find_first_of(ends), text.size());
  const std::size_t longer = std::min(text.find_first_of(ends, size + 1), text.size());
  return size > 0 && read_number(text.substr(0, longer)) ? longer : size;
}

Expression::Expression(std::string_view text, std::string flag) : place(std::move(flag)) {
  const std::string plain = with_plain_signs(without_curly_quotes(text));
  std::string_view rest = trimmed(plain);
  const auto take = [&](std::string_view signs) {
    const char sign = !rest.empty() && signs.find(rest.front()) != signs.npos ? rest.front() : '\0';
    if (sign != '\0') rest = trimmed(rest.substr(1));
    return sign;
  };
  const auto expected = [&](std::string_view what) {
    refuse(fmt::format("expected {}, but {}; write a sum such as 60*servers+5*wait", what,
                       rest.empty() ? "it ends" : "found " + excerpt(rest)));
  };
  do {
    const char sign = take("+-");
    if (sign == '\0' && !terms.empty()) expected("+ or -");
    Term& term = terms.emplace_back(Term{.factor = sign == '-' ? -1.0 : 1.0});
    for (char operation = '*'; operation != '\0'; operation = take("*/")) {
      if (take("-") != '\0') term.factor = -term.factor;
      const std::string operand(rest.substr(0, operand_size(rest)));
      if (operand.empty()) expected("a number or a name");
      if (const auto number = read_number(operand))
        term.factor = operation == '*' ? term.factor * *number : term.factor / *number;
      else if (operation == '*' && term.name.empty())
        term.name = operand;
      else
        refuse("a name can only be multiplied or divided by a number; for more, let the model report it");
      rest = trimmed(rest.substr(operand.size()));
    }
    if (!std::isfinite(term.factor)) refuse("each number must be finite, and no divisor 0");
  } while (!rest.empty());
}

Constraint read_constraint(const std::string& text) {
  const std::string place = "--subject-to " + text;
  std::string plain(without_curly_quotes(text));
  for (const auto& [sign, spelled] :
       {std::pair<std::string_view, const char*>{"\u2264", "<="}, {"\u2265", ">="}})
    if (const std::size_t at = plain.find(sign); at != plain.npos) plain.replace(at, sign.size(), spelled);
  const std::size_t at = plain.find_first_of("<>");
  if (at == plain.npos)
    throw InputError(place + ": expected E<=X or E>=X, in quotes so that the shell leaves it alone");
  const bool strict = plain.substr(at + 1, 1) != "=";
  const std::string left = plain.substr(0, at), right = plain.substr(at + (strict ? 1 : 2));
  return {{left, place}, {right, place}, plain[at] == '<' ? 1.0 : -1.0, strict};
}

}  // namespace sojourn::detail
