// Words for errors and observers: which process, when, and on which line.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/kernel/event.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

std::string label(const Fiber& fiber) { return fiber.name() + "#" + std::to_string(fiber.id); }

std::string to_string(SourceLine where) {
  const std::string_view path = where.file ? where.file : "?";
  return std::string(path.substr(path.rfind('/') + 1)) + ":" + std::to_string(where.line);
}

std::string label_and_line(const Fiber& fiber) {
  return label(fiber) + " (" + to_string({fiber.file, fiber.line}) + ")";
}

std::string time_text(Time time) { return std::string("time ").append(number_text(time)); }

std::string describe(const Wait& wait) {
  std::vector<const Wait*> parts;
  Access::list_parts(wait, parts);
  std::string text;
  for (const Wait* part : parts) text += (text.empty() ? "" : ", ") + part->describe();
  return text.empty() ? "nothing" : text;
}

std::string Scheduler::locate(const Fiber* fiber, SourceLine where) const {
  if (!where.file && fiber) where = {fiber->file, fiber->line};
  return (where.file ? to_string(where) + ": " : "") + (fiber ? "process " + label(*fiber) + " " : "") +
         "at time " + number_text(now) + ": ";
}

void Scheduler::fail(std::string_view message, SourceLine where) const {
  if (current) halt(message, where);
  throw Error(locate(current, where).append(message));
}

void Scheduler::halt(std::string_view message, SourceLine where) const noexcept {
  const Error error(locate(current, where).append(message));
  current->scheduler->abort(std::make_exception_ptr(error));
  for (Fiber* fiber = current; fiber; fiber = fiber->parent) fiber->attention |= Fiber::failed;
}

std::string_view describe_running(std::span<char> buffer) noexcept {
  const Scheduler* scheduler = Scheduler::running;
  if (!scheduler) return {};
  const Fiber* fiber = scheduler->current;
  const std::string_view path = fiber && fiber->file ? fiber->file : "?";
  const auto written =
      fiber ? fmt::format_to_n(buffer.data(), buffer.size(), "process {}#{} at time {}, after {}:{}",
                               fiber->name(), fiber->id, scheduler->now, path.substr(path.rfind('/') + 1),
                               fiber->line)
            : fmt::format_to_n(buffer.data(), buffer.size(), "no process, at time {}", scheduler->now);
  return {buffer.data(), std::min(written.size, buffer.size())};
}

void refuse_second_trigger(SourceLine where) {
  const char* message = "the event has already been triggered; a Signal can be repeated";
  if (Scheduler::running) Scheduler::running->fail(message, where);
  throw Error(to_string(where) + ": " + message);
}

void Scheduler::check_delay(Time delay, SourceLine where) const {
  if (std::isnan(delay)) fail("the delay is NaN, not a number", where);
  if (delay < 0) fail("the delay " + number_text(delay) + " is negative", where);
  if (!where.file && current) where = {current->file, current->line};
  if (rounding_.note(now, delay, where)) refuse_rounding();
}

void Scheduler::refuse_rounding() const {
  const Rounding::Suspect found = std::exchange(rounding_.suspect, {});
  fail(fmt::format("the clock is too large for delays of about {:.2g}, since it now moves in steps of "
                   "{:.2g}; count time from the start of the run, or shorten the run; to let others go "
                   "first, write hold(0, {{.priority = 1}})",
                   found.total / static_cast<double>(found.count), std::nextafter(now, forever) - now),
       found.where);
}

void Scheduler::refuse_standstill(const std::string& what) const {
  fail("time has stopped: more than " + std::to_string(instant_limit_) + " " + what +
       "; let time pass in the loop, or raise max_events_per_instant");
}

void Scheduler::check_time(Time time, int priority, SourceLine where) const {
  if (std::isnan(time)) fail("the time is NaN, not a number", where);
  if (time < now) fail("time " + number_text(time) + " is in the past", where);
  if (priority < -priority_limit || priority > priority_limit)
    fail("the event priority " + std::to_string(priority) + " is not between -1000 and 1000", where);
}

void Scheduler::notice(Happening::Kind kind, const Fiber* fiber, std::string what, std::uint64_t lease,
                       const Component* at) const {
  if (!fiber) return observer->notice({kind, now, {}, 0, std::move(what), {}, lease, at});
  observer->notice(
      {kind, now, fiber->name(), fiber->id, std::move(what), {fiber->file, fiber->line}, lease, at});
}

}  // namespace sojourn::detail
