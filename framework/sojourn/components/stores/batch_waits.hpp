// The waits at a store for several items at once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "sojourn/components/stores/store_waits.hpp"

namespace sojourn {

/// What Store::get_batch waits for.
struct BatchOptions {
  std::int64_t min = 1;                 ///< The fewest items that make a batch, once the limit has passed.
  std::int64_t max = unlimited;         ///< The items in a full batch.
  Time limit = forever;                 ///< How long the oldest item waits for the batch to fill.
  detail::PriorityNumber priority = 0;  ///< Any number or enum; lower goes first.
};

namespace detail {

/// Throws Error unless some batch could meet the options.
void check_batch(const StoreState& store, const BatchOptions& options);

/// The key of a batch of any items.
struct AnyKey {
  bool operator()(const auto& /*item*/) const { return true; }
};

/// A wait for that many items. If it is given some that its process never takes, they go back.
template <class T>
class BatchWait : public GetWait<T> {
 public:
  std::vector<T> take() {
    std::vector<T> items;
    items.reserve(slots_.size());
    for (StoredItem<T>& slot : slots_)
      items.push_back(this->shelf().hand_over(std::move(slot), &Access::fiber(*this)));
    slots_.clear();
    this->free_room(std::ssize(items));
    return items;
  }
  std::string describe() const override {
    return (count_ < unlimited ? std::to_string(count_) : "some") + " items of " + this->store->self.name();
  }

 protected:
  BatchWait(Shelf<T>& from, std::int64_t count, GetOptions options)
      : GetWait<T>(from, StoreWait::Role::get, options), count_(count) {}
  BatchWait(BatchWait&&) noexcept = default;
  ~BatchWait() {
    if (!slots_.empty()) this->shelf().put_back(slots_);
  }

  bool try_several(bool must_fit) {
    this->store->check_count(count_, must_fit);
    return count_ == 0 || this->try_to_get();
  }
  /// Takes the first items that pass the test, up to its count. Only a sorted store may have any that fail.
  template <class Test = AnyKey>
  bool receive(Test wanted = {}) {
    Shelf<T>& from = this->shelf();
    from.check_ordering(&Access::fiber(*this));
    for (std::size_t i = 0; std::ssize(slots_) < count_ && i < from.size();) {
      if (wanted(std::as_const(from.items[i].item))) {
        slots_.push_back(this->lend(i));
      } else {
        ++i;
      }
    }
    return true;
  }

 private:
  bool attempt() override { return std::cmp_greater_equal(this->store->stock, count_) && receive(); }

  std::int64_t count_;
  std::vector<StoredItem<T>> slots_;
};

template <class T>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] GetSeveral final
    : public BatchWait<T> {
 public:
  GetSeveral(Shelf<T>& from, std::int64_t count, GetOptions options) : BatchWait<T>(from, count, options) {}

  bool try_now() { return this->try_several(true); }
};

template <class T, class D>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] GetUpTo final
    : public BatchWait<T>,
      Timer {
 public:
  GetUpTo(Shelf<T>& from, std::int64_t count, D limit, GetOptions options)
      : BatchWait<T>(from, count, options), limit_(std::forward<D>(limit)) {}

  // As for `within`, a bad number is always refused, and a distribution is drawn only if it has to wait.
  bool try_now() {
    if constexpr (std::is_same_v<D, Time>) this->store->scheduler.after(limit_);
    return this->try_several(false);
  }
  void enlist() {
    StoreWait::enlist();
    Access::set(*this, this->store->scheduler, end_of(limit_, Access::fiber(*this)), last_priority);
  }
  Wait::Stance stance() const override { return pending() ? Wait::Stance::timed : Wait::Stance::idle; }

 private:
  void withdraw() noexcept override {
    cancel();
    StoreWait::withdraw();
  }
  void expire() override {
    this->receive();
    withdraw();
    Access::commit_first(*this);
    this->store->serve_waiting();
  }

  D limit_;
};

template <class T, class F>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] GetBatch final
    : public BatchWait<T> {
 public:
  GetBatch(Shelf<T>& from, const BatchOptions& options, F key)
      : BatchWait<T>(from, options.max, {options.priority}), options_(options), key_(std::forward<F>(key)) {
    this->passable = true;
  }

  bool try_now() {
    check_batch(*this->store, options_);
    return this->try_to_get();
  }
  void enlist() {
    StoreWait::enlist();
    this->store->serve_waiting();
  }
  Wait::Stance stance() const override {
    return this->store->pending() ? Wait::Stance::timed : Wait::Stance::idle;
  }

 private:
  struct Lot {
    std::decay_t<std::invoke_result_t<F&, const T&>> key;
    std::int64_t count;
    Time oldest;
  };

  // The items by key, in the order of their first items. Nothing beyond a full first lot can matter.
  std::vector<Lot> lots() {
    std::vector<Lot> found;
    ItemQueue<T>& items = this->shelf().items;
    for (std::size_t i = 0; i < items.size() && (i == 0 || found[0].count < options_.max); ++i) {
      auto&& key = key_(std::as_const(items[i].item));
      auto lot = std::find_if(found.begin(), found.end(), [&](const Lot& other) { return other.key == key; });
      if (lot == found.end()) lot = found.insert(lot, {key, 0, forever});
      ++lot->count;
      lot->oldest = std::min(lot->oldest, items[i].since);
    }
    return found;
  }

  // A batch that is not full waits for the end of the instant, at which more items may yet come.
  bool attempt() override {
    Shelf<T>& from = this->shelf();
    if (std::cmp_less(from.size(), options_.min)) return false;
    if constexpr (!std::is_same_v<F, AnyKey>) from.sort(&Access::fiber(*this));
    for (const Lot& lot : lots()) {
      const Time due = lot.count < options_.min ? forever : lot.oldest + options_.limit;
      if (lot.count >= options_.max || (due <= from.now() && from.closing))
        return this->receive([&](const T& item) { return key_(item) == lot.key; });
      if (this->queued) from.serve_again_at(due);
      if (due <= from.now()) break;
    }
    return false;
  }

  BatchOptions options_;
  F key_;
};

}  // namespace detail
}  // namespace sojourn
