// The event calendar: alarms in order of time, priority and scheduling.
//
// A heap with a node for each event spends most of its time chasing pointers. So the calendar cuts time into
// slices, each an unsorted bag, and its Fibonacci heap orders the slices instead (slices.hpp). The earliest
// slice is sorted as it is opened (open_slice.hpp). An alarm that is set later for a time within that slice
// goes into a tournament tree (tournament.hpp), and the first alarm is the earlier of those two firsts.
//
// Most models never have two thousand events pending. The open slice then covers all time, so the tree has
// every alarm. The plain calendar keeps every alarm in one Fibonacci heap (event_heap.hpp), and is the twin
// that the sliced one is tested against.
//
// The alarm that was pushed last stands aside until the next push or pop. A pop usually comes first, and the
// two then cost one pass through the tree, or none if that alarm is itself the first.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>

#include "sojourn/kernel/calendar/kind.hpp"
#include "sojourn/kernel/calendar/tournament.hpp"

namespace sojourn::detail {

class Calendar {
 public:
  explicit Calendar(CalendarKind kind);
  ~Calendar();

  /// The alarm's time must not be before that of the last one popped. An infinite one is ignored.
  [[gnu::always_inline]] void push(Alarm& alarm, Time time) {
    if (newest_ || !(time < forever)) [[unlikely]]
      return push_slowly(alarm, time);
    set_aside(alarm, time);
  }

  /// Removes and gives the first alarm, if its time is at most `until`. Otherwise null.
  [[gnu::always_inline]] Alarm* pop_due(Time until) {
    const Time limit = std::min(until, far_bound_);
    if (!newest_) return tree_.has_before(limit) ? hand_out(tree_.pop()) : pop_due_slowly(until);
    const Time time = newest_->time;
    if (tree_.has_before(std::min(limit, time)) && time < open_end_) return hand_out(tree_.pop(newest_));
    return time < std::min(limit, tree_.bound()) ? hand_out(*newest_) : pop_due_slowly(until);
  }

  /// The first alarm, or null.
  Alarm* peek();
  void remove(Alarm& alarm);

  /// No alarm is earlier than this.
  Time bound() const { return bound_; }
  std::size_t size() const { return (newest_ ? 1 : 0) + tree_.size() + far_size_; }

  /// Tells it that so many more events have been delivered. Now and then it reviews where it keeps its
  /// alarms.
  void count_events(std::uint64_t events);

 private:
  struct Far;

  void set_aside(Alarm& alarm, Time time) {
    alarm.time = time;
    alarm.queue = Alarm::Queue::calendar;
    newest_ = &alarm;
    bound_ = std::min(bound_, time);
  }
  // For an alarm that has left its place, or stood aside. None stands aside afterwards.
  Alarm* hand_out(Alarm& alarm) {
    alarm.queue = Alarm::Queue::none;
    newest_ = nullptr;
    bound_ = std::min(tree_.bound(), far_bound_);
    return &alarm;
  }
  Alarm* pop_due_slowly(Time until);
  void push_slowly(Alarm& alarm, Time time);
  void file(Alarm& alarm);
  void find_bounds();
  void open_next();
  void reslice();

  Time bound_ = forever;
  Alarm* newest_ = nullptr;
  Tournament tree_;
  Time open_end_ = forever;   // The tree takes the alarms before this.
  Time far_bound_ = forever;  // No alarm in `far_` is earlier.
  std::size_t far_size_ = 0;
  std::unique_ptr<Far> far_;
};

}  // namespace sojourn::detail
