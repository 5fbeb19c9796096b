// `sojourn run`, and the whole of a program that has one model: from arguments to a model and its study.
#include "sojourn/cli/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "sojourn/model/instance.hpp"
#include "sojourn/model/parameters.hpp"
#include "sojourn/report/formats.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/text/lists.hpp"

namespace sojourn::detail {
namespace {

// Each with an equals sign after it.
Words parameter_names(const ModelType& model) {
  Parameters parameters(model, {});
  const Instance instance(model, parameters, {});
  Words names = names_of(parameters.list());
  for (std::string& name : names) name += '=';
  return names;
}

// A model that refuses these values, as when it lacks a table, shows the parameters that it had by then.
int print_description(const ModelType& model, const RunOptions& options, const Words& flags) {
  Parameters parameters(model, read_assignments(options.study.params));
  try {
    const Instance instance(model, parameters, {});
    parameters.close();
  } catch (const InputError& error) {
    say("note", error.what());
  }
  OutputFile file(options.output.empty() ? "-" : options.output);
  file.write(description_json(model, parameters.list(), flags) + "\n");
  file.commit();
  return 0;
}

}  // namespace

std::vector<Flag> RunOptions::flags() {
  using enum Effect;
  std::vector<Flag> all;
  for (const Effect effect : {choice, measures, search, streams, limit, machine})
    std::ranges::move(study_flags(study, effect), std::back_inserter(all));
  const Flag own[] = {
      {"--mpi", &mpi, "share the work among the ranks that mpirun started"},
      {"--format FORMAT", &format, "table (default), json, csv, packed", {"table", "json", "csv", "packed"}},
      {"--describe", &describe, "run nothing, but list the parameters and flags as JSON"},
      {"--output FILE", &output, "write the results to a file, whole or not at all"},
      {"--report FILE.html", &report, "write a page with charts"},
      {"--replications FILE.csv", &replications, "write a row for each replication"},
      {"--observations FILE.csv", &observations, "write a row for each job or period"},
      {"--timeline FILE.json", &timeline, "write the first replication for Perfetto"},
      {"--events", &watch.events, "log the first replication's events on standard error"},
      {"--events-of PROCESS", &watch.events_of, "log only those of one process, as 'job#7', or of one name"},
      {"--processes-at TIME", &watch.processes_at, "list what each process is doing at that time"},
      {"--break-at TIME", &watch.break_at, "in a debugger, stop at that time"},
      {"--window FROM:TO", &watch.window, "the time that --timeline, --events and the replay cover"},
      {"--config FILE", &config, "read parameters and flags from a file; those given here win"}};
  std::ranges::copy(own, std::back_inserter(all));
  return all;
}

RunOptions RunOptions::read(const Words& typed) {
  RunOptions options;
  const Arguments arguments = read_arguments({.typed = typed}, {"[name=value ...]", options.flags()});
  Study& study = options.study;
  study.params = arguments.words;
  if (!arguments.has("--max-reps")) study.max_reps = std::max(study.max_reps, study.reps);
  options.seed_from_clock = arguments.seed_from_clock();
  if (options.output == "-") options.output.clear();
  return options;
}

int run_command(const Invocation& call, const Models& models, bool only) {
  const auto named = [&](const Words& words) {
    const auto word = std::ranges::find_first_of(words, models, {}, {}, &ModelType::name);
    return only ? &models.front() : word == words.end() ? nullptr : &find_model(models, *word);
  };
  RunOptions options;
  const std::string start = only ? call.path : call.path + " MODEL";
  const Usage usage{
      only ? "[name=value ...]" : "MODEL [name=value ...]",
      options.flags(),
      {start + " until=10000 warmup=auto", start + " until=10000 --reps 20 --report study.html",
       start + " --vary until=100,1000,10000 --reps 20 --format csv"},
      [&](const Words& words) { return named(words) ? describe_model(*named(words)) : ""; },
      [&](const Words& words) { return named(words) ? parameter_names(*named(words)) : names_of(models); }};
  const Arguments typed = read_arguments(call, usage);

  const auto is_name = [&](const std::string& word) { return !only && word.find('=') == word.npos; };
  const auto word = std::ranges::find_if(typed.words, is_name);
  Config config = options.config.empty() ? Config() : read_config(options.config, typed);
  const std::string chosen = word != typed.words.end() ? *word : config.model;
  if (!only && chosen.empty()) throw InputError("run needs a model; `sojourn list` shows them");
  const ModelType& model = only ? models.front() : find_model(models, chosen);
  if (!config.model.empty() && config.model != model.name)
    throw InputError(fmt::format("{} is for {}, not {}", options.config, config.model, model.name));

  std::ranges::copy(call.typed, std::back_inserter(config.arguments));
  options = RunOptions::read(config.arguments);
  Words& params = options.study.params;
  if (word != typed.words.end()) params.erase(std::ranges::find(params, *word));
  if (config.version_1 && !only) migrate_version_1(model.name, options.study);

  Words flags;
  std::ranges::transform(usage.flags, std::back_inserter(flags), &Flag::name);
  if (options.describe) return print_description(model, options, flags);
  for (const std::string& param : params) {
    const std::string name(name_in(param));
    if (std::ranges::count(flags, "--" + name) && !std::ranges::count(parameter_names(model), name + "="))
      throw InputError(fmt::format("{0} is a flag, not a parameter; write --{0} VALUE", name));
  }
  return run_and_present(model, options, only ? call.path : fmt::format("{} {}", call.path, model.name));
}

}  // namespace sojourn::detail
