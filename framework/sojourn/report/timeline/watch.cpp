// Passes each happening on to the timeline, the log and the debugger, and lists the processes when due.
#include "sojourn/report/timeline/watch.hpp"

#include <fmt/format.h>

#include <utility>

#include "sojourn/model/instance.hpp"
#include "sojourn/report/timeline/happening_text.hpp"
#include "sojourn/system/crash_report.hpp"
#include "sojourn/system/process.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/suggestions.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {
namespace {

void log_line(std::string_view time, std::string_view process, std::string_view what, std::string_view at) {
  const std::string line = printable(fmt::format("{:>14}  {:<20}  {:<44}  {}", time, process, what, at));
  system::write_error(line.substr(0, line.find_last_not_of(' ') + 1) + '\n');
}

void tell(std::string_view flag, const std::string& text) {
  system::write_error(fmt::format("note: {}: {}\n", flag, printable(text)));
}

}  // namespace

Watch::Watch(const WatchOptions& options, std::string_view time_unit, TextSink timeline_sink)
    : options_(options), timeline_sink_(std::move(timeline_sink)) {
  const auto read_time = [&](std::string_view flag, std::string_view text) {
    if (const auto time = read_time_in(trimmed(text), time_unit); time >= 0) return *time;
    throw InputError(fmt::format("{}: '{}' is not a time, 0 or more", flag, text));
  };
  if (!options.break_at.empty()) break_at_ = read_time("--break-at", options.break_at);
  for (const std::string& text : options.processes_at) list_at_.insert(read_time("--processes-at", text));

  const std::string_view followed = options.events_of;
  const std::size_t sign = followed.rfind('#');
  if (sign != followed.npos) number_ = read_unsigned(followed.substr(sign + 1));
  name_ = number_ ? trimmed(followed.substr(0, sign)) : followed;

  const std::string_view window = options.window.empty() ? ":" : trimmed(options.window);
  const std::size_t colon = window.find(':');
  if (colon == window.npos) throw InputError("--window: write FROM:TO, such as 100:120, :50 or 900:");
  if (!window.starts_with(':')) window_.from = read_time("--window", window.substr(0, colon));
  if (colon + 1 < window.size()) window_.to = read_time("--window", window.substr(colon + 1));
  if (window_.from > window_.to) throw InputError("--window: it ends before it starts");
}

void Watch::attach(Instance& instance) {
  sim_ = &instance.sim();
  if (timeline_sink_) timeline_.emplace(*sim_, timeline_sink_, window_);
  if (timeline_ || options_.logs() || break_at_ < forever) sim_->observe(this);
  for (const Time time : list_at_)
    lists_.emplace_back(instance.scheduler(), time, [this] {
      list_at_.erase(list_at_.begin());
      sim_->dump();
    });
}

void Watch::notice(const Happening& happening) {
  using enum Happening::Kind;
  const Time time = happening.time;
  if (timeline_) timeline_->notice(happening);
  if (!found_ && happening.kind == spawned) names_.emplace(happening.process);
  if ((!name_.empty() && name_ != happening.process) || (number_ && number_ != happening.id)) return;
  found_ = true;
  if (options_.logs() && window_.from <= time && time <= window_.to) {
    if (!std::exchange(headed_, true)) log_line("time", "process", "what happened", "source");
    // Six decimals line up, but would hide the digits of a very small time.
    log_line(time > 0 && time < 1e-3 ? fmt::format("{:.6e}", time) : fmt::format("{:.6f}", time),
             process_label(happening), happening_words(happening), source_label(happening));
  }
  if (time < break_at_ || (happening.kind != started && happening.kind != resumed)) return;
  break_at_ = forever;
  tell("--break-at",
       fmt::format("{} ({}) is about to run at {}. In a debugger, try: call (void) sojourn_dump()",
                   process_label(happening), source_label(happening), time_text(time)));
  system::stop_in_debugger();
}

void Watch::finish() {
  sim_->observe(nullptr);
  lists_.clear();
  if (!options_.events_of.empty() && !found_) {
    const std::string cure = name_.empty() || names_.contains(name_)
                                 ? "--events shows each process's number"
                                 : suggestion(name_, {names_.begin(), names_.end()});
    tell("--events-of", "there was no " + options_.events_of + "; " + cure);
  }
  const std::string ended = "the run ended first, at " + time_text(sim_->now());
  if (break_at_ < forever) tell("--break-at", ended);
  if (!list_at_.empty()) {
    tell("--processes-at", ended);
    sim_->dump();
  }
  if (timeline_) timeline_->finish();
  timeline_is_whole_ = timeline_.has_value();
}

}  // namespace sojourn::detail
