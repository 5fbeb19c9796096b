// Opens and closes the stays of a replay.
#include "sojourn/replication/flow/stay_log.hpp"

#include <algorithm>
#include <utility>

namespace sojourn::detail {
namespace {

constexpr std::size_t most_logged_stays = 20'000;

}  // namespace

StayLog::Key StayLog::add(const Stay& stay) {
  if (stay.from >= from_ && stays_.size() >= most_logged_stays) close(stay.from);
  if (!open_) return 0;
  stays_.emplace_hint(stays_.end(), ++keys_, stay);
  return keys_;
}

void StayLog::end_stay(Key key, double now) {
  const auto found = stays_.find(key);
  if (!open_ || found == stays_.end()) return;
  if (now <= from_ || now == found->second.from) {
    stays_.erase(found);
  } else {
    found->second.to = now;
  }
}

void StayLog::close(double now) {
  if (!std::exchange(open_, false)) return;
  to_ = std::min(to_, now);
  if (to_ <= from_) stays_.clear();
}

Replay StayLog::replay() const {
  Replay replay{.from = from_, .to = to_, .stays = {}, .names = {}};
  for (const auto& [key, stay] : stays_) replay.stays.push_back(stay);
  return replay;
}

}  // namespace sojourn::detail
