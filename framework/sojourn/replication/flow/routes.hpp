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
#include <vector>

#include "sojourn/replication/flow/replay_log.hpp"
#include "sojourn/replication/flow/totals.hpp"

namespace sojourn::detail {

class Routes {
 public:
  using Id = FlowTotals::Id;

  /// Make it before the first event.
  Routes(const Simulation& sim, ReplayLog& log);

  void notice(const Happening& happening);
  void notice(const Change& change);
  /// Forgets the totals, after a reset of the statistics. Those who finish later count whole, as in a tally.
  void reset();
  /// Counts those who are still alive.
  void finish();

  const FlowTotals& totals() const { return totals_; }
  const std::map<Id, const Component*>& places() const { return places_; }

 private:
  using Activity = FlowSummary::Activity;
  using Places = std::list<Id, PoolAllocator<Id>>;
  static constexpr Id outside = FlowTotals::outside;

  // What a process waits for, at a component other than a resource.
  enum class WaitFor { item, room, other };

  // A process or an item.
  struct Traveller {
    std::int64_t who = 0;
    Id label = 0;
    Id at = outside;   // where it visited last
    double since = 0;  // its time is accounted for up to here
    FlowTotals::TimeSpent spent = {};
    ReplayLog::Key stay = 0;  // at a component other than a resource
  };

  struct Item : Traveller {
    Id store = 0;  // where it is, or was taken from
  };

  struct Request {
    Id place;
    bool evicted;
    bool counts;  // whether giving up is a visit; not so for the loser of a race
    ReplayLog::Key stay;
  };

  struct Process : Traveller {
    FlowTotals::TimeSpent in_warmup;
    std::list<Request, PoolAllocator<Request>> requests;
    Places holds;  // one for each of its leases, oldest first
    Id waits_at = outside;
    WaitFor waits_for = WaitFor::other;

    std::list<Item, PoolAllocator<Item>> items;  // those that it has got, oldest first
    double got_at = 0;                           // when it last got one
    double idle = 0;                             // how long it has since waited for another
    bool worked = false;                         // whether it has since spent time otherwise
    Id put_into = outside, put_from = outside;   // its latest put, if time stood still
    int gets = 0;                                // up to 2
    std::optional<Id> item_label;                // of the items that it makes
    bool got_on_its_way = false;                 // whether it had a route of its own at its first get
  };

  struct Held {
    std::uint64_t process;
    Places::iterator place;  // among that process's, as long as it lives
    ReplayLog::Key stay;
  };

  // The process, with its time accounted for; or null. A step of no process counts only for the replay and
  // for items.
  Process* find(std::uint64_t id);
  void account(Process& process, Time until);
  Id place_of(const Component& component);
  void move(Traveller& traveller, Id place);
  void visit(Process& process, Id place);
  ReplayLog::Key log(const Traveller& traveller, Id place, Stay::Kind kind, int units = 1, int unit = -1);
  static const Traveller& shown(const Process& process) {
    return process.items.empty() ? static_cast<const Traveller&>(process) : process.items.front();
  }

  std::optional<Request> leave_queue(Process& process, Id place);
  void acquire(Process* process, Id place, const Happening& happening);
  void release(std::uint64_t lease);
  void wait(Process& process, const Wait& whole);
  void resume(Process& process);

  // In routes_of_items.cpp. An item number of 0 stands for one that was in the store before the run.
  void put(Process* putter, Id store, std::uint64_t item);
  void get(Process* getter, Id store, std::uint64_t item);
  Item hand_over(Process* process, Id store);
  void finish_items(Process& process);

  const Simulation& sim_;
  ReplayLog& log_;
  FlowTotals totals_;
  std::unordered_map<const Component*, Id> ids_;
  std::map<Id, const Component*> places_;
  std::vector<const Wait*> parts_;  // of the latest wait
  std::int64_t items_made_ = 0;
  std::unordered_map<std::uint64_t, Process> processes_;
  std::unordered_map<std::uint64_t, Held> leases_;
  PooledMap<Id, Item, std::multimap> in_flight_;                         // by store, oldest first
  PooledMap<std::pair<Id, std::uint64_t>, Item, std::multimap> stored_;  // by store and item number
};

}  // namespace sojourn::detail
