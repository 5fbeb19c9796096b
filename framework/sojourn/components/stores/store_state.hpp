// The books of a store that do not depend on its items: its two queues, its room and its statistics.
//
// An item that a get has been given keeps its room until the process has taken it, since it comes back if the
// process is cancelled first. The test of a get_if and the ordering of a priority store are called only when
// the items change, so they must depend on the items alone. The store checks that, at a bounded cost for each
// change, when a get_if ends, and at the end of a run.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sojourn/components/queue/demand_queue.hpp"
#include "sojourn/components/queue/space.hpp"
#include "sojourn/components/tally.hpp"
#include "sojourn/components/time_average.hpp"
#include "sojourn/components/unlimited.hpp"
#include "sojourn/deadlock/partners.hpp"

namespace sojourn {

/// What Store::get_batch waits for.
struct BatchOptions {
  std::int64_t min = 1;                 ///< The fewest items that make a batch, once the limit has passed.
  std::int64_t max = unlimited;         ///< The items in a full batch.
  Time limit = forever;                 ///< How long the oldest item waits for the batch to fill.
  detail::PriorityNumber priority = 0;  ///< Any number or enum; lower goes first.
};

namespace detail {

class StoreState;

/// A put or a get that waits at a store.
class StoreWait : public Demand {
 public:
  enum class Role : std::uint8_t {
    put,
    get,
    get_first,  ///< It takes the first item, whatever that is.
    choose      ///< It is a get_if.
  };

  /// Takes effect if the items or the room are there, whoever else waits.
  virtual bool attempt() = 0;
  /// Whether it is a get_if whose test now passes an item that it once failed.
  virtual bool has_changed_its_mind() { return false; }
  /// Takes effect if it need not wait, and then serves others.
  inline bool try_now();
  inline void enlist();
  inline void leave_queue();
  void withdraw() noexcept override;
  Stance stance() const override { return role == Role::put ? Stance::queued : Stance::idle; }

  Role role;
  StoreState* store;
  std::uint64_t tested = 0;  ///< Of a get_if: the items with numbers up to this one have failed its test.
  Time audited = -forever;

 protected:
  inline StoreWait(StoreState& at, Role part, PriorityNumber priority = 0);
  inline DemandQueue<StoreWait>& queue() const;
  void withdrawn() override;
  void inspect(WaitFacts& facts) const override;
};

/// Its timer is set for the first batch that will fall due before it is full.
class StoreState : public Timer {
 public:
  explicit StoreState(const Component& itself) : self(itself) {}

  Time now() const { return scheduler.now; }
  /// Infinity is `unlimited`, and a fraction is dropped. Throws Error if it is negative or NaN.
  void set_capacity(double items, SourceLine where);
  /// Throws Error if the count is negative, or if it must fit and never could.
  void check_count(std::int64_t count, bool must_fit) const;
  /// Throws Error unless some batch could meet the options.
  void check_batch(const BatchOptions& batch) const;
  bool has_room() const { return static_cast<std::int64_t>(stock) < room; }
  /// Whether a new put need not wait.
  bool open() const { return putters.empty() && has_room(); }
  /// Gets have come for that many items that they were given.
  void free_room(std::int64_t items) {
    room += items;
    if (!putters.empty()) serve_waiting();
  }

  /// Serves whoever can be served, after a change.
  void serve() {
    if (getters.size() + putters.size() > 0) [[unlikely]]
      serve_waiting();
  }
  void serve_waiting();
  /// A batch that is not full falls due at that time, after all else.
  void serve_again_at(Time time);

  /// Ends the run if the wait has changed its mind.
  void check_test(StoreWait& wait) const;
  /// The same for all that wait, once there have been enough changes to pay for it.
  void check_tests();
  [[gnu::cold]] void refuse_ordering(const Fiber* by) const;
  /// Throws Error if a test that waits would pass an item, now or merely by the passing of time.
  void audit() const;

  [[gnu::always_inline]] void count(std::size_t items) {
    stock = items;
    if (!measured) return;
    length.set_count(items);
    if (resized) [[unlikely]]
      note_space();
  }
  [[gnu::always_inline]] void note_put(std::uint64_t number, const Fiber* by) {
    writers.note(by ? by->id : 0);
    Access::notice(self, Happening::Kind::put, by, number);
  }
  void reset_statistics();
  void report(Report& report) const;
  std::vector<Gauge> gauges(double (*items)(const Component&), double (*most)(const Component&)) const;

 private:
  void note_space();
  void expire() override;

  std::size_t changes_ = 0;  // Since the tests that wait were last checked.

 public:
  // What every put and get reads comes last, and so lies beside the items.
  const Component& self;
  std::int64_t capacity = 0;
  Space space;
  Tally delay;
  TimeAverage length{self};
  Partners readers{true}, writers;
  DemandQueue<StoreWait> putters, getters;
  Scheduler& scheduler = Access::scheduler(self);
  bool measured = true, resized = false;
  bool closing = false;        ///< Whether it is serving the batches that have fallen due.
  std::uint32_t choosers = 0;  ///< How many of the getters are get_ifs.
  std::int64_t room = 0;  ///< The capacity, less the items that gets have been given and have yet to take.
  std::uint64_t arrivals = 0;  ///< Numbers the items.
  std::uint64_t latest = 0;    ///< No item that is here has a higher number.
  std::size_t stock = 0;       ///< The number of items.
};

inline StoreWait::StoreWait(StoreState& at, Role part, PriorityNumber priority)
    : Demand(at.self, priority), role(part), store(&at) {}

inline DemandQueue<StoreWait>& StoreWait::queue() const {
  return role == Role::put ? store->putters : store->getters;
}

inline void StoreWait::enlist() {
  store->choosers += role == Role::choose;
  queue().number(*this, store->now());
  queue().join(*this, true);
}

inline void StoreWait::leave_queue() {
  store->choosers -= role == Role::choose;
  queue().leave(*this);
}

// A get_if neither holds up another get, nor gains by what that takes.
inline bool StoreWait::try_now() {
  check_priority(store->self, rank.priority);
  tested = 0;  // In a race it may have been tried before, and an item may have come back since.
  if (role != Role::put && store->stock == 0) return false;
  const bool rivals = role == Role::put || store->getters.size() > store->choosers;
  if ((rivals && queue().holds_up(rank.priority)) || !attempt()) return false;
  if (rivals) store->serve();
  return true;
}

}  // namespace detail
}  // namespace sojourn
