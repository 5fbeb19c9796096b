// Passes each happening on to the timeline, the log and the debugger, and lists the processes when due.
#include "sojourn/report/timeline/watch.hpp"

#include <fmt/format.h>

#include <utility>

#include "sojourn/model/instance.hpp"
#include "sojourn/report/timeline/happening_text.hpp"
#include "sojourn/system/crash_report.hpp"
#include "sojourn/system/process.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {
namespace {

void log_line(std::string_view time, std::string_view process, std::string_view what,
              std::string_view source) {
  std::string line =
      fmt::format("{:>14}  {:<20}  {:<44}  {}", time, printable(process), printable(what), printable(source));
  line.erase(line.find_last_not_of(' ') + 1);
  system::write_error(line + '\n');
}

void tell(std::string_view flag, const std::string& text) {
  system::write_error(fmt::format("note: {}: {}\n", flag, printable(text)));
}

}  // namespace

Watch::Watch(const WatchOptions& options, std::string_view time_unit, TextSink timeline_sink)
    : options_(options), timeline_sink_(std::move(timeline_sink)), followed_(options.events_of) {
  if (const auto space = followed_.rfind(" #"); space != followed_.npos) followed_.erase(space, 1);
  if (!options.window.empty()) window_ = parse_window(options.window, time_unit);
  if (!options.break_at.empty()) break_at_ = parse_moment("--break-at", options.break_at, time_unit);
  for (const std::string& text : options.processes_at)
    list_at_.insert(parse_moment("--processes-at", text, time_unit));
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
  if (timeline_) timeline_->notice(happening);
  if (!follows(happening)) return;
  if (options_.logs() && window_.from <= happening.time && happening.time <= window_.to) log(happening);
  const bool runs = happening.kind == Happening::Kind::started || happening.kind == Happening::Kind::resumed;
  if (!runs || happening.time < break_at_) return;
  break_at_ = forever;
  tell("--break-at",
       fmt::format("{} ({}) is about to run at {}. In a debugger, try: call (void) sojourn_dump()",
                   process_label(happening), source_label(happening), time_text(happening.time)));
  system::stop_in_debugger();
}

bool Watch::follows(const Happening& happening) {
  if (followed_.empty()) return true;
  if (happening.kind == Happening::Kind::spawned) names_.emplace(happening.process);
  const std::string number = fmt::format("#{}", happening.id);
  const bool fits = followed_ == happening.process || followed_ == number ||
                    followed_ == std::string(happening.process) + number;
  found_ = found_ || fits;
  return fits;
}

void Watch::log(const Happening& happening) {
  if (!std::exchange(headed_, true)) log_line("time", "process", "what happened", "source");
  // Six decimals line up, but would hide the digits of a very small time.
  const bool tiny = happening.time > 0 && happening.time < 1e-3;
  log_line(tiny ? fmt::format("{:.6e}", happening.time) : fmt::format("{:.6f}", happening.time),
           process_label(happening), happening_words(happening), source_label(happening));
}

void Watch::notice_change(const Change& change) {
  if (timeline_) timeline_->touch(change.component);
}

void Watch::sample() {
  if (timeline_) timeline_->sample();
}

void Watch::finish() {
  sim_->observe(nullptr);
  lists_.clear();
  const std::string ended = "the run ended first, at " + time_text(sim_->now());
  if (!followed_.empty() && !found_) {
    const std::string name = followed_.substr(0, followed_.rfind('#'));
    tell("--events-of",
         "there was no " + followed_ + "; " +
             (name.empty() || names_.contains(name) ? "--events shows each process's number"
                                                    : suggestion(name, {names_.begin(), names_.end()})));
  }
  if (break_at_ < forever) tell("--break-at", ended);
  if (!list_at_.empty()) {
    tell("--processes-at", ended);
    sim_->dump();
  }
  if (!timeline_) return;
  timeline_->finish();
  timeline_is_whole_ = true;
}

}  // namespace sojourn::detail
