// The books of a Resource or a ResourcePool: its units, its queue and its holders.
//
// A request is a Ticket. It waits in the queue until it fits, which means that enough units are free, or
// could be taken from less urgent holders. It is then granted, and a Claim among the holders records that.
// Work that is evicted queues again. After every change, serve() grants whatever fits. Units that are alike
// form a Supply, which may have shifts and downtime. A resource is one supply. A pool has one for each unit,
// and their sum.
//
// Most resources are plain, and their requests take short paths, which only leave out tests whose answers are
// known. An observer turns those off, so the tests hold them to the general ones.
#pragma once

#include <cmath>
#include <memory>

#include "sojourn/components/queue/space.hpp"
#include "sojourn/components/resources/request.hpp"
#include "sojourn/components/tally.hpp"
#include "sojourn/components/time_average.hpp"

namespace sojourn {

/// Whether a more urgent request, or a drop in capacity, evicts holders, and what becomes of evicted work.
enum class Preemption {
  none,    ///< Holders finish.
  resume,  ///< Evicted work goes on where it stopped.
  restart  ///< Evicted work starts again.
};

/// The order of service within one priority.
enum class QueueOrder {
  fifo,    ///< First come, first served.
  lifo,    ///< Last come, first served.
  random,  ///< At random, from the stream NAME.order.
  /// The `use` with the least work left goes first, and with pre-emption evicts one that has more. The work
  /// of a lease is not known in advance, so `acquire` throws Error.
  shortest_remaining
};

class ShiftTable;

namespace detail {

struct Supply {
  /// The capacity that stands for `unlimited`.
  static constexpr int no_limit = 0x7fff'ffff;

  Supply(const Component& itself, Allocator& allocator, int unit);
  ~Supply();

  /// It is negative while work runs on after a drop in capacity.
  int idle() const { return available - in_use.value; }
  int outages() const;
  /// The highest capacity that it has now, or at any time in its shifts.
  int most_units() const;
  void reset_meters();
  /// Sets the capacity, and all that follows from that and from the outages. It serves no one yet.
  void recount(int units);
  /// The same, and has those evicted who no longer fit, if the rule says so.
  void change_capacity(int units, Preemption rule);
  void follow(ShiftTable table, Preemption rule);
  /// Those of its units that are in use, and those that are out of service.
  std::vector<const Claim*> claims() const;

  Meter<int> capacity, down;
  Meter<int> offered;  ///< Work that runs on after a drop in capacity counts as on offer.
  std::unique_ptr<class Shifts> shifts;
  std::unique_ptr<struct Downtime> downtime;
  const Component& self;
  Allocator& owner;
  int index;                        ///< Of a pool's unit, or else -1.
  int resting = 0;                  ///< The units of the leases that rest.
  bool has_been_unlimited = false;  ///< Since the latest reset, or at some time in its shifts.

  // What each request touches lies together, here and at the start of an Allocator.
  int available = 0;  ///< The capacity less the units that are down.
  Meter<int> in_use;
  /// Only if it is a resource that serves first come, cannot evict, is not in overtime, and has nothing in
  /// `apart` or `waiters`. What ends one of those clears it, and serve() sets it again.
  bool plain = false;
};

enum class Fit { no, free, by_eviction };

struct Allocator : Supply {
  Allocator(const Component& itself, Preemption rule, QueueOrder queue_order);
  ~Allocator();

  Time now() const { return scheduler.now; }
  /// Whether it may take the short paths.
  bool quick() const { return plain && !scheduler.observer; }
  std::size_t waiting() const { return queue.size() + apart.size(); }
  /// Its one supply, or those of a pool's units.
  std::vector<const Supply*> supplies() const;
  [[noreturn]] void fail(std::string_view message, SourceLine where = {}) const;

  /// Gives a ticket its rank. Throws Error if it asks for what cannot be.
  void number(Ticket& ticket);
  /// Sets the part of its rank that the order of the queue decides.
  void give_key(Ticket& ticket);
  void enqueue(Ticket& ticket, Change::Kind why);
  void dequeue(Ticket& ticket);
  /// The ticket that must be served before any other, if any. In a pool, only one that fits holds up others.
  Ticket* next_ticket() const;
  Fit fit(const Ticket& ticket) const;
  /// The same, unless someone in the queue goes before it.
  Fit fit_in_turn(const Ticket& ticket) const;
  /// Whether what fits so can be granted in this event. An eviction may have to wait for the end of the
  /// instant.
  bool ready(Fit found);
  bool try_grant(Ticket& ticket);
  /// It evicts whom it must. It commits nothing, so that the caller can finish its own books.
  void grant(Ticket& ticket);
  void grant_plainly(Ticket& ticket);
  /// It serves no one yet.
  void take_back(Claim& claim);
  bool set_priority(const Handle& process, double priority);
  /// Grants whatever fits; or, with false, only what acquire_all asks for ahead of the queue.
  void serve(bool whole_queue = true);
  /// Tells the observer that the units were acquired or released.
  void announce(Claim& claim, Happening::Kind kind);
  /// Sets the capacity of a resource, and serves. Throws Error unless it is a whole number that an int holds.
  void resize(double units, SourceLine where);
  void allow_evictions();
  /// Fills `waiters`, if anyone still has it, and lets go of it. `leaving` is about to be dequeued.
  void copy_waiters(const Ticket* leaving = nullptr);

  bool measured = true;
  bool times_work = false;  ///< Whether use() has been called, which needs no lease to be kept.
  Scheduler& scheduler;
  DemandQueue<Ticket> queue;
  DemandQueue<Ticket> apart;  ///< Those that hold up no one: parts of acquire_all, and those that list units.
  RankedList<Claim> holders;  ///< In order only once it may evict.
  TimeAverage length;
  Tally delay;

  Preemption preemption;
  QueueOrder order;
  bool has_rule;  ///< Whether priorities or shifts may evict.
  bool has_downtime = false, resized_in_run = false;
  double delay_after_evictions = 0;
  std::int64_t preemptions = 0;
  std::unique_ptr<class PoolIndex> pool;
  std::unique_ptr<class Evictions> evictions;
  std::unique_ptr<struct Shuffler> shuffler;
  std::shared_ptr<std::vector<Handle>> waiters;  ///< Shared with each WaiterList of the queue as it is now.
  WaitList<ClaimNotes> noted;                    ///< Every claim that is in no other list has notes.
  RankedList<TicketLink> watches;                ///< Of each acquire_all that watches it.
};

inline Ticket::Ticket(Allocator& allocator, Request request)
    : Demand(allocator.self, request.priority), units(request.units), from(&allocator) {}

bool Ticket::try_now() {
  Allocator& at = *from;
  const bool valid = units >= 1 && !std::isnan(rank.priority), fits = units <= at.idle();
  if (!at.quick() || !valid || (fits && !at.queue.empty())) [[unlikely]]
    return at.try_grant(*this);
  at.queue.number(*this, at.now());
  if (fits) at.grant_plainly(*this);
  return fits;
}

void Ticket::enlist() {
  Allocator& at = *from;
  if (at.quick()) [[likely]] {
    at.queue.join(*this, rank.ticket == at.queue.tickets());
    if (at.measured) at.length.set_count(at.queue.size());
    return;
  }
  at.enqueue(*this, Change::Kind::joined);
  // A rival branch of its race may have evicted someone since it was tried.
  if (at.evictions && Access::in_group(*this)) at.serve();
}

void Service::begin(Time time) {
  from->scheduler.after(time);
  left = time;
  work = this;
  from->times_work = true;
  if (!try_now()) enlist();
}

}  // namespace detail
}  // namespace sojourn
