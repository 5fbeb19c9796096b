// The items in a store, first come first or in an order of the user's.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <utility>

#include "sojourn/kernel/time.hpp"

namespace sojourn::detail {

template <class T>
struct Shelved {
  T item;
  Time since;
  std::uint64_t number;  ///< in order of arrival
};

/// Without an ordering it is a queue. With one it is a binary heap, in which equal items keep their order.
template <class T>
class Shelf {
 public:
  static constexpr std::size_t none = ~std::size_t{0};

  template <class Before>
  void order_by(Before before) {
    struct Custom final : Order {
      explicit Custom(Before given) : before(std::move(given)) {}
      bool operator()(const T& a, const T& b) override { return before(a, b); }
      Before before;
    };
    order_ = std::make_unique<Custom>(std::move(before));
  }

  std::size_t size() const { return size_; }
  const T& front() const { return slots_.front().item; }

  void push(Shelved<T>&& slot) {
    slots_.push_back(std::move(slot));
    if (order_) [[unlikely]]
      rise(size_);
    ++size_;
  }
  /// Returns an item to the place that it was taken from.
  void put_back(Shelved<T>&& slot) {
    if (order_) return push(std::move(slot));
    auto place = slots_.begin();
    while (place != slots_.end() && place->number < slot.number) ++place;
    slots_.insert(place, std::move(slot));
    ++size_;
  }

  /// The position of the first item that passes the test, or `none`.
  template <class F>
  std::size_t find(F& accepts) {
    std::size_t best = none;
    for (std::size_t i = 0; i < size_ && (order_ || best == none); ++i) {
      if ((best == none || before(i, best)) && accepts(std::as_const(slots_[i].item))) best = i;
    }
    return best;
  }

  Shelved<T> take_first() {
    if (order_) [[unlikely]]
      return take(0);
    Shelved<T> slot = std::move(slots_.front());
    slots_.pop_front();
    --size_;
    return slot;
  }
  [[gnu::noinline]] Shelved<T> take(std::size_t position) {
    Shelved<T> slot = std::move(slots_[position]);
    --size_;
    if (!order_) {
      slots_.erase(slots_.begin() + static_cast<std::ptrdiff_t>(position));
      return slot;
    }
    if (position < size_) slots_[position] = std::move(slots_.back());
    slots_.pop_back();
    if (position < size_) sink(rise(position));
    return slot;
  }

 private:
  struct Order {
    virtual ~Order() = default;
    virtual bool operator()(const T& a, const T& b) = 0;
  };

  bool before(std::size_t i, std::size_t j) {
    const Shelved<T>&a = slots_[i], &b = slots_[j];
    return a.number < b.number ? !(*order_)(b.item, a.item) : (*order_)(a.item, b.item);
  }
  [[gnu::noinline]] std::size_t rise(std::size_t i) {
    for (; i > 0 && before(i, (i - 1) / 2); i = (i - 1) / 2) std::swap(slots_[i], slots_[(i - 1) / 2]);
    return i;
  }
  void sink(std::size_t i) {
    for (std::size_t child = 2 * i + 1; child < size_; i = child, child = 2 * i + 1) {
      if (child + 1 < size_ && before(child + 1, child)) ++child;
      if (!before(child, i)) return;
      std::swap(slots_[i], slots_[child]);
    }
  }

  std::deque<Shelved<T>> slots_;
  std::size_t size_ = 0;
  std::unique_ptr<Order> order_;
};

}  // namespace sojourn::detail
