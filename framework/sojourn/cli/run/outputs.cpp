// Opens, feeds and commits the results and the files of --report, --replications, --observations and
// --timeline.
#include "sojourn/cli/run/outputs.hpp"

#include <fmt/format.h>

#include <map>

#include "sojourn/cli/shell/console.hpp"
#include "sojourn/error.hpp"
#include "sojourn/report/csv.hpp"
#include "sojourn/report/html/page.hpp"
#include "sojourn/report/json.hpp"
#include "sojourn/report/table.hpp"
#include "sojourn/system/paths.hpp"
#include "sojourn/system/process.hpp"

namespace sojourn::detail {
namespace {

using system::file_identity;
using system::Standard;

std::vector<std::pair<const char*, std::string>> written_files(const RunOptions& options) {
  std::vector<std::pair<const char*, std::string>> files{{"--journal", options.study.journal},
                                                         {"--output", options.output},
                                                         {"--report", options.report},
                                                         {"--replications", options.replications},
                                                         {"--observations", options.observations},
                                                         {"--timeline", options.timeline}};
  std::erase_if(files, [](const auto& file) { return file.second.empty() || file.second == "-"; });
  return files;
}

void check_paths_differ(const RunOptions& options, const Plan& plan) {
  for (const std::uint64_t point : plan.checked)
    for (const InputFile& file : plan.scenarios[point].parameters.files())
      check_not_written(options, file.path());
  if (!plan.grid.table().path.empty()) check_not_written(options, plan.grid.table().path);
  std::map<std::string, std::string> uses{
      {options.config == "-" ? file_identity(Standard::input) : file_identity(options.config), "--config"}};
  for (const auto& [flag, path] : written_files(options)) {
    const auto [use, is_new] = uses.emplace(file_identity(path), flag);
    if (!is_new && !use->first.empty())
      throw InputError(fmt::format("{} {}: that file is also {}; choose another", flag, path, use->second));
  }
  for (const auto& [name, stream] :
       {std::pair{"output", Standard::output}, std::pair{"error", Standard::error}})
    if (const auto use = uses.find(file_identity(stream));
        use != uses.end() && use->second == "--journal" && !use->first.empty())
      throw InputError(fmt::format("--journal {}: that file is also standard {}; choose another",
                                   options.study.journal, name));
}

int count_dashes(const RunOptions& options) {
  return (options.report == "-") + (options.replications == "-") + (options.observations == "-") +
         (options.timeline == "-");
}

}  // namespace

void check_not_written(const RunOptions& options, const std::string& input) {
  const std::string identity = input == "-" ? file_identity(Standard::input) : file_identity(input);
  for (const auto& [flag, path] : written_files(options))
    if (!identity.empty() && file_identity(path) == identity)
      throw InputError(fmt::format("{} {}: that file is also an input; choose another", flag, path));
}

void Outputs::StreamedFile::write(std::string_view text) {
  try {
    if (file_) file_->write(text);
  } catch (const WriteError& error) {
    if (ends_study_) throw;
    failure_ = error.what();
    file_.reset();  // Its room may be what the other outputs need.
  }
}

void Outputs::StreamedFile::commit() {
  if (!file_) throw WriteError(failure_);
  file_->commit();
}

Outputs::Outputs(const RunOptions& options, const Plan& plan)
    : format_(options.format), takes_standard_output_(count_dashes(options) > 0) {
  if (options.study.journal == "-")
    throw InputError("--journal -: a journal is read again, so it must be a file");
  if (count_dashes(options) > 1)
    throw InputError(
        "only one of --report, --replications, --observations and --timeline can be -, standard output");
  if (!options.window.empty() && options.timeline.empty() && options.report.empty() && !options.events)
    throw InputError(
        "--window needs --timeline, --events or --report; to measure a stretch, set warmup and until");
  if (!options.window.empty()) window_ = parse_window(options.window, plan.model.time_unit);
  check_paths_differ(options, plan);
  if (!options.output.empty()) results_file_.emplace(options.output);
  if (!options.report.empty()) report_file_.emplace(options.report);
  if (!options.replications.empty()) replications_file_.emplace(options.replications);
  if (!options.observations.empty()) {
    observations_file_.emplace(options.observations);
    observations_.emplace([this](std::string_view text) { observations_file_->write(text); });
  }
  if (!options.timeline.empty()) {
    timeline_file_.emplace(options.timeline);
    timeline_.emplace([this](std::string_view text) { timeline_file_->write(text); }, window_);
  }
  if (options.events) log_.emplace(system::write_error, window_);
  if ((timeline_ || log_) && (plan.study.reps > 1 || plan.grid.size() > 1))
    say("note", fmt::format("--timeline and --events show the first replication of the {} scenario",
                            plan.searches() ? "best" : "first"));
}

Recording Outputs::recording() {
  return {.series = report_file_.has_value(),
          .watcher = timeline_ || log_ ? static_cast<Watcher*>(this) : nullptr,
          .observations = observations_ ? &*observations_ : nullptr,
          .replay_from = window_.from,
          .replay_to = window_.to};
}

bool Outputs::table_beside_errors() const {
  return format_ == "table" && !results_file_ &&
         (takes_standard_output_ ||
          (system::is_terminal(Standard::output) && system::is_terminal(Standard::error)));
}

void Outputs::write_results(const Results& results) {
  const std::function<void(std::string_view)> sink = [&](std::string_view text) {
    results_file_            ? results_file_->write(text)
    : takes_standard_output_ ? system::write_error(text)
                             : print(text);
  };
  if (format_ == "json" || format_ == "packed")
    write_results_json(results, sink, format_ == "packed");
  else
    sink(format_ == "csv" ? results_csv(results) : results_table(results));
  if (results_file_) results_file_->commit();
}

std::vector<std::string> Outputs::write(const Results& results, const std::function<void()>& after_each) {
  std::vector<std::string> errors;
  const auto attempt = [&](bool wanted, const std::function<void()>& step) {
    try {
      if (wanted) step();
    } catch (const std::exception& error) {
      errors.emplace_back(error.what());
    }
    after_each();
  };
  const bool has_results = !results.scenarios.empty() || (results.search && format_ != "csv");
  attempt(has_results && results_file_, [&] { write_results(results); });
  attempt(timeline_whole_, [&] { timeline_file_->commit(); });
  attempt(observations_.has_value(), [&] {
    if (results.partial || observations_->empty())
      say("warning", fmt::format("--observations is not written, as the {}",
                                 results.partial ? "study was cut short" : "model observed nothing"));
    else
      observations_file_->commit();
  });
  attempt(report_file_ && !results.scenarios.empty(), [&] {
    report_file_->write(study_page(results));
    report_file_->commit();
  });
  attempt(replications_file_ && !results.scenarios.empty(), [&] {
    write_replications_csv(results, [&](std::string_view text) { replications_file_->write(text); });
    replications_file_->commit();
  });
  // This is last, as standard output may block, or share a terminal with a file.
  attempt(has_results && !results_file_, [&] { write_results(results); });
  return errors;
}

void Outputs::attach(Simulation& sim) {
  sim_ = &sim;
  if (timeline_) timeline_->attach(sim);
  sim.observe(this);
}

void Outputs::notice(const Happening& happening) {
  if (timeline_) timeline_->notice(happening);
  if (log_) log_->notice(happening);
}

void Outputs::notice_change(const Change& change) {
  if (timeline_) timeline_->notice_change(change);
}

void Outputs::sample() {
  if (timeline_) timeline_->sample();
}

void Outputs::finish() {
  sim_->observe(nullptr);
  if (!timeline_) return;
  timeline_->finish();
  timeline_whole_ = true;
}

}  // namespace sojourn::detail
