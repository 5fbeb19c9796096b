// Turns happenings into trace events. Slices begin and end in order of time, so they always nest.
#include "sojourn/report/timeline/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "sojourn/components/time_average.hpp"
#include "sojourn/report/json_value.hpp"
#include "sojourn/report/timeline/happening_text.hpp"

namespace sojourn::detail {

// Most resources never go down, and need no track to say so.
static double unremarkable_value(const Gauge& gauge) { return gauge.name.ends_with(".down") ? 0 : NAN; }

Timeline::Timeline(const Simulation& sim, TextSink sink, Window window)
    : sim_(sim), sink_(std::move(sink)), window_(window) {
  unwritten_ = R"({"traceEvents":[
{"ph":"M","name":"process_name","pid":1,"tid":1,"args":{"name":"levels and queues"}})";
}

void Timeline::notice(const Happening& happening) {
  using enum Happening::Kind;
  move_to(happening.time);
  if (phase_ == Phase::after) return;
  touch(happening.component);
  const Happening::Kind kind = happening.kind;
  const SpanKey life{false, happening.id}, lease{true, happening.lease};
  const auto slice = [&](const std::string& name) { return Slice(name, source_label(happening)); };
  if (kind == started)
    return show(spans_[life] = {std::string(happening.process), {slice(process_label(happening))}});
  if (kind == acquired) {
    const std::array<std::string, 3> holders{process_label(happening), "down", "break"};  // by Purpose
    const std::string& holder = holders.at(static_cast<std::size_t>(happening.purpose));
    return show(spans_[lease] = {"held: " + unit_name(happening), {slice(holder)}});
  }
  if (kind == released || kind == ended || kind == cancelled) return end(kind == released ? lease : life);
  if (!spans_.contains(life)) return;
  Span& span = spans_.at(life);
  if (kind == waits || kind == resumed) end_slices(span, 1);
  if (kind == waits) {
    // Perfetto colors and sums slices by name, so every hold gets the same one.
    const Fiber* fiber = sim_.scheduler().current;
    span.open.push_back(slice(fiber && !fiber->wait ? "hold" : happening_words(happening)));
    write_slice("B", span, span.open.back());
  } else if (kind != resumed && phase_ == Phase::inside) {
    if (span.marks.empty()) marked_.push_back(life);
    ++span.marks[slice(happening_words(happening))];
  }
}

void Timeline::touch(const Component* component) {
  for (auto [one, last] = counters_of_.equal_range(component); one != last; ++one) due_.insert(one->second);
}

void Timeline::sample() {
  if (phase_ == Phase::after) return;
  move_to(sim_.now());
  if (now_ > 9e9)  // Perfetto keeps nanoseconds in 64 bits.
    throw Error("--timeline cannot show times past 9e9: add --window :9e9, or use a larger unit of time");
  for (; components_ < sim_.component_count(); ++components_) {
    for (const Gauge& gauge : sim_.component(components_).gauges()) {
      counters_of_.emplace(gauge.component, counters_.size());
      due_.insert(counters_.size());
      counters_.push_back({gauge, unremarkable_value(gauge)});
    }
  }
  for (auto due = due_.begin(); due != due_.end();) {
    Counter& counter = counters_[*due];
    read(counter);
    due = counter.gauge.announced && counter.rate == 0 ? due_.erase(due) : std::next(due);
  }
  sink_(std::exchange(unwritten_, {}));
}

void Timeline::finish() {
  sample();
  while (!spans_.empty()) end(spans_.begin()->first);
  phase_ = Phase::after;
  sink_(unwritten_ + "\n]}\n");
}

// What began before the window is shown from its start. Past its end the clock stands still, so that `finish`
// ends there what outlasts it.
void Timeline::move_to(double time) {
  if (time > now_) {
    for (const SpanKey& key : std::exchange(marked_, {}))
      if (spans_.contains(key)) write_marks(spans_.at(key));
  }
  if (phase_ == Phase::before && time >= window_.from) {
    phase_ = Phase::inside;
    now_ = window_.from;
    for (auto& [key, span] : spans_) show(span);
    for (const Counter& counter : counters_)
      if (counter.value != unremarkable_value(counter.gauge)) write_counter(counter);
  }
  now_ = std::min(time, window_.to);
  if (time > window_.to) phase_ = Phase::after;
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
  span.pid = group.pid;
  span.tid = group.free.extract(group.free.begin()).value();
  for (const Slice& slice : span.open) write_slice("B", span, slice);
}

void Timeline::end(SpanKey key) {
  const auto node = spans_.extract(key);
  if (!node || node.mapped().tid == 0) return;
  Span& span = node.mapped();
  write_marks(span);
  end_slices(span, 0);
  groups_.at(span.group).free.insert(span.tid);
}

void Timeline::end_slices(Span& span, std::size_t kept) {
  for (; span.open.size() > kept; span.open.pop_back()) write_slice("E", span, {span.open.back().first, ""});
}

// A level on a slope changes with no announcement. If it then jumps, the slope's end is written first.
void Timeline::read(Counter& counter) {
  const double value = counter.gauge();
  const double moved = counter.rate * (sim_.now() - std::exchange(counter.time, sim_.now()));
  if (moved != 0 && std::abs(counter.value + moved - value) > 1e-9 * (std::abs(value) + std::abs(moved))) {
    counter.value += moved;
    write_counter(counter);
  }
  counter.rate = counter.gauge.average ? counter.gauge.average->rate() : 0;
  if (std::exchange(counter.value, value) != value) write_counter(counter);
}

// Perfetto nests the marks of one instant, and drops those past a depth of 512. So like ones are counted.
void Timeline::write_marks(Span& span) {
  for (const auto& [mark, count] : std::exchange(span.marks, {})) write_slice("i", span, mark, count);
}

void Timeline::write_slice(const char* phase, const Span& span, const Slice& slice, std::size_t count) {
  if (span.tid == 0) return;
  std::string arguments = slice.second.empty() ? "" : R"("source":)" + json_text(slice.second);
  if (count != 1) arguments += fmt::format(R"({}"count":{})", arguments.empty() ? "" : ",", count);
  write(phase, slice.first, span.pid, span.tid, arguments);
}

void Timeline::write_counter(const Counter& counter) {
  if (phase_ == Phase::inside) write("C", counter.gauge.name, 1, 1, R"("value":)" + json_text(counter.value));
}

// There may be millions of events, and a JSON object for each would take most of the run's time.
void Timeline::write(const char* phase, std::string_view name, std::size_t pid, std::size_t tid,
                     std::string_view arguments) {
  unwritten_ += ",\n" + fmt::format(R"({{"ph":"{}","name":{},"ts":{},"pid":{},"tid":{},"args":{{{}}}}})",
                                    phase, json_text(name), now_ * 1e6, pid, tid, arguments);
}

}  // namespace sojourn::detail
