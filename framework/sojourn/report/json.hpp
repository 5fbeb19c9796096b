// Results as JSON.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/analysis/results.hpp"
#include "sojourn/model/model_type.hpp"

namespace sojourn::detail {

/// Format 2, handed to `sink` a piece at a time. Numbers read back to the same bits; one that is not finite
/// is null. If `packed`, it has no histograms, and the metrics' values follow a zero byte, as raw doubles.
void write_results_json(const Results& results, const std::function<void(std::string_view)>& sink,
                        bool packed = false);

/// "queue", "service" or "other".
const char* activity_name(FlowSummary::Activity activity);

/// What another program needs to know in order to run the model.
std::string description_json(const ModelType& model, const std::vector<Parameter>& parameters,
                             const std::vector<std::string>& flags);

}  // namespace sojourn::detail
