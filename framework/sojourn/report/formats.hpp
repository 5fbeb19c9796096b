// A study's results in each format. Unlike the documents behind them, this header is quick to compile.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/analysis/results.hpp"
#include "sojourn/model/model_type.hpp"

namespace sojourn::detail {

using TextSink = std::function<void(std::string_view)>;

/// The question of a study and its answer, and then the tables. Details are left out.
std::string results_table(const Results& results);

/// The same statements, with details and charts, as one HTML page.
std::string study_page(const Results& results);

/// A row for each metric of each scenario, led by the parameters that vary; and then one for each metric of
/// each period, and for each batch mean.
std::string results_csv(const Results& results);

/// A row for each replication of each scenario, led in the same way, with a column for each metric.
void write_replications_csv(const Results& results, const TextSink& sink);

/// Format 2, in many small pieces. Numbers read back to the same bits; one that is not finite is null. If
/// `packed`, it has no histograms, and the metrics' values follow a zero byte, as raw doubles.
void write_results_json(const Results& results, const TextSink& sink, bool packed = false);

/// What another program needs to know in order to run the model.
std::string description_json(const ModelType& model, const std::vector<Parameter>& parameters,
                             const std::vector<std::string>& flags);

/// "queue", "service" or "other".
const char* activity_name(FlowSummary::Activity activity);

}  // namespace sojourn::detail
