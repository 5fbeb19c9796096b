// The life of a spell of work: a `use`, or the work of a lease.
#include "sojourn/components/resources/downtime.hpp"
#include "sojourn/components/resources/evictions.hpp"
#include "sojourn/error.hpp"

namespace sojourn::detail {
namespace {

void set_resting(Claim& claim, bool resting) {
  if (std::exchange(claim.resting, resting) == resting) return;
  claim.supply->resting += resting ? claim.units : -claim.units;
  if (claim.supply->downtime) claim.supply->downtime->update();
}

Allocator& allocator_for_work(const Claim* claim, SourceLine where) {
  if (!claim || !claim->supply)
    throw Error(to_string(where) + ": work needs a lease that has not been released or moved from");
  Allocator& at = claim->supply->owner;
  if (claim->outage)
    at.fail("a unit that is out of service does no work: use sim.hold for the repair", where);
  if (claim->work) at.fail("the lease is at work already, and does one piece of work at a time", where);
  return at;
}

}  // namespace

// The work of a lease that is given up while it is paused leaves the lease evicted.
void Service::let_go() {
  if (claim->lease) {
    claim->work = nullptr;
    return set_resting(*claim, claim->held);
  }
  if (claim->held) from->take_back(*claim);
  delete std::exchange(claim, nullptr);
}

void Service::cancel_alarm() {
  cancel();
  if (std::exchange(wakes_process_, false)) from->scheduler.unschedule(Access::fiber(*this));
}

void Service::end_now() {
  if (end <= from->now()) return;
  cancel_alarm();
  end = from->now();
  Access::set(*this, from->scheduler, end, 0);
}

void Service::pause(bool keep_progress) {
  cancel_alarm();
  since = from->now();
  rank = claim->rank;
  if (keep_progress) left = end - from->now();
  from->give_key(*this);
  from->enqueue(*this, Change::Kind::rejoined);
}

// Its rivals in a race leave before anyone is served, so that none of them is given these units.
void Service::expire() {
  let_go();
  Access::commit_first(*this);
  from->serve();
}

// The process has been unscheduled by whoever withdraws it, and may have been scheduled again.
void Service::withdraw() noexcept {
  cancel();
  wakes_process_ = false;
  Ticket::withdraw();
  if (claim) let_go();
}

void Service::withdrawn() {
  if (claim && !claim->held) claim->notes->tell_soon();
  from->serve();
}

void Service::inspect(WaitFacts& facts) const {
  if (queued) return Ticket::inspect(facts);
  const bool ready = wakes_process_ && Access::fiber(*this).queue != Fiber::Queue::calendar;
  facts.ends = !wakes_process_ ? scheduled_time() : ready ? forever : end;
}

std::string Service::describe() const {
  return queued ? Ticket::describe() : "the end of its use of " + from->self.name();
}

LeaseWork::LeaseWork(const Lease& lease, SourceLine where)
    : Service(allocator_for_work(Claim::of(lease), where), {}), lease_(&lease) {}

void LeaseWork::begin(Time time) {
  Fiber& fiber = Access::fiber(*this);
  from->scheduler.after(time);
  if (&allocator_for_work(Claim::of(*lease_), {fiber.file, fiber.line}) != from)
    from->fail("the lease has changed since work was called: await it in the same statement");
  claim = Claim::of(*lease_);
  if (claim->process != fiber.id) claim->hand_to(fiber);
  claim->work = work = this;
  need = units = claim->units;
  left = time;
  same_unit_.index = claim->supply->index;
  passable = same_unit_.index >= 0;
  if (passable) listed = {&same_unit_, 1};
  if (!claim->held) {
    claim->notes->cancel();
    claim->notes->told = 0;
    pause(false);
    return from->serve();
  }
  set_resting(*claim, false);
  start(from->scheduler);
  if (from->evictions) from->evictions->note_work(*this);
}

}  // namespace sojourn::detail
