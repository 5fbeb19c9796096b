// The waits on a resource: for units, for a spell of work, and for several resources at once.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "sojourn/components/resources/lease.hpp"

namespace sojourn {

/// What is asked of a resource.
struct Request {
  int units = 1;                        ///< How many units, all at once.
  detail::PriorityNumber priority = 0;  ///< Any number or enum; lower goes first. `.value()` gives a double.
};

namespace detail {

class AcquireAllCore;
struct Allocator;

/// Stands for a ticket in a second list.
struct TicketLink : ListHook, Ranked {
  TicketLink(int place = 0) : index(place) {}
  inline TicketLink& stand_for(Ticket& waiting);

  int index;  ///< A unit of a pool, or a position among the parts of an acquire_all.
  Ticket* ticket = nullptr;
};

/// A wait for units of a resource or a pool. It gets its claim when it is first tried.
class Ticket : public Wait {
 public:
  std::string describe() const override;
  /// What a unit of a pool would cost it, if it cares.
  virtual std::optional<double> unit_cost(int /*unit*/) { return std::nullopt; }

  Allocator* from;
  double priority;
  std::int64_t need;  ///< Its units, with those that the rest of its acquire_all asks of the same resource.
  Claim* claim = nullptr;
  AcquireAllCore* whole = nullptr;
  std::span<TicketLink> listed;  ///< The units of a pool that it accepts, unless it accepts all.

 protected:
  inline Ticket(Allocator& allocator, Request request);
  Ticket(Ticket&& other) noexcept
      : Wait(static_cast<Wait&&>(other)), from(other.from), priority(other.priority), need(other.need) {}
  [[gnu::always_inline]] ~Ticket() = default;

  void withdraw() noexcept override;
  void withdrawn() override;
  void inspect(WaitFacts& facts) const override;
};

TicketLink& TicketLink::stand_for(Ticket& waiting) {
  ticket = &waiting;
  rank = waiting.claim->rank;
  return *this;
}

/// A ticket whose result is a lease.
class LeaseTicket : public Ticket {
 public:
  [[gnu::always_inline]] inline bool try_now();
  [[gnu::always_inline]] inline void enlist();
  Lease take() { return Claim::lease_of(claim); }

 protected:
  using Ticket::Ticket;
  LeaseTicket(LeaseTicket&&) = default;
  void enlist_slowly();
  [[gnu::always_inline]] ~LeaseTicket() {
    if (claim) Claim::give_back(claim);
  }
};

class [[nodiscard("co_await it, and keep the Lease: by itself it does nothing"),
        gnu::warn_unused]] Acquire final : public LeaseTicket {
 public:
  Acquire(Allocator& allocator, Request request) : LeaseTicket(allocator, request) {}
};

/// A `use`. It acquires, holds and releases with no coroutine, so that the resource can pause the work.
///
/// Unless it is observed or is a branch of a race, it sets no timer: its process is scheduled for the end of
/// the work, and take() gives the units back.
class Service : public Ticket, Timer {
 public:
  static constexpr bool takes = false;
  static constexpr bool evicts = true;
  void take() {
    if (!std::exchange(wakes_process_, false)) return;
    if (claim->lease) return let_go();
    claim->work = nullptr;
    Claim::give_back(claim);
  }
  Stance stance() const override { return claim && claim->queued ? Stance::queued : Stance::timed; }
  std::string describe() const override;

  /// The work that is left, as of its latest start or pause.
  Time left() const { return left_; }
  /// When the work will be done, if it is not evicted.
  Time end() const { return end_; }
  /// It has been given its units.
  [[gnu::always_inline]] void start(Scheduler& scheduler) {
    end_ = scheduler.now + left_;
    wakes_process_ = !Access::in_group(*this) && !scheduler.observer;
    wakes_process_ ? scheduler.schedule(Access::fiber(*this), end_, 0)
                   : Access::set(*this, scheduler, end_, 0);
  }
  /// Its units have been taken back, and it queues for them again.
  void pause(bool keep_progress);
  /// Moves the end, which differs from now only by rounding, to now.
  void end_now();

 protected:
  Service(Allocator& allocator, Request request) : Ticket(allocator, request) {}
  Service(Service&&) = default;
  [[gnu::always_inline]] ~Service() = default;
  [[gnu::always_inline]] inline void begin(Time work);

  Time left_ = 0;

 private:
  // The work is over. It serves no one yet.
  void let_go();
  void cancel_alarm();
  void withdraw() noexcept override;
  void withdrawn() override;
  void expire() override;
  void inspect(WaitFacts& facts) const override;

  Time end_ = 0;
  bool wakes_process_ = false;
};

/// The same for Lease::work. It borrows the claim of its lease.
class LeaseWork : public Service {
 public:
  LeaseWork(const Lease& lease, SourceLine where);
  void begin(Time work);

 private:
  const Lease* lease_;
  TicketLink same_unit_;
};

/// The part of acquire_all that does not depend on the types of its requests.
class AcquireAllCore : public Wait {
 public:
  void enlist();
  /// Joins those that ask for the same, afresh if its ranks have changed. It may be served at once.
  void regroup();
  bool leads_group() const;
  /// Its group watches `at`, where it can have its part. It gives nothing if the group now watches what keeps
  /// it waiting, false if it waits for evictions there, and true if `at` must start its round afresh.
  std::optional<bool> take_turn(const Allocator& at);

  std::span<TicketLink> parts;  ///< Each is also its ticket's place in the group.

 protected:
  bool try_parts();

 private:
  void grant_parts(bool has_waited);
  void join_group(struct RequestGroup& group);
  void leave_group();
  void leave_queues(Change::Kind why) noexcept;
  void withdraw() noexcept override { leave_queues(Change::Kind::gave_up); }
  void list_parts(std::vector<const Wait*>& waits) const override;

  RequestGroup* group_ = nullptr;
};

template <class... W>
class [[nodiscard("co_await it, and keep the leases: by itself it does nothing"),
        gnu::warn_unused]] AcquireAll final : public AcquireAllCore {
 public:
  explicit AcquireAll(std::in_place_t /*tag*/, W&&... requests) : requests_(std::move(requests)...) {}

  bool try_now() {
    std::apply([link = links_.begin()](W&... request) mutable { ((link++->ticket = &request), ...); },
               requests_);
    parts = links_;
    return try_parts();
  }
  std::array<Lease, sizeof...(W)> take() {
    return std::apply([](W&... request) { return std::array<Lease, sizeof...(W)>{request.take()...}; },
                      requests_);
  }

 private:
  std::tuple<W...> requests_;
  std::array<TicketLink, sizeof...(W)> links_;
};

}  // namespace detail

/// Waits for every request, takes them all at one instant, and gives a std::array of the leases. While it
/// waits it holds nothing and holds up no one, so others may pass it.
template <std::derived_from<detail::LeaseTicket>... W>
  requires(sizeof...(W) > 0)
detail::AcquireAll<W...> acquire_all(W&&... requests) {
  return detail::AcquireAll<W...>(std::in_place, std::forward<W>(requests)...);
}

}  // namespace sojourn
