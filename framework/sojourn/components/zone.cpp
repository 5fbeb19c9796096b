// Counts visits into and out of a zone, and reports them.
#include "sojourn/components/zone.hpp"

namespace sojourn {

Zone::Visit& Zone::Visit::operator=(Visit&& other) noexcept {
  if (this == &other) return *this;
  leave();
  zone_ = other.zone_;
  since_ = other.since_;
  swap_nodes(other);
  return *this;
}

void Zone::Drained::expire() {
  if (zone_->count_ == 0) return commit();
  zone_->draining_.push_back(*this);
}

void Zone::count_in(Visit& visit) {
  visits_.push_back(visit);
  inside_.set_count(++count_);
  detail::Access::changed(*this);
}

void Zone::count_out(Visit& visit) noexcept {
  visit.unlink();
  inside_.set_count(--count_);
  if (detail::Access::scheduler(*this).ending) return;
  if (measured()) time_.add_finite(now() - visit.since_);
  detail::Access::changed(*this);
  while (count_ == 0 && !draining_.empty()) draining_.front().commit();
}

void Zone::reset_statistics() {
  inside_.reset();
  time_.reset_statistics();
}

void Zone::report(Report& report) const {
  inside_.report_as(report, name() + ".inside", "number inside");
  time_.report_as(report, name() + ".time", "length of a visit", Metric::Quantity::time);
  report.ratio(name() + ".throughput", static_cast<double>(time_.count()), inside_.elapsed(),
               "visits that end in a unit of time");
}

std::vector<Gauge> Zone::gauges() const {
  return {{.name = name() + ".inside",
           .component = this,
           .read = [](const Component& self) { return static_cast<const Zone&>(self).inside_.value(); },
           .average = &inside_,
           .announced = true}};
}

}  // namespace sojourn
