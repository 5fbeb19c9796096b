// Lets the runs of a study share what is made from a file.
#pragma once

#include <chrono>
#include <deque>
#include <filesystem>
#include <mutex>
#include <tuple>

#include "sojourn/input/input_file.hpp"
#include "sojourn/system/paths.hpp"

namespace sojourn::detail {

/// What `make()` gives. It is not called if one of the `latest` calls from this place had the same file and
/// key, and the file has not changed since.
template <class Key, class Make>
auto made_once(const InputFile& file, const Key& key, std::size_t latest, Make make) {
  namespace fs = std::filesystem;
  std::error_code error;
  std::tuple asked(file, key, std::string(), fs::file_time_type(), std::uintmax_t());
  if (file.path() != "-" && fs::is_regular_file(file.path(), error))
    asked = {file, key, system::file_identity(file.path()), fs::last_write_time(file.path(), error),
             fs::file_size(file.path(), error)};
  // Another change to a file that was written just now might leave its time the same.
  const auto now = fs::file_time_type::clock::now(), written = std::get<3>(asked);
  constexpr std::chrono::milliseconds tick(50);
  if (written > now - tick && written < now + tick) return make();

  static std::mutex guard;
  static std::deque<std::pair<decltype(asked), decltype(make())>> known;
  const std::lock_guard lock(guard);
  for (const auto& [earlier, made] : known)
    if (earlier == asked) return made;
  known.emplace_front(asked, make());
  if (known.size() > latest) known.pop_back();
  return known.front().second;
}

}  // namespace sojourn::detail
