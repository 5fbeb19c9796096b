// The CSV file of `--observations`, written as the run goes.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sojourn/model/model.hpp"
#include "sojourn/model/parameters.hpp"

namespace sojourn::detail {

class Observations {
 public:
  explicit Observations(std::function<void(std::string_view)> sink) : sink_(std::move(sink)) {}

  /// Starts a run, each of whose rows opens with these cells.
  void begin(const Assignments& keys);

  /// Throws Error if the columns are not those of the first row.
  void write(std::initializer_list<Observation> row);

  bool empty() const { return columns_.empty(); }

 private:
  void write_heading(std::initializer_list<Observation> row);

  std::function<void(std::string_view)> sink_;
  Assignments keys_;
  std::string key_cells_, line_;
  std::vector<std::string> columns_;
};

}  // namespace sojourn::detail
