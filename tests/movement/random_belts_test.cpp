// Random programs on a Conveyor, held to a twin that moves whole cells, one step at a time.
//
// Processes act only between steps, and tell the twin what they did. It checks that each arrival and boarding
// could happen, and in the middle of each step that none which could happen is missing. Neither the length of
// a cell nor that of a step is a round number, so nearly everything ties, up to rounding.
#include <algorithm>
#include <cmath>
#include <list>
#include <optional>
#include <random>
#include <vector>

#include "../world.hpp"
#include "sojourn/movement/conveyor.hpp"

namespace {

using namespace sojourn;
using namespace sojourn::movement;

class CellBelt {
 public:
  struct Box {
    int at, size;
    std::optional<int> goal = {};
    const Ride* ride = nullptr;
    int step = 0;
  };

  int length;
  bool loop, accumulating;
  std::list<Box> on = {}, waiting = {};

  int wrap(int cell) const { return loop ? (cell % length + length) % length : cell; }
  const Box* box_in(int cell) const {
    for (const Box& box : on) {
      if (const int behind = wrap(box.at - cell); behind >= 0 && behind < box.size) return &box;
    }
    return nullptr;
  }
  bool may_board(const Box& box) const {
    for (int i = 0; i < box.size; ++i) {
      if (box_in(box.at - i)) return false;
    }
    return &*std::ranges::find(waiting, box.at, &Box::at) == &box;
  }
  void decide_steps(bool running) {
    if (!accumulating)
      running = running && std::ranges::all_of(on, [](const Box& box) { return !!box.goal; });
    for (Box& box : on) box.step = running && box.goal ? 1 : 0;
    for (bool changed = true; std::exchange(changed, false);) {
      for (Box& box : on) {
        const Box* ahead = box.step == 1 ? box_in(box.at + 1) : nullptr;
        if (ahead && ahead->step == 0) box.step = 0, changed = true;
      }
    }
  }
};

class BeltProgram {
 public:
  explicit BeltProgram(unsigned seed) : random_(seed) {
    Time length = 0.3;
    times_.push_back(pick(3) == 0 ? 1e5 / 7 : 0);
    for (int i = 0; i < steps + 20; ++i) {
      if (pick(15) == 0) length = (1 + pick(9)) / 7.0;
      lengths_.push_back(length);
      times_.push_back(times_.back() + length);
    }
    sim_.spawn("driver", drive());
    sim_.run();
  }

  int faults = 0, arrivals = 0;

 private:
  static constexpr int steps = 200;
  using Boxes = std::list<CellBelt::Box>;

  // Keeps a box in one of the twin's lists.
  struct Entry {
    Entry(Boxes& in, CellBelt::Box added) : list(in), box(in.insert(in.end(), added)) {}
    Entry(const Entry&) = delete;
    ~Entry() { list.erase(box); }
    Boxes& list;
    Boxes::iterator box;
  };

  int pick(int count) { return static_cast<int>(random_() % count); }
  void expect(bool holds) { faults += holds ? 0 : 1; }
  Time until_step(int ahead) const { return times_[step_ + ahead] - sim_.now(); }
  int entrance() { return pick(2) == 0 ? 0 : twin_.wrap(pick(twin_.length + 1)); }

  Task<std::pair<Ride, CellBelt::Box>> board() {
    const int size = 1 + pick(largest_), at = entrance();
    const Entry first(twin_.waiting, {at, size});
    if (const int other = entrance(); other != at && pick(4) == 0) {
      const Entry second(twin_.waiting, {other, size});
      auto won =
          co_await any_of(belt_.board(at * cell_, size * cell_), belt_.board(other * cell_, size * cell_));
      const CellBelt::Box box = won.index() == 0 ? *first.box : *second.box;
      co_return std::pair(std::move(won.index() == 0 ? std::get<0>(won) : std::get<1>(won)), box);
    }
    auto ride = co_await within(until_step(1 + pick(15)), belt_.board(at * cell_, size * cell_));
    if (!ride) throw Interrupt({});
    co_return std::pair(std::move(*ride), *first.box);
  }

  Task<void> travel(const Ride& ride, CellBelt::Box& box) {
    const int goal = twin_.loop ? pick(twin_.length) : box.at + pick(twin_.length - box.at + 1);
    box.goal = goal;
    try {
      bool arrived = true;
      if (restless_ && pick(4) == 0) {
        const auto result = co_await within(until_step(1 + pick(6)), ride.to(goal * cell_));
        arrived = result.has_value();
      } else {
        co_await ride.to(goal * cell_);
      }
      if (arrived) expect(box.at == goal && std::abs(until_step(0)) < 1e-8);
      arrivals += arrived ? 1 : 0;
    } catch (const Interrupt&) {
      box.goal.reset();
    }
    box.goal.reset();
  }

  Process item() {
    try {
      const auto boarded = co_await board();
      const auto& [ride, box] = boarded;
      expect(std::abs(until_step(0)) < 1e-8);
      for (int i = 0; i < box.size; ++i) expect(!twin_.box_in(box.at - i));
      const Entry entry(twin_.on, {box.at, box.size, {}, &ride});
      for (int legs = 1 + pick(4); legs > 0; --legs) {
        co_await travel(ride, *entry.box);
        if (pick(twin_.accumulating ? 2 : 8) == 0) co_await sim_.hold_until(times_[step_ + 1 + pick(4)]);
      }
    } catch (const Interrupt&) {
      co_return;
    }
  }

  void check_and_step(bool running) {
    for (const CellBelt::Box& box : twin_.waiting) expect(!twin_.may_board(box));
    expect(belt_.size() == std::ssize(twin_.on) && belt_.waiting() == std::ssize(twin_.waiting));
    twin_.decide_steps(running);
    for (CellBelt::Box& box : twin_.on) {
      expect(box.goal != box.at);
      // To ask refreshes what the belt knows, which might hide a fault, so it is done seldom.
      if (pick(20) == 0) expect(std::abs(box.ride->position() / cell_ - box.at - 0.5 * box.step) < 1e-6);
      box.at = twin_.wrap(box.at + box.step);
    }
  }

  Process drive() {
    std::vector<Handle> items;
    Lease down;
    for (bool stopped = false; step_ < steps && faults == 0; ++step_) {
      co_await sim_.hold_until(times_[step_]);
      if (pick(stopped ? 2 : 40) == 0) stopped = !stopped;
      if (const double speed = stopped ? 0 : cell_ / lengths_[step_]; speed != belt_.speed())
        belt_.set_speed(speed);
      if (pick(2) == 0) down.release();
      if (pick(40) == 0) down = co_await belt_.take_down();
      if (pick(crowding_) == 0) items.push_back(sim_.spawn("items", item()));
      std::erase_if(items, [](const Handle& handle) { return !handle.alive(); });
      if (restless_ && !items.empty() && pick(5) == 0) {
        const Handle& victim = items[pick(static_cast<int>(items.size()))];
        pick(2) == 0 ? victim.cancel() : static_cast<void>(victim.interrupt());
      }
      co_await sim_.hold(lengths_[step_] / 2);
      check_and_step(!stopped && !down);
    }
    sim_.stop();
  }

  std::mt19937 random_;
  CellBelt twin_{6 + pick(40), pick(2) == 0, pick(3) > 0};
  double cell_ = std::array{1.0, 0.1, 1 / 3.0, 731.7}[pick(4)];
  int largest_ = 1 + pick(4), crowding_ = 1 + pick(4), step_ = 0;
  bool restless_ = pick(2) == 0;
  std::vector<Time> times_, lengths_;
  Simulation sim_;
  Conveyor& belt_ =
      sim_.add<Conveyor>("belt", ConveyorOptions{twin_.length * cell_, 0, twin_.accumulating, twin_.loop});
};

TEST_CASE("in random programs a conveyor does what a belt of cells does") {
  int arrivals = 0;
  for (unsigned seed = 1; seed <= 600; ++seed) {
    CAPTURE(seed);
    const BeltProgram program(seed);
    REQUIRE(program.faults == 0);
    arrivals += program.arrivals;
  }
  CHECK(arrivals > 20'000);
}

}  // namespace
