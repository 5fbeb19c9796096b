// The books of a store together with its items.
#pragma once

#include <span>

#include "sojourn/components/stores/item_queue.hpp"
#include "sojourn/components/stores/store_state.hpp"

namespace sojourn {

template <class T>
class Store;

namespace detail {

/// None of its functions serves anyone, unless it says so.
template <class T>
class Shelf final : public StoreState {
 public:
  using StoreState::StoreState;
  static Shelf& of(const Component& store) { return static_cast<const Store<T>&>(store).shelf_; }

  std::size_t size() const { return items.size(); }
  bool has_room() const { return static_cast<std::int64_t>(size()) < room; }
  /// Whether a new put need not wait.
  bool open() const { return putters.empty() && has_room(); }

  [[gnu::always_inline]] void insert(T&& item, std::uint64_t number, const Fiber* by) {
    items.push(std::move(item), now(), number);
    count(size());
    note_put(number, by);
  }
  [[gnu::always_inline]] StoredItem<T> remove(std::size_t position, const Fiber* by) {
    StoredItem<T> slot = std::move(items[position]);
    items.erase(position);
    count(size());
    notice(Happening::Kind::got, slot.number, by);
    return slot;
  }
  /// A process has come for an item that has been removed.
  [[gnu::always_inline]] T hand_over(StoredItem<T>&& slot, const Fiber* to) {
    if (measured) delay.add_finite(now() - slot.since);
    readers.note(to ? to->id : 0);
    return std::move(slot.item);
  }
  /// It never will, and the room that was kept for them is free. This serves others.
  [[gnu::noinline]] void put_back(std::span<StoredItem<T>> slots) {
    for (StoredItem<T>& slot : slots) items.put_back(std::move(slot));
    room += std::ssize(slots);
    count(size());
    for (const StoredItem<T>& slot : slots) notice(Happening::Kind::put, slot.number, nullptr);
    for (StoreWait& wait : getters) wait.tested = 0;
    serve();
  }
  /// Takes the first item for one who has not had to wait. This serves others.
  [[gnu::always_inline]] T take_first(const Fiber* by) {
    check_ordering(by);
    T item = hand_over(remove(0, by), by);
    serve();
    return item;
  }

  /// It looks at a few items for each call, on average, and at all of a small store each time.
  [[gnu::always_inline]] void check_ordering(const Fiber* by) {
    if (!items.order) [[likely]]
      return;
    if (unchecked_ += 8; unchecked_ < size()) return;
    unchecked_ = 0;
    if (!items.still_in_order()) refuse_ordering(by);
  }
  void sort(const Fiber* by) {
    if (!items.sorted()) unchecked_ = size();
    check_ordering(by);
    items.sort();
  }
  /// The item that would come out at that position.
  const T& look_at(std::size_t position) {
    if (position >= size()) [[unlikely]]
      Access::fail(
          self, "there is no item " + std::to_string(position) + ": it holds " + std::to_string(size()), {});
    if (position == 0) check_ordering(scheduler.current);
    if (position > 0 && !items.sorted()) sort(scheduler.current);
    return items[position].item;
  }

  ItemQueue<T> items;

 private:
  std::size_t unchecked_ = ~std::size_t{0} / 2;
};

}  // namespace detail
}  // namespace sojourn
