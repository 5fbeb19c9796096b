// The waits at a store for one item: to put it, and to get the first, a chosen one or the best.
#pragma once

#include <cmath>
#include <optional>
#include <type_traits>

#include "sojourn/components/stores/shelf.hpp"
#include "sojourn/kernel/shortcut.hpp"

namespace sojourn::detail {

/// A wait for the first item, and the base of the others for one item. If it is given one that its process
/// never takes, the item goes back.
template <class T>
class Get : public StoreWait {
 public:
  Get(Shelf<T>& from, GetOptions options, Role part = Role::get_first)
      : StoreWait(from, part, options.priority) {}
  Get(Get&& other) noexcept : StoreWait(static_cast<StoreWait&&>(other)) {}
  virtual ~Get() {
    if (slot_) [[unlikely]]
      Shelf<T>::of(*this).put_back({&*slot_, 1});
  }

  T take() {
    T item = Shelf<T>::of(*this).hand_over(std::move(*slot_), &Access::fiber(*this));
    slot_.reset();
    store->free_room(1);
    return item;
  }
  std::string describe() const override { return "an item of " + store->self.name(); }

  /// The same as to insert the item and serve. As long as those in front want none of the other items, and
  /// can judge this one by itself, they are asked at once. It then need never touch the shelf.
  [[gnu::noinline]] static void offer(Shelf<T>& to, T&& item, std::uint64_t number, const Fiber* by) {
    const std::uint64_t latest = to.stock > 0 ? to.latest : 0;
    for (StoreWait& wait : to.getters) {
      if (wait.role == Role::get || wait.tested < latest) {
        to.insert(std::move(item), number, by);
        return to.serve_waiting();
      }
      auto& get = static_cast<Get&>(wait);
      if (wait.role == Role::get_first || get.wants(item)) return get.pass(std::move(item), number, by);
      wait.tested = number;
    }
    to.insert(std::move(item), number, by);
    to.check_tests();
  }

 protected:
  /// Takes an item off the shelf, and keeps its room.
  [[gnu::always_inline]] bool receive(std::size_t position) {
    Shelf<T>& from = Shelf<T>::of(*this);
    from.check_ordering(&Access::fiber(*this));
    --from.room;
    slot_.emplace(from.remove(position, &Access::fiber(*this)));
    return true;
  }

 private:
  bool attempt() override { return receive(0); }
  virtual bool wants(const T& /*item*/) { return true; }
  [[gnu::always_inline]] void pass(T&& item, std::uint64_t number, const Fiber* by) {
    if (store->stock > 0) store->check_test(*this);
    slot_.emplace(std::move(item), store->now(), number);
    --store->room;
    store->note_put(number, by);
    Access::notice(store->self, Happening::Kind::got, &Access::fiber(*this), number);
    leave_queue();
    commit();
  }

  std::optional<StoredItem<T>> slot_;
};

/// Puts an item for which there is room and no put waits, and serves whoever that helps.
template <class T>
[[gnu::always_inline]] inline void put_now(Shelf<T>& to, std::type_identity_t<T>&& item, const Fiber* by) {
  if (!to.getters.empty()) [[unlikely]]
    return Get<T>::offer(to, std::move(item), ++to.arrivals, by);
  to.insert(std::move(item), ++to.arrivals, by);
}

template <class T, class Held>
class Put final : public StoreWait {
 public:
  Put(Shelf<T>& to, Held&& item) : StoreWait(to, Role::put), item_(std::forward<Held>(item)) {}

  void take() {}
  std::string describe() const override { return "room in " + store->self.name(); }

 private:
  bool attempt() override {
    if (!store->has_room()) return false;
    Shelf<T>::of(*this).insert(std::move(item_), ++store->arrivals, Access::fiber_or_null(*this));
    return true;
  }

  Held item_;
};

/// Held is T, or T& for an item that stays with its owner until there is room.
template <class T, class Held>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] QuickPut : public Shortcut {
 public:
  QuickPut(Component& store, Held&& item) : Shortcut(store), item_(std::forward<Held>(item)) {}

  bool clear() const { return __builtin_expect(Shelf<T>::of(*at).open(), 1); }
  [[gnu::always_inline]] void go(Fiber& fiber) { put_now<T>(Shelf<T>::of(*at), std::move(item_), &fiber); }
  Put<T, T&> full() & { return {Shelf<T>::of(*at), item_}; }
  Put<T, Held> full() && { return {Shelf<T>::of(*at), std::forward<Held>(item_)}; }

 private:
  Held item_;
};

template <class T>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] QuickGet : public Shortcut {
 public:
  QuickGet(Component& store, GetOptions options) : Shortcut(store), options_(options) {}

  bool clear() const {
    const Shelf<T>& from = Shelf<T>::of(*at);
    return __builtin_expect(from.stock > 0, 1) && __builtin_expect(from.getters.empty(), 1) &&
           !std::isnan(options_.priority.value());
  }
  [[gnu::always_inline]] T go(Fiber& fiber) { return Shelf<T>::of(*at).take_first(&fiber); }
  Get<T> full() { return {Shelf<T>::of(*at), options_}; }

 private:
  GetOptions options_;
};

template <class T, class F>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] GetIf final : public Get<T> {
 public:
  GetIf(Shelf<T>& from, F accepts, GetOptions options)
      : Get<T>(from, options, StoreWait::Role::choose), accepts_(std::forward<F>(accepts)) {
    this->passable = true;
  }

 private:
  bool wants(const T& item) override { return accepts_(item); }
  bool attempt() override {
    Shelf<T>& from = Shelf<T>::of(*this);
    if (this->tested >= from.latest) return false;
    const std::size_t position = from.items.find(accepts_, this->tested, from.latest);
    if (position == from.stock) {
      this->tested = from.latest;
      return false;
    }
    from.check_test(*this);
    return this->receive(position);
  }
  bool has_changed_its_mind() override {
    return Shelf<T>::of(*this).items.find(accepts_, 0, this->tested) < this->store->stock;
  }

  F accepts_;
};

template <class T, class F>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] GetBest final
    : public Get<T> {
 public:
  GetBest(Shelf<T>& from, F cost, GetOptions options)
      : Get<T>(from, options, StoreWait::Role::get), cost_(std::forward<F>(cost)) {}

 private:
  bool attempt() override {
    ItemQueue<T>& items = Shelf<T>::of(*this).items;
    std::size_t best = 0;
    double least = forever;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const auto cost = static_cast<double>(cost_(items.item(i)));
      if (std::isnan(cost))
        refuse_for(&Access::fiber(*this), this->store->self, "the cost of an item is NaN, not a number");
      if (cost > least || (cost == least && items[best].number < items[i].number)) continue;
      best = i;
      least = cost;
    }
    return this->receive(best);
  }

  F cost_;
};

}  // namespace sojourn::detail
