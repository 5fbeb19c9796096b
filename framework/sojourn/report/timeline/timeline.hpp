// The file of --timeline: a run in the Trace Event format, which Perfetto opens.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "sojourn/report/timeline/changed_gauges.hpp"
#include "sojourn/report/timeline/window.hpp"

namespace sojourn::detail {

using TextSink = std::function<void(std::string_view)>;

/// Each process name has a group of lanes. A process takes a free lane for its life, and its waits nest
/// there. Each resource has a group too, as has each unit of a pool, with a lane for each lease that is out.
/// Gauges are counters. One unit of simulated time is shown as one second. Memory grows only with what is
/// alive at once.
class Timeline {
 public:
  Timeline(const Simulation& sim, TextSink sink, Window window);

  void notice(const Happening& happening);
  /// The component's gauges may have changed.
  void touch(const Component* component) {
    if (component && phase_ != Phase::after) gauges_.touch(component);
  }

  /// Reads the gauges, and writes what has gathered. Call it after every event.
  /// Throws Error past time 9e9, which the format cannot hold, and whatever the sink throws.
  void sample();

  /// Ends what is still open, and the file. Call it while the simulation exists; what follows is ignored.
  void finish();

 private:
  enum class Phase { before, inside, after };

  struct Group {
    std::size_t pid = 0;
    std::size_t lanes = 0;
    std::set<std::size_t> free;  // thread ids
  };

  // A life or a lease. It has a lane only once it is inside the window.
  struct Span {
    std::string group, name, source;
    std::string wait, wait_source;  // empty unless the process is waiting
    Group* place = nullptr;
    std::size_t tid = 0;
    std::map<std::pair<std::string, std::string>, std::size_t> marks =
        {};  // of this instant, by name and source
  };

  using Spans = std::map<std::uint64_t, Span>;

  void move_to(double time);
  void close_window();
  void show(Span& span);
  void end(Spans& spans, std::uint64_t key);
  void end_wait(Span& span);
  void write_marks(Span& span);
  void write_slice(const char* phase, const Span& span, std::string_view name = {},
                   std::string_view source = {}, std::size_t count = 1);
  void write_counter(const std::string& name, double value);
  void write(std::string_view phase, std::string_view name, std::size_t pid, std::size_t tid,
             std::string_view arguments);

  const Simulation& sim_;
  TextSink sink_;
  std::string unwritten_;  // `notice` may run in a destructor, so it never calls the sink
  Window window_;
  Phase phase_ = Phase::before;
  double now_ = 0;
  std::size_t ids_ = 1;  // processes and threads share one range of ids; 1 is the counters'
  Spans lives_, leases_;
  std::map<std::string, Group> groups_;
  std::vector<std::uint64_t> marked_;  // the lives that have marks to write
  ChangedGauges gauges_{sim_, [this](const std::string& name, double value) { write_counter(name, value); }};
};

}  // namespace sojourn::detail
