// The cells of a document's tables, and how their numbers are rounded.
//
// A cell is a string, or an object with a `text`. A number also has its `exact` value, followed by the ends
// of its interval if it has one, and may have a `margin`, which is that interval and the unit in words.
#pragma once

#include <string>
#include <string_view>

#include "sojourn/analysis/results.hpp"
#include "sojourn/report/json_value.hpp"

namespace sojourn::detail {

/// A name or a value in the typeface of code. A terminal gives the note a column of its own.
Json code_cell(std::string_view text, std::string_view note = {});

/// A number with so many decimals, which may be negative. NaN gives an empty cell.
Json fixed_cell(double x, int places, std::string_view unit = {});

/// The decimals that show so many significant digits of x, and all those before its point; 0 for a count.
int decimals_for(double x, int digits = 4);

/// The decimals of an estimate, which end with the second digit of its half-width.
int decimals_for(const Interval& estimate);

inline Json number_cell(double x, std::string_view unit = {}) { return fixed_cell(x, decimals_for(x), unit); }

/// Such as "3.803 ± 0.044", or "0.1293 (0.1239 to 0.1374)" if the interval is uneven, or "none".
Json estimate_cell(const Interval& estimate, std::string_view unit = {});

/// A number's cell as a part of a sentence.
std::string cell_words(const Json& cell);

}  // namespace sojourn::detail
