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
/// of its leaf. Only where two times agree that far are the alarms themselves compared.
///
/// Times must be finite, and not negative.
class Tournament {
 public:
  /// It has no leaves.
  Tournament() = default;

  std::size_t size() const { return size_; }
  /// Whether it must grow before an insertion.
  bool full() const { return size_ == alarms_.size(); }
  void grow() {
    Tournament larger(std::max<std::size_t>(2 * size_, 2));
    while (size_ > 0) larger.insert(pop());
    *this = std::move(larger);
  }

  /// No alarm is earlier than this.
  Time bound() const { return std::bit_cast<Time>(root_ & ~leaf_mask_); }
  /// True only if an alarm is earlier than this time. It may miss one that is very close.
  bool has_before(Time time) const { return std::bit_cast<Time>(root_ | leaf_mask_) < time; }
  /// The first alarm, of which there must be one.
  Alarm& first() const { return alarm_of(root_); }
  /// For an alarm that is in this tree or in some other queue.
  bool holds(const Alarm& alarm) const {
    const auto offset = reinterpret_cast<std::uintptr_t>(alarm.place) - reinterpret_cast<std::uintptr_t>(alarms_.data());
    return offset < alarms_.size() * sizeof(void*);
  }

  [[gnu::always_inline]] void insert(Alarm& alarm) { fill(free_leaves_[size_++], alarm); }
  [[gnu::always_inline]] void remove(const Alarm& alarm) {
    vacate(static_cast<Alarm**>(alarm.place) - alarms_.data());
  }
  /// Removes and gives the first alarm, of which there must be one.
  [[gnu::always_inline]] Alarm& pop() {
    Alarm& alarm = first();
    vacate(root_ & leaf_mask_);
    return alarm;
  }
  /// The same as pop and then insert, in one pass.
  [[gnu::always_inline]] Alarm& exchange(Alarm& newcomer) {
    Alarm& alarm = first();
    fill(root_ & leaf_mask_, newcomer);
    return alarm;
  }

 private:
  using Node = std::uint64_t;

  explicit Tournament(std::size_t leaves)
      : leaf_mask_(leaves - 1), nodes_(2 * leaves), alarms_(leaves), free_leaves_(leaves) {
    std::iota(free_leaves_.begin(), free_leaves_.end(), 0U);
    for (std::size_t at = 2 * leaves - 1; at > 0; --at)
      nodes_[at] = at < leaves ? nodes_[2 * at] : vacant(at - leaves);
  }

  // Later than every alarm, and tied with no other leaf. That of leaf 0 is infinity.
  Node vacant(std::size_t leaf) const { return std::bit_cast<Node>(forever) + leaf * (leaf_mask_ + 1) + leaf; }
  Alarm& alarm_of(Node node) const { return *alarms_[node & leaf_mask_]; }

  [[gnu::always_inline]] void fill(std::size_t leaf, Alarm& alarm) {
    constexpr Node sign = Node{1} << 63;  // of -0
    alarms_[leaf] = &alarm;
    alarm.place = static_cast<void*>(&alarms_[leaf]);
    carry_up(leaf, (std::bit_cast<Node>(alarm.time) & ~(sign | leaf_mask_)) | leaf);
  }
  [[gnu::always_inline]] void vacate(std::size_t leaf) {
    free_leaves_[--size_] = static_cast<std::uint32_t>(leaf);
    carry_up(leaf, vacant(leaf));
  }
  // Sets a leaf and the nodes above it.
  [[gnu::always_inline]] void carry_up(std::size_t leaf, Node node) {
    Node* const nodes = nodes_.data();
    const Node mask = leaf_mask_;
    for (std::size_t at = mask + 1 + leaf; at > 1; at /= 2) {
      nodes[at] = node;
      const Node rival = nodes[at ^ 1];
      if ((node ^ rival) > mask) [[likely]] {
        node = rival < node ? rival : node;
      } else {
        node = alarm_of(rival).before(alarm_of(node)) ? rival : node;
      }
    }
    root_ = node;
  }

  Node root_ = std::bit_cast<Node>(forever), leaf_mask_ = 0;
  std::size_t size_ = 0;
  std::vector<Node> nodes_;  // node i has the children 2i and 2i + 1; the root, node 1, is kept in root_
  std::vector<Alarm*> alarms_;
  std::vector<std::uint32_t> free_leaves_;  // from position size_ on
};

}  // namespace sojourn::detail
