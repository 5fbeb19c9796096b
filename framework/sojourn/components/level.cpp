// Wakes those who wait on a level, and reports it.
#include "sojourn/components/level.hpp"

namespace sojourn {

void Level::wake_watchers() {
  WaitList<Watch> met;
  const auto commit_all = [&] {
    while (!met.empty()) met.front().commit();
  };
  try {
    for (auto next = watches_.begin(); next != watches_.end();) {
      const auto watch = next++;
      if (watch->met()) met.splice(met.end(), watches_, watch);
    }
  } catch (...) {
    commit_all();
    throw;
  }
  commit_all();
}

void Level::report(Report& report) const {
  report_as(report, name(), about_.empty() ? "time average of " + name() : about_);
}

std::vector<Gauge> Level::gauges() const {
  return {{name(), this, [](const Component& self) { return static_cast<const Level&>(self).value(); }}};
}

}  // namespace sojourn
