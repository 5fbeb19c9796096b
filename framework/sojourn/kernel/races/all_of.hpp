// Waiting for every one of several things.
#pragma once

#include "sojourn/kernel/races/group.hpp"

namespace sojourn {
namespace detail {

template <class Branches>
class [[nodiscard("co_await all_of: by itself it does nothing"), gnu::warn_unused]] All final
    : public Group<Branches> {
 public:
  static_assert(
      !Group<Branches>::takes,
      "sojourn: all_of is for waits that take nothing away, since one that is withdrawn half done would "
      "lose what it took. For resources write acquire_all(a.acquire(), b.acquire()); for items, get(n).");
  using Group<Branches>::Group;

  bool try_now() {
    this->bind_branches();
    left_ = 0;
    this->each([&](Wait& branch) { left_ += !Access::committed(branch); });
    // The second round sees what the tasks did before their first waits.
    for (int round = All::starts_tasks ? 0 : 1; round < 2; ++round) {
      this->each([&](auto& branch) {
        if (failed_ || this->doomed() || Access::committed(branch) || !Access::try_now(branch)) return;
        count(branch);
        Access::retire(branch);
      });
    }
    if (!failed_) return left_ == 0;
    this->withdraw();
    this->withdrawn();
    return true;
  }
  /// Throws what a task has thrown, if one has.
  auto take() {
    if (failed_) {
      this->discard_tasks();
      this->each([](auto& branch) {
        if (Access::has_thrown(branch)) take_stored(branch);
      });
    }
    return take_each(this->branches_);
  }

 private:
  template <class... W>
  static auto take_each(std::tuple<W...>& branches) {
    return std::apply([](W&... branch) { return std::tuple<Stored<ResultOf<W>>...>{take_stored(branch)...}; },
                      branches);
  }
  template <class W>
  static auto take_each(std::vector<W>& branches) {
    std::vector<Stored<ResultOf<W>>> results;
    results.reserve(branches.size());
    for (W& branch : branches) results.push_back(take_stored(branch));
    return results;
  }

  void count(Wait& done) {
    --left_;
    failed_ = failed_ || (All::starts_tasks && Access::has_thrown(done));
  }
  void branch_committed(Wait& done, bool first) override {
    count(done);
    if (left_ == 0 || failed_) return this->decide(first);
    // The leases of a race's losers, and those passed to a task, must not wait for the other branches.
    Access::retire(done);
  }

  std::size_t left_ = 0;
  bool failed_ = false;
};

}  // namespace detail

/// Waits until all have happened: a std::tuple of their results (std::monostate for none). It is for holds,
/// events, `finished()` and Tasks, which run side by side. If a Task throws, the rest are withdrawn at once.
template <class... A>
auto all_of(A&&... branches) {
  return detail::All<std::tuple<detail::BranchOf<A>...>>(std::in_place,
                                                         detail::as_wait(std::forward<A>(branches))...);
}

/// The same. It is a better match than std::all_of, which a result of a type from std would bring into view.
template <template <class...> class W, class... P, class C>
auto all_of(W<P...>&& first, W<P...>&& second, C&& third) {
  return sojourn::all_of<W<P...>, W<P...>, C>(std::move(first), std::move(second), std::forward<C>(third));
}

/// The same for any number of branches of one type: a std::vector of their results, in the same order. With
/// no branches it is met at once.
template <class A>
auto all_of(std::vector<A>&& branches) {
  return detail::All<std::vector<detail::BranchOf<A>>>(std::in_place, detail::as_waits(std::move(branches)));
}

}  // namespace sojourn
