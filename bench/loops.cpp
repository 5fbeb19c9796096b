// The baselines: each workload as a hand-written event loop, with the same sampler and one running sum.
#include <deque>
#include <memory>

#include "event_list.hpp"
#include "sojourn/random/distribution.hpp"

namespace bench {
namespace {

using sojourn::Exponential;
enum Kind { arrival, departure, deadline };

struct Loop {
  EventList events;
  sojourn::Stream random;
  std::int64_t units = 0;
  double sum = 0;

  Totals totals() const { return {1.0 * units, events.delivered(), sum}; }
};

struct QueueLoop : Loop {
  QueueLoop(int servers, double rate) : gap(1 / rate), idle(servers) {
    events.schedule(random.draw(gap), arrival);
  }
  Exponential gap;
  int idle;
  std::deque<Time> line;

  // A customer's whole wait is known once its service starts.
  void serve(Time now, Time arrived) {
    const Time end = now + random.draw(Exponential{1});
    events.schedule(end, departure);
    sum += end - arrived;
    ++units;
  }
  Totals run(Time until) {
    while (events.due(until)) {
      const auto event = events.next();
      if (event.kind == arrival) {
        events.schedule(event.time + random.draw(gap), arrival);
        if (idle > 0) {
          --idle;
          serve(event.time, event.time);
        } else {
          line.push_back(event.time);
        }
      } else if (line.empty()) {
        ++idle;
      } else {
        serve(event.time, line.front());
        line.pop_front();
      }
    }
    return totals();
  }
};

// A deadline stays in the heap, and is ignored if its customer has been served.
struct RenegeLoop : Loop {
  RenegeLoop() { events.schedule(random.draw(Exponential{1.0 / 110}), arrival); }
  int idle = 100;
  std::deque<bool> gone;
  std::uint32_t first = 0;  // the number of the customer at the front

  void arrive(Time now) {
    ++units;
    events.schedule(now + random.draw(Exponential{1.0 / 110}), arrival);
    if (idle > 0) {
      --idle;
      events.schedule(now + random.draw(Exponential{1}), departure);
    } else {
      events.schedule(now + random.draw(Exponential{2}), deadline, first + gone.size());
      gone.push_back(false);
    }
  }
  void depart(Time now) {
    while (!gone.empty()) {
      const bool left = gone.front();
      gone.pop_front();
      ++first;
      if (!left) return events.schedule(now + random.draw(Exponential{1}), departure);
    }
    ++idle;
  }
  Totals run(Time until) {
    while (events.due(until)) {
      const auto event = events.next();
      if (event.kind == arrival) {
        arrive(event.time);
      } else if (event.kind == departure) {
        depart(event.time);
      } else if (event.id >= first) {
        gone[event.id - first] = true;
        ++sum;
      }
    }
    return totals();
  }
};

template <Holds holds>
struct HoldLoop : Loop {
  explicit HoldLoop(int count) : processes(count) {
    for (int id = 0; id < count; ++id) events.schedule(delay(), 0, id);
  }
  int processes;

  Time delay() {
    if constexpr (holds == Holds::exponential) return random.draw(Exponential{1});
    return random.draw(Exponential{random.random() < 63.0 / 64 ? 0.001 : 63.937});
  }
  Totals run(Time until) {
    while (events.due(until)) {
      const auto event = events.next();
      events.schedule(event.time + delay(), 0, event.id);
    }
    return {events.delivered(), events.delivered(), processes * until};
  }
};

template <class L, class... A>
Contender contender(A... arguments) {
  return [loop = std::make_shared<L>(arguments...)](Time until) { return loop->run(until); };
}

}  // namespace

Contender queue_loop(int servers, double rate) { return contender<QueueLoop>(servers, rate); }
Contender renege_loop() { return contender<RenegeLoop>(); }
Contender hold_loop(int processes, Holds holds) {
  return holds == Holds::skewed ? contender<HoldLoop<Holds::skewed>>(processes)
                                : contender<HoldLoop<Holds::exponential>>(processes);
}

}  // namespace bench
