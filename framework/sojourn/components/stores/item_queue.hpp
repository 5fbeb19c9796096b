// The items in a store, first come first or in an order of the user's.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "sojourn/kernel/calendar/time.hpp"

namespace sojourn::detail {

/// It can be assigned to, even if the item cannot.
template <class T>
struct StoredItem {
  StoredItem(T&& put, Time now, std::uint64_t place)
      : item(std::in_place, std::move(put)), since(now), number(place) {}
  StoredItem(StoredItem&& other) noexcept : StoredItem(std::move(*other.item), other.since, other.number) {}
  StoredItem& operator=(StoredItem&& other) noexcept {
    std::destroy_at(this);
    return *std::construct_at(this, std::move(other));
  }

  std::optional<T> item;  ///< Empty once it has left, and then never moved from.
  Time since;
  std::uint64_t number;  ///< In order of arrival.
};

/// Without an ordering it is a queue. With one it is a binary heap, in which equal items keep their order.
template <class T>
class ItemQueue {
 public:
  /// Whether the positions are the order in which the items would come out. Position 0 always is.
  bool sorted() const { return sorted_; }
  std::size_t size() const { return slots_.size() - first_; }
  StoredItem<T>& operator[](std::size_t position) { return slots_[first_ + position]; }
  const T& item(std::size_t position) const { return *slots_[first_ + position].item; }

  /// Adds an item with a higher number than any that is here.
  [[gnu::always_inline]] void push(T&& item, Time now, std::uint64_t number) {
    if (slots_.size() == slots_.capacity()) [[unlikely]]
      make_room();
    slots_.emplace_back(std::move(item), now, number);
    if (order) [[unlikely]]
      rise();
  }
  /// Adds an item that has been out, at the place of its number.
  void put_back(StoredItem<T>&& slot) {
    push(std::move(*slot.item), slot.since, slot.number);
    for (std::size_t i = size() - 1; !order && i > 0 && (*this)[i - 1].number > slot.number; --i)
      std::swap((*this)[i - 1], (*this)[i]);
  }
  /// If the items were sorted, they still are.
  [[gnu::always_inline]] StoredItem<T> pop(std::size_t position) {
    if (!sorted_ || position > 0) [[unlikely]]
      move_to_end(position);
    StoredItem<T> slot = std::move(sorted_ ? slots_[first_] : slots_.back());
    sorted_ ? slots_[first_++].item.reset() : slots_.pop_back();
    return slot;
  }

  /// A sorted heap is still a heap, so this changes nothing but positions.
  void sort() {
    if (std::exchange(sorted_, true)) return;
    std::sort_heap(begin(), slots_.end(), after());
    std::reverse(begin(), slots_.end());
  }
  /// False if the ordering now says otherwise of two items than it did when they were put.
  bool still_in_order() const {
    for (std::size_t i = 1; order && i < size(); ++i) {
      const T &later = item(i), &earlier = item(sorted_ ? i - 1 : (i - 1) / 2);
      if (order(later, earlier) && !order(earlier, later)) return false;
    }
    return true;
  }

  /// The position of the first item that passes the test, among those with numbers above `low` and up to
  /// `high`; or size().
  std::size_t find(auto& accepts, std::uint64_t low, std::uint64_t high) {
    const std::size_t none = size();
    std::size_t i = order || low == 0 ? 0 : size(), best = none;
    while (i > 0 && (*this)[i - 1].number > low) --i;
    for (; i < size() && (best == none || !sorted_); ++i) {
      const StoredItem<T>& slot = (*this)[i];
      const bool in_range = slot.number > low && slot.number <= high;
      if (in_range && (best == none || after()((*this)[best], slot)) && accepts(item(i))) best = i;
    }
    return best;
  }

  /// Whether one item comes out ahead of another. It is set, if ever, before there are any.
  std::function<bool(const T&, const T&)> order;

 private:
  auto begin() { return slots_.begin() + first_; }
  auto after() const {
    return [this](const StoredItem<T>& a, const StoredItem<T>& b) {
      return a.number > b.number ? !order(*a.item, *b.item) : order(*b.item, *a.item);
    };
  }
  [[gnu::noinline]] void make_room() {
    slots_.erase(slots_.begin(), begin());
    first_ = 0;
    slots_.reserve(2 * size() + 8);
  }
  [[gnu::noinline]] void rise() {
    sorted_ = false;
    std::push_heap(begin(), slots_.end(), after());
  }
  // An item leaves a sorted queue at the front, and a heap at the back.
  [[gnu::noinline]] void move_to_end(std::size_t position) {
    if (position == 0) return std::pop_heap(begin(), slots_.end(), after());
    for (; sorted_ && position > 0; --position) std::swap((*this)[position - 1], (*this)[position]);
    if (sorted_) return;
    std::rotate(begin() + position, begin() + position + 1, slots_.end());
    std::make_heap(begin(), slots_.end() - 1, after());
  }

  std::vector<StoredItem<T>> slots_;
  std::size_t first_ = 0;  // The slots before it are empty. They are used again once the vector is full.
  bool sorted_ = true;
};

}  // namespace sojourn::detail
