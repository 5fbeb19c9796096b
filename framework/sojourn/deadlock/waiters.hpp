// Sorts the processes that wait into those that may go on, and those that never will.
//
// A process may move if it is due to run, if time alone will end its wait, or if it waits for something that
// cannot be foreseen, such as an event. It also may move if its request would be served once all who may move
// had left the queue and given back their units, at the highest capacity that the shifts will bring; or if a
// lease of its own could be taken away. These rules are applied until they find no one more. Whoever is left
// is deadlocked. This is Holt's reduction of a resource graph ("Some deadlock properties of computer
// systems", 1972), with the order of the queue taken into account.
//
// A deadlock stops a study, so it is said only of processes that wait for each other for certain. Those who
// merely seem unable to go on are stuck. wait_graph.hpp lists what each verdict assumes of the future.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {

/// A process that waits for more than time.
struct Waiter {
  enum class State {
    queued,  ///< It is a customer who may yet be served.
    idle,    ///< It has no work, waits behind one who has none, or has nobody left to supply it.
    stuck,
    deadlocked
  };

  /// Its wait, or one branch of that.
  struct Part : WaitFacts {
    explicit Part(const Wait& of) : WaitFacts(Access::facts(of)), wait(&of) {}
    bool queues() const { return at && stance == Wait::Stance::queued; }

    const Wait* wait;
    const Component* at = Access::component(*wait);
    Wait::Stance stance = wait->stance();
  };

  const Fiber* fiber = nullptr;
  std::vector<Part> parts;
  State state = State::queued;
  Time since = 0;       ///< When its wait began, if that is known.
  bool wanted = false;  ///< Whether someone who is stuck or deadlocked waits for it.

  bool any(Wait::Stance stance) const { return std::ranges::count(parts, stance, &Part::stance) > 0; }
};

/// Visits them oldest first. To read a long queue only once, it first supposes that all may move. If that
/// proves doubtful, it calls `start_again` and visits them anew.
void classify_waiters(const Scheduler& scheduler, const std::function<void(const Waiter&)>& visit,
                      const std::function<void()>& start_again);

}  // namespace sojourn::detail
