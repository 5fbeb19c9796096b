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
      const bool shape_first = !layout.is_spaced() || where_->empty();
      if (shape_first && !one_list) check_shape();
      if (!meets(*where_)) {
        if (passed) passed();
        ++unchosen_;
        continue;
      }
      if (!shape_first && !one_list) check_shape();
      check_not_summary();
      read();
      ++kept_;
      return true;
    } catch (const BadRow& fault) {
      if (!format.skips_bad_rows) throw;
      if (bad_++ == 0) first_fault_ = std::string(fault.what(), fault.cause_size);
    }
  }
  if (kept_ == 0 && bad_ > 0)
    refuse_input("{}; no row is left, as {} bad", first_fault_,
                 bad_ == 1 ? "1 is" : count_text(bad_) + " are");
  if (kept_ == 0 && unchosen_ > 0) refuse_all("where", *where_, unchosen_);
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

void Table::refuse_all(std::string_view setting, const std::vector<Condition>& conditions,
                       std::uint64_t rows) const {
  std::string held;
  for (std::size_t i = 0; i < std::min<std::size_t>(conditions.size(), 3); ++i) {
    std::vector<std::string> values;
    for (const std::string_view cell : sampled(conditions[i].column).cells)
      if (values.size() < 4 && std::ranges::count(values, cell) == 0) values.emplace_back(cell);
    held += fmt::format("; {} has values such as {}", label(conditions[i].column), show_cells(values));
  }
  refuse("{} chooses none of the {}{}", setting, counted(rows, "row"), held);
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
