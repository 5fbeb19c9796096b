// From arguments to a model and the options of its study.
#include "sojourn/cli/run/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "sojourn/cli/describe/describe.hpp"
#include "sojourn/cli/run/config.hpp"
#include "sojourn/cli/run/present.hpp"
#include "sojourn/cli/shell/console.hpp"
#include "sojourn/error.hpp"
#include "sojourn/model/instance.hpp"
#include "sojourn/model/parameters.hpp"
#include "sojourn/report/json.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/text/lists.hpp"

namespace sojourn::detail {
namespace {

// Each with an equals sign after it.
Words parameter_names(const ModelType& model) {
  Words names;
  for (const Parameter& parameter : declared_parameters(model)) names.push_back(parameter.name + "=");
  return names;
}

bool names_model(const std::string& word) { return word.find('=') == word.npos && !word.starts_with('-'); }

// Catches `reps=20`.
void check_parameters_against_flags(const ModelType& model, const Words& params) {
  RunOptions unused;
  const std::vector<Flag> flags = run_flags(unused);
  for (const std::string& param : params)
    if (const std::string name = param.substr(0, param.find('='));
        std::ranges::count(flags, "--" + name, &Flag::name) > 0 &&
        std::ranges::count(parameter_names(model), name + "=") == 0)
      throw InputError(
          fmt::format("{} has no parameter {}; did you mean the flag --{}?", model.name, name, name));
}

// A model that refuses these values, as when it lacks a table, shows the parameters that it had by then.
int print_description(const ModelType& model, RunOptions& options) {
  Assignments given;
  for (const std::string& param : options.study.params)
    given.push_back(split_assignment(param, "", "name=value"));
  Parameters parameters(model, given);
  try {
    const Instance instance(model, parameters, {});
    parameters.close();
  } catch (const InputError& error) {
    say("note", error.what());
  }
  Words flags;
  for (const Flag& flag : run_flags(options)) flags.push_back(flag.name);
  OutputFile file(options.output.empty() ? "-" : options.output);
  file.write(description_json(model, parameters.list(), flags) + "\n");
  file.commit();
  return 0;
}

int run_model(const std::vector<ModelType>& models, bool only, const std::string& program,
              const Arguments& typed, const std::string& config_path) {
  const ModelType* model = only ? &models.front() : nullptr;
  const auto model_word = only ? typed.words.end() : std::ranges::find_if(typed.words, names_model);
  if (model_word != typed.words.end()) model = &find_model(models, *model_word);

  Config config = config_path.empty() ? Config() : read_config(config_path, typed);
  if (!model && !config.model.empty()) model = &find_model(models, config.model);
  if (!model) throw InputError("run needs a model; `sojourn list` shows them");
  if (!config.model.empty() && config.model != model->name)
    throw InputError(fmt::format("{} is for the model {}, not {}", config_path, config.model, model->name));

  config.arguments.insert(config.arguments.end(), typed.typed.begin(), typed.typed.end());
  RunOptions options = read_run_options(config.arguments);
  Words& params = options.study.params;
  if (model_word != typed.words.end()) params.erase(std::ranges::find(params, *model_word));
  if (config.version_1 && !only) migrate_version_1(model->name, options.study);
  if (options.describe) return print_description(*model, options);
  check_parameters_against_flags(*model, params);
  return run_and_present(*model, std::move(options),
                         only ? program : fmt::format("{} {}", program, model->name));
}

}  // namespace

Command run_command(const std::vector<ModelType>& models, bool only, const std::string& program) {
  const auto named = [&models, only](const Words& words) {
    if (only) return &models.front();
    const auto word = std::ranges::find_first_of(words, models, {}, {}, &ModelType::name);
    return word == words.end() ? nullptr : &find_model(models, *word);
  };
  const auto typed = std::make_shared<RunOptions>();
  const std::string start = only ? program : program + " MODEL";
  return {
      .name = "run",
      .arguments = only ? "[name=value ...]" : "MODEL [name=value ...]",
      .about = "Runs the model, and prints each metric with its confidence interval.",
      .flags = run_flags(*typed),
      .examples = {start + " until=10000 warmup=auto", start + " until=10000 --reps 20 --report study.html",
                   start + " --vary until=100,1000,10000 --reps 20 --format csv"},
      .run =
          [=, &models](const Arguments& arguments) {
            return run_model(models, only, program, arguments, typed->config);
          },
      .more_help = [=](const Words& words) { return named(words) ? describe_model(*named(words)) : ""; },
      .offers =
          [=, &models](const Words& words) {
            return named(words) ? parameter_names(*named(words)) : model_names(models);
          }};
}

}  // namespace sojourn::detail
