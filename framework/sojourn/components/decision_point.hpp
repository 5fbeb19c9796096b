// A place where a model asks for a choice, which its own rule makes, or a policy outside it.
//
// Unless the run is being steered, the wait is met at once. If it is, the wait is met too, but the event loop
// pauses before the process goes on, and whoever steers may change the choice meanwhile. So a decision is no
// event, and a policy that agrees with the model's rule gives the very same run.
#pragma once

#include <iterator>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "sojourn/components/queue/checks.hpp"
#include "sojourn/kernel/await.hpp"

namespace sojourn {

class DecisionPoint;

namespace detail {

/// Numbers of any types in braces, or a container of them.
struct Observed {
  template <class... Number>
    requires(std::is_arithmetic_v<Number> && ...)
  Observed(Number... each) : numbers{static_cast<double>(each)...} {}
  template <class Numbers>
    requires requires(const Numbers& all) { static_cast<double>(*std::begin(all)); }
  Observed(const Numbers& all) : numbers(std::begin(all), std::end(all)) {}

  std::vector<double> numbers;
};

/// The wait of DecisionPoint::ask.
struct [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Ask final : Wait {
  static constexpr bool takes = false;
  Ask(const DecisionPoint& at, Observed seen, int usual);

  bool try_now() {
    const Scheduler& scheduler = *Access::fiber(*this).scheduler;
    return !scheduler.steering || scheduler.stopped();
  }
  void enlist();
  int take() {
    unlink();
    return choice;
  }

  const DecisionPoint* point;
  std::vector<double> observation;
  int choice;
  bool shown = false;  ///< To whoever steers.
};

/// The decisions that a paused run has asked for.
struct Steering : WaitList<Ask> {};

}  // namespace detail

/// Asks for one of a number of choices: `int k = co_await route.ask({a.waiting(), b.waiting()}, shorter);`
class DecisionPoint : public Component {
 public:
  /// The choices are numbered from 0. Throws Error if there are none.
  explicit DecisionPoint(int choices) : choices_(choices) {
    detail::check_value(*this, choices >= 1, "there is at least 1 choice", choices);
  }

  /// How many choices there are.
  int choices() const { return choices_; }
  /// Gives the choice, and no time passes. That is `default_choice`, unless ModelRun::next_decision has run
  /// up to here, and was shown the observation. Throws Error if the default is not one of the choices.
  detail::Ask ask(detail::Observed observation, int default_choice,
                  SourceLine where = SourceLine::here()) const {
    check(default_choice, where);
    return {*this, std::move(observation), default_choice};
  }

 private:
  friend class ModelRunBase;
  void check(int choice, SourceLine where) const {
    if (choice < 0 || choice >= choices_) [[unlikely]]
      fail("there is no choice " + std::to_string(choice) + ": they run from 0 to " +
               std::to_string(choices_ - 1),
           where);
  }

  int choices_;
};

inline detail::Ask::Ask(const DecisionPoint& at, Observed seen, int usual)
    : Wait(at), point(&at), observation(std::move(seen.numbers)), choice(usual) {}

inline void detail::Ask::enlist() {
  Scheduler& scheduler = Access::scheduler(*point);
  Access::commit_first(*this);
  scheduler.steering->push_back(*this);
  scheduler.pause();
}

}  // namespace sojourn
