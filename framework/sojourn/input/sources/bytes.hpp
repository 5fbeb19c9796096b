// Bytes that can be read at any place and any number of times, wherever they come from.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "sojourn/input/input_file.hpp"
#include "sojourn/system/file.hpp"

namespace sojourn::detail {

template <class... Values>
[[noreturn]] void refuse_input(fmt::format_string<Values...> why, Values&&... values) {
  throw InputError(fmt::format(why, std::forward<Values>(values)...));
}

/// Takes a stream of bytes, a block at a time.
using ByteSink = std::function<void(std::string_view)>;

/// Those of a file stay in it. Those that are appended, or come from a pipe, are kept: the first 2 MiB in
/// memory, and the rest in a temporary file. Any thread may read. Failures throw `Error`.
class Bytes {
 public:
  explicit Bytes(std::string name = "a temporary file", std::string text = {})
      : name(std::move(name)), head_(std::move(text)), size_(head_.size()) {}
  /// A pipe is read only as far as some reader needs, so that bad input is refused before its end.
  static std::shared_ptr<Bytes> of(const InputFile& file);

  /// `count` bytes or other records from number `first`, or as many as there are.
  template <class List = std::string>
  List read(std::uint64_t first, std::size_t count) {
    constexpr std::size_t each = sizeof(typename List::value_type);
    List list(count, typename List::value_type());
    list.resize(copy(first * each, reinterpret_cast<char*>(list.data()), count * each) / each);
    return list;
  }
  void pass_to(const ByteSink& sink, std::uint64_t from = 0);
  std::uint64_t size();

  /// Not while another thread reads.
  void append(std::string_view bytes);
  template <class Record>
  void append(const std::vector<Record>& records) {
    append({reinterpret_cast<const char*>(records.data()), records.size() * sizeof(Record)});
  }

  const std::string name;  ///< for messages

 private:
  std::size_t copy(std::uint64_t offset, char* into, std::size_t size);

  std::mutex guard_;
  std::string head_, unkept_;
  std::uint64_t size_;
  std::optional<system::File> rest_, pipe_;
};

}  // namespace sojourn::detail
