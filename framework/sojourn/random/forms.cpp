// The table of text forms: each distribution's name, and the ways to give its parameters.
#include "sojourn/random/forms.hpp"

#include <fmt/format.h>

#include "sojourn/error.hpp"
#include "sojourn/random/distributions.hpp"
#include "sojourn/random/parse.hpp"
#include "sojourn/text/lists.hpp"

namespace sojourn::detail {
namespace {

/// Arguments that have been matched to the parameters of one signature, in its order and with its names.
struct Bound {
  const char* form;
  std::vector<Argument> arguments;

  double operator[](std::size_t i) const {
    if (!arguments[i].number)
      throw InputError(fmt::format("{}: {} must be a number", form, arguments[i].name));
    return *arguments[i].number;
  }
  double positive(std::size_t i) const {
    return above_zero.check(form, arguments[i].name.c_str(), (*this)[i]);
  }
  std::int64_t whole(std::size_t i) const {
    const double x = (*this)[i];
    if (x != std::floor(x) || std::abs(x) > most_whole)
      refuse_parameter(form, arguments[i].name.c_str(), "a whole number within 1e15 of 0", x);
    return static_cast<std::int64_t>(x);
  }
  Distribution law(std::size_t i) const { return arguments[i].as_distribution(); }
  /// A Discrete's outcomes or a Mixture's parts.
  template <class Item>
  std::vector<Item> weighted(auto value) const {
    std::vector<Item> items(arguments.size());
    for (std::size_t i = 0; i < items.size(); ++i) items[i] = {(this->*value)(i), *arguments[i].weight};
    return items;
  }
};

/// Two phases that each give half of the mean, the usual choice when only two moments are known.
Hyperexponential balanced_phases(double mean, double cv) {
  Domain{1, 1e4, "from 1 to 10000"}.check("hyperexponential", "sd / mean", cv);
  const double p = (1 + std::sqrt((cv * cv - 1) / (cv * cv + 1))) / 2;
  return {p, mean / (2 * p), mean / (2 * (1 - p))};
}

Gamma gamma_with_mean(double mean, double sd) { return {mean / sd * (mean / sd), sd / mean * sd}; }

BlockSample in_blocks(const Distribution& sample, double length) {
  if (const auto* empirical = sample.get_if<Empirical>()) return {*empirical, length};
  throw InputError("blocks: write blocks(empirical(file, column), length), with any factor outside it");
}

struct Signature {
  const char* form;
  std::string_view parameters;  // one that ends in = must be given by name
  Distribution (*make)(const Bound&);
  std::string_view meaning = {};  // on a form's first signature
};

// clang-format off
#define SOJOURN_MAKE(...) [](const Bound& b) -> Distribution { return __VA_ARGS__; }
constexpr Signature signatures[] = {
    {"constant", "value", SOJOURN_MAKE(Constant{b[0]}), "always the same; a bare number will do"},
    {"uniform", "min, max", SOJOURN_MAKE(Uniform{b[0], b[1]}), "any value between the two"},
    {"exponential", "mean", SOJOURN_MAKE(Exponential{b[0]}), "takes the mean, not the rate"},
    {"exponential", "rate=", SOJOURN_MAKE(Exponential{1 / b.positive(0)})},
    {"erlang", "stages, stage_mean", SOJOURN_MAKE(Erlang{b.whole(0), b[1]}), "takes the mean of one stage"},
    {"erlang", "stages, mean=", SOJOURN_MAKE(Erlang{b.whole(0), b.positive(1) / b[0]})},
    {"erlang", "stages, rate=", SOJOURN_MAKE(Erlang{b.whole(0), 1 / b.positive(1)})},
    {"gamma", "shape, scale", SOJOURN_MAKE(Gamma{b[0], b[1]}), "its mean is shape * scale"},
    {"gamma", "shape, rate=", SOJOURN_MAKE(Gamma{b[0], 1 / b.positive(1)})},
    {"gamma", "mean=, sd=", SOJOURN_MAKE(gamma_with_mean(b.positive(0), b.positive(1)))},
    {"hyperexponential", "p, mean1, mean2", SOJOURN_MAKE(Hyperexponential{b[0], b[1], b[2]}), "mean1 with probability p"},
    {"hyperexponential", "mean=, sd=", SOJOURN_MAKE(balanced_phases(b.positive(0), b[1] / b[0]))},
    {"normal", "mean, sd", SOJOURN_MAKE(Normal{b[0], b[1]}), "takes the sd, not the variance; can be negative"},
    {"lognormal", "mu, sigma", SOJOURN_MAKE(Lognormal{b[0], b[1]}), "takes the mean and sd of the logarithm"},
    {"lognormal", "mean=, sd=", SOJOURN_MAKE(Lognormal::with_mean(b[0], b[1]))},
    {"weibull", "shape, scale", SOJOURN_MAKE(Weibull{b[0], b[1]}), "P(X > x) = exp(-(x / scale)^shape)"},
    {"pareto", "shape, min", SOJOURN_MAKE(Pareto{b[0], b[1]}), "P(X > x) = (min / x)^shape"},
    {"pareto", "shape, min, max", SOJOURN_MAKE(Pareto{b[0], b[1], b[2]})},
    {"triangular", "min, mode, max", SOJOURN_MAKE(Triangular{b[0], b[1], b[2]}), "its peak is at mode"},
    {"beta", "a, b", SOJOURN_MAKE(Beta{b[0], b[1]}), "between 0 and 1, with mean a / (a + b)"},
    {"pert", "min, mode, max", SOJOURN_MAKE(Pert{b[0], b[1], b[2]}), "its mean is (min + 4 mode + max) / 6"},
    {"chisquare", "df", SOJOURN_MAKE(ChiSquare{b[0]}), "df degrees of freedom"},
    {"student", "df", SOJOURN_MAKE(Student{b[0]}), "Student's t; can be negative"},
    {"bernoulli", "p", SOJOURN_MAKE(Bernoulli{b[0]}), "1 with probability p, or else 0"},
    {"equilikely", "min, max", SOJOURN_MAKE(Equilikely{b.whole(0), b.whole(1)}), "whole numbers, both ends included"},
    {"binomial", "n, p", SOJOURN_MAKE(Binomial{b.whole(0), b[1]}), "successes in n trials"},
    {"geometric", "p", SOJOURN_MAKE(Geometric{b[0]}), "0, 1, 2 ... with mean p / (1 - p)"},
    {"geometric", "mean=", SOJOURN_MAKE(Geometric{b.positive(0) / (1 + b[0])})},
    {"pascal", "n, p", SOJOURN_MAKE(Pascal{b.whole(0), b[1]}), "the sum of n geometric(p)"},
    {"poisson", "mean", SOJOURN_MAKE(Poisson{b[0]}), "0, 1, 2 ..."},
    {"discrete", "value:weight, ...", SOJOURN_MAKE(Discrete(b.weighted<Discrete::Outcome>(&Bound::operator[]))), "weights need not add up to 1"},
    {"empirical", "file, column", nullptr, "resamples the numbers in a column"},
    {"blocks", "sample, length", SOJOURN_MAKE(in_blocks(b.law(0), b[1])), "resamples stretches of an empirical(...) in order"},
    {"sum", "count, term", SOJOURN_MAKE(RandomSum{b.law(0), b.law(1)}), "adds count draws of term; A+B adds one of each"},
    {"mixture", "distribution:weight, ...", SOJOURN_MAKE(Mixture(b.weighted<Mixture::Part>(&Bound::law))), "picks one, then draws from it"},
    {"truncate", "distribution, min, max", SOJOURN_MAKE(Truncated{b.law(0), b[1], b[2]}), "only values within the bounds"},
    {"truncate", "distribution, min", SOJOURN_MAKE(Truncated{b.law(0), b[1]})},
    {"truncate", "distribution, max=", SOJOURN_MAKE(Truncated{b.law(0), -unbounded, b[1]})},
};
#undef SOJOURN_MAKE
// clang-format on

/// Throws InputError if the argument has a unit that its parameter cannot.
void check_unit(const char* form, const Argument& argument) {
  const bool pure = is_listed(argument.name, "|stages|shape|p|mu|sigma|a|b|df|n|count|length|");
  if (argument.time_power == 0 || (!pure && argument.time_power == (argument.name == "rate" ? -1 : 1)))
    return;
  const char* rule = pure ? "has no unit; multiply the whole by one, as in 1min*lognormal(1,0.5)"
                          : "has the wrong unit; write a time as 30s, and a rate as 20/1h";
  throw InputError(fmt::format("{}: {} {}", form, argument.name, rule));
}

std::optional<Bound> bind_to(const Signature& signature, const std::vector<Argument>& arguments) {
  const bool list = signature.parameters.ends_with("...");
  const auto names = list ? std::vector<std::string>(arguments.size(), "a value")
                          : split_outside_brackets(signature.parameters, ',');
  if (arguments.empty() || names.size() != arguments.size()) return std::nullopt;
  Bound bound{signature.form, {}};
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string_view name = name_in(names[i]);
    const bool by_place = !names[i].ends_with('=') && arguments[i].name.empty();
    const auto found = by_place ? arguments.begin() + i : std::ranges::find(arguments, name, &Argument::name);
    if (found == arguments.end() || found->weight.has_value() != list) return std::nullopt;
    bound.arguments.emplace_back(*found).name = name;
    if (!list) check_unit(signature.form, bound.arguments.back());
  }
  return bound;
}

std::string usage_of(const Signature& signature) {
  return fmt::format("{}({})", signature.form, signature.parameters);
}

}  // namespace

Distribution make_form(std::string_view form, const std::vector<Argument>& arguments) {
  std::string usages;
  for (const Signature& signature : signatures) {
    if (signature.form != form) continue;
    if (const auto bound = bind_to(signature, arguments)) return signature.make(*bound);
    usages += (usages.empty() ? "" : " or ") + usage_of(signature);
  }
  throw InputError(fmt::format("{}: these arguments do not fit; write {}", form, usages));
}

std::vector<DistributionHelp> distribution_help() {
  std::vector<DistributionHelp> help;
  for (const Signature& signature : signatures) {
    if (signature.meaning.empty()) {
      help.back().meaning += fmt::format("; or ({})", signature.parameters);
    } else {
      help.push_back({signature.form, usage_of(signature), std::string(signature.meaning)});
    }
  }
  return help;
}

}  // namespace sojourn::detail
