// A wait made of several others: what any_of, within and all_of share.
#pragma once

#include <tuple>
#include <utility>
#include <vector>

#include "sojourn/kernel/races/branch.hpp"

namespace sojourn::detail {

template <class W>
concept Takes = W::takes;
/// A wait that runs users' code in try_now(), and has frames to destroy.
template <class W>
concept StartsTasks = W::starts_tasks;
/// A wait whose enlist() may evict a process, and so free what that process held or was holding up.
template <class W>
concept Evicts = W::evicts;

template <class A>
std::vector<BranchOf<A>> as_waits(std::vector<A>&& operands) {
  std::vector<BranchOf<A>> waits;
  waits.reserve(operands.size());
  for (A& operand : operands) waits.push_back(as_wait(std::move(operand)));
  return waits;
}

/// Branches is a std::tuple, a std::pair or a std::vector of waits.
template <class Branches>
class Group;

template <template <class...> class Row, class... Types>
class Group<Row<Types...>> : public Wait {
 public:
  // A vector's allocator is among the types, and is none of these.
  static constexpr bool takes = (Takes<Types> || ...);
  static constexpr bool starts_tasks = (StartsTasks<Types> || ...);
  static constexpr bool evicts = (Evicts<Types> || ...);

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

 protected:
  template <class F>
  [[gnu::always_inline]] void each(F action) {
    each_of(branches_, action);
  }
  /// Whether a task, as it started, has cancelled the process or made it lose an outer race.
  bool doomed() const { return starts_tasks && (Access::fiber(*this).attention & Fiber::doomed); }
  void bind_branches() {
    if (std::exchange(bound_, true)) return;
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
  void discard_tasks() noexcept override {
    if constexpr (starts_tasks) each(Access::discard);
  }

  Row<Types...> branches_;

 private:
  template <std::size_t index = 0, class Self, class F>
  [[gnu::always_inline, gnu::flatten]] static void each_of(Self& branches, F& action) {
    if constexpr (requires { branches.begin(); }) {
      for (auto& branch : branches) action(branch);
    } else if constexpr (index < sizeof...(Types)) {
      action(std::get<index>(branches));
      each_of<index + 1>(branches, action);
    }
  }

  void retire_tasks() override {
    if constexpr (starts_tasks) each(Access::retire);
  }
  bool task_has_thrown() override {
    bool any = false;
    if constexpr (starts_tasks) each([&](Wait& branch) { any = any || Access::has_thrown(branch); });
    return any;
  }
  void list_parts(std::vector<const Wait*>& parts) const override {
    auto list = [&](const Wait& branch) {
      if (Access::armed(branch)) Access::list_parts(branch, parts);
    };
    each_of(branches_, list);
  }

  bool bound_ = false;
};

}  // namespace sojourn::detail
