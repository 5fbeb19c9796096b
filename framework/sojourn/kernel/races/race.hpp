// Waiting for the first of several things.
//
// A race is a wait made of other waits, its branches. The first branch to commit wins, and the others are
// withdrawn in that same step, so two can never both take effect. Withdrawal has two steps: all the losers
// leave their queues, and only then do components serve whoever those were holding up. A task that loses is
// taken off all queues at once, but is destroyed only when its process next runs.
#pragma once

#include "sojourn/kernel/races/group.hpp"

namespace sojourn {
namespace detail {

/// Idle for a server that waits for work, or else for an event or a process that would tell it to stop.
Wait::Stance race_stance(const Wait& race);

template <class Branches>
class [[nodiscard("co_await a race: by itself it does nothing"), gnu::warn_unused]] Race final
    : public Group<Branches> {
 public:
  using Group<Branches>::Group;

  bool try_now() {
    this->bind_branches();
    try_each();
    if constexpr (Race::starts_tasks) {
      // The tasks have run up to their first waits, which may have made an earlier branch ready.
      try_each();
      if (winner_) {
        this->withdraw();
        this->withdrawn();
      }
    }
    return winner_ != nullptr;
  }
  /// The losers' frames go first, so that their leases are back when the process sees the result.
  auto take() {
    this->each([&]<class W>(W& branch) {
      if (StartsTasks<W> && &branch != winner_) Access::discard(branch);
    });
    return take_winner(this->branches_);
  }

 private:
  template <std::size_t index = 0, class... W>
  std::variant<Stored<ResultOf<W>>...> take_winner(std::tuple<W...>& branches) {
    if constexpr (index + 1 < sizeof...(W)) {
      if (&std::get<index>(branches) != winner_) return take_winner<index + 1>(branches);
    }
    return std::variant<Stored<ResultOf<W>>...>(std::in_place_index<index>,
                                                take_stored(std::get<index>(branches)));
  }
  template <class W>
  std::pair<std::size_t, Stored<ResultOf<W>>> take_winner(std::vector<W>& branches) {
    W& winner = static_cast<W&>(*winner_);
    return {static_cast<std::size_t>(&winner - branches.data()), take_stored(winner)};
  }
  template <class Limit, class W>
  std::optional<Stored<ResultOf<W>>> take_winner(std::pair<Limit, W>& limited) {
    if (&limited.second == winner_) return take_stored(limited.second);
    return std::nullopt;
  }

  void try_each() {
    this->each([&](auto& branch) {
      if (!winner_ && !this->doomed() && Access::try_now(branch)) winner_ = &branch;
    });
  }
  void branch_committed(Wait& branch, bool first) override {
    winner_ = &branch;
    this->decide(first);
  }
  Wait::Stance stance() const override { return race_stance(*this); }

  Wait* winner_ = nullptr;
};

}  // namespace detail

/// Waits for the first of the branches: a std::variant whose index() is the winner's, and which holds its
/// result (std::monostate for none). The leftmost wins if several are ready. The others are withdrawn, having
/// changed nothing; a Task that loses is cancelled.
template <class... A>
  requires(sizeof...(A) > 0)
auto any_of(A&&... branches) {
  return detail::Race<std::tuple<detail::BranchOf<A>...>>(std::in_place,
                                                          detail::as_wait(std::forward<A>(branches))...);
}

/// The same. It is a better match than std::any_of, which a result of a type from std would bring into view.
template <template <class...> class W, class... P, class C>
auto any_of(W<P...>&& first, W<P...>&& second, C&& third) {
  return sojourn::any_of<W<P...>, W<P...>, C>(std::move(first), std::move(second), std::forward<C>(third));
}

/// The same for any number of branches of one type: a pair of the winner's position and its result.
/// With no branches it waits for ever.
template <class A>
auto any_of(std::vector<A>&& branches) {
  return detail::Race<std::vector<detail::BranchOf<A>>>(std::in_place, detail::as_waits(std::move(branches)));
}

/// Waits at most `limit`, a delay or a distribution: a std::optional of the result, empty if time ran out.
/// The limit falls after everything else at its instant, so what becomes available exactly then is taken.
template <detail::Duration D, class A>
auto within(D&& limit, A&& wait) {
  using Limit = detail::Delay<detail::Kept<D>>;
  return detail::Race<std::pair<Limit, detail::BranchOf<A>>>(
      std::in_place, Limit(nullptr, std::forward<D>(limit), detail::last_priority),
      detail::as_wait(std::forward<A>(wait)));
}

}  // namespace sojourn
