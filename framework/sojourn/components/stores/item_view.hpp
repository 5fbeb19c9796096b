// A look at the items in a store.
#pragma once

#include <cstddef>

#include "sojourn/components/stores/shelf.hpp"
#include "sojourn/simulation/index_iterator.hpp"

namespace sojourn::detail {

/// A priority store is sorted only once an item other than its first is read.
template <class T>
struct ItemView {
  IndexIterator<ItemView> begin() const { return {*this, 0}; }
  IndexIterator<ItemView> end() const { return {*this, std::ssize(*this)}; }
  std::size_t size() const { return shelf->size(); }
  bool empty() const { return size() == 0; }
  const T& operator[](std::size_t position) const { return shelf->look_at(position); }
  const T& front() const { return (*this)[0]; }
  const T& back() const { return (*this)[size() - 1]; }

  Shelf<T>* shelf;
};

}  // namespace sojourn::detail
