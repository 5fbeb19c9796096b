// Moves vehicles over a network, and has them wait for each other.
//
// A vehicle moves in runs, at an even speed and with one event each. Without zones, a run is a whole path.
// With zones, it goes along one link, as far as the zones are sure to be free when it comes to them.
//
// A vehicle holds one zone or one place. It takes a zone as it starts into it, and gives up the last one
// then. It holds a place only if it stops there, and passes one only when it can enter the next link. A
// two-way link is used in one direction at a time, and if it leads to a dead end, by one vehicle at a time.
#pragma once

#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "sojourn/components/queue/ranked_list.hpp"
#include "sojourn/components/scenery.hpp"
#include "sojourn/movement/paths.hpp"

namespace sojourn::detail {

class Traffic;

using IdleHook = boost::intrusive::list_base_hook<boost::intrusive::tag<struct IdleTag>,
                                                  boost::intrusive::link_mode<boost::intrusive::auto_unlink>>;

struct Cart final : Timer, ListHook, IdleHook {
  /// How far it is along its path; or with zones, how many zones along its link.
  double progress(Time now) const;
  /// The rounding in that.
  double slack(Time now) const { return 1e-12 * (until + rate * now); }
  /// The zone that it holds, from 1.
  double zone(Time now) const;
  /// How it spends its time now. It is `down` only during a job.
  Mover::State use() const;
  /// Whether it stands at a place and has nowhere to go.
  bool parked() const { return origin == place && place == goal; }
  /// Call it before `use` changes.
  void account(Time now) { spent[static_cast<int>(use())] += now - std::exchange(accounted, now); }
  void expire() override;

  int origin = 0, place = 0;  ///< The ends of its path or its link. They are equal while it is at a place.
  int goal = 0, home = 0, index = 0;
  double at = 0, until = 0;  ///< Its progress at the time `since`, and at the end of the run.
  double rate = 0;           ///< Of its progress; 0 unless it is running.
  Time since = 0;
  double speed = 0;
  const Link* link = nullptr;             ///< With zones, unless it is at a place.
  Mover::State job = Mover::State::idle;  ///< Or else empty or loaded.
  bool blocked = false, down = false;
  Time blocked_since = 0;
  Cart* blocker = nullptr;  ///< The one in its way, if any.
  std::vector<Cart*> followers;
  Wait* wait = nullptr;  ///< It is committed at the goal.
  Traffic* traffic = nullptr;
  Time accounted = 0;
  std::array<Time, 8> spent{};  ///< By use.
};

class Traffic {
 public:
  /// A zone length of 0 stands for no zones.
  Traffic(const Component& owner, const Roads& roads, std::size_t count, double zone_length,
          double vehicle_length);

  /// Puts a cart at its home, before all else. False if with zones another is there.
  bool station(int index, int home);
  /// What the cart would have to drive to get there, from the next place at which it can turn.
  double distance(const Cart& cart, int goal) const;
  /// The index of the nearest cart that has no job, the lowest on ties; or -1 if a short search finds none.
  int nearest_idle(int goal) const;
  void set_job(Cart& cart, Mover::State job);
  /// Gives it a new goal, which it heads for from the next place. It sets out at the next `settle`.
  void send(Cart& cart, int goal);
  /// The same for its home, but one that is at a place sets out after all else at this instant.
  void send_home(Cart& cart);
  /// Has it stop at the next place.
  void halt(Cart& cart) { send(cart, next_place(cart).first); }
  void set_down(Cart& cart, bool down);
  /// Moves all who can move.
  void settle();

  /// The end of its chain of blockers. If that has a blocker too, it is in a circle: a gridlock.
  const Cart& head(const Cart& cart) const;
  Mover mover(const Cart& cart) const;

  std::shared_ptr<const Paths> paths;
  std::vector<Cart> carts;

 private:
  friend struct Cart;
  using IdleCarts = boost::intrusive::list<Cart, boost::intrusive::base_hook<IdleHook>,
                                           boost::intrusive::constant_time_size<false>>;
  Time now() const { return scheduler_.now; }
  double zones(const Link& link) const;
  double rate(const Cart& cart, const Link* link) const {
    return link ? cart.speed * zones(*link) / link->length : cart.speed;
  }
  std::pair<int, double> next_place(const Cart& cart) const;
  void list_if_idle(Cart& cart);
  void pause(Cart& cart);
  void step(Cart& cart);
  void pass_place(Cart& cart);
  double room_behind(Cart& cart, Cart& leader, double at);
  void block(Cart& cart, Cart* blocker);
  void vacate(Cart& cart);
  void set_out(Cart& cart, int to, double scale);
  void run(Cart& cart, double until);
  void wake_followers(Cart& cart);

  const Component& owner_;
  Scheduler& scheduler_;
  double zone_length_, vehicle_length_;
  std::vector<WaitList<Cart>> lanes_;  // Those on each, from the first to the last.
  std::vector<Cart*> occupants_;       // Of each place.
  std::vector<IdleCarts> idle_at_;     // Each place.
  IdleCarts idle_on_the_road_;
  std::vector<Cart*> unsettled_;
  bool settling_ = false;
};

}  // namespace sojourn::detail
