// The books of a store together with its items.
#pragma once

#include <span>

#include "sojourn/components/stores/item_queue.hpp"
#include "sojourn/components/stores/store_state.hpp"
#include "sojourn/simulation/index_iterator.hpp"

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
  static Shelf& of(const StoreWait& wait) { return static_cast<Shelf&>(*wait.store); }

  [[gnu::always_inline]] void insert(T&& item, std::uint64_t number, const Fiber* by) {
    items.push(std::move(item), now(), latest = number);
    count(stock + 1);
    note_put(number, by);
  }
  [[gnu::always_inline]] StoredItem<T> remove(std::size_t position, const Fiber* by) {
    StoredItem<T> slot = items.pop(position);
    count(stock - 1);
    Access::notice(self, Happening::Kind::got, by, slot.number);
    return slot;
  }
  /// A process has come for an item that has been removed.
  [[gnu::always_inline]] T hand_over(StoredItem<T>&& slot, const Fiber* to) {
    if (measured) delay.add_finite(now() - slot.since);
    readers.note(to ? to->id : 0);
    return std::move(*slot.item);
  }
  /// It never will, and the room that was kept for them is free. This serves others.
  [[gnu::noinline]] void put_back(std::span<StoredItem<T>> slots) {
    for (StoredItem<T>& slot : slots) items.put_back(std::move(slot));
    latest = arrivals;
    room += std::ssize(slots);
    count(items.size());
    for (const StoredItem<T>& slot : slots) Access::notice(self, Happening::Kind::put, nullptr, slot.number);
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
    if (unchecked_ += 8; unchecked_ < stock) return;
    unchecked_ = 0;
    if (!items.still_in_order()) refuse_ordering(by);
  }
  void sort(const Fiber* by) {
    if (items.sorted()) return;
    if (!items.still_in_order()) refuse_ordering(by);
    items.sort();
  }
  /// The item that would come out at that position. It sorts a priority store only for one behind the first.
  const T& look_at(std::size_t position) {
    check_value(self, position < stock, "the position of an item is less than size()", position);
    position == 0 ? check_ordering(scheduler.current) : sort(scheduler.current);
    return items.item(position);
  }

  /// What Store::items gives.
  struct View {
    IndexIterator<View> begin() const { return {*this, 0}; }
    IndexIterator<View> end() const { return {*this, std::ssize(*this)}; }
    std::size_t size() const { return shelf->stock; }
    bool empty() const { return size() == 0; }
    const T& operator[](std::size_t position) const { return shelf->look_at(position); }
    const T& front() const { return (*this)[0]; }
    const T& back() const { return (*this)[size() - 1]; }

    Shelf* shelf;
  };

  ItemQueue<T> items;

 private:
  std::size_t unchecked_ = ~std::size_t{0} / 2;
};

}  // namespace detail
}  // namespace sojourn
