// The cold members of Distribution and Constant, and the errors of all parameters.
#include "sojourn/random/distribution.hpp"

#include <fmt/format.h>

#include "sojourn/error.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn {

void detail::refuse_parameter(const char* distribution, const char* parameter, const char* rule, double x) {
  throw InputError(fmt::format("{}: {} must be {}, not {}", distribution, parameter, rule, number_text(x)));
}

void detail::refuse_order(const char* distribution, const char* lower, double a, const char* upper,
                          double b) {
  finite_numbers.check(distribution, lower, a);
  finite_numbers.check(distribution, upper, b);
  throw InputError(fmt::format("{}: {} {} is {} {} {}", distribution, lower, number_text(a),
                               a > b ? "above" : "too far below", upper, number_text(b)));
}

std::string detail::call_text(const char* name, std::initializer_list<double> numbers) {
  std::string list;
  for (const double x : numbers)
    if (std::isfinite(x)) list.append(list.empty() ? "" : ",").append(number_text(x));
  return fmt::format("{}({})", name, list);
}

double Constant::quantile(double p) const {
  detail::quantile_level(p);
  return value_;
}
std::string Constant::text() const { return detail::number_text(value_); }

Distribution::Distribution(Constant d)
    : kind_(Kind::constant), shift_(d.mean()), law_(std::make_shared<detail::LawOf<Constant>>(d)) {}

Distribution::Distribution(Uniform d)
    : kind_(Kind::uniform),
      shift_(d.support().min),
      scale_(d.support().max - shift_),
      law_(std::make_shared<detail::LawOf<Uniform>>(d)) {}

Distribution::Distribution(Exponential d)
    : kind_(Kind::exponential), scale_(d.mean()), law_(std::make_shared<detail::LawOf<Exponential>>(d)) {}

double Distribution::pmf(std::int64_t k) const {
  if (!support().whole)
    throw Error(fmt::format("{} has no pmf, since its values are not all whole numbers", text()));
  const auto x = static_cast<double>(k);
  return std::fmax(0, cdf(x) - cdf(x - 1));
}

}  // namespace sojourn
