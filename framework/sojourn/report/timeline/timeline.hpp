// The file of --timeline: a run in the Trace Event format, which Perfetto opens.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "sojourn/report/formats.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn::detail {

/// Simulated time from `from` to `to`, both included.
struct Window {
  Time from = 0, to = forever;
};

/// Each process name has a group of lanes. A process takes a free lane for its life, and its waits nest
/// there. Each resource has a group too, as has each unit of a pool, with a lane for each lease that is out.
/// Gauges are counters. One unit of simulated time is shown as one second. Memory grows only with what is
/// alive at once.
class Timeline {
 public:
  Timeline(const Simulation& sim, TextSink sink, Window window);

  void notice(const Happening& happening);
  /// The component's gauges may have changed.
  void touch(const Component* component);

  /// Reads the gauges, and writes what has gathered. Call it after every event.
  /// Throws Error past time 9e9, which the format cannot hold, and whatever the sink throws.
  void sample();

  /// Ends what is still open, and the file. Call it while the simulation exists; what follows is ignored.
  void finish();

 private:
  enum class Phase { before, inside, after };
  using Slice = std::pair<std::string, std::string>;  // a name, and a line of the model
  using SpanKey = std::pair<bool, std::uint64_t>;     // whether it is a lease, and its number

  struct Group {
    std::size_t pid = 0, lanes = 0;
    std::set<std::size_t> free;  // thread ids
  };

  // A life or a lease. It has a lane only once it is inside the window.
  struct Span {
    std::string group;
    std::vector<Slice> open;                  // its own slice, and then any wait
    std::map<Slice, std::size_t> marks = {};  // of this instant
    std::size_t pid = 0, tid = 0;
  };

  struct Counter {
    Gauge gauge;
    double value, rate = 0, time = 0;  // as of its latest reading
  };

  void move_to(double time);
  void show(Span& span);
  void end(SpanKey key);
  void end_slices(Span& span, std::size_t kept);
  void read(Counter& counter);
  void write_marks(Span& span);
  void write_slice(const char* phase, const Span& span, const Slice& slice, std::size_t count = 1);
  void write_counter(const Counter& counter);
  void write(const char* phase, std::string_view name, std::size_t pid, std::size_t tid,
             std::string_view arguments);

  const Simulation& sim_;
  TextSink sink_;
  std::string unwritten_;  // `notice` may run in a destructor, so it never calls the sink
  Window window_;
  Phase phase_ = Phase::before;
  double now_ = 0;
  std::size_t ids_ = 1;  // processes and threads share one range of ids; 1 is the counters'
  std::map<std::string, Group> groups_;
  std::map<SpanKey, Span> spans_;
  std::vector<SpanKey> marked_;
  std::vector<Counter> counters_;
  std::multimap<const Component*, std::size_t> counters_of_;
  std::set<std::size_t> due_;   // the counters that may have changed
  std::size_t components_ = 0;  // that have their counters
};

}  // namespace sojourn::detail
