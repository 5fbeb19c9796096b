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

Zone::Visit::Visit(Zone& zone) : zone_(&zone), since_(zone.now()) {
  zone.visits_.push_back(*this);
  zone.inside_.set_count(++zone.count_);
  detail::Access::changed(zone);
}

void Zone::Visit::leave() noexcept {
  if (!is_linked()) return;
  unlink();
  zone_->inside_.set_count(--zone_->count_);
  if (detail::Access::scheduler(*zone_).ending) return;
  if (zone_->measured()) zone_->time_.add_finite(zone_->now() - since_);
  detail::Access::changed(*zone_);
  while (zone_->count_ == 0 && !zone_->draining_.empty()) zone_->draining_.front().commit();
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
  return {{name() + ".inside", this, detail::read_as<Zone, &Zone::count>, &inside_, nullptr, true}};
}

}  // namespace sojourn
