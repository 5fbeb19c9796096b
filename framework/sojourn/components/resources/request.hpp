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
struct TicketLink;

/// A wait for units of a resource or a pool.
class Ticket : public Demand {
 public:
  std::string describe() const override;
  /// What a unit of a pool would cost it, if it cares.
  virtual std::optional<double> unit_cost(int /*unit*/) { return std::nullopt; }
  /// Takes its place in the order of arrival, and has its units if it need not wait.
  [[gnu::always_inline]] inline bool try_now();
  [[gnu::always_inline]] inline void enlist();

  int units;
  Allocator* from;
  std::int64_t need = units;  ///< With those that the rest of its acquire_all asks of the same resource.
  Claim* claim = nullptr;     ///< From its first grant on.
  Service* work = nullptr;    ///< Itself, if it is a spell of work.
  AcquireAllCore* whole = nullptr;
  std::span<TicketLink> listed;  ///< The units of a pool that it accepts, unless it accepts all.

 protected:
  inline Ticket(Allocator& allocator, Request request);
  Ticket(Ticket&& other) noexcept
      : Demand(static_cast<Demand&&>(other)), units(other.units), from(other.from) {}
  [[gnu::always_inline]] ~Ticket() = default;

  void withdraw() noexcept override;
  void withdrawn() override;
  void inspect(WaitFacts& facts) const override;
};

/// Stands for a ticket in a second list.
struct TicketLink : ListHook, Ranked {
  TicketLink(int place = 0) : index(place) {}
  TicketLink& stand_for(Ticket& waiting) {
    ticket = &waiting;
    rank = waiting.rank;
    return *this;
  }

  int index;  ///< A unit of a pool, or a position among the parts of an acquire_all.
  Ticket* ticket = nullptr;
};

/// A ticket whose result is a lease.
class [[nodiscard("co_await it, and keep the Lease: by itself it does nothing"), gnu::warn_unused]] Acquire
    : public Ticket {
 public:
  Acquire(Allocator& allocator, Request request) : Ticket(allocator, request) {}
  Acquire(Acquire&&) = default;
  [[gnu::always_inline]] virtual ~Acquire() {
    if (claim) Claim::give_back(claim);
  }
  Lease take() { return Lease(std::exchange(claim, nullptr)); }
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
    if (!wakes_process_) return;
    if (claim->lease) return let_go();
    claim->work = nullptr;
    Claim::give_back(claim);
  }
  Stance stance() const override { return queued ? Stance::queued : Stance::timed; }
  std::string describe() const override;

  /// It has been given its units.
  [[gnu::always_inline]] void start(Scheduler& scheduler) {
    end = scheduler.now + left;
    wakes_process_ = !Access::in_group(*this) && !scheduler.observer;
    wakes_process_ ? scheduler.schedule(Access::fiber(*this), end, 0) : Access::set(*this, scheduler, end, 0);
  }
  /// Its units have been taken back, and it queues for them again.
  void pause(bool keep_progress);
  /// Moves the end, which differs from now only by rounding, to now.
  void end_now();

  Time left = 0;  ///< The work that is left, as of its latest start or pause.
  Time end = 0;   ///< When the work will be done, if it is not evicted.

 protected:
  Service(Allocator& allocator, Request request) : Ticket(allocator, request) {}
  Service(Service&&) = default;
  [[gnu::always_inline]] ~Service() = default;
  [[gnu::always_inline]] inline void begin(Time time);

 private:
  // The work is over. It serves no one yet.
  void let_go();
  void cancel_alarm();
  void withdraw() noexcept override;
  void withdrawn() override;
  void expire() override;
  void inspect(WaitFacts& facts) const override;

  bool wakes_process_ = false;
};

/// The same for Lease::work. It borrows the claim of its lease.
class LeaseWork : public Service {
 public:
  LeaseWork(const Lease& lease, SourceLine where);
  void begin(Time time);

 private:
  const Lease* lease_;
  TicketLink same_unit_;
};

/// The part of acquire_all that does not depend on the types of its requests. acquire_all.cpp has the idea.
class AcquireAllCore : public Wait {
 public:
  void enlist();
  /// Finds whom to follow or what to watch, afresh if its ranks have changed. It may be served at once.
  void take_place();
  /// Serves the first that watches `at`, is ahead of `head` there, and can have all its parts. True if `at`
  /// must start its round afresh.
  static bool serve_first(Allocator& at, const Ticket* head);

  std::span<Ticket*> parts;
  AcquireAllCore* leader = nullptr;  ///< The one that it follows.

 protected:
  bool try_parts();

 private:
  void grant_parts(bool has_waited);
  bool follow_nearest();
  void watch(std::ptrdiff_t position);
  void leave_place();
  void leave_queues(Change::Kind why) noexcept;
  void withdraw() noexcept override { leave_queues(Change::Kind::gave_up); }
  void list_parts(std::vector<const Wait*>& waits) const override;

  WaitList<AcquireAllCore> followers_;
  TicketLink watch_;
};

template <class... W>
class [[nodiscard("co_await it, and keep the leases: by itself it does nothing"),
        gnu::warn_unused]] AcquireAll final : public AcquireAllCore {
 public:
  explicit AcquireAll(std::in_place_t /*tag*/, W&&... requests) : requests_(std::move(requests)...) {}

  bool try_now() {
    std::apply([&](W&... request) { tickets_ = {&request...}; }, requests_);
    parts = tickets_;
    return try_parts();
  }
  std::array<Lease, sizeof...(W)> take() {
    return std::apply([](W&... request) { return std::array<Lease, sizeof...(W)>{request.take()...}; },
                      requests_);
  }

 private:
  std::tuple<W...> requests_;
  std::array<Ticket*, sizeof...(W)> tickets_{};
};

}  // namespace detail

/// Waits for every request, takes them all at one instant, and gives a std::array of the leases. While it
/// waits it holds nothing and holds up no one, so others may pass it.
template <std::derived_from<detail::Acquire>... W>
  requires(sizeof...(W) > 0)
detail::AcquireAll<W...> acquire_all(W&&... requests) {
  return detail::AcquireAll<W...>(std::in_place, std::forward<W>(requests)...);
}

}  // namespace sojourn
