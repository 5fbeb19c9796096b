// The parts of the benchmark. Each is one table of docs/performance.md.
//
// To add a workload, give it a line in the list that ends its part's file. To add a part, write a function
// that gives a Part in a new file, and list it below, in main.cpp and in CMakeLists.txt.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace bench {

struct Column {
  std::string heading;
  int decimals = 0;
  bool shown = true;  ///< If not, it is only in the JSON.
};

/// A number for each column; NaN leaves a cell empty.
using Figures = std::vector<double>;

struct Row {
  std::string name;
  std::string about;  ///< Empty in a part that has no column for it.
  /// Takes so many laps. Throws sojourn::Error if an answer is wrong.
  std::function<Figures(int laps)> measure;
};

struct Part {
  std::string name;
  std::string about;  ///< The heading over the rows' own, if they have one.
  std::vector<Column> columns;
  std::vector<Row> rows;
};

Part loop_part();
Part feature_part();
Part growth_part();
Part movement_part();
Part study_part();
Part precision_part();
Part steering_part();
Part memory_part();
Part draw_part();
Part shape_part();
Part peer_part();
Part curve_part();

/// What was measured of a part: a name and its figures for each row that was asked for.
struct Table {
  const Part* part;
  std::vector<std::pair<const Row*, Figures>> rows;
};

// In tables.cpp.
std::string markdown_heading(const Part& part);
std::string markdown_row(const Part& part, const Row& row, const Figures& figures);
std::string json(const std::vector<Table>& tables);
/// Puts the rows into the table that follows the line `<!-- bench: PART -->`, if the page has one.
std::string with_table(const std::string& page, const Table& table);

/// The curve as a page that stands by itself, in curve.cpp.
std::string curve_page(const Table& curve);

}  // namespace bench
