// The results of `sojourn fit`, as a table, JSON, CSV or a page.
#pragma once

#include <string>
#include <string_view>

#include "sojourn/fitting/fit_file.hpp"

namespace sojourn::detail::fitting {

/// For people. It ends with the text to paste into a parameter.
std::string fit_table(const FitResults& results);
std::string fit_json(const FitResults& results);
/// A row for each fit, or for each period if there are rates and no fits.
std::string fit_csv(const FitResults& results);
/// One self-contained HTML page, which shows the command that made it.
std::string fit_page(const FitResults& results, std::string_view command);

/// When a period starts: "Mon 08:00", "08:00" or a number. There must be rates.
std::string period_label(const ArrivalResults& arrivals, std::size_t period);

}  // namespace sojourn::detail::fitting
