// Opens, feeds and commits the files of a run.
#include "sojourn/cli/outputs.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "sojourn/report/formats.hpp"
#include "sojourn/system/paths.hpp"
#include "sojourn/system/process.hpp"

namespace sojourn::detail {

using system::Standard;

// Empty if it replaces no file.
static std::string identity_of(const std::string& output) {
  return output.empty() || output == "-" ? "" : system::file_identity(output);
}

void check_apart(const std::string& flag, const std::string& output, const std::string& input) {
  const std::string read = input == "-" ? system::file_identity(Standard::input) : identity_of(input);
  if (!read.empty() && read == identity_of(output))
    throw InputError(fmt::format("{} {}: that file is also an input; choose another", flag, output));
}

void Outputs::File::operator()(std::string_view text) try {
  if (open) open->write(text);
} catch (const WriteError& error) {
  if (path == "-") throw;  // Nobody is reading any more, as after `| head`.
  failure = error.what();
  open.reset();  // Its room may be what the other outputs need.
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
    throw InputError("--window needs --timeline, --events or --report; to measure, set warmup and until");
  for (const std::uint64_t point : plan.checked)
    for (const InputFile& file : plan.scenario(point).parameters.files()) check_not_written(file.path());
  for (const std::string& input : {plan.grid.table().path, options.config}) check_not_written(input);

  std::map<std::string, std::string> uses{{system::file_identity(Standard::output), "standard output"},
                                          {system::file_identity(Standard::error), "standard error"}};
  for (const File* file : files_) {
    if (file->path == "-" && std::exchange(takes_standard_output_, true))
      throw InputError(file->flag + " -: only one file can be standard output");
    const std::string identity = identity_of(file->path);
    if (!identity.empty() && !uses.emplace(identity, file->flag).second)
      throw InputError(fmt::format("{} {}: that file is also {}", file->flag, file->path, uses[identity]));
    // The others may be the file of a standard stream, since they are then written through it.
    if (file == &journal_) uses = {{identity, file->flag}};
  }
  for (File* file : files_)
    if (file->wanted() && file != &journal_) file->open.emplace(file->path);
  if (watch_.wanted() && (plan.study.reps > 1 || plan.grid.size() > 1))
    say("note", fmt::format("the run that is watched is the first replication of the {} scenario",
                            plan.searches() ? "best" : "first"));
}

void Outputs::check_not_written(const std::string& input) const {
  for (const File* file : files_) check_apart(file->flag, file->path, input);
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

Words Outputs::write(const Results& results, const std::function<void()>& after_each) {
  Words errors;
  const auto finish = [&](File& file, bool ready, const std::function<void()>& fill) {
    try {
      if (ready && file.open && fill) fill();
      if (ready && !file.failure.empty()) errors.push_back(file.failure);
      if (ready && file.open) file.open->commit();
    } catch (const std::exception& error) {
      errors.emplace_back(error.what());
    }
    after_each();
  };
  const auto fill_results = [&] {
    TextSink sink = std::ref(results_);
    if (takes_standard_output_ && !results_.wanted()) sink = system::write_error;
    if (format_ == "table") return sink(results_table(results));
    if (format_ == "csv") return sink(results_csv(results));
    write_results_json(results, sink, format_ == "packed");
  };
  const bool some = !results.scenarios.empty(), has_results = some || (results.search && format_ != "csv");
  const bool has_rows = !results.partial && !observations_.empty();
  finish(results_, has_results, fill_results);
  finish(trace_, watch_.timeline_is_whole(), {});
  finish(rows_, has_rows, {});
  if (rows_.wanted() && !has_rows)
    say("warning", fmt::format("--observations is not written, as the {}",
                               results.partial ? "study was cut short" : "model observed nothing"));
  finish(report_, some, [&] { report_(study_page(results)); });
  finish(replications_, some, [&] { write_replications_csv(results, std::ref(replications_)); });
  // This is last, as standard output may block, or share a terminal with a file.
  std::fflush(stdout);  // What a model printed comes first.
  if (!results_.wanted()) results_.open.emplace("-");
  finish(results_, has_results && !results_.wanted(), fill_results);
  return errors;
}

}  // namespace sojourn::detail
