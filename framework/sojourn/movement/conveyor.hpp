// A belt that carries items from place to place. belt.hpp says how it knows where they are.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "sojourn/components/scenery.hpp"
#include "sojourn/components/tally.hpp"
#include "sojourn/components/time_average.hpp"
#include "sojourn/movement/belt.hpp"
#include "sojourn/movement/motor.hpp"

namespace sojourn {
namespace movement {
class Conveyor;
class Ride;
}  // namespace movement

namespace detail {

struct Boarding;
struct Riding;

/// A wait for an item to reach a mark: its own goal, or the far side of a gap. It is either due at a reading
/// of the odometer, or listed at an item that is in the way, or listed to be checked.
struct BeltWait : Wait, Timer, TreeHook {
  BeltWait(movement::Conveyor& conveyor, double position);
  bool operator<(const BeltWait& other) const { return due < other.due; }

  /// Commits it, or else says when to check it again.
  virtual void check() = 0;
  void unlist();
  /// If the item is not there yet, a wait that is enlisted is set to be checked again.
  bool reached(Belt::Item& item, double mark);
  void set_timer();
  void expire() override;
  void withdrawn() override;
  void inspect(WaitFacts& facts) const override { facts.since = since; }

  movement::Conveyor& on;
  double x, due = 0;
  Time since = 0;
};

/// An item on a belt. Its Ride owns it.
struct Rider : Belt::Item {
  static void* operator new(std::size_t bytes) { return Pool::allocate(bytes); }
  static void operator delete(void* rider) noexcept { Pool::free(rider, sizeof(Rider)); }

  movement::Conveyor* conveyor = nullptr;  ///< Null once that is gone.
  const movement::Ride* ride = nullptr;
  Handle process;            ///< The one that boarded.
  std::uint64_t number = 0;  ///< For the observer.
  Riding* wait = nullptr;
  WaitList<> held_up;
};

}  // namespace detail

namespace movement {

/// What a Conveyor is made with. Lengths are in any one unit.
struct ConveyorOptions {
  double length = 0;         ///< Positions run from 0 to this.
  double speed = 1;          ///< The length that it runs in a unit of time.
  bool accumulating = true;  ///< If so, items close up behind one that stands. If not, the whole belt stops.
  bool loop = false;         ///< Whether its end joins its start.
};

/// An item's place on a conveyor, which it leaves when this is destroyed. It can be moved, also to another
/// process.
class Ride {
 public:
  /// It is on no belt.
  Ride() = default;
  /// Takes over the item of `other`, which is left empty.
  Ride(Ride&& other) noexcept { *this = std::move(other); }
  /// Takes over the item of `other`. Its own leaves.
  Ride& operator=(Ride&& other) noexcept;
  ~Ride() {
    if (!rider_) return;
    leave();
    detail::note_end(this);
  }
  /// To drop the result of a wait that gives one is an error.
  using MustBeKept = void;

  /// Waits until the item's front is at x, where it then stands. If the wait is broken off, the item stands
  /// where it has got to. On a loop it goes less than one lap. Throws Error if x is off the belt or behind
  /// the item, or if the item has left or is on its way already.
  detail::Riding to(double x, SourceLine where = SourceLine::here()) const;
  /// Takes the item off the belt now, if it is on one.
  void leave() noexcept;
  /// Where its front is now. Throws Error if it has left.
  double position(SourceLine where = SourceLine::here()) const;
  /// Whether it is on a belt.
  explicit operator bool() const { return rider_ != nullptr; }

 private:
  friend struct detail::Boarding;
  friend struct detail::Riding;
  Conveyor& conveyor(SourceLine where) const;

  std::unique_ptr<detail::Rider> rider_;
};

/// A belt on which items never overlap or overtake. It is exact and continuous: its events are arrivals and
/// boardings. It reports NAME.utilization, NAME.inside, NAME.in_queue and NAME.delay.
class Conveyor : public Component, detail::Scenery {
 public:
  /// Throws Error unless the length is finite and above 0, and the speed finite and not negative.
  explicit Conveyor(const ConveyorOptions& options);
  ~Conveyor() override;

  /// Waits for a gap, and gives the Ride of an item that stands with its front at `at`, and takes up `size`
  /// behind that. It may hang over the start of the belt. Items board at one position first come, first
  /// served. Throws Error if `at` is off the belt, or the size is not above 0 or is more than the length.
  detail::Boarding board(double at, double size);
  /// The speed from now on, which may be 0. Throws Error if it is negative or not finite.
  void set_speed(double speed, SourceLine where = SourceLine::here());
  /// A failure. The belt stands still from now until the Lease ends. Items may still board and leave.
  Task<Lease> take_down() { return motor_.stop(); }

  /// The speed at which it runs, when it does.
  double speed() const { return options_.speed; }
  /// The number of items on it.
  int size() const { return static_cast<int>(items_.value()); }
  /// The number that wait to board.
  int waiting() const { return static_cast<int>(boarders_.size()); }

  /// Forgets what it has measured.
  void reset_statistics() override;
  /// Adds its metrics.
  void report(Report& report) const override;
  /// The numbers of items on it and waiting.
  std::vector<Gauge> gauges() const override;
  /// The processes of its items, if it can move no further until one of them acts.
  std::vector<std::uint64_t> holders() const override;

 private:
  friend class Ride;
  friend struct detail::BeltWait;
  friend struct detail::Boarding;
  friend struct detail::Riding;

  double checked_position(double x) const;
  bool timed() const { return rate_ > 0 && !timed_.empty(); }
  double reading() const { return changed_reading_ + rate_ * (now() - changed_); }
  void catch_up() { belt_.run_to(reading(), rate_ * now()); }
  void occupy(double length);
  void recheck_boarder(double at);
  void change_rate(double rate);
  void settle();

  detail::ComponentFacts component_facts() const override {
    return {.kind = detail::ComponentFacts::Kind::server, .scenery = this};
  }
  detail::Ground ground() const override { return {options_.length, options_.loop}; }
  std::vector<detail::Mover> movers() const override;

  ConveyorOptions options_;
  detail::Belt belt_;
  detail::Motor motor_;
  std::multimap<double, detail::Boarding*> boarders_;  // By position. Only the first at each is checked.
  boost::intrusive::multiset<detail::BeltWait> due_;   // Those whose timers a change of rate has undone.
  WaitList<> timed_, unchecked_;
  double rate_ = 0, changed_reading_ = 0;  // The speed of the odometer, and its reading when that changed.
  Time changed_ = now(), updated_ = now();
  double occupied_ = 0, occupied_area_ = 0;  // The area is up to the time updated_.
  TimeAverage items_{*this}, queue_{*this}, down_{*this};
  Tally delay_;
};

}  // namespace movement

namespace detail {

/// The wait of Conveyor::board.
struct [[nodiscard("co_await it, and keep the Ride"), gnu::warn_unused]] Boarding final : BeltWait {
  Boarding(movement::Conveyor& conveyor, double at, double length) : BeltWait(conveyor, at), size(length) {}
  bool try_now();
  void enlist();
  movement::Ride take() { return std::move(ride); }
  std::string describe() const override;
  void withdraw() noexcept override;
  void check() override;
  bool board();

  double size;
  std::optional<std::multimap<double, Boarding*>::iterator> queued;
  movement::Ride ride;
};

/// The wait of Ride::to.
struct [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Riding final : BeltWait {
  static constexpr bool takes = false;
  Riding(movement::Conveyor& conveyor, double to, const movement::Ride* of)
      : BeltWait(conveyor, to), ride(of) {}
  bool try_now();
  void enlist();
  void take() {}
  std::string describe() const override;
  Stance stance() const override { return on.timed() ? Stance::timed : Stance::queued; }
  void inspect(WaitFacts& facts) const override { facts = {.since = since, .customer = false}; }
  void withdraw() noexcept override;
  void check() override;

  const movement::Ride* ride;
  Rider* rider = nullptr;
  double goal = 0;
};

}  // namespace detail
}  // namespace sojourn
