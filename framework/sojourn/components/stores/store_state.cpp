// Serves the queues of a store, checks its users' tests, and reports it.
#include "sojourn/components/stores/store_state.hpp"

#include <algorithm>
#include <cmath>

#include "sojourn/error.hpp"
#include "sojourn/text/numbers.hpp"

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

void StoreState::set_capacity(double items, int least, SourceLine where) {
  if (!(items >= least)) {
    Access::fail(self,
                 "a store's capacity is at least " + std::to_string(least) + ", not " + number_text(items),
                 where);
  }
  const std::int64_t most =
      items < static_cast<double>(unlimited) ? static_cast<std::int64_t>(items) : unlimited;
  room += most - std::exchange(capacity, most);
  note_space();
  Access::changed(self);
  serve();
}

void StoreState::note_space() {
  space.set(now(), capacity == unlimited ? forever : static_cast<double>(capacity),
            static_cast<double>(stock));
}

void StoreState::check_count(std::int64_t count, bool must_fit) const {
  if (count >= 0 && (!must_fit || resized || count <= capacity)) return;
  Access::fail(self,
               "cannot get " + std::to_string(count) + " items" +
                   (count < 0 ? "" : " at once, since it holds only " + std::to_string(capacity)),
               {});
}

void StoreState::check_batch(const BatchOptions& options) const {
  const auto refuse = [&](const std::string& why) { Access::fail(self, why, {}); };
  const std::string min = std::to_string(options.min);
  if (options.min < 1) refuse("the min of a batch is at least 1, not " + min);
  if (options.min > options.max)
    refuse("the min of a batch, " + min + ", is above its max, " + std::to_string(options.max));
  if (!(options.limit >= 0))
    refuse("the limit of a batch, " + number_text(options.limit) + ", is negative or not a number");
  if (options.limit == forever && options.max >= unlimited) refuse("a batch needs a max or a limit");
  check_count(options.limit < forever ? options.min : options.max, true);
}

// A commit can call back in here, so each round starts afresh.
void StoreState::serve_waiting() {
  const auto attempt = [](StoreWait& wait) { return wait.attempt(); };
  for (;;) {
    cancel();
    StoreWait* met = stock > 0 ? getters.first_met(attempt) : nullptr;
    if (!met) met = putters.first_met(attempt);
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
  if (time == forever || (pending() && due_ <= time)) return;
  cancel();
  due_ = std::max(time, now());
  Access::set(*this, scheduler, due_, priority_limit);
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
  for (const Time time : {now(), 2 * now() + 1e12}) {
    const auto stale = std::ranges::find_if(getters, [&](StoreWait& wait) {
      const Clock clock{scheduler.now, std::exchange(scheduler.now, time)};
      return wait.tested > 0 && wait.has_changed_its_mind();
    });
    if (stale != getters.end())
      throw Error(scheduler.locate(&Access::fiber(*stale), {}) + self.name() + ": " + stale_test);
  }
}

void StoreState::reset_statistics() {
  measured = self.measured();
  count(stock);
  length.reset();
  space.reset(now());
  delay.reset_statistics();
}

double StoreState::utilization() const {
  return length.area() / (space.limited() ? space.area(now()) : std::nan(""));
}

void StoreState::report(Report& report) const {
  const std::string& name = self.name();
  if (space.limited())
    report.share(name + ".utilization", length.area(), space.area(now()), "share of its room in use");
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
