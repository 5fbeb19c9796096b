// Turns happenings into trace events. Slices begin and end in order of time, so they always nest.
#include "sojourn/report/timeline/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/report/json_value.hpp"
#include "sojourn/report/timeline/happening_text.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t counter_pid = 1;
constexpr double microseconds = 1e6;
constexpr double latest_trace_time = 9e9;  // Perfetto keeps nanoseconds in 64 bits

}  // namespace

Timeline::Timeline(const Simulation& sim, TextSink sink, Window window)
    : sim_(sim), sink_(std::move(sink)), window_(window) {
  unwritten_ = R"({"traceEvents":[)"
               "\n"
               R"({"ph":"M","name":"process_name","pid":1,"tid":1,"args":{"name":"levels and queues"}})";
}

void Timeline::notice(const Happening& happening) {
  using Kind = Happening::Kind;
  move_to(happening.time);
  if (phase_ == Phase::after) return;
  touch(happening.component);

  if (happening.kind == Kind::started) {
    show(lives_[happening.id] = {std::string(happening.process), process_label(happening),
                                 source_label(happening)});
  } else if (happening.kind == Kind::acquired) {
    const std::string holder = happening.purpose == Happening::Purpose::work   ? process_label(happening)
                               : happening.purpose == Happening::Purpose::down ? "down"
                                                                               : "break";
    show(leases_[happening.lease] = {"held: " + unit_name(happening), holder, source_label(happening)});
  } else if (happening.kind == Kind::released) {
    end(leases_, happening.lease);
  } else if (happening.kind == Kind::ended || happening.kind == Kind::cancelled) {
    end(lives_, happening.id);
  } else if (const auto found = lives_.find(happening.id); found != lives_.end()) {
    Span& life = found->second;
    if (happening.kind == Kind::waits || happening.kind == Kind::resumed) end_wait(life);
    if (happening.kind == Kind::waits) {
      // Perfetto colors and sums slices by name, so every hold gets the same one.
      const Fiber* fiber = sim_.scheduler().current;
      life.wait = fiber && !fiber->wait ? "hold" : happening_words(happening);
      life.wait_source = source_label(happening);
      write_slice("B", life, life.wait, life.wait_source);
    } else if (happening.kind != Kind::resumed && life.place != nullptr) {
      if (life.marks.empty()) marked_.push_back(happening.id);
      ++life.marks[{happening_words(happening), source_label(happening)}];
    }
  }
}

void Timeline::sample() {
  if (phase_ == Phase::after) return;
  move_to(sim_.now());
  if (now_ > latest_trace_time) {
    throw Error(
        fmt::format("--timeline cannot show times past {0:g}: end it sooner with --window :{0:g}, or use a "
                    "larger unit of time",
                    latest_trace_time));
  }
  gauges_.read();
  sink_(std::exchange(unwritten_, {}));
}

void Timeline::finish() {
  sample();
  close_window();
  sink_(unwritten_ + "\n]}\n");
}

// What began before the window is shown from its start, and what outlasts it ends with it.
void Timeline::move_to(double time) {
  if (time > now_) {
    for (const std::uint64_t id : std::exchange(marked_, {}))
      if (const auto found = lives_.find(id); found != lives_.end()) write_marks(found->second);
  }
  if (phase_ == Phase::before && time >= window_.from) {
    phase_ = Phase::inside;
    now_ = window_.from;
    for (auto& [id, life] : lives_) show(life);
    for (auto& [id, lease] : leases_) show(lease);
    gauges_.repeat();
  }
  now_ = std::min(time, window_.to);
  if (time > window_.to) close_window();
}

void Timeline::close_window() {
  for (Spans* spans : {&lives_, &leases_}) {
    while (!spans->empty()) end(*spans, spans->begin()->first);
  }
  phase_ = Phase::after;
}

void Timeline::show(Span& span) {
  if (phase_ != Phase::inside) return;
  Group& group = groups_[span.group];
  if (group.pid == 0) {
    group.pid = ++ids_;
    write("M", "process_name", group.pid, group.pid, R"("name":)" + json_text(span.group));
  }
  if (group.free.empty()) {
    group.free.insert(++ids_);
    write("M", "thread_name", group.pid, ids_, fmt::format(R"("name":"lane {}")", ++group.lanes));
  }
  span.place = &group;
  span.tid = group.free.extract(group.free.begin()).value();
  write_slice("B", span, span.name, span.source);
  if (!span.wait.empty()) write_slice("B", span, span.wait, span.wait_source);
}

void Timeline::end(Spans& spans, std::uint64_t key) {
  const auto found = spans.find(key);
  if (found == spans.end()) return;
  Span& span = found->second;
  write_marks(span);
  end_wait(span);
  write_slice("E", span, span.name);
  if (span.place != nullptr) span.place->free.insert(span.tid);
  spans.erase(found);
}

void Timeline::end_wait(Span& span) {
  if (!span.wait.empty()) write_slice("E", span, span.wait);
  span.wait.clear();
}

// Perfetto nests the marks of one instant, and drops those past a depth of 512. So like ones are counted.
void Timeline::write_marks(Span& span) {
  for (const auto& [mark, count] : std::exchange(span.marks, {}))
    write_slice("i", span, mark.first, mark.second, count);
}

void Timeline::write_slice(const char* phase, const Span& span, std::string_view name,
                           std::string_view source, std::size_t count) {
  if (span.place == nullptr) return;
  std::string arguments = source.empty() ? "" : R"("source":)" + json_text(source);
  if (count != 1) arguments += fmt::format(R"({}"count":{})", source.empty() ? "" : ",", count);
  write(phase, name, span.place->pid, span.tid, arguments);
}

void Timeline::write_counter(const std::string& name, double value) {
  if (phase_ == Phase::inside) write("C", name, counter_pid, counter_pid, R"("value":)" + json_text(value));
}

// There may be millions of events, and a JSON object for each would take most of the run's time.
void Timeline::write(std::string_view phase, std::string_view name, std::size_t pid, std::size_t tid,
                     std::string_view arguments) {
  const auto out = std::back_inserter(unwritten_ += ",\n");
  fmt::format_to(out, R"({{"ph":"{}","name":{},)", phase, json_text(name));
  if (phase != "M") fmt::format_to(out, R"("ts":{},)", now_ * microseconds);
  fmt::format_to(out, R"("pid":{},"tid":{})", pid, tid);
  if (!arguments.empty()) fmt::format_to(out, R"(,"args":{{{}}})", arguments);
  unwritten_ += '}';
}

}  // namespace sojourn::detail
