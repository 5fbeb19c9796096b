// The waits at a store for several items at once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "sojourn/components/stores/store_waits.hpp"

namespace sojourn::detail {

/// The key of a batch of any items.
struct AnyKey {
  bool operator()(const auto& /*item*/) const { return true; }
};

/// A wait for that many items. If it is given some that its process never takes, they go back.
template <class T>
class BatchWait : public StoreWait {
 public:
  std::vector<T> take() {
    std::vector<T> items;
    items.reserve(slots_.size());
    for (StoredItem<T>& slot : slots_)
      items.push_back(Shelf<T>::of(*this).hand_over(std::move(slot), &Access::fiber(*this)));
    slots_.clear();
    store->free_room(std::ssize(items));
    return items;
  }
  std::string describe() const override {
    return (count_ < unlimited ? std::to_string(count_) : "some") + " items of " + store->self.name();
  }

 protected:
  BatchWait(Shelf<T>& from, std::int64_t count, PriorityNumber priority)
      : StoreWait(from, Role::get, priority), count_(count) {}
  BatchWait(BatchWait&&) noexcept = default;
  ~BatchWait() {
    if (!slots_.empty()) Shelf<T>::of(*this).put_back(slots_);
  }

  /// Takes the first items that pass the test, up to its count, and keeps their room. Only a sorted store may
  /// have any that fail.
  bool receive(auto wanted) {
    Shelf<T>& from = Shelf<T>::of(*this);
    from.check_ordering(&Access::fiber(*this));
    for (std::size_t i = 0; std::ssize(slots_) < count_ && i < from.stock;) {
      if (wanted(from.items.item(i))) {
        slots_.push_back(from.remove(i, &Access::fiber(*this)));
        --from.room;
      } else {
        ++i;
      }
    }
    return true;
  }

  std::int64_t count_;

 private:
  std::vector<StoredItem<T>> slots_;
};

template <class T, class D>
class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] GetUpTo final
    : public BatchWait<T>,
      Timer {
 public:
  GetUpTo(Shelf<T>& from, std::int64_t count, D limit, GetOptions options)
      : BatchWait<T>(from, count, options.priority), limit_(std::forward<D>(limit)) {}

  // As for `within`, a bad number is always refused, and a distribution is drawn only if it has to wait.
  bool try_now() {
    bool endless = false;
    if constexpr (std::is_same_v<D, Time>) endless = this->store->scheduler.after(limit_) == forever;
    this->store->check_count(this->count_, endless);
    return this->count_ == 0 || StoreWait::try_now();
  }
  void enlist() {
    StoreWait::enlist();
    Access::set(*this, this->store->scheduler, end_of(limit_, Access::fiber(*this)), last_priority);
  }
  Wait::Stance stance() const override { return pending() ? Wait::Stance::timed : Wait::Stance::idle; }

 private:
  bool attempt() override {
    return std::cmp_greater_equal(this->store->stock, this->count_) && this->receive(AnyKey());
  }
  void withdraw() noexcept override {
    cancel();
    StoreWait::withdraw();
  }
  void expire() override {
    this->receive(AnyKey());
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
      : BatchWait<T>(from, options.max, options.priority), options_(options), key_(std::forward<F>(key)) {
    this->passable = true;
  }

  bool try_now() {
    this->store->check_batch(options_);
    return StoreWait::try_now();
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
    ItemQueue<T>& items = Shelf<T>::of(*this).items;
    for (std::size_t i = 0; i < items.size() && (i == 0 || found[0].count < options_.max); ++i) {
      auto&& key = key_(items.item(i));
      auto lot = std::find_if(found.begin(), found.end(), [&](const Lot& other) { return other.key == key; });
      if (lot == found.end()) lot = found.insert(lot, {key, 0, forever});
      ++lot->count;
      lot->oldest = std::min(lot->oldest, items[i].since);
    }
    return found;
  }

  // A batch that is not full waits for the end of the instant, at which more items may yet come.
  bool attempt() override {
    Shelf<T>& from = Shelf<T>::of(*this);
    if (std::cmp_less(from.stock, options_.min)) return false;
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

}  // namespace sojourn::detail
