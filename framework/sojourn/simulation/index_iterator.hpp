// The iterator of a range that can give its items by number.
#pragma once

#include <compare>
#include <cstddef>
#include <iterator>
#include <type_traits>
#include <utility>

namespace sojourn::detail {

/// `items[index]` gives a reference. It keeps a copy of `items`, which should be as small as a pointer.
template <class Items>
struct IndexIterator {
  using iterator_category = std::random_access_iterator_tag;
  using reference = decltype(std::declval<const Items&>()[0]);
  using value_type = std::remove_cvref_t<reference>;
  using difference_type = std::ptrdiff_t;
  using pointer = std::remove_reference_t<reference>*;

  reference operator*() const { return items[index]; }
  pointer operator->() const { return &**this; }
  reference operator[](difference_type n) const { return items[index + n]; }
  IndexIterator& operator+=(difference_type n) { return *this = *this + n; }
  IndexIterator& operator-=(difference_type n) { return *this += -n; }
  IndexIterator& operator++() { return *this += 1; }
  IndexIterator& operator--() { return *this -= 1; }
  IndexIterator operator++(int) { return {items, index++}; }
  IndexIterator operator--(int) { return {items, index--}; }
  IndexIterator operator+(difference_type n) const { return {items, index + n}; }
  IndexIterator operator-(difference_type n) const { return {items, index - n}; }
  friend IndexIterator operator+(difference_type n, IndexIterator it) { return it + n; }
  difference_type operator-(const IndexIterator& other) const { return index - other.index; }
  bool operator==(const IndexIterator& other) const { return index == other.index; }
  auto operator<=>(const IndexIterator& other) const { return index <=> other.index; }

  Items items = {};
  difference_type index = 0;
};

}  // namespace sojourn::detail
