// Builds the graph of who waits for whom, and reduces it to those who can never move.
#include "sojourn/deadlock/wait_graph.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "sojourn/deadlock/contention.hpp"
#include "sojourn/deadlock/partners.hpp"

namespace sojourn::detail {
namespace {

// Each waiter, hold and request is visited a fixed number of times.
class WaitGraph {
 public:
  WaitGraph(const Scheduler& scheduler, std::vector<Waiter>& waiters, Outlook outlook)
      : now_(scheduler.now), outlook_(outlook), nodes_(waiters.begin(), waiters.end()) {
    std::unordered_map<const Component*, std::vector<const Wait*>> queues;
    for (const Component* component : scheduler.evicting) queues.try_emplace(component);
    for (const Waiter& waiter : waiters) {
      for (const Waiter::Part& part : waiter.parts) {
        if (part.queues()) queues[part.at].push_back(part.wait);
      }
    }
    for (const auto& [component, queued] : queues) add_stocks(*component, queued);
    for (Node& node : nodes_) {
      for (const Waiter::Part& part : node.waiter.parts) add_part(node, part);
    }
    for (Stock& stock : stocks_) add_holds(stock);
  }

  /// Frees all who may move.
  void reduce() {
    for (Stock& stock : stocks_) {
      if (outlook_ != Outlook::at_rest) serve(stock);
    }
    while (!freed_.empty()) {
      const Node& node = *freed_.back();
      freed_.pop_back();
      for (Node* other : node.dependents) free(other);
      for (const auto& [stock, units] : node.stocks) {
        stock->capacity += units;
        if (units > 0 || outlook_ != Outlook::at_rest) serve(*stock);
      }
    }
  }

  /// Of those who cannot move, it excuses the idle, and those who wait for supplies only from processes that
  /// have ended or are excused themselves.
  void excuse() {
    std::vector<Node*> excused;
    for (Node& node : nodes_) {
      const bool idle = node.waiter.state == Waiter::State::idle;
      if (!node.immobile || (!idle && !waits_for_supplies(node.waiter))) continue;
      for (Node* partner : node.partners) {
        if (idle || !partner->immobile) continue;
        partner->supplied.push_back(&node);
        ++node.suppliers;
      }
      if (node.suppliers == 0) excused.push_back(&node);
    }
    for (std::size_t i = 0; i < excused.size(); ++i) {
      excused[i]->excused = true;
      for (Node* other : excused[i]->supplied) {
        if (--other->suppliers == 0) excused.push_back(other);
      }
    }
  }

  /// Gives the verdict to the rest, and to any who cannot move and hold what those ask for.
  void mark(Waiter::State verdict) {
    for (const Stock& stock : stocks_) {
      if (std::ranges::none_of(stock.asking, &Node::troubled)) continue;
      for (const Contention::Hold& hold : stock.holds) {
        Node* const holder = find(hold.process);
        if (!holder) continue;
        holder->waiter.wanted |= holder->immobile;
        for (Node* partner : holder->partners) partner->waiter.wanted |= partner->troubled();
      }
    }
    for (Node& node : nodes_) {
      if (node.troubled() || node.waiter.wanted) node.waiter.state = verdict;
    }
  }

 private:
  struct Stock;
  struct Node {
    explicit Node(Waiter& of) : waiter(of) {}
    bool troubled() const { return immobile && !excused; }

    Waiter& waiter;
    bool immobile = true, excused = false;
    std::vector<Node*> dependents;
    std::vector<std::pair<Stock*, int>> stocks;  // Where it holds units, or with 0, where it queues.
    std::vector<Node*> partners;  // The others among the readers or writers that it depends on.
    std::vector<Node*> supplied;  // Those who would be excused if it and their other suppliers were.
    std::size_t suppliers = 0;
  };
  // Its capacity falls by the units of those who are not yet known to move.
  struct Stock : Contention::Supply {
    std::unordered_set<Node*> asking = {};
    std::size_t next_in_order = 0, next_passing = 0;
  };

  // Whether the only components that it queues at are stores and containers.
  static bool waits_for_supplies(const Waiter& waiter) {
    const auto elsewhere = [](const Waiter::Part& part) { return part.queues() && !part.partners; };
    return std::ranges::any_of(waiter.parts, &Waiter::Part::queues) &&
           std::ranges::none_of(waiter.parts, elsewhere);
  }

  // Null if that process does not wait, or has ended.
  Node* find(std::uint64_t process) {
    const auto found =
        std::ranges::lower_bound(nodes_, process, {}, [](const Node& node) { return node.waiter.fiber->id; });
    return found != nodes_.end() && found->waiter.fiber->id == process ? &*found : nullptr;
  }
  Node* find(const Contention::Demand& demand) { return find(Access::fiber(*demand.wait).id); }

  void free(Node* node) {
    if (node && std::exchange(node->immobile, false)) freed_.push_back(node);
  }
  void depend(Node& node, std::uint64_t process) {
    Node* const other = find(process);
    other ? other->dependents.push_back(&node) : free(&node);
  }

  // A user's component only names its holders, any one of whom is taken to be enough. A process that waits
  // for what only it holds may have passed that on, so its request is made one that always fits.
  void add_stocks(const Component& component, const std::vector<const Wait*>& queued) {
    Contention contention;
    Access::list_contention(component, contention);
    if (contention.supplies.empty()) {
      const std::vector<std::uint64_t> holders = component.holders();
      if (holders.empty()) return;
      const bool alone = std::ranges::count(holders, holders[0]) == std::ssize(holders);
      Contention::Supply& supply = contention.supplies.emplace_back();
      supply.capacity = std::ssize(holders);
      for (const std::uint64_t id : holders) supply.holds.push_back({id});
      for (const Wait* wait : queued)
        supply.passing.push_back({wait, alone && Access::fiber(*wait).id == holders[0] ? 0 : 1});
    }
    stocked_.insert(&component);
    for (Contention::Supply& supply : contention.supplies) {
      Stock& stock = stocks_.emplace_back(Stock{std::move(supply)});
      for (auto* demands : {&stock.in_order, &stock.passing}) {
        for (Contention::Demand& demand : *demands) {
          // A request for more than the capacity waits for that to be raised, which cannot be foreseen.
          if (demand.units > stock.capacity) demand.units = 0;
          if (Node* const node = find(demand)) stock.asking.insert(node);
        }
      }
      std::ranges::sort(stock.passing, {}, &Contention::Demand::units);
    }
  }

  void add_part(Node& node, const Waiter::Part& part) {
    if (part.whole) lacking_[part.whole].insert(part.wait);
    for (std::size_t i = 0; part.partners && i < part.partners->ids().size(); ++i) {
      if (Node* const other = find(part.partners->ids()[i]); other && other != &node)
        node.partners.push_back(other);
    }
    if (outlook_ == Outlook::at_rest) {
      if (node.waiter.state == Waiter::State::idle) free(&node);
      if (part.awaited != 0) depend(node, part.awaited);
      return;
    }
    if (part.queues() && stocked_.contains(part.at)) return;
    if (part.stance == Wait::Stance::timed) return free(&node);
    if (outlook_ == Outlook::certain || !part.partners || !part.partners->known())
      return depend(node, part.awaited);
    for (const std::uint64_t id : part.partners->ids()) depend(node, id);
  }

  void add_holds(Stock& stock) {
    for (Node* node : stock.asking) node->stocks.emplace_back(&stock, 0);
    const bool certain = outlook_ == Outlook::certain;
    const bool orphans_stay = outlook_ == Outlook::stalled && has_stalled(stock);
    for (const auto& [process, units, eviction, custody] : stock.holds) {
      using enum Contention::Custody;
      Node* const holder = find(process);
      if (outlook_ != Outlook::at_rest) {
        if (eviction == Contention::Eviction::foreseen ||
            (certain && eviction != Contention::Eviction::none)) {
          free(holder);
          continue;
        }
        if (!holder && !(custody == orphaned && orphans_stay)) continue;
        // One who asks for more has most likely passed its lease on.
        if ((custody == shared && (certain || stock.asking.contains(holder))) || (certain && stock.may_grow))
          continue;
      }
      stock.capacity -= units;
      if (holder) holder->stocks.emplace_back(&stock, units);
    }
  }

  // Whether someone has waited with no grant for twenty times the usual gap, or for half of the run.
  bool has_stalled(const Stock& stock) const {
    Time from = now_;
    for (const Node* node : stock.asking) from = std::min(from, node->waiter.since);
    from = std::max(from, stock.latest_grant);
    const double grants = static_cast<double>(stock.requests) - static_cast<double>(stock.asking.size());
    return now_ - from > from * 20 / std::max(grants, 20.0);
  }

  void serve(Stock& stock) {
    const std::int64_t units = std::max<std::int64_t>(stock.capacity, 0);
    for (; stock.next_in_order < stock.in_order.size(); ++stock.next_in_order) {
      const Contention::Demand& head = stock.in_order[stock.next_in_order];
      Node* const node = find(head);
      if (node && node->immobile && head.units > units) break;
      free(node);
    }
    for (; stock.next_passing < stock.passing.size(); ++stock.next_passing) {
      const Contention::Demand& demand = stock.passing[stock.next_passing];
      if (demand.units > units) break;
      const Wait* whole = Access::facts(*demand.wait).whole;
      if (!whole || (lacking_[whole].erase(demand.wait) > 0 && lacking_[whole].empty())) free(find(demand));
    }
  }

  Time now_;
  Outlook outlook_;
  std::vector<Node> nodes_;
  std::vector<Stock> stocks_;
  std::unordered_set<const Component*> stocked_;
  std::vector<Node*> freed_;
  // An acquire_all needs each of the parts that keep it waiting.
  std::unordered_map<const Wait*, std::unordered_set<const Wait*>> lacking_;
};

}  // namespace

bool mark_trouble(const Scheduler& scheduler, std::vector<Waiter>& waiters, Outlook outlook,
                  Waiter::State verdict) {
  WaitGraph graph(scheduler, waiters, outlook);
  graph.reduce();
  graph.excuse();
  graph.mark(verdict);
  return std::ranges::count(waiters, verdict, &Waiter::state) > 0;
}

}  // namespace sojourn::detail
