// Writes rows of observations.
#include "sojourn/model/observations.hpp"

#include <algorithm>

#include "sojourn/error.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::detail {

void Observations::begin(const Assignments& keys) {
  keys_ = keys;
  key_cells_.clear();
  for (const auto& [name, text] : keys) key_cells_ += csv_cell(text) + ",";
}

void Observations::write_heading(std::initializer_list<Observation> row) {
  std::string heading;
  for (const auto& [name, text] : keys_) {
    const bool taken = std::ranges::count(row, name, &Observation::column) > 0;
    heading += csv_cell(taken ? "varied." + name : name) + ",";
  }
  for (const Observation& cell : row) heading += csv_cell(columns_.emplace_back(cell.column)) + ",";
  heading.back() = '\n';
  sink_(heading);
}

void Observations::write(std::initializer_list<Observation> row) {
  if (row.size() == 0) return;
  if (columns_.empty()) write_heading(row);
  if (!std::ranges::equal(row, columns_, {}, &Observation::column))
    throw Error("observe: every row must have the columns of the first: " + joined(columns_, ", "));
  line_.resize(key_cells_.size() + row.size() * (most_number_size + 1));
  char* end = std::ranges::copy(key_cells_, line_.data()).out;
  for (const Observation& cell : row) {
    if (cell.text.empty()) {
      end = write_csv_number(end, cell.value);
    } else {
      const std::string text = csv_cell(cell.text);
      const auto written = end - line_.data();
      line_.resize(line_.size() + text.size());
      end = std::ranges::copy(text, line_.data() + written).out;
    }
    *end++ = ',';
  }
  end[-1] = '\n';
  sink_({line_.data(), end});
}

}  // namespace sojourn::detail
