// Describes models without running them.
#include "sojourn/cli/describe.hpp"

#include <fmt/core.h>

#include "sojourn/experiment/instance.hpp"
#include "sojourn/experiment/parameters.hpp"
#include "sojourn/experiment/words.hpp"
#include "sojourn/random/parse.hpp"
#include "sojourn/report/table.hpp"

namespace sojourn::detail {

std::string list_models(const std::vector<ModelType>& models) {
  std::vector<std::vector<std::string>> rows{{"model", "about"}};
  for (const ModelType& model : models) rows.push_back({std::string(model.name), std::string(model.about)});
  return aligned(rows, "ll");
}

std::string describe_model(const ModelType& model) {
  Parameters parameters(model, {});
  Instance instance(model, parameters, {});
  parameters.close();
  std::string text = fmt::format("{}{}{}\n\n", model.name, model.about.empty() ? "" : ": ", model.about);

  std::vector<std::vector<std::string>> rows{{"parameter=default", "meaning", "takes"}};
  for (const Parameter& parameter : parameters.list())
    rows.push_back({parameter.name + "=" + parameter.text, parameter.about, parameter.allowed});
  text += aligned(rows, "lll");

  rows = {{"metric", "meaning"}};
  const Report report = instance.report(true);
  for (const Metric& metric : report.metrics())
    if (!metric.detail) rows.push_back({metric.name, metric.about});
  if (model.report && !model.report_any_time)
    rows.push_back({"...", "and what the model adds at the end of a run"});
  if (rows.size() > 1) text += "\n" + aligned(rows, "ll");

  std::vector<std::string> streams;
  for (const StreamUse& use : instance.sim().streams().uses()) streams.push_back(use.name);
  if (!streams.empty()) text += "\nStreams, in order: " + joined(streams, ", ") + "\n";
  return text;
}

std::string describe_distributions() {
  std::vector<std::vector<std::string>> rows{{"distribution", "meaning"}};
  for (const DistributionHelp& help : distribution_help()) rows.push_back({help.usage, help.meaning});
  return aligned(rows, "ll");
}

}  // namespace sojourn::detail
