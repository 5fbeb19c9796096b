// Numbered components of one type, as Simulation::add_each makes them.
#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <type_traits>
#include <vector>

#include "sojourn/kernel/scheduler.hpp"
#include "sojourn/simulation/index_iterator.hpp"

namespace sojourn {
namespace detail {

/// What an array of pointers points to.
template <class T>
struct Pointees {
  T& operator[](std::ptrdiff_t index) const { return *pointers[index]; }
  T* const* pointers;
};

[[noreturn]] void refuse_index(const Scheduler* scheduler, const std::string& name, const std::string& index,
                               std::size_t size);

}  // namespace detail

/// A random-access range of references to components, or to sub-models. The list does not own them, so a copy
/// refers to the same ones.
template <class T>
class ComponentList {
 public:
  /// An empty list.
  ComponentList() = default;

  /// The component of that number, from 0. Throws Error if there is none.
  template <std::integral Index>
  T& operator[](Index index) const {
    if (static_cast<std::size_t>(index) >= size()) [[unlikely]]
      detail::refuse_index(scheduler_, name_, std::to_string(index), size());
    return *items_[static_cast<std::size_t>(index)];
  }
  /// The same, for an enum whose values count from 0.
  template <class Index>
    requires std::is_enum_v<Index>
  T& operator[](Index index) const {
    return (*this)[static_cast<std::underlying_type_t<Index>>(index)];
  }
  /// How many there are.
  std::size_t size() const { return items_.size(); }
  /// Whether there are none.
  bool empty() const { return items_.empty(); }
  /// The start of the range.
  detail::IndexIterator<detail::Pointees<T>> begin() const { return {{items_.data()}, 0}; }
  /// The end of the range.
  detail::IndexIterator<detail::Pointees<T>> end() const { return begin() + std::ssize(items_); }

 private:
  friend class ModelBase;
  friend class Simulation;

  std::vector<T*> items_;
  const detail::Scheduler* scheduler_ = nullptr;
  std::string name_;
};

}  // namespace sojourn
