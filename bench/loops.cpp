// The baselines: each workload as a hand-written event loop, with the same sampler and one running sum.
// Those that stand against a command keep the same statistics as it does.
#include "loops.hpp"

#include <array>
#include <deque>
#include <memory>
#include <queue>

#include "sojourn/components/tally.hpp"
#include "sojourn/random/distributions.hpp"

namespace bench {
namespace {

using sojourn::Equilikely;
using sojourn::Exponential;
using sojourn::Stream;
using sojourn::Tally;
using sojourn::Uniform;
enum Kind { arrival, departure, deadline };

class EventList {
 public:
  struct Event {
    Time time;
    std::uint64_t order;
    int kind;
    std::uint32_t id;

    bool operator<(const Event& other) const {
      return time > other.time || (time == other.time && order > other.order);
    }
  };

  void schedule(Time time, int kind, std::uint32_t id = 0) { heap_.push({time, order_++, kind, id}); }
  bool due(Time until) const { return !heap_.empty() && heap_.top().time <= until; }
  Event next() {
    const Event event = heap_.top();
    heap_.pop();
    return event;
  }
  double delivered() const { return static_cast<double>(order_ - heap_.size()); }

 private:
  std::priority_queue<Event> heap_;
  std::uint64_t order_ = 0;
};

struct Loop {
  EventList events;
  Stream random;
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

// The kind of a departure is 1 more than its station's number, and its id is the customer's place in `born`.
struct TandemLoop : Loop {
  TandemLoop() {
    idle.fill(2);
    events.schedule(random.draw(Exponential{1 / 1.6}), arrival);
  }
  std::array<int, tandem_stations> idle{};
  std::array<std::deque<std::uint32_t>, tandem_stations> lines;
  std::vector<Time> born;
  std::vector<std::uint32_t> spare;

  void enter(Time now, int station, std::uint32_t id) {
    if (idle[station] == 0) return lines[station].push_back(id);
    --idle[station];
    events.schedule(now + random.draw(Exponential{1}), 1 + station, id);
  }
  void arrive(Time now) {
    if (spare.empty()) {
      spare.push_back(born.size());
      born.push_back(0);
    }
    born[spare.back()] = now;
    enter(now, 0, spare.back());
    spare.pop_back();
    events.schedule(now + random.draw(Exponential{1 / 1.6}), arrival);
  }
  void depart(Time now, int station, std::uint32_t id) {
    if (lines[station].empty()) {
      ++idle[station];
    } else {
      events.schedule(now + random.draw(Exponential{1}), 1 + station, lines[station].front());
      lines[station].pop_front();
    }
    if (station + 1 < tandem_stations) return enter(now, station + 1, id);
    sum += now - born[id];
    ++units;
    spare.push_back(id);
  }
  Totals run(Time until) {
    while (events.due(until)) {
      const auto event = events.next();
      event.kind == arrival ? arrive(event.time) : depart(event.time, event.kind - 1, event.id);
    }
    return totals();
  }
};

// The kind of an event is the message, and its id the process that it is for.
struct PholdLoop : Loop {
  PholdLoop() {
    for (int i = 0; i < phold_processes * phold_messages; ++i)
      events.schedule(0, i % phold_messages, i / phold_messages);
  }
  Totals run(Time until) {
    while (events.due(until)) {
      const auto event = events.next();
      const double u = random.random();
      const std::uint32_t to = u < 0.25 ? static_cast<int>(u * 4 * phold_processes) : event.id;
      events.schedule(event.time + 0.1 + random.draw(Exponential{0.9}), event.kind, to);
    }
    return {events.delivered(), events.delivered(), phold_processes * phold_messages * until};
  }
};

// The kind of an event is what has just ended, and its id the keys or characters that are still to come.
struct TtrLoop : Loop {
  enum Step { thought, key, character };
  TtrLoop() {
    for (int i = 0; i < ttr_users; ++i) events.schedule(random.draw(Uniform{0, 10}), thought);
  }
  Totals run(Time until) {
    while (events.due(until)) {
      auto [now, order, step, left] = events.next();
      if (left == 0) {
        step = (step + 1) % 3;
        left = step == thought ? 1
                               : static_cast<std::uint32_t>(
                                     random.draw(step == key ? Equilikely{5, 15} : Equilikely{50, 300}));
      }
      const Time delay =
          step == character ? 1.0 / 120 : random.draw(step == key ? Uniform{0.15, 0.35} : Uniform{0, 10});
      events.schedule(now + delay, step, left - 1);
    }
    return {events.delivered(), events.delivered(), ttr_users * until};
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

// A count, with the time it has spent at each value: its mean, range and histogram.
class Count {
 public:
  int value() const { return value_; }
  void add(int change, Time now) {
    times_[value_] += now - changed_;
    changed_ = now;
    value_ += change;
  }
  double area() const {
    double sum = 0;
    for (std::size_t n = 0; n < times_.size(); ++n) sum += n * times_[n];
    return sum;
  }

 private:
  int value_ = 0;
  Time changed_ = 0;
  std::array<Time, 2048> times_{};
};

struct SsqLoop {
  SsqLoop() { events.schedule(gaps.draw(Exponential{2}), arrival); }
  EventList events;
  Stream gaps{sojourn::Engine::xoshiro, 1}, work{sojourn::Engine::xoshiro, 2};
  std::deque<Time> arrivals;
  Tally wait, delay;
  Count in_node, in_queue;
  double service = 0;

  void serve(Time now) {
    const Time length = work.draw(Uniform{1, 2});
    delay.add(now - arrivals.front());
    service += length;
    events.schedule(now + length, departure);
  }
  Totals run(Time until) {
    while (events.due(until)) {
      const auto [now, order, kind, id] = events.next();
      if (kind == arrival) {
        events.schedule(now + gaps.draw(Exponential{2}), arrival);
        arrivals.push_back(now);
        in_node.add(1, now);
        in_node.value() == 1 ? serve(now) : in_queue.add(1, now);
        continue;
      }
      wait.add(now - arrivals.front());
      arrivals.pop_front();
      in_node.add(-1, now);
      if (in_node.value() == 0) continue;
      in_queue.add(-1, now);
      serve(now);
    }
    return {1.0 * wait.count(), events.delivered(), wait.sum()};
  }
};

struct FanInLoop {
  static constexpr int server = 5;
  FanInLoop() {
    for (int i = 0; i <= server; ++i) streams.emplace_back(sojourn::Engine::xoshiro, 1, i);
    for (int i = 0; i < server; ++i) events.schedule(streams[i].draw(Exponential{0.041}), i);
  }
  EventList events;
  std::vector<Stream> streams;
  Tally lost;
  Count in_node;

  Totals run(Time until) {
    while (events.due(until)) {
      const auto [now, order, kind, id] = events.next();
      if (kind == server) {
        in_node.add(-1, now);
        if (in_node.value() == 0) continue;
      } else {
        events.schedule(now + streams[kind].draw(Exponential{0.041}), kind);
        lost.add(in_node.value() == 1001);
        if (in_node.value() == 1001) continue;
        in_node.add(1, now);
        if (in_node.value() > 1) continue;
      }
      events.schedule(now + streams[server].draw(Exponential{0.008}), server);
    }
    return {1.0 * lost.count(), events.delivered(), in_node.area() / until * lost.count()};
  }
};

template <class L, class... A>
Contender contender(A... arguments) {
  return [loop = std::make_shared<L>(arguments...)](Time until) { return loop->run(until); };
}

Contender holds_of(int processes, Holds holds) {
  return holds == Holds::skewed ? contender<HoldLoop<Holds::skewed>>(processes)
                                : contender<HoldLoop<Holds::exponential>>(processes);
}

[[maybe_unused]] const bool listed =
    (loop_builds().push_back({contender<QueueLoop, int, double>, contender<RenegeLoop>, contender<TandemLoop>,
                              contender<PholdLoop>, contender<TtrLoop>, holds_of, contender<SsqLoop>,
                              contender<FanInLoop>}),
     true);

}  // namespace
}  // namespace bench
