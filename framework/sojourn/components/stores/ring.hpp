// A queue in one circular array. Unlike std::deque, it allocates nothing while its length holds steady.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>

namespace sojourn::detail {

/// Items need only be move-constructible.
template <class T>
class Ring {
 public:
  Ring() = default;
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;
  ~Ring() {
    while (size_ > 0) pop_front();
    if (items_) std::allocator<T>().deallocate(items_, capacity_);
  }

  std::size_t size() const { return size_; }
  T& operator[](std::size_t i) { return *address(i); }

  template <class... A>
  [[gnu::always_inline]] void emplace_back(A&&... fields) {
    if (size_ == capacity_) [[unlikely]]
      grow();
    new (address(size_)) T{std::forward<A>(fields)...};
    ++size_;
  }
  void pop_front() {
    std::destroy_at(address(0));
    ++first_;
    --size_;
  }
  void pop_back() { std::destroy_at(address(--size_)); }
  void replace(std::size_t i, T&& item) {
    std::destroy_at(address(i));
    new (address(i)) T(std::move(item));
  }
  void swap_items(std::size_t i, std::size_t j) {
    if (i == j) return;
    T item(std::move((*this)[i]));
    replace(i, std::move((*this)[j]));
    replace(j, std::move(item));
  }

 private:
  T* address(std::size_t i) { return items_ + ((first_ + i) & (capacity_ - 1)); }
  [[gnu::noinline]] void grow() {
    const std::size_t capacity = capacity_ > 0 ? 2 * capacity_ : 8;
    T* items = std::allocator<T>().allocate(capacity);
    for (std::size_t i = 0; i < size_; ++i) {
      new (items + i) T(std::move((*this)[i]));
      std::destroy_at(address(i));
    }
    if (items_) std::allocator<T>().deallocate(items_, capacity_);
    items_ = items;
    capacity_ = capacity;
    first_ = 0;
  }

  T* items_ = nullptr;
  std::size_t capacity_ = 0;  // a power of two
  std::size_t first_ = 0, size_ = 0;
};

}  // namespace sojourn::detail
