// Opens, feeds and commits the files of a run.
#include "sojourn/cli/outputs.hpp"

#include <fmt/format.h>

#include "sojourn/report/csv.hpp"
#include "sojourn/report/html/page.hpp"
#include "sojourn/report/json.hpp"
#include "sojourn/report/table.hpp"
#include "sojourn/system/paths.hpp"
#include "sojourn/system/process.hpp"

namespace sojourn::detail {

using system::Standard;

static std::string input_identity(const std::string& path) {
  return path == "-" ? system::file_identity(Standard::input) : system::file_identity(path);
}

void Outputs::File::operator()(std::string_view text) {
  try {
    if (open) open->write(text);
  } catch (const WriteError& error) {
    if (path == "-") throw;  // Nobody is reading any more, as after `| head`.
    failure = error.what();
    open.reset();  // Its room may be what the other outputs need.
  }
}

void Outputs::File::commit() { open ? open->commit() : throw WriteError(failure); }

std::string Outputs::File::identity() const {
  return wanted() && path != "-" ? system::file_identity(path) : "";
}

Outputs::Outputs(const RunOptions& options, const Plan& plan)
    : format_(options.format),
      journal_{"--journal", options.study.journal},
      results_{"--output", options.output},
      report_{"--report", options.report},
      replications_{"--replications", options.replications},
      rows_{"--observations", options.observations},
      trace_{"--timeline", options.timeline},
      watch_(options.watch, plan.model.time_unit, trace_.wanted() ? TextSink(std::ref(trace_)) : nullptr) {
  if (journal_.path == "-") throw InputError("--journal -: a journal is read again, so it must be a file");
  if (!options.watch.window.empty() && !trace_.wanted() && !report_.wanted() && !options.watch.logs())
    throw InputError(
        "--window needs --timeline, --events or --report; to measure a stretch, set warmup and until");
  for (const std::uint64_t point : plan.checked)
    for (const InputFile& file : plan.scenario(point).parameters.files()) check_not_written(file.path());
  if (!plan.grid.table().path.empty()) check_not_written(plan.grid.table().path);

  std::map<std::string, std::string> uses{{input_identity(options.config), "--config"}};
  const std::map<std::string, std::string> streams{
      {system::file_identity(Standard::output), "standard output"},
      {system::file_identity(Standard::error), "standard error"}};
  for (const File* file : files_) {
    if (file->path == "-" && std::exchange(takes_standard_output_, true))
      throw InputError(
          "only one of --report, --replications, --observations and --timeline can be -, standard output");
    const std::string identity = file->identity();
    if (file == &journal_ && streams.contains(identity)) uses.insert(*streams.find(identity));
    if (!identity.empty() && !uses.emplace(identity, file->flag).second)
      throw InputError(
          fmt::format("{} {}: that file is also {}; choose another", file->flag, file->path, uses[identity]));
  }
  for (File* file : files_)
    if (file->wanted() && file != &journal_) file->open.emplace(file->path);
  if (watch_.wanted() && (plan.study.reps > 1 || plan.grid.size() > 1))
    say("note", fmt::format("the run that is watched is the first replication of the {} scenario",
                            plan.searches() ? "best" : "first"));
}

void Outputs::check_not_written(const std::string& input) const {
  const std::string identity = input_identity(input);
  for (const File* file : files_)
    if (!identity.empty() && file->identity() == identity)
      throw InputError(
          fmt::format("{} {}: that file is also an input; choose another", file->flag, file->path));
}

Recording Outputs::recording() {
  return {.series = report_.wanted(),
          .watcher = watch_.wanted() ? &watch_ : nullptr,
          .observations = rows_.wanted() ? &observations_ : nullptr,
          .replay_from = watch_.window().from,
          .replay_to = watch_.window().to};
}

bool Outputs::table_beside_errors() const {
  const bool one_terminal = system::is_terminal(Standard::output) && system::is_terminal(Standard::error);
  return format_ == "table" && !results_.wanted() && (takes_standard_output_ || one_terminal);
}

void Outputs::write_results(const Results& results) {
  const auto sink = [&](std::string_view text) {
    results_.wanted() ? results_(text) : takes_standard_output_ ? system::write_error(text) : print(text);
  };
  if (format_ == "json" || format_ == "packed")
    write_results_json(results, sink, format_ == "packed");
  else
    sink(format_ == "csv" ? results_csv(results) : results_table(results));
}

Words Outputs::write(const Results& results, const std::function<void()>& after_each) {
  Words errors;
  const auto finish_file = [&](File& file, bool ready, const std::function<void()>& fill) {
    try {
      if (ready && fill) fill();
      if (ready && file.wanted()) file.commit();
    } catch (const std::exception& error) {
      errors.emplace_back(error.what());
    }
    after_each();
  };
  const bool some = !results.scenarios.empty(), has_results = some || (results.search && format_ != "csv");
  const bool has_rows = !results.partial && !observations_.empty();
  finish_file(results_, has_results && results_.wanted(), [&] { write_results(results); });
  finish_file(trace_, watch_.timeline_is_whole(), {});
  finish_file(rows_, has_rows, {});
  if (rows_.wanted() && !has_rows)
    say("warning", fmt::format("--observations is not written, as the {}",
                               results.partial ? "study was cut short" : "model observed nothing"));
  finish_file(report_, some && report_.wanted(), [&] { report_(study_page(results)); });
  finish_file(replications_, some && replications_.wanted(),
              [&] { write_replications_csv(results, std::ref(replications_)); });
  // This is last, as standard output may block, or share a terminal with a file.
  finish_file(results_, has_results && !results_.wanted(), [&] { write_results(results); });
  return errors;
}

}  // namespace sojourn::detail
