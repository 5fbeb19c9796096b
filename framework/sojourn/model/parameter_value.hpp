// The value of a parameter: how it is read from the text that a user gave, and how it is put into words.
#pragma once

#include <variant>

#include "sojourn/model/model.hpp"
#include "sojourn/model/parameter.hpp"

namespace sojourn::detail {

using ParameterValue = std::variant<std::int64_t, double, bool, std::string, Distribution, InputFile,
                                    DataTable, DataFolder, std::vector<double>, std::vector<Distribution>>;

using DistributionParser = std::function<Distribution(const std::string&)>;

/// A value of the same type as `fallback`, within the range. Throws InputError.
ParameterValue parse_value(const std::string& typed, const ParameterValue& fallback, Range range,
                           const DistributionParser& parse);

/// Whether the text is a number in the range, but no whole one.
bool is_fraction_within(Range range, const std::string& text);

/// Fills in the kind, text, number and allowed values.
Parameter describe_parameter(const ParameterValue& value, Range range);

/// What the user may have meant by a value that was refused. It is empty, or starts with a semicolon.
std::string parameter_advice(std::string_view name, const std::string& text, Parameter::Kind kind);

}  // namespace sojourn::detail
