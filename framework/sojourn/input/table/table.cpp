// Gives the rows of a table that the settings keep, and counts the others.
#include "sojourn/input/table/table.hpp"

#include <sstream>

#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

bool Table::next(const std::function<void()>& read, const std::function<void()>& passed) {
  if (!where_) {
    where_ = conditions("where", format.where);
    check_settled();
  }
  while (next_row()) {
    try {
      // A log has lines of many shapes, and `where` is the way to choose those of one. In any other table, a
      // row of the wrong shape may seem unwanted only because its cells have moved.
      if (!layout.is_spaced()) check_shape();
      if (!meets(*where_)) {
        if (passed) passed();
        ++unchosen_;
        continue;
      }
      if (layout.is_spaced()) check_shape();
      check_not_summary();
      read();
      ++kept_;
      return true;
    } catch (const BadRow& fault) {
      if (bad_++ == 0) first_fault_ = fault.what();
    }
  }
  if (kept_ == 0 && bad_ > 0) refuse_input("{}; without the bad ones, no row is left", first_fault_);
  if (kept_ == 0 && unchosen_ > 0) refuse_all("where", *where_);
  if (kept_ == 0) refuse("it has no rows of data");
  ended_ = true;
  return false;
}

std::vector<Condition> Table::conditions(std::string_view setting, const std::string& text) {
  std::vector<Condition> all;
  std::istringstream parts(text);
  for (std::string part; std::getline(parts, part, ';');)
    if (!trim_cell(part).empty()) all.emplace_back(*this, setting, part);
  return all;
}

void Table::refuse_all(std::string_view setting, const std::vector<Condition>& conditions) const {
  std::string held;
  for (const Condition& each : conditions) {
    const std::set<std::string_view> cells(sampled(each.column).cells.begin(),
                                           sampled(each.column).cells.end());
    held += fmt::format("; {} has values such as {}", label(each.column),
                        show_cells({cells.begin(), cells.end()}));
  }
  refuse("{} chooses none of the {}{}", setting, counted(kept_ + unchosen_, "row"), held);
}

InputNotes Table::notes(const std::string& taken) const {
  std::string count =
      fmt::format("{}{} row{}", ended_ ? "" : "the first ", count_text(kept_), kept_ == 1 ? "" : "s");
  if (!format.where.empty()) count += fmt::format(", {} left out by where", count_text(unchosen_));
  if (bad_ > 0) count += fmt::format(", {} left out as bad", count_text(bad_));
  InputNotes notes{{fmt::format("{}: {}{}", source.name, count, taken)}, {}};
  if (bad_ > 0)
    notes.warnings.push_back(fmt::format("{} of {} {} left out as bad; the first is at {}", count_text(bad_),
                                         counted(kept_ + unchosen_ + bad_, "row"), bad_ == 1 ? "was" : "were",
                                         first_fault_));
  return notes;
}

}  // namespace sojourn::detail
