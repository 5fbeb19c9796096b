// Writes, finds and clears the mark of a member that has no value yet.
#include "sojourn/simulation/unset.hpp"

#include <cstdint>
#include <cstring>

namespace sojourn::detail {

// It is NaN as a double or a float, negative as an integer, and no address. No byte of it is a bool.
constexpr std::uint32_t unset_mark = 0xFFF8A5C3;

void mark_unset(void* memory, std::size_t bytes) {
  for (std::size_t i = 0; i + sizeof unset_mark <= bytes; i += sizeof unset_mark)
    std::memcpy(static_cast<char*>(memory) + i, &unset_mark, sizeof unset_mark);
}

void clear_unset(void* memory, std::size_t bytes) {
  for (std::size_t i = 0; i + sizeof unset_mark <= bytes; i += sizeof unset_mark) {
    char* const word = static_cast<char*>(memory) + i;
    if (is_unset(word, sizeof unset_mark, false)) std::memset(word, 0, sizeof unset_mark);
  }
}

bool is_unset(const void* object, std::size_t bytes, bool is_bool) {
  if (is_bool) return *static_cast<const unsigned char*>(object) > 1;
  if (bytes % sizeof unset_mark != 0) return false;
  for (std::size_t i = 0; i < bytes; i += sizeof unset_mark) {
    if (std::memcmp(static_cast<const char*>(object) + i, &unset_mark, sizeof unset_mark) != 0) return false;
  }
  return true;
}

}  // namespace sojourn::detail
