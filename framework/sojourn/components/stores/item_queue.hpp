// The items in a store, first come first or in an order of the user's.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

#include "sojourn/components/stores/ring.hpp"
#include "sojourn/kernel/calendar/time.hpp"

namespace sojourn::detail {

template <class T>
struct StoredItem {
  T item;
  Time since;
  std::uint64_t number;  ///< in order of arrival
};

/// Without an ordering it is a queue. With one it is a binary heap, in which equal items keep their order.
template <class T>
class ItemQueue {
 public:
  static constexpr std::size_t none = ~std::size_t{0};

  /// Whether the positions are the order in which the items would come out. Position 0 always is.
  bool sorted() const { return sorted_; }
  std::size_t size() const { return slots_.size(); }
  StoredItem<T>& operator[](std::size_t position) { return slots_[position]; }
  /// No item that is here has a higher number.
  std::uint64_t latest() const { return latest_; }

  /// Adds an item with a higher number than any before it.
  [[gnu::always_inline]] void push(T&& item, Time now, std::uint64_t number) {
    slots_.emplace_back(std::move(item), now, latest_ = number);
    if (order) [[unlikely]]
      rise(size() - 1);
  }
  /// Adds an item that has been out, at the place of its number.
  void put_back(StoredItem<T>&& slot) {
    const std::uint64_t highest = std::max(latest_, slot.number);
    push(std::move(slot.item), slot.since, slot.number);
    latest_ = highest;
    for (std::size_t i = size() - 1; !order && i > 0 && slots_[i].number < slots_[i - 1].number; --i)
      slots_.swap_items(i - 1, i);
  }
  /// Closes the gap where an item has been moved out. If the items were sorted, they still are.
  [[gnu::always_inline]] void erase(std::size_t position) {
    if (!sorted_ || position > 0) [[unlikely]]
      return erase_inside(position);
    slots_.pop_front();
  }

  /// A sorted heap is still a heap, so this changes nothing but positions.
  void sort() {
    if (std::exchange(sorted_, true)) return;
    for (std::size_t end = size(); end > 1; sink(0, end)) slots_.swap_items(0, --end);
    for (std::size_t i = 0; i < size() / 2; ++i) slots_.swap_items(i, size() - 1 - i);
  }
  /// False if the ordering now says otherwise of two items than it did when they were put.
  bool still_in_order() {
    for (std::size_t i = 1; order && i < size(); ++i) {
      const T &later = slots_[i].item, &earlier = slots_[sorted_ ? i - 1 : (i - 1) / 2].item;
      if (order(later, earlier) && !order(earlier, later)) return false;
    }
    return true;
  }

  /// The position of the first item that passes the test, among those with numbers above `tested`; or `none`.
  template <class F>
  std::size_t find(F& accepts, std::uint64_t tested) {
    std::size_t i = order || tested == 0 ? 0 : size(), best = none;
    while (i > 0 && slots_[i - 1].number > tested) --i;
    for (; i < size() && (best == none || !sorted_); ++i) {
      const StoredItem<T>& slot = slots_[i];
      if (slot.number > tested && (best == none || before(i, best)) && accepts(slot.item)) best = i;
    }
    return best;
  }

  /// Whether one item comes out ahead of another. It is set, if ever, before there are any.
  std::function<bool(const T&, const T&)> order;

 private:
  [[gnu::noinline]] void erase_inside(std::size_t position) {
    if (sorted_) {
      for (; position > 0; --position) slots_.replace(position, std::move(slots_[position - 1]));
      return slots_.pop_front();
    }
    slots_.swap_items(position, size() - 1);
    slots_.pop_back();
    if (position < size()) sink(rise(position), size());
  }

  bool before(std::size_t i, std::size_t j) {
    const StoredItem<T>&a = slots_[i], &b = slots_[j];
    return a.number < b.number ? !order(b.item, a.item) : order(a.item, b.item);
  }
  [[gnu::noinline]] std::size_t rise(std::size_t i) {
    sorted_ = false;
    for (; i > 0 && before(i, (i - 1) / 2); i = (i - 1) / 2) slots_.swap_items(i, (i - 1) / 2);
    return i;
  }
  void sink(std::size_t i, std::size_t end) {
    for (std::size_t child = 2 * i + 1; child < end; i = child, child = 2 * i + 1) {
      if (child + 1 < end && before(child + 1, child)) ++child;
      if (!before(child, i)) return;
      slots_.swap_items(i, child);
    }
  }

  Ring<StoredItem<T>> slots_;
  std::uint64_t latest_ = 0;
  bool sorted_ = true;
};

}  // namespace sojourn::detail
