// `sojourn list` and `sojourn describe`: models, without running them.
#include <fmt/format.h>

#include <algorithm>

#include "sojourn/cli/commands.hpp"
#include "sojourn/model/instance.hpp"
#include "sojourn/model/parameters.hpp"
#include "sojourn/random/parse.hpp"
#include "sojourn/report/table.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/text/lists.hpp"

namespace sojourn::detail {

int list_command(const Invocation& call, const Models& models) {
  read_arguments(call, {});
  std::vector<Words> rows{{"model", "about"}};
  for (const ModelType& model : models) rows.push_back({std::string(model.name), std::string(model.about)});
  print(aligned(rows));
  return 0;
}

int describe_command(const Invocation& call, const Models& models) {
  Words subjects = names_of(models);
  subjects.emplace_back("distributions");
  const Usage usage{.arguments = "MODEL",
                    .examples = {"sojourn describe ssq", "sojourn describe distributions"},
                    .offers = [&](const Words& typed) { return typed.empty() ? subjects : Words(); }};
  const Words words = read_arguments(call, usage).words;
  if (words.size() != 1) throw InputError("describe takes the name of one model; `sojourn list` shows them");
  const std::string& name = words.front();
  print(name == "distributions" ? describe_distributions() : describe_model(find_model(models, name)));
  return 0;
}

const ModelType& find_model(const Models& models, const std::string& name) {
  const auto found = std::ranges::find(models, name, &ModelType::name);
  if (found != models.end()) return *found;
  throw InputError(fmt::format("there is no model {}; {}", name, suggestion(name, names_of(models))));
}

std::string describe_model(const ModelType& model) {
  Parameters parameters(model, {});
  Instance instance(model, parameters, {});
  parameters.close();
  std::string text = fmt::format("{}{}{}\n\n", model.name, model.about.empty() ? "" : ": ", model.about);

  std::vector<Words> rows{{"parameter=default", "meaning", "takes"}};
  std::string values;
  for (const Parameter& parameter : parameters.list()) {
    rows.push_back({parameter.name + "=" + parameter.text, parameter.about, parameter.allowed});
    values += ";" + parameter.text;
  }
  if (std::ranges::count(parameters.list(), "ties", &Parameter::name) == 0)  // Any other model takes it too.
    rows.push_back({"ties=first", "the order of events that tie", "one of first, last, random"});
  text += aligned(rows);

  rows = {{"distribution", "meaning"}};
  for (const DistributionHelp& help : distribution_help())
    if (values.find(";" + help.name + "(") != values.npos) rows.push_back({help.usage, help.meaning});
  if (rows.size() > 1) text += "\n" + aligned(rows) + "`sojourn describe distributions` lists the others.\n";

  rows = {{"metric", "meaning"}};
  const Report report = instance.glance();
  for (const Metric& metric : report.metrics())
    if (!metric.detail && !metric.crowded) rows.push_back({metric.name, metric.about});
  if ((model.reports || instance.has_parts()) && !model.report_any_time)
    rows.push_back({"...", "and what the model's own report adds or changes"});
  if (rows.size() > 1) text += "\n" + aligned(rows);

  const Words streams = names_of(instance.sim().streams().uses());
  return streams.empty() ? text : text + "\nStreams, in order: " + joined(streams, ", ") + "\n";
}

std::string describe_distributions() {
  std::vector<Words> rows{{"distribution", "meaning"}};
  for (const DistributionHelp& help : distribution_help()) rows.push_back({help.usage, help.meaning});
  return aligned(rows);
}

}  // namespace sojourn::detail
