// Memory for coroutine frames and other short-lived records, in free lists by size.
#pragma once

#include <cstddef>
#include <new>

namespace sojourn::detail {

/// Each thread has its own lists. Memory is never given back to the system, and a thread that ends leaves its
/// lists to the next, so a block may be freed on any thread.
class Pool {
 public:
  // Always inlined, so that code built with ASan never shares these with code built without.
  [[gnu::always_inline]] static void* allocate(std::size_t bytes) {
    if (bytes > largest) return ::operator new(bytes);
    Block*& list = lists_[size_class(bytes)];
    Block* block = list ? list : refill(size_class(bytes));
    list = block->next;
    return block;
  }

  [[gnu::always_inline]] static void free(void* memory, std::size_t bytes) noexcept {
    if (bytes > largest) return ::operator delete(memory);
    Block*& list = lists_[size_class(bytes)];
    list = new (memory) Block{list};
  }

 private:
  struct Block {
    Block* next;
  };
  struct Shared;
  struct ThreadExit;
  static constexpr std::size_t step = 16, classes = 128;

  // Under ASan nothing is pooled, so that it sees each block come and go.
#if defined(__clang__)
  static constexpr std::size_t largest = __has_feature(address_sanitizer) ? 0 : step * classes;
#elif defined(__SANITIZE_ADDRESS__)
  static constexpr std::size_t largest = 0;
#else
  static constexpr std::size_t largest = step * classes;
#endif

  static constexpr std::size_t size_class(std::size_t bytes) { return (bytes - 1) / step; }
  static Block* refill(std::size_t size_class);

  static constinit inline thread_local Block* lists_[classes] = {};
};

/// The pool as a standard allocator, for containers of nodes.
template <class T>
struct PoolAllocator {
  using value_type = T;

  PoolAllocator() = default;
  template <class U>
  PoolAllocator(const PoolAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(Pool::allocate(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept { Pool::free(memory, count * sizeof(T)); }
  bool operator==(const PoolAllocator&) const = default;
};

}  // namespace sojourn::detail
