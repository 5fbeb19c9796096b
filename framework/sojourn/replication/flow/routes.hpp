// Follows each process and each item from component to component, and accounts for its time.
//
// A process visits a component when it is served there, or gives up waiting there. Its route starts and ends
// outside. A store changes who travels: an item takes over the route of the process that puts it, and a
// process that gets an item then travels on the item's behalf, until it puts the item into a store or comes
// for new work. That is why a line of workers and buffers shows as a line, and not as a loop for each worker.
//
// Each moment of a life counts once: as a wait if the process waits at a component, otherwise as service by
// the component that it acquired last, otherwise as service at the store whose item it has, and otherwise as
// `other`.
#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <optional>
#include <unordered_map>

#include "sojourn/replication/flow/stay_log.hpp"
#include "sojourn/replication/flow/totals.hpp"

namespace sojourn::detail {

/// Each step is of a process, by its id, at the time last given to `move_to`. A step of no known process
/// counts only for the replay and for items.
class Routes {
 public:
  using Id = FlowTotals::Id;

  /// What a process waits for, at a component other than a resource.
  enum class WaitFor { item, room, other };

  Routes(FlowTotals& totals, StayLog& log) : totals_(totals), log_(log) {}

  void move_to(double now) { now_ = now; }
  /// Forgets the totals, at the end of the warm-up. Those who finish later count whole, as in a tally.
  void reset();
  /// Counts those who are still alive.
  void finish();

  void start(std::uint64_t process, Id label);
  void end(std::uint64_t process);

  /// Joins the queue of a resource. Coming back after an eviction is no new visit.
  void join(std::uint64_t process, Id place, bool evicted);
  void give_up(std::uint64_t process, Id place);
  /// The stay gives the place, the units and whether they are for service.
  void acquire(std::uint64_t process, std::uint64_t lease, Stay stay);
  void release(std::uint64_t lease);

  /// Begins a wait at any other component, unless the process is in a resource's queue.
  void wait(std::uint64_t process, Id place, WaitFor what);
  void resume(std::uint64_t process);
  /// Puts into a container, or gets from it.
  void transfer(std::uint64_t process, Id place);

  /// An item number of 0 stands for one that was in the store before the run.
  void put(std::uint64_t process, Id store, std::uint64_t item);
  void get(std::uint64_t process, Id store, std::uint64_t item);
  /// Sends an item with a delay. The store's next put that is of no process stands for its arrival.
  void send(std::uint64_t process, Id store);

 private:
  using Activity = FlowSummary::Activity;
  using Places = std::list<Id, PoolAllocator<Id>>;

  // A process or an item.
  struct Traveller {
    std::int64_t who = 0;
    Id label = 0;
    Id at = FlowTotals::outside;  // where it visited last
    FlowTotals::TimeSpent spent = {};
  };

  struct Item : Traveller {
    Id store = 0;  // where it is, or was taken from
    double since = 0;
    StayLog::Key stay = 0;
  };

  struct Request {
    Id place;
    bool evicted;
    bool counts;  // whether giving up is a visit; not so for the loser of a race
    StayLog::Key stay;
  };

  struct Process : Traveller {
    double since = 0;  // its time is accounted for up to here
    FlowTotals::TimeSpent in_warmup;
    std::list<Request, PoolAllocator<Request>> requests;
    Places holds;  // one for each of its leases, oldest first
    Id waits_at = FlowTotals::outside;
    WaitFor waits_for = WaitFor::other;
    StayLog::Key wait_stay = 0;

    std::list<Item, PoolAllocator<Item>> items;  // those that it has got, oldest first
    double got_at = 0;                           // when it last got one
    double idle = 0;                             // how long it has since waited for another
    bool worked = false;                         // whether it has since spent time otherwise
    Id put_into = FlowTotals::outside, put_from = FlowTotals::outside;  // its latest put, if time stood still
    int gets = 0;                                                       // up to 2
    std::optional<Id> item_label;                                       // of the items that it makes
    bool got_on_its_way = false;  // whether it had a route of its own at its first get
  };

  struct Held {
    std::uint64_t process;
    Places::iterator place;  // among that process's, as long as it lives
    StayLog::Key stay;
  };

  // The process, with its time accounted for; or null.
  Process* find(std::uint64_t id);
  void account(Process& process);
  void move(Traveller& traveller, Id place);
  void visit(Process& process, Id place);
  StayLog::Key log(const Traveller& traveller, Id place, Stay::Kind kind, int units = 1);
  static const Traveller& shown(const Process& process);

  // In routes_of_items.cpp.
  Item new_item(Process* process);
  Item hand_over(Process* process, Id store);
  bool give_back(Process& process, Id store);
  void finish_items(Process& process);

  FlowTotals& totals_;
  StayLog& log_;
  double now_ = 0;
  std::int64_t items_made_ = 0;
  std::unordered_map<std::uint64_t, Process> processes_;
  Process* latest_ = nullptr;  // that was found, with its id
  std::uint64_t latest_id_ = 0;
  std::unordered_map<std::uint64_t, Held> leases_;
  PooledMap<Id, Item, std::multimap> in_flight_;                         // by store, oldest first
  PooledMap<std::pair<Id, std::uint64_t>, Item, std::multimap> stored_;  // by store and item number
};

}  // namespace sojourn::detail
