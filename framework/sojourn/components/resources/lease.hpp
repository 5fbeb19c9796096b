// What a process has while it holds units of a resource.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>

#include "sojourn/components/queue/demand_queue.hpp"
#include "sojourn/kernel/keeping.hpp"
#include "sojourn/kernel/memory/pool.hpp"

namespace sojourn {

class Lease;

namespace detail {

class LeaseWork;
class Service;
struct Claim;
struct Supply;

/// A base of records that come and go with each request.
struct Pooled {
  [[gnu::always_inline]] static void* operator new(std::size_t bytes) { return Pool::allocate(bytes); }
  [[gnu::always_inline]] static void operator delete(void* record, std::size_t bytes) noexcept {
    Pool::free(record, bytes);
  }
};

/// What only observers and evictions need to know of a claim.
struct ClaimNotes final : ListHook, Timer, Pooled {
  explicit ClaimNotes(Claim& noted) : claim(noted) {}

  /// Has the holder get Preempted at this instant, unless it has had it.
  void tell_soon();

  Claim& claim;
  std::string_view name;     ///< Of the holder, who may have ended.
  std::uint64_t number = 0;  ///< For the observer.
  Happening::Purpose purpose = Happening::Purpose::work;
  Handle taker;
  std::uint64_t told = 0;  ///< The process that was sent Preempted.

 private:
  void expire() override;
};

/// The record of one grant, which its Ticket and then its Lease owns. Its rank says who is evicted last.
struct Claim : boost::intrusive::list_base_hook<boost::intrusive::link_mode<boost::intrusive::normal_link>>,
               Ranked,
               Pooled {
  [[gnu::always_inline]] Claim(Supply& of, int count) : units(count), supply(&of) {}
  [[gnu::always_inline]] ~Claim() = default;
  ClaimNotes& noted();
  void hand_to(Fiber& fiber);
  /// Gives back its units, destroys it, and serves the queue.
  static void give_back(Claim* claim) noexcept;
  static Claim* of(const Lease& lease);

  bool held = true;      ///< False while it is evicted, and once its resource is gone.
  bool resting = false;  ///< It is a lease that has done some `work`, and does none now.
  bool outage = false;   ///< It keeps a unit out of service.
  int units;
  Supply* supply;                     ///< Null once the resource is gone.
  std::uint64_t process;              ///< The id of the holder, who may have ended.
  Handle holder;                      ///< Empty for a `use`.
  Time since;                         ///< Its latest grant.
  Service* work = nullptr;            ///< The work that is under way, or is paused.
  const Lease* lease = nullptr;       ///< Null for a `use`.
  std::unique_ptr<ClaimNotes> notes;  ///< Made only once it is observed or evicted.
};

}  // namespace detail

/// Units of a resource, which go back when the lease is destroyed. It can be moved, also to another process.
class Lease {
 public:
  /// Holds nothing.
  Lease() = default;
  /// Made by a resource.
  explicit Lease(detail::Claim* claim) { attach(claim); }
  /// Takes over the units of `other`, which is left empty.
  Lease(Lease&& other) noexcept { attach(std::exchange(other.claim_, nullptr)); }
  /// Takes over the units of `other`, and gives back its own.
  Lease& operator=(Lease&& other) noexcept {
    if (this != &other) release();
    attach(std::exchange(other.claim_, nullptr));
    return *this;
  }
  ~Lease() {
    if (!claim_) return;
    release();
    detail::note_end(this);
  }
  /// To drop the result of a wait that gives one is an error.
  using MustBeKept = void;

  /// Gives the units back now, if it has any.
  void release() noexcept {
    if (claim_) detail::Claim::give_back(std::exchange(claim_, nullptr));
  }
  /// How many units it holds: 0 once released or pre-empted.
  int units() const { return claim_ && claim_->held ? claim_->units : 0; }
  /// Whether it holds any.
  explicit operator bool() const& { return units() > 0; }
  /// A lease that is only tested goes back at once. Write `if (Lease lease = r.try_acquire())`.
  explicit operator bool() && = delete;  // keep it: if (Lease lease = r.try_acquire())
  /// The index of its unit in a ResourcePool, also after it was pre-empted. It is -1 once the lease is
  /// released, and for a lease of a Resource.
  int unit() const;
  /// Makes the running process the holder, after the lease was passed to it. The holder is who gets
  /// Preempted. If the units have been taken away already, this process gets it at this instant.
  void adopt();
  /// Works on the units for `time`, a duration or a distribution, and makes the process the holder. A failure
  /// or an eviction pauses the work, which queues in its old place and goes on with the same units. So does
  /// work on a lease that is pre-empted already. Throws Error if the lease is released, is from take_down or
  /// take_break, or is at work already, or if the time is negative or NaN.
  template <detail::Duration D>
  detail::Drawn<detail::LeaseWork, detail::Kept<D>> work(D&& time,
                                                         SourceLine where = SourceLine::here()) const {
    return {std::forward<D>(time), *this, where};
  }

 private:
  friend struct detail::Claim;
#pragma GCC diagnostic push
#if !defined(__clang__) && __GNUC__ >= 12
#pragma GCC diagnostic ignored "-Wdangling-pointer"  // The claim does not outlive the lease.
#endif
  void attach(detail::Claim* claim) {
    claim_ = claim;
    if (claim) claim->lease = this;
  }
#pragma GCC diagnostic pop

  detail::Claim* claim_ = nullptr;
};

inline detail::Claim* detail::Claim::of(const Lease& lease) { return lease.claim_; }

/// The interrupt that a process gets when the units of its lease are taken away. The lease is then empty.
class Preempted : public Interrupt {
 public:
  /// Made by the resource.
  Preempted(const Component& from, Time held_since, const Handle& taker)
      : resource(&from), since(held_since), by(taker) {}

  const Component* resource;  ///< The resource; for a pool, its unit, which is called NAME.0 and so on.
  Time since;                 ///< When the lease began.
  Handle by;  ///< The process that took over or called take_down; empty after a drop in capacity.

  /// "Preempted".
  const char* what() const noexcept override { return "Preempted"; }
  /// Throws a copy.
  [[noreturn]] void raise() const override { throw *this; }
};

}  // namespace sojourn
