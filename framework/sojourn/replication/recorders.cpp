// Calls on each recorder when it is due.
#include "sojourn/replication/recorders.hpp"

#include <algorithm>
#include <cmath>

namespace sojourn::detail {

void Recorders::begin() {
  since_ = sim_.statistics_since();
  start_.events = events();
  all_.clear();
  for (const auto make : {record_pieces, record_controls, record_periods, record_time_batches,
                          record_count_batches, choose_warmup})
    if (auto recorder = make(start_)) all_.push_back(std::move(recorder));
  set_timer();
}

void Recorders::set_timer() {
  rings_for_ = forever;
  for (const auto& recorder : all_) rings_for_ = std::min(rings_for_, recorder->time_due());
  cancel();
  if (rings_for_ < forever)
    set(sim_, std::max(sim_.now(), std::nextafter(rings_for_, 0.0)), {.priority = 1000});
}

void Recorders::expire() {
  ++rings_;
  if (was_reset()) return begin();
  for (const auto& recorder : all_)
    if (recorder->time_due() <= rings_for_) recorder->look(rings_for_, events());
  set_timer();
}

std::uint64_t Recorders::due() const {
  std::uint64_t least = UINT64_MAX;
  for (const auto& recorder : all_) least = std::min(least, recorder->events_due());
  return least;
}

void Recorders::look() {
  if (events() < due()) return;
  if (was_reset()) return begin();
  for (const auto& recorder : all_)
    if (recorder->events_due() <= events()) recorder->look(sim_.now(), events());
}

void Recorders::finish(const Report& report, Outcome& outcome) {
  if (was_reset()) begin();
  cancel();
  for (const auto& recorder : all_) recorder->finish(report, outcome);
}

}  // namespace sojourn::detail
