// Keeps who was where during a window of time, for the replay.
#pragma once

#include <cstdint>
#include <map>
#include <utility>

#include "sojourn/replication/flow/run_pictures.hpp"

namespace sojourn::detail {

/// Before the window it keeps only the stays that are going on. It ends the window early once it is full.
class StayLog {
 public:
  /// Names a stay that has begun. 0 is none.
  using Key = std::uint64_t;

  /// A log that keeps nothing.
  StayLog() = default;
  StayLog(double from, double to) : from_(from), to_(to), open_(true) {}

  /// The stay begins at its `from`, which is the present time.
  Key begin(const Stay& stay) { return open_ ? add(stay) : 0; }
  /// Ends the stay, if there is one, and clears the key.
  void end(Key& key, double now) {
    if (key != 0) end_stay(std::exchange(key, 0), now);
  }

  /// Whether the window has yet to end.
  bool open() const { return open_; }
  double from() const { return from_; }
  /// Ends the window if the clock has passed it.
  void move_to(double now) {
    if (open_ && now > to_) close(to_);
  }
  void close(double now);

  /// Call it after `close`. It has no stays if the window never began.
  Replay replay() const;

 private:
  Key add(const Stay& stay);
  void end_stay(Key key, double now);

  double from_ = 0, to_ = 0;
  bool open_ = false;
  Key keys_ = 0;
  std::map<Key, Stay> stays_;
};

}  // namespace sojourn::detail
