// Reads the times that flags name.
#include "sojourn/report/timeline/window.hpp"

#include <fmt/format.h>

#include "sojourn/error.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/time_units.hpp"

namespace sojourn::detail {

Time parse_moment(std::string_view flag, std::string_view text, std::string_view time_unit) {
  const auto time = read_time_in(trimmed(text), time_unit);
  if (!(time >= 0)) throw InputError(fmt::format("{}: '{}' is not a time, 0 or more", flag, printable(text)));
  return *time;
}

Window parse_window(std::string_view text, std::string_view time_unit) {
  const std::string flag = "--window " + printable(text);
  const auto bound = [&](std::string_view part, Time otherwise) {
    return trimmed(part).empty() ? otherwise : parse_moment(flag, part, time_unit);
  };
  const std::size_t colon = text.find(':');
  if (colon == text.npos) throw InputError(flag + ": write FROM:TO, such as 100:120, :50 or 900:");
  const Window window{bound(text.substr(0, colon), 0), bound(text.substr(colon + 1), forever)};
  if (window.from > window.to) throw InputError(flag + ": it ends before it starts");
  return window;
}

}  // namespace sojourn::detail
