// Samples the top of a file, split by one delimiter, and finds what its cells look like.
#include <map>
#include <utility>

#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/layout/layout.hpp"

namespace sojourn::detail {
namespace {

// The width under which most values stand. In a table of words, that of most rows.
std::size_t usual_width(const std::vector<SampleRow>& rows) {
  std::map<std::size_t, std::size_t> weights;
  std::size_t best = 0;
  for (const auto& row : rows) {
    const std::size_t weight = weights[row.cells.size()] += 1 + row.values * sampled_rows;
    if (weight >= weights[best]) best = row.cells.size();
  }
  return best;
}

// Only the later rows count, since notes such as "Rows,12" may stand above the table.
std::vector<CellKind> usual_kinds(const std::vector<SampleRow>& rows, std::size_t width) {
  std::vector<const SampleRow*> data;
  for (const auto& row : rows)
    if (row.values > 0 && row.cells.size() == width) data.push_back(&row);
  if (data.size() > 2) data.erase(data.begin(), data.begin() + static_cast<std::ptrdiff_t>(data.size() / 2));
  std::vector<CellKind> kinds(width, CellKind::word);
  for (std::size_t i = 0; i < width && !data.empty(); ++i) {
    for (const CellKind kind : {CellKind::time, CellKind::number}) {
      const std::size_t count =
          std::count_if(data.begin(), data.end(), [&](auto* row) { return row->kinds[i] == kind; });
      if (2 * count >= data.size()) kinds[i] = kind;
    }
  }
  return kinds;
}

}  // namespace

CellKind kind_of_cell(std::string_view cell, const Dialect& dialect) {
  if (cell.empty()) return CellKind::empty;
  cell = value_part(cell);
  if (parse_written_number(cell).valid()) return CellKind::number;
  return dialect.read_time(cell) ? CellKind::time : CellKind::word;
}

Layout::Layout(const TableSource& source, Dialect given, std::uint64_t first_line)
    : dialect(std::move(given)), first_line(first_line) {
  constexpr std::size_t most_bytes = 1 << 18, least_rows = 8;
  RowReader reader(source, dialect, first_line);
  try {
    std::string comment;
    for (std::size_t bytes = 0;
         top.size() < (bytes < most_bytes ? sampled_rows : least_rows) && reader.next();) {
      std::string above = std::exchange(comment, reader.is_comment() ? reader.text() : "");
      if (reader.is_comment()) continue;
      if (reader.fault() && damage.empty())
        damage = fmt::format("{}, line {}: {}", source.name, reader.line(), reader.fault());
      SampleRow& row = top.emplace_back(
          SampleRow{reader.line(), reader.last_line(), std::string(reader.text()), std::move(above)});
      for (const auto cell : reader.cells()) {
        row.cells.emplace_back(cell);
        row.values += is_value(row.kinds.emplace_back(kind_of_cell(cell, dialect)));
        row.filled += !cell.empty();
        bytes += cell.size() + 1;
      }
    }
  } catch (const InputError& fault) {
    if (damage.empty()) damage = fault.what();  // Reading the rows meets it again, if the delimiter is right.
  }
  width = usual_width(top);
  columns = usual_kinds(top, width);
}

}  // namespace sojourn::detail
