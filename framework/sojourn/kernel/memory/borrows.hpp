// Notes what the parameters of a coroutine refer to, so that ../loans.hpp can tell when that is gone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <span>
#include <type_traits>

namespace sojourn {
class Component;
class ModelBase;
class Simulation;
class Tally;

namespace detail {

/// Some bytes of memory, which may no longer be alive.
struct Extent {
  const void* start;
  std::size_t bytes;
};

/// A hash of the first bytes.
std::uint64_t digest(Extent extent);

/// What is known of a parameter from its type.
struct BorrowType {
  bool constant;  ///< The coroutine cannot change what it refers to.
  bool view;      ///< It is a span or a string_view, or their like.
  bool counter;   ///< It refers to an integer, which the coroutine may change.
  bool unique;    ///< What it refers to cannot be moved, so it could not have been passed by value.
  bool awaited;   ///< It is an Event or a Signal, or their like.
  /// Null if it refers to nothing. Each type has its own.
  Extent (*extent)(const void* address);
  /// The digest of the elements, if it refers to a container or a string; or else the value of a counter.
  std::uint64_t (*contents)(const void* address);
};

template <class T>
concept View = std::ranges::enable_borrowed_range<T> && requires(const T& view) { std::data(view); };
template <class T>
inline constexpr bool is_view = View<T>;
template <class T>
inline constexpr bool is_view<std::initializer_list<T>> = true;

/// No process outlives such a thing, so to refer to one costs no check.
template <class T>
concept Lasting = std::is_same_v<T, Simulation> || std::is_base_of_v<ModelBase, T> ||
                  (std::is_base_of_v<Component, T> && !std::is_same_v<T, Tally>) ||
                  requires { requires std::is_same_v<decltype(T::sim), Simulation>; };

template <class T>
concept Lendable = std::is_object_v<T> && !std::is_volatile_v<T> && requires { sizeof(T); } &&
                   !std::is_empty_v<T> && !Lasting<std::remove_cv_t<T>>;

/// What a reference or a pointer refers to.
template <class P>
using Referent =
    std::conditional_t<std::is_reference_v<P>, std::remove_reference_t<P>, std::remove_pointer_t<P>>;

template <class P>
concept Borrowing = is_view<P> || ((std::is_reference_v<P> || std::is_pointer_v<P>) && Lendable<Referent<P>>);

template <class P>
constexpr BorrowType describe_borrow() {
  if constexpr (!Borrowing<P>) {
    return {};
  } else if constexpr (is_view<P>) {
    using Element = std::remove_pointer_t<decltype(std::data(std::declval<const P&>()))>;
    const auto extent = [](const void* address) {
      const P& view = *static_cast<const P*>(address);
      return Extent{std::data(view), std::size(view) * sizeof(Element)};
    };
    return {std::is_const_v<Element>, true, false, false, false, extent, nullptr};
  } else {
    using T = Referent<P>;
    constexpr bool counter =
        std::is_reference_v<P> && std::is_integral_v<T> && !std::is_const_v<T> && !std::is_same_v<T, bool>;
    const auto contents = [](const void* address) -> std::uint64_t {
      [[maybe_unused]] const T& thing = *static_cast<const T*>(address);
      std::uint64_t sum = 0;
      if constexpr (counter) {
        sum = static_cast<std::uint64_t>(thing);
      } else if constexpr (std::is_reference_v<P> && requires { &*thing.begin(), thing.size(); }) {
        auto item = thing.begin();
        for (int i = 0; i < 64 && item != thing.end(); ++i, ++item)
          sum = 31 * sum + digest({std::addressof(*item), sizeof *item});
      }
      return sum;
    };
    const auto extent = [](const void* address) { return Extent{address, sizeof(T)}; };
    constexpr bool unique = !std::is_move_constructible_v<std::remove_cv_t<std::remove_all_extents_t<T>>>;
    constexpr bool awaited = requires(T& thing) { thing.wait(); };
    return {std::is_const_v<T>, false, counter, unique, awaited, extent, contents};
  }
}

template <class... P>
inline constexpr BorrowType borrow_types[] = {describe_borrow<P>()...};

/// What the parameters of one coroutine refer to. Any beyond the first `most` that do go unchecked.
struct Borrows {
  static constexpr std::size_t most = 10;

  /// Takes each parameter in turn.
  template <class P>
  [[gnu::always_inline]] void note([[maybe_unused]] const std::remove_reference_t<P>& parameter) {
    if constexpr (Borrowing<P> && std::is_pointer_v<P>) {
      if (count < most) addresses[count++] = parameter;
    } else if constexpr (Borrowing<P>) {
      if (count < most) addresses[count++] = std::addressof(parameter);
    }
  }

  std::span<const BorrowType> types;  ///< Of all the parameters.
  std::uint64_t first_seen = 0;       ///< The digest of the constants when the Task was first moved.
  std::size_t count = 0;
  const void* addresses[most] = {};  ///< Of the thing referred to; but of a view, its own.
};

}  // namespace detail
}  // namespace sojourn
