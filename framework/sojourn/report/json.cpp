// Writes `--format json` with nlohmann-json.
#include "sojourn/report/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

namespace sojourn::detail {
namespace {

using Json = nlohmann::ordered_json;

Json parameter_json(const Parameter& parameter) {
  using enum Parameter::Kind;
  if (parameter.kind == boolean) return parameter.number != 0;
  if (parameter.kind == whole && std::abs(parameter.number) < 0x1p63) return std::stoll(parameter.text);
  if (parameter.kind == whole || parameter.kind == number) return parameter.number;
  return parameter.text;
}

Json metric_json(const Estimate& metric) {
  Json json{{"mean", metric.mean},
            {"half_width", metric.half_width},
            {"theory", metric.theory},
            {"values", metric.values}};
  if (const auto& difference = metric.difference) {
    json["difference"] = {
        {"mean", difference->mean}, {"half_width", difference->half_width}, {"significant", nullptr}};
    if (!metric.detail && !std::isnan(difference->half_width))
      json["difference"]["significant"] = difference->significant;
  }
  return json;
}

Json histogram_json(const Histogram& histogram, const Exact& exact) {
  Json json{{"time_weighted", histogram.time_weighted}, {"bins", Json::array()}, {"theory", nullptr}};
  for (const Bin& bin : histogram.bins) json["bins"].push_back(std::vector{bin.low, bin.high, bin.share});
  for (const auto& [name, law] : exact.shares)
    if (name == histogram.name) json["theory"] = law;
  return json;
}

Json scenario_json(const Scenario& scenario) {
  Json params = Json::object(), metrics = Json::object(), histograms = Json::object();
  Json checks = Json::array(), streams = Json::array();
  for (const Parameter& parameter : scenario.params) params[parameter.name] = parameter_json(parameter);
  // The names are distinct, and operator[] would search all the earlier ones for each.
  for (const Estimate& metric : scenario.metrics)
    metrics.get_ref<Json::object_t&>().emplace_back(metric.name, metric_json(metric));
  for (const Histogram& histogram : scenario.first_run.histograms)
    histograms.get_ref<Json::object_t&>().emplace_back(histogram.name,
                                                       histogram_json(histogram, scenario.exact));
  for (const Check& check : scenario.checks)
    checks.push_back(
        {{"claim", check.words}, {"left", check.left}, {"right", check.right}, {"holds", check.holds}});
  for (const StreamSummary& stream : scenario.first_run.streams)
    streams.push_back({{"name", stream.name},
                       {"index", stream.index ? Json(*stream.index) : Json()},
                       {"first_state", stream.first_state},
                       {"draws", stream.draws ? Json(*stream.draws) : Json()}});
  return {{"params", std::move(params)},        {"reps", scenario.reps},
          {"intervals", scenario.method},       {"warmup", scenario.warmup},
          {"warnings", scenario.warnings},      {"checks", std::move(checks)},
          {"metrics", std::move(metrics)},      {"streams", std::move(streams)},
          {"histograms", std::move(histograms)}};
}

}  // namespace

std::string results_json(const Results& results) {
  const auto dump = [](const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
  };
  std::string text = dump({{"format", 1},
                           {"model", results.model},
                           {"engine", results.engine},
                           {"seed", results.seed},
                           {"confidence", results.confidence},
                           {"partial", results.partial}});
  // A line for each scenario, so that only one is ever held as a tree.
  text.pop_back();
  text += ",\"scenarios\":[";
  for (const Scenario& scenario : results.scenarios)
    text.append(&scenario == results.scenarios.data() ? "\n" : ",\n").append(dump(scenario_json(scenario)));
  return text += "\n]}\n";
}

}  // namespace sojourn::detail
