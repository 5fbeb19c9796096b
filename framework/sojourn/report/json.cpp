// Writes `--format json`. A study can be large, so only one metric at a time is held as a JSON value.
#include <cmath>

#include "sojourn/report/formats.hpp"
#include "sojourn/report/json_value.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {
namespace {

// The members of an object, without its braces.
std::string members_text(const Json& object) {
  const std::string text = json_text(object);
  return text.substr(1, text.size() - 2);
}

// Writes the member `metrics`: an object with what `encode` makes of each, under its name.
template <class Metrics, class Encode>
void write_metrics(const TextSink& sink, const Metrics& metrics, Encode encode) {
  sink(R"(,"metrics":{)");
  for (const auto& metric : metrics)
    sink((&metric == metrics.data() ? "" : ",") + json_text(metric.name) + ":" + json_text(encode(metric)));
  sink("}");
}

Json parameter_json(Parameter::Kind kind, const std::string& word) {
  using enum Parameter::Kind;
  if (kind == boolean && (word == "true" || word == "false")) return word == "true";
  if (const auto value = read_whole(word); value && kind == whole) return *value;
  if (const auto value = read_number(word); value && (kind == whole || kind == number)) return *value;
  return word;
}

Json params_json(const Scenario& scenario) {
  Json json = Json::object();
  for (const Parameter& parameter : scenario.params)
    json[parameter.name] = parameter_json(parameter.kind, parameter.text);
  return json;
}

Json interval_json(const Interval& interval) {
  return {{"mean", interval.mean}, {"low", interval.low}, {"high", interval.high}};
}

Json estimate_json(const Interval& x) {
  return {{"mean", x.mean}, {"low", x.low}, {"high", x.high}, {"half_width", x.half_width}};
}

Json difference_json(const Difference& difference, bool judged) {
  Json json = estimate_json(difference);
  json["significant"] = json_if(judged && !std::isnan(difference.half_width), difference.significant);
  return json;
}

Json metric_json(const Estimate& metric, bool swept, bool packed) {
  Json json = estimate_json(metric);
  json["withheld"] =
      metric.withheld ? Json{{"rule", metric.withheld->rule}, {"text", metric.withheld->text}} : Json();
  json["theory"] = metric.theory;
  if (metric.difference) json["difference"] = difference_json(*metric.difference, !metric.detail);
  if (!metric.batch_means.empty()) json.update({{"batch_means", metric.batch_means}, {"lag1", metric.lag1}});
  if (swept && !metric.detail)
    json.update({{"may_be_lowest", metric.may_be_lowest}, {"may_be_highest", metric.may_be_highest}});
  if (!packed) json["values"] = metric.values;  // last, since an object copies its members as it grows
  return json;
}

Json period_value_json(const Scenario::Period::Value& value) {
  Json json = estimate_json(value);
  if (value.difference) json["difference"] = difference_json(*value.difference, false);
  return json;
}

Json check_json(const Check& check) {
  return {{"claim", check.words}, {"left", check.left}, {"right", check.right}, {"holds", check.holds}};
}

Json stream_json(const StreamSummary& stream) {
  return {{"name", stream.name},
          {"index", json_or_null(stream.index)},
          {"first_state", stream.first_state},
          {"draws", json_or_null(stream.draws)}};
}

Json finding_json(const Finding& finding) {
  return {{"kind", to_string(finding.kind)},
          {"metric", json_if(!finding.metric.empty(), finding.metric)},
          {"text", finding.text}};
}

Json histograms_json(const Scenario& scenario) {
  Json json = Json::object();
  for (const Histogram& histogram : scenario.first_run.histograms) {
    Json& one = json[histogram.name] = {{"time_weighted", histogram.time_weighted}};
    one["bins"] = mapped(histogram.bins, [](const Bin& bin) { return Json{bin.low, bin.high, bin.share}; });
    Json& theory = one["theory"];
    for (const auto& [name, law] : scenario.exact.shares)
      if (name == histogram.name) theory = law;
  }
  return json;
}

Json part_json(const FlowSummary::Part& part) {
  const auto& [component, how, mean, slowest] = part;
  return {{"component", component}, {"activity", activity_name(how)}, {"mean", mean}, {"slowest", slowest}};
}

Json flow_json(const FlowSummary& flow) {
  Json json{{"edges", Json::array()}, {"time", Json::array()}};
  for (const auto& [from, to, count] : flow.edges)
    json["edges"].push_back({{"from", from}, {"to", to}, {"count", count}});
  for (const auto& [label, count, finished, mean, slowest, parts] : flow.time) {
    Json times{{"label", label}, {"count", count}, {"finished", finished}};
    times.update({{"mean", mean}, {"slowest", slowest}, {"parts", mapped(parts, part_json)}});
    json["time"].push_back(times);
  }
  return json;
}

void write_scenario(const TextSink& sink, const Scenario& scenario, bool swept, bool packed) {
  const Json question{{"kind", scenario.question.kind == Question::Kind::long_run ? "long-run" : "horizon"},
                      {"text", scenario.question.text}};
  sink(scenario.name.empty() ? "{" : "{" + members_text({{"name", scenario.name}}) + ",");
  sink(members_text({{"question", question},
                     {"params", params_json(scenario)},
                     {"reps", scenario.reps},
                     {"intervals", scenario.method},
                     {"warmup", scenario.warmup},
                     {"checks", mapped(scenario.checks, check_json)}}));
  write_metrics(sink, scenario.metrics,
                [&](const Estimate& metric) { return metric_json(metric, swept, packed); });
  Json rest{{"streams", mapped(scenario.first_run.streams, stream_json)}};
  if (!packed) rest["histograms"] = histograms_json(scenario);
  rest["findings"] = mapped(scenario.findings, finding_json);
  if (scenario.flow) rest["flow"] = flow_json(*scenario.flow);
  if (!scenario.inputs.empty()) rest["inputs"] = scenario.inputs;
  if (packed) rest.update({{"label", scenario.label}, {"first_replication", scenario.first_replication}});
  sink("," + members_text(rest));
  for (const Scenario::Period& period : scenario.periods) {
    sink(&period == scenario.periods.data() ? R"(,"periods":[)" : ",");
    sink("{" + members_text({{"from", period.from}, {"to", period.to}}));
    write_metrics(sink, period.metrics, period_value_json);
    sink("}");
  }
  sink(scenario.periods.empty() ? "}" : "]}");
}

Json search_json(const SearchSummary& search) {
  return {{"objective", search.objective},
          {"maximize", search.maximize},
          {"constraints", search.constraints},
          {"points", search.points},
          {"points_tried", search.points_tried},
          {"replications", search.replications},
          {"budget", search.budget},
          {"indifference", search.indifference},
          {"exhaustive", search.exhaustive},
          {"vetoed", search.vetoed},
          {"clear", search.clear},
          {"obstacle", json_if(!search.clear, search.obstacle)}};
}

Json winner_json(const SearchWinner& best, const Scenario& scenario) {
  const auto contender_json = [&](const SearchPoint& point) {
    Json params = Json::object();
    for (const auto& [name, text] : point.params)
      params[name] = parameter_json(name == "name" ? Parameter::Kind::text : scenario.param(name).kind, text);
    return Json{{"params", params},
                {"replications", point.replications},
                {"feasible", json_if(point.feasibility == SearchPoint::Feasibility::feasible, true)},
                {"objective", interval_json(point.objective)},
                {"constraints", mapped(point.constraints, interval_json)},
                {"difference", interval_json(point.difference)}};
  };
  return {{"verdict", best.verdict == SearchWinner::Verdict::confirmed ? "confirmed" : "undecided"},
          {"name", json_if(!scenario.name.empty(), scenario.name)},
          {"params", params_json(scenario)},
          {"objective", interval_json(best.objective)},
          {"constraints", mapped(best.constraints, interval_json)},
          {"contenders", mapped(best.contenders, contender_json)},
          {"replications", best.replications},
          {"command", best.command}};
}

}  // namespace

const char* activity_name(FlowSummary::Activity activity) {
  if (activity == FlowSummary::Activity::other) return "other";
  return activity == FlowSummary::Activity::queue ? "queue" : "service";
}

void write_results_json(const Results& results, const TextSink& sink, bool packed) {
  Json head{{"format", 2},          {"model", results.model},           {"engine", results.engine},
            {"seed", results.seed}, {"confidence", results.confidence}, {"partial", results.partial}};
  if (!results.time_unit.empty()) head["time_unit"] = results.time_unit;
  if (packed) head.update({{"varied", results.varied}, {"tabled", results.tabled}});
  if (results.search) {
    head["search"] = search_json(*results.search);
    head["best"] = results.best ? winner_json(*results.best, results.scenarios.front()) : Json();
    if (packed && results.best)
      for (const auto& [name, text] : results.best->params) head["varied"].push_back(name);
  }
  sink("{" + members_text(head) + R"(,"scenarios":[)");
  for (const Scenario& scenario : results.scenarios) {
    sink(&scenario == results.scenarios.data() ? "\n" : ",\n");
    write_scenario(sink, scenario, results.scenarios.size() > 1, packed);
  }
  sink("\n]}\n");
  if (!packed) return;
  sink({"\0", 1});
  for (const Scenario& scenario : results.scenarios)
    for (const Estimate& metric : scenario.metrics)
      sink({reinterpret_cast<const char*>(metric.values.data()), metric.values.size() * sizeof(double)});
}

std::string description_json(const ModelType& model, const std::vector<Parameter>& parameters,
                             const std::vector<std::string>& flags) {
  const auto declaration_json = [](const Parameter& parameter) {
    constexpr const char* kinds[] = {"whole", "number", "boolean", "text",  "distribution",
                                     "list",  "file",   "table",   "folder"};
    return Json{{"name", parameter.name},
                {"kind", kinds[static_cast<int>(parameter.kind)]},
                {"value", parameter.text},
                {"about", parameter.about},
                {"takes", parameter.allowed}};
  };
  return json_text({{"model", model.name},
                    {"about", model.about},
                    {"unit_seconds", json_or_null(seconds_in(model.time_unit))},
                    {"params", mapped(parameters, declaration_json)},
                    {"flags", flags}});
}

}  // namespace sojourn::detail
