// Builds a network, from code or from a table.
#include "sojourn/movement/network.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "sojourn/error.hpp"
#include "sojourn/kernel/scheduler.hpp"
#include "sojourn/model/data_table.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::movement {

Network::Network(const DataTable& links) {
  const bool has_ways = std::ranges::any_of(links.columns(), [](const std::string& heading) {
    return std::ranges::equal(heading, std::string_view("ways"), {},
                              [](unsigned char letter) { return std::tolower(letter); });
  });
  for (const DataTable::Row& row : links) {
    const std::string &from = row.text("from"), &to = row.text("to");
    const double length = row.number("length"), ways = has_ways ? row.number("ways", 1) : 1;
    if (from.empty() || to.empty() || from == to)
      row.refuse(from.empty() ? "from" : "to", "a link joins two different places");
    if (!(length > 0)) row.refuse("length", "a length is above 0");
    if (ways != 1 && ways != 2) row.refuse("ways", "a link has 1 way or 2");
    ways == 1 ? one_way(from, to, length) : two_way(from, to, length);
  }
}

int Network::number(std::string_view name) {
  const auto [found, is_new] = numbers_.emplace(name, static_cast<int>(places_.size()));
  if (is_new) {
    places_.push_back({found->first, std::nan(""), std::nan("")});
    roads_.closed.push_back(false);
  }
  return found->second;
}

void Network::one_way(std::string_view from, std::string_view to, double length, SourceLine where) {
  if (from == to || !(length > 0 && length < forever)) {
    throw Error(detail::to_string(where) +
                ": a link joins two different places and has a finite length above 0, " +
                "but this one is from " + detail::excerpt(from) + " to " + detail::excerpt(to) +
                ", of length " + detail::number_text(length));
  }
  roads_.links.push_back({number(from), number(to), static_cast<int>(roads_.links.size()), length});
}

void Network::two_way(std::string_view a, std::string_view b, double length, SourceLine where) {
  one_way(a, b, length, where);
  const detail::Link there = roads_.links.back();
  roads_.links.push_back({there.to, there.from, there.lane, length});
}

void Network::place(std::string_view name, double x, double y, SourceLine where) {
  if (!std::isfinite(x) || !std::isfinite(y))
    throw Error(detail::to_string(where) + ": the x and y of " + detail::excerpt(name) + " must be finite");
  const int index = number(name);
  places_[index].x = x;
  places_[index].y = y;
}

}  // namespace sojourn::movement
