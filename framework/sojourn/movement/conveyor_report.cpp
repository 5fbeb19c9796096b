// What a conveyor tells reports, the deadlock check and the replay.
#include <algorithm>
#include <cmath>

#include "sojourn/deadlock/contention.hpp"
#include "sojourn/movement/conveyor.hpp"

namespace sojourn::movement {

void Conveyor::reset_statistics() {
  occupied_area_ = -std::min(occupied_, options_.length) * (now() - updated_);
  for (TimeAverage* average : {&items_, &queue_, &down_}) average->reset();
  delay_.reset_statistics();
}

void Conveyor::report(Report& report) const {
  const double area = occupied_area_ + std::min(occupied_, options_.length) * (now() - updated_);
  report.share(name() + ".utilization", area / options_.length, items_.elapsed(),
               "share of its length that items take up");
  items_.report_as(report, name() + ".inside", "items on the belt");
  if (down_.area() > 0)
    report.late_time_average(name() + ".down", down_.area(), down_.elapsed(), "share of time out of service");
  queue_.report_as(report, name() + ".in_queue", "number waiting to board");
  delay_.report_as(report, name() + ".delay", "wait for a gap", Metric::Quantity::time);
  report.left_waiting(name(), waiting());
}

std::vector<Gauge> Conveyor::gauges() const {
  static constexpr auto of = [](const Component& self) { return static_cast<const Conveyor*>(&self); };
  return {{name() + ".inside", this, [](const Component& c) { return of(c)->items_.value(); }, &items_},
          {name() + ".in_queue", this, [](const Component& c) { return of(c)->queue_.value(); }, &queue_}};
}

// A Ride that is kept outside its process might be taken off by anyone.
std::vector<std::uint64_t> Conveyor::holders() const {
  if (timed() || motor_.down() || options_.speed == 0) return {};
  std::vector<std::uint64_t> processes;
  for (const detail::Belt::Item& item : belt_.items) {
    const auto& rider = static_cast<const detail::Rider&>(item);
    if (detail::custody_of(detail::Access::fiber(rider.process), rider.ride) !=
        detail::Contention::Custody::kept)
      return {};
    processes.push_back(rider.process.id());
  }
  return processes;
}

std::vector<detail::Mover> Conveyor::movers() const {
  using enum detail::Mover::State;
  std::vector<detail::Mover> movers;
  const double length = options_.length;
  double rear = forever, last_rear = forever;  // Of the item ahead: now, and once it has stopped.
  // On a loop the first item follows the last, so it goes round twice.
  for (int round = options_.loop ? 2 : 1; round > 0; --round, rear += length, last_rear += length) {
    movers.clear();
    for (const detail::Belt::Item& item : belt_.items) {
      const auto& rider = static_cast<const detail::Rider&>(item);
      const double end = std::min(item.goal, last_rear), at = std::min({reading() + item.most, end, rear});
      const double limit = rate_ == 0 ? at : options_.accumulating ? end : item.goal;
      movers.push_back({static_cast<std::int64_t>(rider.number), rider.wait ? loaded : standing, at / length,
                        limit / length, rate_ / length, item.size / length});
      rear = at - item.size;
      last_rear = end - item.size;
    }
  }
  if (motor_.down()) movers.push_back({0, down});
  for (auto first = boarders_.begin(); first != boarders_.end();
       first = boarders_.upper_bound(first->first)) {
    const double at = first->first / length, count = static_cast<double>(boarders_.count(first->first));
    movers.push_back({-1 - std::llround(1e9 * at), queue, at, at, 0, count});
  }
  return movers;
}

}  // namespace sojourn::movement
