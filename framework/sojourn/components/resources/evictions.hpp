// Chooses whom a resource or a pool evicts, and tells them.
//
// Three things evict: a more urgent request, a drop in capacity, and a failure. All follow the same rules.
// Work that ends at this instant, to within rounding, ends first. Then the least urgent holders go, the
// latest first, but none who could have stayed. Work is paused. The holder of any other lease is told once
// those who are due at this instant have run, since one of them may adopt the lease, or start work on it.
#pragma once

#include <vector>

#include "sojourn/components/resources/allocator.hpp"

namespace sojourn::detail {

class Evictions final : Timer {
 public:
  explicit Evictions(Allocator& at);
  ~Evictions();

  void note_work(const Service& work) {
    instant_work_ = instant_work_ || work.end <= within_rounding_of(at_.now());
  }
  /// Whether the ticket is urgent enough to evict the holder.
  bool outranks(const Ticket& ticket, const Claim& holder) const;
  /// The most urgent holder that the ticket would have to evict for that many units, or null if it cannot.
  const Claim* last_to_go(const Ticket& ticket, std::int64_t units) const;

  /// Takes back the units of each `use` that ends now. False if the wait of a lease's holder ends now too: it
  /// may be about to release, so evictions must wait, and the queue is served again after that.
  bool let_work_end();
  /// Evicts holders until that many units are idle, which may be negative.
  void make_room(Supply& supply, std::int64_t units, Preemption rule, Fiber* taker);
  /// Does one thing that must come before the queue is served. False if there is none that it can do now.
  bool step();

  /// The next serve() brings the units in use down to `most`.
  struct Limit {
    Supply* supply;
    int most;
    Preemption rule;
    Handle taker;
  };
  std::vector<Limit> limits;
  std::vector<Downtime*> breaks;  ///< The next serve() tries their breaks, ahead of the queue.

 private:
  void expire() override;
  bool needed() const override { return !at_.holders.empty(); }

  Allocator& at_;
  std::vector<Claim*> victims_;
  Time checked_at_ = -forever;
  bool instant_work_ = false;  // Whether work that takes no time has begun since the latest check.
};

}  // namespace sojourn::detail
