// A list that is always in order of rank: of requests, of holders, of idle units.
//
// Most items join at one end, and need no search. One that belongs inside a short list finds its place by
// walking. For a long list there is a tree, into which each item is put at most once, and only when a search
// needs it. The items in the tree are always one unbroken stretch of the list.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>

#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {

/// Where an item stands: the lowest goes first.
struct Rank {
  double priority = 0;
  double key = 0;           ///< Orders those of one priority.
  std::int64_t ticket = 0;  ///< In order of arrival.

  bool operator<(const Rank& other) const {
    if (priority != other.priority) return priority < other.priority;
    return key != other.key ? key < other.key : ticket < other.ticket;
  }
};

/// A base of each item of a RankedList. The rank must not change while the item is listed.
struct Ranked {
  bool indexed = false;
  Rank rank;
};

/// The other base, for an item that is no Wait.
using ListHook = boost::intrusive::list_base_hook<boost::intrusive::link_mode<boost::intrusive::auto_unlink>>;

class RankIndex {
 public:
  bool empty() const;
  /// Adds an item, and gives the one that follows it, or null.
  Ranked* insert(Ranked& item);
  void erase(Ranked& item);

 private:
  std::shared_ptr<struct RankTree> tree_;
};

template <class T>
class RankedList {
 public:
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T& front() const { return list_.front(); }
  T& back() const { return list_.back(); }
  auto begin() const { return list_.begin(); }
  auto end() const { return list_.end(); }
  auto rbegin() const { return list_.rbegin(); }
  auto rend() const { return list_.rend(); }
  /// Where a walk from that item to the front begins. It ends at rend().
  auto before(T& item) const { return decltype(rend())(list_.iterator_to(item)); }

  /// Adds an item behind those whose rank is no higher.
  void push(T& item) {
    if (size_ > 0 && item.rank < back().rank) return insert(item);
    append(item);
  }
  /// Adds an item at the end, whatever its rank.
  [[gnu::always_inline]] void append(T& item) {
    ++size_;
    list_.push_back(item);
  }
  /// Puts in order a list that has only been appended to.
  void sort() {
    list_.sort([](const T& a, const T& b) { return a.rank < b.rank; });
  }
  /// A Wait may have been unlinked already, as it is when it is withdrawn.
  [[gnu::always_inline]] void remove(T& item) {
    --size_;
    if constexpr (std::is_base_of_v<Wait, T>) {
      item.unlink();
    } else {
      list_.erase(list_.iterator_to(item));
    }
    if (item.indexed) [[unlikely]]
      index_.erase(item);
  }

 private:
  static constexpr std::size_t longest_walk = 32;

  [[gnu::noinline]] void insert(T& item) {
    auto place = list_.begin();
    if (size_++ <= longest_walk && index_.empty()) {
      while (!(item.rank < place->rank)) ++place;
    } else if (!(item.rank < place->rank)) {
      for (; place != list_.end() && !place->indexed; ++place) index_.insert(*place);
      for (auto last = list_.rbegin(); !last->indexed; ++last) index_.insert(*last);
      place = list_.iterator_to(static_cast<T&>(*index_.insert(item)));
    }
    list_.insert(place, item);
  }

  std::size_t size_ = 0;
  mutable WaitList<T> list_;
  RankIndex index_;
};

}  // namespace sojourn::detail
