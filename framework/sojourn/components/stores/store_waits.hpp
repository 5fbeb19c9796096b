// The waits at a store for one item: to put it, and to get the first, a chosen one or the best.
#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <type_traits>

#include "sojourn/components/stores/shelf.hpp"
#include "sojourn/kernel/shortcut.hpp"

namespace sojourn::detail {

/// The base of the waits for items.
template <class T>
class GetWait : public StoreWait {
 public:
  bool try_now() { return try_to_get(); }
  Stance stance() const override { return Stance::idle; }

 protected:
  GetWait(Shelf<T>& from, Role part, GetOptions options) : StoreWait(from, part, options.priority) {}
  GetWait(GetWait&&) = default;
  ~GetWait() = default;
  Shelf<T>& shelf() const { return static_cast<Shelf<T>&>(*store); }
  /// Takes an item off the shelf, and keeps its room.
  [[gnu::always_inline]] StoredItem<T> lend(std::size_t position) {
    --store->room;
    return shelf().remove(position, &Access::fiber(*this));
  }
  /// It has handed over that many items.
  void free_room(std::int64_t items) {
    store->room += items;
    if (!store->putters.empty()) store->serve_waiting();
  }
};

/// A wait for one item. If it is given one that its process never takes, the item goes back.
template <class T>
class ItemWait : public GetWait<T> {
 public:
  T take() {
    T item = this->shelf().hand_over(std::move(*slot_), &Access::fiber(*this));
    slot_.reset();
    this->free_room(1);
    return item;
  }
  std::string describe() const override { return "an item of " + this->store->self.name(); }

  /// The same as to insert the item and serve. As long as those in front want none of the other items, and
  /// can judge this one by itself, they are asked at once. It then need never touch the shelf.
  [[gnu::noinline]] static void offer(Shelf<T>& to, T&& item, std::uint64_t number, const Fiber* by) {
    const std::uint64_t latest = to.stock > 0 ? to.items.latest() : 0;
    for (StoreWait& wait : to.getters) {
      if (wait.role == StoreWait::Role::get || wait.tested < latest) {
        to.insert(std::move(item), number, by);
        return to.serve_waiting();
      }
      auto& get = static_cast<ItemWait&>(wait);
      if (wait.role == StoreWait::Role::get_first || get.wants(item))
        return get.pass(std::move(item), number, by);
      wait.tested = number;
    }
    to.insert(std::move(item), number, by);
    to.check_tests();
  }

 protected:
  ItemWait(Shelf<T>& from, StoreWait::Role part, GetOptions options) : GetWait<T>(from, part, options) {}
  ItemWait(ItemWait&& other) noexcept : GetWait<T>(std::move(other)) {}
  ~ItemWait() {
    if (slot_) [[unlikely]]
      this->shelf().put_back({&*slot_, 1});
  }
  [[gnu::always_inline]] bool receive(std::size_t position) {
    slot_.emplace(this->lend(position));
    return true;
  }

 private:
  virtual bool wants(const T& /*item*/) { return true; }
  [[gnu::always_inline]] void pass(T&& item, std::uint64_t number, const Fiber* by) {
    Shelf<T>& from = this->shelf();
    if (from.stock > 0) from.check_test(*this);
    slot_.emplace(StoredItem<T>{std::move(item), from.now(), number});
    --from.room;
    from.note_put(number, by);
    from.notice(Happening::Kind::got, number, &Access::fiber(*this));
    this->leave_queue();
    this->commit();
  }

  std::optional<StoredItem<T>> slot_;
};

/// Puts an item for which there is room and no put waits, and serves whoever that helps.
template <class T>
[[gnu::always_inline]] inline void put_now(Shelf<T>& to, std::type_identity_t<T>&& item, const Fiber* by) {
  if (!to.getters.empty()) [[unlikely]]
    return ItemWait<T>::offer(to, std::move(item), ++to.arrivals, by);
  to.insert(std::move(item), ++to.arrivals, by);
}

template <class T, class Held>
class Put final : public StoreWait {
 public:
  Put(Shelf<T>& to, Held&& item, Role part = Role::put)
      : StoreWait(to, part), item_(std::forward<Held>(item)) {}

  bool try_now() {
    if (!store->putters.empty() || !attempt()) return false;
    store->serve();
    return true;
  }
  void take() {}
  std::string describe() const override { return "room in " + store->self.name(); }

 private:
  bool attempt() override {
    auto& shelf = static_cast<Shelf<T>&>(*store);
    if (!shelf.has_room()) return false;
    shelf.insert(std::move(item_), ++shelf.arrivals, Access::fiber_or_null(*this));
    return true;
  }
  void dispose() override {
    if constexpr (!std::is_reference_v<Held>) std::default_delete<Put>()(this);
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
class Get final : public ItemWait<T> {
 public:
  Get(Shelf<T>& from, GetOptions options) : ItemWait<T>(from, StoreWait::Role::get_first, options) {}

 private:
  bool attempt() override {
    this->shelf().check_ordering(&Access::fiber(*this));
    return this->receive(0);
  }
};

template <class T>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] QuickGet : public Shortcut {
 public:
  QuickGet(Component& store, GetOptions options) : Shortcut(store), options_(options) {}

  bool clear() const {
    const Shelf<T>& from = Shelf<T>::of(*at);
    return __builtin_expect(from.size() > 0, 1) && __builtin_expect(from.getters.empty(), 1) &&
           !std::isnan(options_.priority.value());
  }
  [[gnu::always_inline]] T go(Fiber& fiber) { return Shelf<T>::of(*at).take_first(&fiber); }
  Get<T> full() { return {Shelf<T>::of(*at), options_}; }

 private:
  GetOptions options_;
};

template <class T, class F>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] GetIf final
    : public ItemWait<T> {
 public:
  GetIf(Shelf<T>& from, F accepts, GetOptions options)
      : ItemWait<T>(from, StoreWait::Role::choose, options), accepts_(std::forward<F>(accepts)) {
    this->passable = true;
  }

  bool try_now() {
    this->tested = 0;
    return this->try_to_get();
  }

 private:
  bool wants(const T& item) override { return accepts_(item); }
  bool attempt() override {
    Shelf<T>& from = this->shelf();
    if (this->tested >= from.items.latest()) return false;
    const std::size_t position = from.items.find(accepts_, this->tested);
    if (position == ItemQueue<T>::none) {
      this->tested = from.items.latest();
      return false;
    }
    from.check_test(*this);
    from.check_ordering(&Access::fiber(*this));
    return this->receive(position);
  }
  bool has_changed_its_mind() override {
    ItemQueue<T>& items = this->shelf().items;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (items[i].number <= this->tested && accepts_(std::as_const(items[i].item))) return true;
    }
    return false;
  }

  F accepts_;
};

template <class T, class F>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] GetBest final
    : public ItemWait<T> {
 public:
  GetBest(Shelf<T>& from, F cost, GetOptions options)
      : ItemWait<T>(from, StoreWait::Role::get, options), cost_(std::forward<F>(cost)) {}

 private:
  bool attempt() override {
    ItemQueue<T>& items = this->shelf().items;
    std::size_t best = 0;
    double least = forever;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const auto cost = static_cast<double>(cost_(std::as_const(items[i].item)));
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
