// A wait made of several others: what any_of, within and all_of share.
#pragma once

#include <tuple>

#include "sojourn/kernel/races/branch.hpp"

namespace sojourn::detail {

template <class Branches>
inline constexpr bool any_starts_tasks = StartsTasks<typename Branches::value_type>;
template <class... W>
inline constexpr bool any_starts_tasks<std::tuple<W...>> = (StartsTasks<W> || ...);

/// A wait whose enlist() may evict a process, and so free what that process held or was holding up.
template <class W>
concept Evicts = W::evicts;
template <class Branches>
inline constexpr bool any_evicts = Evicts<typename Branches::value_type>;
template <class... W>
inline constexpr bool any_evicts<std::tuple<W...>> = (Evicts<W> || ...);

template <class W>
bool has_failed(W& wait) {
  if constexpr (StartsTasks<W>) return wait.failed();
  return false;
}

template <class A>
std::vector<BranchOf<A>> as_waits(std::vector<A>&& operands) {
  std::vector<BranchOf<A>> waits;
  waits.reserve(operands.size());
  for (A& operand : operands) waits.push_back(as_wait(std::move(operand)));
  return waits;
}

/// Branches is a std::tuple or a std::vector of waits.
template <class Branches>
class Group : public Wait {
 public:
  static constexpr bool starts_tasks = any_starts_tasks<Branches>;
  static constexpr bool evicts = any_evicts<Branches>;

  template <class... A>
  explicit Group(std::in_place_t /*tag*/, A&&... branches) : branches_(std::forward<A>(branches)...) {}

  /// A branch may commit while it, or a later one, is being enlisted.
  void enlist() {
    bool may_have_evicted = false;
    each([&]<class W>(W& branch) {
      if (!Access::armed(*this) || Access::committed(branch) || doomed()) return;
      if (may_have_evicted && Access::try_now(branch)) {
        if (Access::armed(*this)) branch.commit();
        return;
      }
      Access::arm(branch);
      branch.enlist();
      may_have_evicted = may_have_evicted || Evicts<W>;
    });
  }
  void discard() noexcept {
    each([](auto& branch) { detail::discard(branch); });
  }
  void retire() {
    each([](auto& branch) { detail::retire(branch); });
  }
  /// Whether a task among the branches has thrown.
  bool failed() {
    bool any = false;
    each([&](auto& branch) { any = any || has_failed(branch); });
    return any;
  }

 protected:
  template <class F>
  [[gnu::always_inline]] void each(F action) {
    each_of(branches_, action);
  }
  /// Calls `action` on one of the branches, as its own type.
  template <class F>
  void visit(Wait& branch, F action) {
    if constexpr (requires { branches_.begin(); }) {
      action(static_cast<typename Branches::value_type&>(branch));
    } else {
      each([&](auto& other) {
        if (&other == &branch) action(other);
      });
    }
  }
  /// Whether a task, as it started, has cancelled the process or made it lose an outer race.
  bool doomed() const { return starts_tasks && (Access::fiber(*this).attention & Fiber::doomed); }
  void bind_branches() {
    each([&](Wait& branch) { Access::bind(branch, Access::fiber(*this), this); });
    // A task that has been started must be stopped, even if the group is never enlisted.
    if constexpr (starts_tasks) Access::arm(*this);
  }
  /// Ends the group, and withdraws the branches that are still out.
  void decide(bool first) {
    Group::withdraw();
    first ? Access::commit_first(*this) : commit();
    Group::withdrawn();
  }

  void withdraw() noexcept override {
    each([](auto& branch) { Access::leave(branch); });
  }
  void withdrawn() override {
    each([](auto& branch) { Access::settle(branch); });
  }

  Branches branches_;

 private:
  template <std::size_t index = 0, class Self, class F>
  [[gnu::always_inline, gnu::flatten]] static void each_of(Self& branches, F& action) {
    if constexpr (requires { branches.begin(); }) {
      for (auto& branch : branches) action(branch);
    } else if constexpr (index < std::tuple_size_v<Branches>) {
      action(std::get<index>(branches));
      each_of<index + 1>(branches, action);
    }
  }

  void list_parts(std::vector<const Wait*>& parts) const override {
    auto list = [&](const Wait& branch) {
      if (Access::armed(branch)) Access::list_parts(branch, parts);
    };
    each_of(branches_, list);
  }
};

}  // namespace sojourn::detail
