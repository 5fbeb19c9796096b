// Remembers what was lately worked out for a distribution's parameters.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace sojourn::detail {

/// A cache in which each key has one slot, and takes it from whichever key held it. Each thread keeps its
/// own, so there are no locks, and it serves distributions that are made anew for each replication or each
/// draw. A result must never depend on whether it was remembered.
///
/// It starts small, and starts afresh at twice the size, up to 2^MostBits slots, only after as many misses as
/// it has slots, so the cost of making it is spread over work already done.
template <class Entry, int MostBits>
class Memo {
 public:
  /// Two parameters, and a small whole number.
  using Key = std::array<double, 3>;

  /// The entry for `key`. If there is none, `make()` gives it. It is valid until the next call.
  Entry& find(const Key& key, auto make) {
    Slot& slot = slots_[place(key)];
    if (slot.key[0] == key[0] && slot.key[1] == key[1] && slot.key[2] == key[2]) [[likely]]
      return slot.entry;
    if (++misses_ > slots_.size() && slots_.size() >> MostBits == 0) slots_.assign(2 * slots_.size(), Slot());
    return (slots_[place(key)] = {key, make()}).entry;
  }

 private:
  struct Slot {
    Key key{NAN};  // It equals no key.
    Entry entry{};
  };

  /// Multiplicative hashing by the golden ratio (Knuth, volume 3, section 6.4). Keys that differ only by
  /// small whole numbers in their last part get slots side by side, and so do not displace each other.
  std::size_t place(const Key& key) const {
    constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
    const auto first = std::bit_cast<std::uint64_t>(key[0]), second = std::bit_cast<std::uint64_t>(key[1]);
    const std::uint64_t both = first + std::rotr(second, 21), hash = (both ^ both >> 32) * golden;
    return ((hash >> 40) + static_cast<std::int64_t>(key[2])) & (slots_.size() - 1);
  }

  std::size_t misses_ = 0;
  std::vector<Slot> slots_ = std::vector<Slot>(32);
};

}  // namespace sojourn::detail
