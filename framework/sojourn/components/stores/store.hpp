// A buffer of items that processes put and get. store_state.hpp has the idea.
#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <vector>

#include "sojourn/components/stores/batch_waits.hpp"
#include "sojourn/components/stores/messages.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn {

/// Puts are served first come, and gets by priority and then first come. Only a `get_if` or a `get_batch`
/// lets others pass. Items need only be movable. It reports NAME.in_queue, NAME.delay and, with a capacity,
/// NAME.utilization.
///
/// An item that a get has been given keeps its room until the process resumes, at the same instant. If the
/// process is cancelled first, the item goes back to its place.
template <class T>
class Store : public Component {
 public:
  /// The capacity may be `unlimited` or infinite. Throws Error if it is less than 1.
  explicit Store(double capacity = forever) {
    detail::check_value(*this, capacity >= 1, "a store's capacity is at least 1", capacity);
    shelf_.set_capacity(capacity, {});
  }
  /// A priority store: `before(a, b)` says that a comes out ahead of b. Equal items come out first come. If
  /// it comes to say otherwise of two items while they are here, the run ends with an Error.
  template <std::predicate<const T&, const T&> Before>
  Store(double capacity, Before before) : Store(capacity) {
    // It may be one that cannot be copied.
    const auto shared = std::make_shared<Before>(std::move(before));
    shelf_.items.order = [shared](const T& a, const T& b) -> bool { return (*shared)(a, b); };
  }
  /// A priority store that is never full.
  template <std::predicate<const T&, const T&> Before>
  explicit Store(Before before) : Store(forever, std::move(before)) {}

  /// Waits for room, and puts in a copy of the item.
  detail::QuickPut<T, T> put(const T& item) { return {*this, T(item)}; }
  /// Moves the item only once there is room, so after a put that is withdrawn its owner still has it.
  /// The wait refers to the item, so await it in the same statement.
  auto put(T&& item) {
    static_assert(
        detail::safe_in_await<T>,
        "sojourn: GCC 12 destroys a temporary like Item{1, text} twice inside a co_await. Write "
        "store.emplace(1, text), or pass a named item: put(item), or emplace(std::move(item)) to move it. "
        "Giving Item a constructor cures it too.");
    return emplace(std::move(item));
  }
  /// Puts an item made from the arguments. With one argument that is an item, it is the same as put.
  template <class... A>
  auto emplace(A&&... arguments) {
    if constexpr (sizeof...(A) == 1 && (std::is_same_v<A, T> && ...) && !std::is_trivially_copyable_v<T>) {
      return detail::QuickPut<T, T&>(*this, arguments...);
    } else if constexpr (std::is_constructible_v<T, A...>) {
      return detail::QuickPut<T, T>(*this, T(std::forward<A>(arguments)...));
    } else {
      return detail::QuickPut<T, T>(*this, T{std::forward<A>(arguments)...});
    }
  }

  /// Sends a message: the item is put once `delay`, a duration or a distribution, has passed. If the store is
  /// full then, the item waits its turn among the puts. Throws Error if the delay is negative or NaN.
  template <detail::Duration D>
  [[gnu::always_inline]] void put_after(const D& delay, T item, SourceLine where = SourceLine::here()) {
    if constexpr (std::is_arithmetic_v<D>) {
      messages_.send(shelf_, shelf_.scheduler.after(static_cast<Time>(delay), where), std::move(item));
    } else {
      put_after(sim().draw(delay, where), std::move(item), where);
    }
  }

  /// Waits for the first item.
  detail::QuickGet<T> get(GetOptions options = {}) { return {*this, options}; }
  /// Waits for the first item that `accepts(item)`. The test must depend on the item alone: if it comes to
  /// pass an item that it has failed, the run ends with an Error.
  template <std::predicate<const T&> F>
  detail::GetIf<T, F> get_if(F&& accepts, GetOptions options = {}) {
    detail::check_predicate<F>();
    return {shelf_, std::forward<F>(accepts), options};
  }
  /// Waits for any item, and gives the one with the least `cost(item)` at that moment, the oldest on ties.
  /// `cost` must not change the simulation. If it gives NaN, the run ends with an Error.
  template <std::invocable<const T&> F>
  detail::GetBest<T, F> get_best(F&& cost, GetOptions options = {}) {
    detail::check_predicate<F>();
    return {shelf_, std::forward<F>(cost), options};
  }
  /// Waits until it can take `count` items at once, as a std::vector. Throws Error if they could never fit.
  auto get(std::int64_t count, GetOptions options = {}) { return get_up_to(count, forever, options); }
  /// Gives a std::vector of `count` items as soon as they are there. Once `limit`, a duration or a
  /// distribution, has passed, it gives whatever is there, perhaps nothing. Throws Error if either is
  /// negative.
  template <detail::Duration D>
  detail::GetUpTo<T, detail::Kept<D>> get_up_to(std::int64_t count, D&& limit, GetOptions options = {}) {
    return {shelf_, count, static_cast<detail::Kept<D>>(std::forward<D>(limit)), options};
  }
  /// Gives a std::vector of `max` items as soon as they are there. Or, once the oldest has waited for
  /// `limit`, it gives those that are there if they are at least `min`. Throws Error if no batch could meet
  /// the options.
  detail::GetBatch<T, detail::AnyKey> get_batch(const BatchOptions& options) { return {shelf_, options, {}}; }
  /// The same, for items whose `key(item)` is equal. Of several batches that are ready, it takes the one with
  /// the first item.
  template <std::invocable<const T&> F>
  detail::GetBatch<T, F> get_batch(const BatchOptions& options, F&& key) {
    detail::check_predicate<F>();
    return {shelf_, options, std::forward<F>(key)};
  }

  /// Puts the item if that needs no wait, from inside a process or outside. If not, the item is left as it
  /// was.
  bool try_put(T&& item) {
    if (!shelf_.open()) return false;
    detail::put_now<T>(shelf_, std::move(item), shelf_.scheduler.current);
    return true;
  }
  /// The same, with a copy of the item.
  bool try_put(const T& item) { return try_put(T(item)); }
  /// The first item, if it can be had with no wait.
  std::optional<T> try_get() {
    if (empty() || shelf_.getters.holds_up(0)) return std::nullopt;
    return std::optional<T>(std::in_place, shelf_.take_first(shelf_.scheduler.current));
  }

  /// The number of items in it.
  std::size_t size() const { return shelf_.stock; }
  /// Whether it has none.
  bool empty() const { return size() == 0; }
  /// The item that would come out first. It is valid until the store changes. Throws Error if there is none.
  const T& front() const { return shelf_.look_at(0); }
  /// A range of `const T&`, in the order in which they would come out. It is valid until the store changes.
  typename detail::Shelf<T>::View items() const { return {&shelf_}; }
  /// The most items that it takes, or `unlimited`.
  std::int64_t capacity() const { return shelf_.capacity; }
  /// Items over a lowered capacity stay, and puts wait. Throws Error if it is negative or NaN.
  void set_capacity(double capacity, SourceLine where = SourceLine::here()) {
    shelf_.resized = true;
    shelf_.set_capacity(capacity, where);
  }

  /// The mean share of the capacity in use; NaN if that is unlimited at any time.
  double utilization() const { return shelf_.space.utilization(queue().area(), now()); }
  /// The number of items, over time.
  const TimeAverage& queue() const { return shelf_.length; }
  /// The time that each item spent here.
  const Tally& delay() const { return detail::if_measured(*this, shelf_.delay); }

  /// Forgets what it has measured.
  void reset_statistics() override { shelf_.reset_statistics(); }
  /// Gives the number of items, their delay and, with a capacity, the utilization.
  void report(Report& report) const override { shelf_.report(report); }
  /// The number of items, and the capacity if there is one.
  std::vector<Gauge> gauges() const override {
    return shelf_.gauges(detail::read_as<Store, &Store::size>, detail::read_as<Store, &Store::capacity>);
  }

 private:
  friend class detail::Shelf<T>;
  detail::ComponentFacts component_facts() const override {
    return {detail::ComponentFacts::Kind::store, size()};
  }
  void audit_component() const override {
    if (!shelf_.items.still_in_order()) shelf_.refuse_ordering(nullptr);
    shelf_.audit();
  }

  mutable detail::Shelf<T> shelf_{*this};
  detail::Messages<T> messages_;
};

}  // namespace sojourn
