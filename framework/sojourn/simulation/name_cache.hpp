// Finds what a name stands for in a few loads, when the same text names it again and again.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace sojourn::detail {

/// The things must outlive the cache.
template <class T>
class NameCache {
 public:
  /// The thing of that name: a recent one, or else what `look_up()` gives.
  template <class LookUp>
  [[gnu::always_inline]] T& find(std::string_view name, LookUp look_up) {
    // The address of the text only picks a slot. A literal's length is known, so the comparison is inline.
    const auto address = reinterpret_cast<std::uintptr_t>(name.data());
    auto& [text, thing] = recent_[(address ^ (address >> 5)) % recent_.size()];
    if (!thing || text.size() != name.size() ||
        std::char_traits<char>::compare(text.data(), name.data(), name.size()) != 0) [[unlikely]] {
      thing = &look_up();
      text = name;
    }
    return *thing;
  }

 private:
  std::array<std::pair<std::string, T*>, 32> recent_{};
};

}  // namespace sojourn::detail
