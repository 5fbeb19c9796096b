// What the calendar orders: a time, a tie-break, and a note of where it is kept.
#pragma once

#include <cstdint>

#include "sojourn/kernel/calendar/time.hpp"

namespace sojourn::detail {

// Users' priorities lie between the kernel's own two.
inline constexpr int priority_limit = 1000;
inline constexpr int first_priority = -priority_limit - 1;
inline constexpr int last_priority = priority_limit + 1;

/// The priority in the top 12 bits, and the order of scheduling below.
constexpr std::uint64_t tie_break(int priority, std::uint64_t order) {
  return (static_cast<std::uint64_t>(priority + 2048) << 52) + order;
}

/// Where the sliced calendar finds an alarm again.
struct Spot {
  static constexpr int in_tree = -1;

  std::uint32_t position;  ///< in the tree or in its slice
  int level;               ///< of its slice, or else `in_tree`
};

struct Alarm {
  enum class Queue : std::uint8_t { none, calendar, ready };
  enum class Action : std::uint8_t {
    resume_root,  ///< Resumes a fiber that has only its outermost frame, whose address needs no load.
    resume,
    destroy,
    expire
  };

  explicit Alarm(Action what = Action::resume) : action(what) {}
  /// For two that are in the calendar.
  bool before(const Alarm& other) const {
    return time < other.time || (time == other.time && key < other.key);
  }

  union {
    Time time;    ///< in the calendar
    Alarm* next;  ///< in the ready queue
  };
  std::uint64_t key;  ///< from tie_break
  union {
    Spot spot;        ///< in the sliced calendar
    void* node;       ///< in the plain one
    Alarm* previous;  ///< in the ready queue
  };
  Queue queue = Queue::none;
  Action action;
};

/// An alarm with its time beside it, so that sorting reads the alarm only to break a tie.
struct Entry {
  Time time;
  Alarm* alarm;

  bool before(const Entry& other) const {
    return time < other.time || (time == other.time && alarm->key < other.alarm->key);
  }
};

}  // namespace sojourn::detail
