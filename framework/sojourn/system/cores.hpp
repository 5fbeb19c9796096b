// How many threads are worth running.
#pragma once

#include <optional>
#include <string>

namespace sojourn::detail::system {

/// The cores that this process may use: those that it is bound to, or its container's quota if that is less.
/// The files of /proc and /sys are looked for under `root`.
unsigned available_cores(const std::string& root = "");

/// The least quota among this process's Linux control groups, in cores, if any has one.
std::optional<double> cpu_quota(const std::string& root);

}  // namespace sojourn::detail::system
