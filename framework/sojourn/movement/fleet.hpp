// Vehicles that are fetched, and drive over a network. traffic.hpp says how they move.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/components/resources/resource_pool.hpp"
#include "sojourn/movement/motor.hpp"
#include "sojourn/movement/network.hpp"
#include "sojourn/movement/traffic.hpp"
#include "sojourn/random/distribution.hpp"

namespace sojourn {
namespace movement {
class Fleet;
class Vehicle;
}  // namespace movement

namespace detail {

/// The wait of Vehicle::drive.
struct [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Driving final : Wait {
  static constexpr bool takes = false;
  Driving(movement::Fleet& of, const movement::Vehicle& held, int place);
  bool try_now();
  void enlist();
  void take() {}
  std::string describe() const override;
  Stance stance() const override { return cart.pending() ? Stance::timed : Stance::queued; }
  void inspect(WaitFacts& facts) const override { facts = {.since = cart.blocked_since, .customer = false}; }
  void withdraw() noexcept override;
  void withdrawn() override { cart.traffic->settle(); }

  movement::Fleet& fleet;
  const movement::Vehicle& vehicle;
  Cart& cart;
  int goal;
};

}  // namespace detail

namespace movement {

/// What a Fleet is made with. Lengths are in the network's unit.
struct FleetOptions {
  std::vector<std::string> homes = {};  ///< One vehicle starts at each.
  Distribution speed = 1;               ///< A number; or a distribution, which is drawn for each drive.
  /// If above 0, links are cut into equal zones of at most this length. A zone or a place holds one vehicle.
  double zone_length = 0;
  double vehicle_length = 0;  ///< One that backs out of a dead end has this much less to drive.
  bool return_home = false;   ///< Whether an idle vehicle drives home, or stays where it is.
};

/// What else Fleet::fetch can be told.
struct FetchOptions {
  detail::PriorityNumber priority = 0;  ///< Any number or enum; lower goes first.
  int vehicle = -1;                     ///< If not negative, the index of the only vehicle that will do.
};

/// A vehicle in a process's hands, which is free again when this is destroyed. It can be moved, also to
/// another process.
class Vehicle {
 public:
  /// Holds none.
  Vehicle() = default;
  /// Takes over the vehicle of `other`, which is left empty.
  Vehicle(Vehicle&& other) noexcept = default;
  /// Takes over the vehicle of `other`, and frees its own.
  Vehicle& operator=(Vehicle&& other) noexcept;
  ~Vehicle() {
    if (!lease_) return;
    release();
    detail::note_end(this);
  }
  /// To drop the result of a wait that gives one is an error.
  using MustBeKept = void;

  /// Waits until it has driven to the place by the shortest path. If the wait is broken off, it drives on to
  /// the next place and stops. Throws Error if there is no such place or no path, or if it is driving already
  /// or has been released.
  detail::Driving drive(std::string_view place, SourceLine where = SourceLine::here()) const;
  /// Frees the vehicle now, if it holds one.
  void release() noexcept;
  /// Its number in the fleet, from 0, in the order of the homes; -1 if it holds none.
  int index() const { return lease_.unit(); }
  /// Whether it holds one.
  explicit operator bool() const { return lease_.units() > 0; }

 private:
  friend class Fleet;
  friend struct detail::Driving;

  Fleet* fleet_ = nullptr;  // It is valid while the lease is.
  Lease lease_;
};

/// Vehicles, and one queue for them. It reports NAME.utilization, its parts NAME.empty, NAME.loaded and
/// NAME.blocked, NAME.in_queue and NAME.delay; and for up to 32 vehicles, NAME.0.utilization and so on.
class Fleet : public Component, detail::Scenery {
 public:
  /// The shifts, failures and breaks of one vehicle.
  class Unit {
   public:
    /// It is on offer while the table, of zeros and ones, says 1. It finishes a job that it has begun.
    void follow(ShiftTable shifts) { unit_.follow(std::move(shifts)); }
    /// A failure. The vehicle stops where it is until the Lease ends, and stays with its job.
    Task<Lease> take_down();
    /// A break. Waits, ahead of the queue, for the vehicle to be free. It is on no offer until the Lease
    /// ends.
    auto take_break() { return unit_.take_break(); }
    /// Waits until it has been held for `time` more, a duration or a distribution.
    template <detail::Duration D>
    auto worked(D&& time) {
      return unit_.worked(std::forward<D>(time));
    }

   private:
    friend class Fleet;
    friend class Vehicle;
    Unit(Fleet& fleet, int index);
    void update();

    detail::Cart& cart_;
    ResourcePool::Unit& unit_;
    bool return_home_;
    Lease kept_;  // It keeps a vehicle that is down, and has no holder, from being fetched.
    detail::Motor motor_;
  };

  /// Throws Error if a home is no place, if a length is negative, or if with zones two homes are the same.
  Fleet(Network network, FleetOptions options);

  /// Waits for a vehicle, by priority and then first come, and for it to drive to the place. It is the idle
  /// one that is nearest, the lowest on ties. Throws Error if there is no such place, or no path from that
  /// vehicle.
  Task<Vehicle> fetch(std::string_view place, FetchOptions options = {},
                      SourceLine where = SourceLine::here());
  /// The vehicle with that index, from 0. Throws Error if there is none.
  Unit& unit(int index, SourceLine where = SourceLine::here()) const;
  /// The number of vehicles.
  int size() const { return pool_.size(); }
  /// The number of fetches that have not been given a vehicle.
  int waiting() const { return pool_.waiting(); }

  /// Forgets what it has measured.
  void reset_statistics() override;
  /// Adds its metrics, and a finding if vehicles are in a gridlock.
  void report(Report& report) const override;
  /// Those of a pool.
  std::vector<Gauge> gauges() const override { return pool_.gauges(); }

 private:
  friend class Vehicle;
  friend struct detail::Driving;

  int place_number(std::string_view name, SourceLine where) const;
  const std::string& place_name(int place) const { return network_.places_[place].name; }
  Lease try_nearest(int place, Request request);
  Task<Vehicle> bring(int place, FetchOptions options, SourceLine where);
  std::string whereabouts(const detail::Cart& cart) const;
  std::string gridlock_text(const detail::Cart& cart) const;

  void list_contention(detail::Contention& contention) const override;
  detail::ComponentFacts component_facts() const override;
  detail::Ground ground() const override { return {0, false, network_.places_, network_.roads_.links}; }
  std::vector<detail::Mover> movers() const override;
  std::vector<int> way(const detail::Mover& mover) const override;

  Network network_;
  FleetOptions options_;
  ResourcePool pool_;
  detail::Traffic traffic_;
  std::vector<std::unique_ptr<Unit>> units_;
};

}  // namespace movement
}  // namespace sojourn
