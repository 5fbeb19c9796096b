// Alarms in a tournament tree, which is updated with no branch that depends on a time.
//
// Each alarm has a leaf, and each node holds the lesser of its two children (Knuth, The Art of Computer
// Programming 3, section 5.2.3). A change to a leaf is carried up to the root in a fixed number of steps. A
// heap or a sorted array does less work, but stops at a place that the processor cannot predict.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "sojourn/kernel/calendar/alarm.hpp"

namespace sojourn::detail {

/// A node is one whole number: the leading bits of a time, which sort as the time does, and then the number
/// of its leaf. Alarms whose times agree that far are tied, and a plain pass may put them out of order. That
/// shows when one of them is removed and leaves another at the root. The tree is then put right, and for a
/// while its passes are careful: they compare the alarms themselves wherever nodes are tied.
///
/// Times must be finite, and not negative.
class Tournament {
 public:
  /// It has no leaves.
  Tournament() = default;

  std::size_t size() const { return size_; }
  /// Whether an insertion would make it grow.
  bool full() const { return size_ == leaves_; }

  /// No alarm is earlier than this.
  Time bound() const { return std::bit_cast<Time>(root_ & ~leaf_mask_); }
  /// Whether an alarm is earlier than this time, and not tied with it.
  bool has_before(Time time) const { return std::bit_cast<Time>(root_ | leaf_mask_) < time; }
  /// The first alarm, of which there must be one.
  Alarm& first() {
    if (careful_passes_ > 0) return alarm_of(root_);
    Alarm& alarm = pop();
    insert(alarm);
    return alarm;
  }

  [[gnu::always_inline]] void insert(Alarm& alarm) {
    if (full()) grow();
    fill(free_leaves_[size_++], alarm);
  }
  [[gnu::always_inline]] void remove(const Alarm& alarm) { vacate(alarm.spot.position); }
  /// Removes and gives the first alarm, of which there must be one. A later one may take its place in the
  /// same pass.
  [[gnu::always_inline]] Alarm& pop(Alarm* newcomer = nullptr) {
    const Node old = root_, mask = leaf_mask_;
    Alarm& alarm = alarm_of(old);
    newcomer ? fill(old & mask, *newcomer) : vacate(old & mask);
    return root_ > (old | mask) || careful_passes_ > 0 ? alarm : break_tie(alarm);
  }

 private:
  using Node = std::uint64_t;
  static constexpr Node vacant = std::bit_cast<Node>(forever);

  explicit Tournament(std::size_t leaves)
      : leaf_mask_(leaves - 1),
        leaves_(leaves),
        nodes_(2 * leaves, vacant),
        alarms_(leaves),
        free_leaves_(leaves) {
    std::iota(free_leaves_.begin(), free_leaves_.end(), 0U);
  }

  [[gnu::cold, gnu::noinline]] void grow() {
    Tournament larger(std::max<std::size_t>(2 * size_, 2));
    while (size_ > 0) larger.insert(pop());
    *this = std::move(larger);
  }

  Alarm& alarm_of(Node node) const { return *alarms_[node & leaf_mask_]; }
  Node earlier(Node a, Node b) const {
    if ((a ^ b) > leaf_mask_ || a == vacant) return std::min(a, b);
    return alarm_of(a).before(alarm_of(b)) ? a : b;
  }

  // Gives the earlier of an alarm that has just been removed and the first that is left, and keeps the other.
  [[gnu::noinline]] Alarm& break_tie(Alarm& removed) {
    for (std::size_t at = leaf_mask_; at > 0; --at) nodes_[at] = earlier(nodes_[2 * at], nodes_[2 * at + 1]);
    root_ = nodes_[1];
    careful_passes_ = 4 * leaves_;
    Alarm& left = alarm_of(root_);
    if (removed.before(left)) return removed;
    fill(root_ & leaf_mask_, removed);
    return left;
  }

  [[gnu::always_inline]] void fill(std::size_t leaf, Alarm& alarm) {
    constexpr Node sign = Node{1} << 63;  // of -0
    alarms_[leaf] = &alarm;
    alarm.spot = {static_cast<std::uint32_t>(leaf), Spot::in_tree};
    carry_up(leaf, (std::bit_cast<Node>(alarm.time) & ~(sign | leaf_mask_)) | leaf);
  }
  [[gnu::always_inline]] void vacate(std::size_t leaf) {
    free_leaves_[--size_] = static_cast<std::uint32_t>(leaf);
    carry_up(leaf, vacant);
  }
  // Sets a leaf and the nodes above it.
  template <bool careful = false>
  [[gnu::always_inline]] void carry_up(std::size_t leaf, Node node) {
    if (!careful && careful_passes_ > 0) [[unlikely]]
      return carry_up_carefully(leaf, node);
    Node* const nodes = nodes_.data();
    const auto step_up = [&](std::size_t at) __attribute__((always_inline)) {
      nodes[at] = node;
      at ^= 1;
      node = careful ? earlier(node, nodes[at]) : nodes[at] < node ? nodes[at] : node;
      return at / 2;
    };
    std::size_t at = leaves_ + leaf;
    // The usual levels are written out. In a loop that is only partly unrolled, Clang would branch.
#pragma GCC unroll 11
    for (int level = 0; level < 11; ++level) {
      at = step_up(at);
      if (at == 1) break;
    }
    while (at > 1) at = step_up(at);
    root_ = node;
  }
  [[gnu::noinline]] void carry_up_carefully(std::size_t leaf, Node node) {
    --careful_passes_;
    carry_up<true>(leaf, node);
  }

  Node root_ = vacant, leaf_mask_ = 0;
  std::size_t leaves_ = 0, size_ = 0, careful_passes_ = 0;
  std::vector<Node> nodes_;  // node i has the children 2i and 2i + 1; the root, node 1, is kept in root_
  std::vector<Alarm*> alarms_;
  std::vector<std::uint32_t> free_leaves_;  // from position size_ on
};

}  // namespace sojourn::detail
