// Unsorted bags of calendar entries, in fixed chunks from one pool.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <vector>

#include "sojourn/kernel/calendar/alarm.hpp"

namespace sojourn::detail {

/// A bag is only a pointer past its newest entry. It is null until the first push, and again once emptied by
/// take_all; removals leave it set. A bag in use must not move.
using Bag = Entry*;

/// Every operation on one entry is O(1). Chunks are aligned to their size, so an entry's address gives its
/// bag.
class Bags {
 public:
  void push(Bag& bag, Entry entry) {
    if (offset(bag) == 0) [[unlikely]]
      extend(bag);
    entry.alarm->place = bag;
    *bag++ = entry;
  }

  void remove(Alarm& alarm) {
    auto* hole = static_cast<Entry*>(alarm.place);
    Bag& bag = *chunk_of(hole)->bag;
    *hole = *--bag;
    hole->alarm->place = hole;
    Chunk* chunk = chunk_of(bag);
    if (bag == chunk->entries && chunk->older) bag = recycle(chunk);
  }

  /// Appends the bag's entries to `out`, newest first.
  void take_all(Bag& bag, std::vector<Entry>& out) {
    while (bag) {
      Chunk* chunk = chunk_of(bag - 1);
      if (chunk->older) {
        for (std::size_t line = 0; line < chunk_bytes; line += 64)
          __builtin_prefetch(reinterpret_cast<char*>(chunk->older) + line);
      }
      out.insert(out.end(), std::reverse_iterator(bag), std::reverse_iterator(+chunk->entries));
      bag = recycle(chunk);
    }
  }

 private:
  static constexpr std::size_t chunk_bytes = 512, chunk_entries = chunk_bytes / sizeof(Entry) - 1;
  struct alignas(chunk_bytes) Chunk {
    Chunk* older;
    Bag* bag;
    Entry entries[chunk_entries];
  };
  struct Block {
    Chunk chunks[64];
  };

  static std::size_t offset(const Entry* entry) {
    return reinterpret_cast<std::uintptr_t>(entry) % chunk_bytes;
  }
  static Chunk* chunk_of(Entry* entry) {
    return reinterpret_cast<Chunk*>(reinterpret_cast<char*>(entry) - offset(entry));
  }

  void extend(Bag& bag) {
    if (!spare_) {
      for (Chunk& chunk : blocks_.emplace_back(new Block)->chunks) {
        chunk.older = spare_;
        spare_ = &chunk;
      }
    }
    Chunk* chunk = spare_;
    spare_ = chunk->older;
    chunk->older = bag ? chunk_of(bag - 1) : nullptr;
    chunk->bag = &bag;
    bag = chunk->entries;
  }

  // Gives what is left of the bag.
  Bag recycle(Chunk* chunk) {
    Chunk* older = chunk->older;
    chunk->older = spare_;
    spare_ = chunk;
    return older ? older->entries + chunk_entries : nullptr;
  }

  Chunk* spare_ = nullptr;
  std::vector<std::unique_ptr<Block>> blocks_;
};

}  // namespace sojourn::detail
