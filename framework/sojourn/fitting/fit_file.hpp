// Fitting, from a user's file to its results.
//
// `fit_file` reads values, arrival times or both. Values go to ranking.hpp, which fits each family
// (family.hpp) by maximum likelihood (likelihood.hpp) and tests the fits (goodness.hpp), and to order.hpp,
// which asks whether they are independent; advice.cpp then chooses what to give a model. Arrival times go to
// arrivals.hpp. What any of these finds doubtful is put into words by
// warnings.cpp.
#pragma once

#include "sojourn/fitting/arrivals.hpp"
#include "sojourn/fitting/order.hpp"
#include "sojourn/fitting/ranking.hpp"
#include "sojourn/input/trace.hpp"

namespace sojourn::detail::fitting {

struct FitRequest {
  std::string path, column, censored;
  TraceOptions options;
  std::vector<std::string> settings;  ///< those of `options.format` that the user gave, each as name=value
  ValueKind kind = ValueKind::automatic;
  double scale = 1;
  std::string every, cycle;  ///< as typed: 900, or 15min
};

struct ValueResults {
  Ranking ranking;
  OrderCheck order;
  bool gaps = false;  ///< The values are the times between arrivals.
  std::string_view unit =
      {};                 ///< of the values and the advice, such as "minutes"; empty if that is not known
  std::size_t zeros = 0;  ///< that stand apart from the other values, and are not in `ranking`
  std::string rounded_down = {};  ///< the best fit if the values were rounded down, where they may have been

  /// What to give a parameter so that its draws behave as the values do; empty if nothing would.
  std::string advice = {};
  /// The same for a model with any `time_unit`, if `unit` is known.
  std::string advice_in_any_unit = {};
};

struct ArrivalResults {
  std::size_t count = 0;
  std::string unit;  ///< of the times below, as `seconds_in` knows it; empty if that is not known
  /// Whether time 0 is a midnight, and whether it is a Monday's.
  bool from_midnight = false, from_monday = false;
  std::optional<ArrivalRates> rates;
  PoissonCheck check;

  /// The verdict of `check`, unless the counts vary too much from cycle to cycle.
  std::optional<bool> poisson() const { return rates && rates->overdispersed ? false : check.poisson; }
};

struct FitResults {
  std::string file;
  std::vector<std::string> inputs;  ///< which rows and columns were read
  std::vector<std::string> warnings;
  std::optional<ValueResults> values;
  std::optional<ArrivalResults> arrivals;
};

/// Throws InputError if the file cannot be read, or the request makes no sense for it.
FitResults fit_file(const FitRequest& request);

/// Sets the advice of `values`. `empirical` is the text that resamples them before they are multiplied by
/// `scale`, or empty if there is none.
void advise(ValueResults& values, const std::string& empirical, double scale);

/// Adds to the warnings what should make a user doubt a fit or a table of rates, and what to do about it.
void warn(FitResults& results);

}  // namespace sojourn::detail::fitting
