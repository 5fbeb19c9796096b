// Serves the queues of a store, checks its users' tests, and reports it.
#include "sojourn/components/stores/store_state.hpp"

#include <algorithm>

#include "sojourn/error.hpp"

namespace sojourn::detail {
namespace {

constexpr const char* stale_test =
    "the test of this get_if depends on more than the item, so the store cannot tell when it comes true. Put "
    "each item only once it is ready, as put_after does, or wait for the change with a Signal or a Level";

}  // namespace

void StoreWait::withdraw() noexcept {
  if (!queued) return;
  leave_queue();
  if (store->getters.empty()) store->cancel();
}

void StoreWait::withdrawn() {
  if (tested > 0 && !(Access::fiber(*this).process().attention & Fiber::doomed)) store->check_test(*this);
  if (role != Role::choose) store->serve_waiting();
}

void StoreWait::inspect(WaitFacts& facts) const {
  facts = {.since = since, .partners = role == Role::put ? &store->readers : &store->writers};
}

void StoreState::set_capacity(double items, SourceLine where) {
  check_value(self, items >= 0, "a capacity is 0 or more", items, where);
  const std::int64_t most =
      items < static_cast<double>(unlimited) ? static_cast<std::int64_t>(items) : unlimited;
  room += most - std::exchange(capacity, most);
  note_space();
  Access::changed(self);
  serve();
}

void StoreState::note_space() { space.set(now(), capacity == unlimited ? forever : capacity, stock); }

void StoreState::check_count(std::int64_t count, bool must_fit) const {
  check_value(self, count >= 0, "a number of items is 0 or more", count);
  check_value(self, !must_fit || resized || count <= capacity, "a get is for at most the whole capacity",
              count);
}

void StoreState::check_batch(const BatchOptions& batch) const {
  check_value(self, batch.min >= 1 && batch.min <= batch.max, "the min of a batch is from 1 to its max",
              batch.min);
  check_value(self, batch.limit >= 0, "the limit of a batch is 0 or more", batch.limit);
  if (batch.limit == forever && batch.max >= unlimited)
    Access::fail(self, "a batch needs a max or a limit", {});
  check_count(batch.limit < forever ? batch.min : batch.max, true);
}

// A commit can call back in here, so each round starts afresh.
void StoreState::serve_waiting() {
  for (;;) {
    cancel();
    StoreWait* met = stock > 0 ? getters.first_met() : nullptr;
    if (!met) met = putters.first_met();
    if (!met) break;
    met->withdraw();
    if (Access::fiber_or_null(*met)) met->commit();  // A message has no process.
  }
  check_tests();
}

void StoreState::check_tests() {
  if (choosers == 0 || stock == 0 || ++changes_ < stock * getters.size()) return;
  changes_ = 0;
  for (StoreWait& wait : getters) check_test(wait);
}

void StoreState::serve_again_at(Time time) {
  if (std::max(time, now()) >= scheduled_time()) return;
  cancel();
  Access::set(*this, scheduler, std::max(time, now()), priority_limit);
}

void StoreState::expire() {
  closing = true;
  serve_waiting();
  closing = false;
}

void StoreState::check_test(StoreWait& wait) const {
  if (wait.tested > 0 && wait.has_changed_its_mind()) refuse_for(&Access::fiber(wait), self, stale_test);
}

void StoreState::refuse_ordering(const Fiber* by) const {
  refuse_for(by, self,
             "the order of its items has changed since they were put. An ordering must depend on the items "
             "alone: for one that changes, such as with the time, use a plain store and get_best(cost)");
}

// A test that reads the clock shows itself when the clock is put far ahead.
void StoreState::audit() const {
  struct Clock {
    Time &now, real;
    ~Clock() { now = real; }
  };
  for (StoreWait& wait : getters) {
    if (wait.tested == 0 || std::exchange(wait.audited, now()) == now()) continue;
    const auto changes_at = [&](Time time) {
      const Clock clock{scheduler.now, std::exchange(scheduler.now, time)};
      return wait.has_changed_its_mind();
    };
    if (changes_at(now()) || changes_at(2 * now() + 1e12))
      throw Error(scheduler.locate(&Access::fiber(wait), {}) + self.name() + ": " + stale_test);
  }
}

void StoreState::reset_statistics() {
  measured = self.measured();
  count(stock);
  length.reset();
  space.reset(now());
  delay.reset_statistics();
}

void StoreState::report(Report& report) const {
  const std::string& name = self.name();
  space.report(report, name, length.area(), now());
  length.report_as(report, name + ".in_queue", "items in the store");
  delay.report_as(report, name + ".delay", "an item's time in the store", Metric::Quantity::time);
  report.left_waiting(name, length.value());
}

std::vector<Gauge> StoreState::gauges(double (*items)(const Component&),
                                      double (*most)(const Component&)) const {
  std::vector<Gauge> gauges{{self.name() + ".in_queue", &self, items, &length, nullptr, true}};
  if (space.limited()) gauges.push_back({self.name() + ".capacity", &self, most, nullptr, nullptr, true});
  return gauges;
}

}  // namespace sojourn::detail
