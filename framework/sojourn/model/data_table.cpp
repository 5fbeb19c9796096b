// Reads a table into memory through the one reader, and looks up its cells.
#include "sojourn/model/data_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <filesystem>
#include <map>
#include <mutex>

#include "sojourn/input/cells/written_number.hpp"
#include "sojourn/input/table/table.hpp"
#include "sojourn/model/input_cache.hpp"
#include "sojourn/random/distributions.hpp"
#include "sojourn/stats/intervals.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn {
namespace detail {

struct TableContent {
  using Row = DataTable::Row;
  static constexpr std::size_t most_cells = 10'000'000;

  TableContent& whole() {
    if (is_read) return *this;
    const std::lock_guard lock(mutex);
    if (!is_read && !file.empty()) read();
    is_read = true;
    return *this;
  }

  // The reader goes by the numbers in a file, which lists such as 1;2;3 can mislead. Here the header decides.
  TableFormat headed_format() const {
    TableFormat headed = format;
    if (headed.header == "auto") headed.header = "yes";
    if (headed.delimiter != "auto") return headed;
    const Table guess(file, headed);
    if (guess.layout.names.size() > 1 && guess.layout.dialect.delimiter != ' ') return headed;
    const std::string header = joined(guess.layout.names, "");
    if (const std::size_t at = header.find_first_of(",;\t"); at != header.npos)
      headed.delimiter = delimiter_name(header[at]);
    return headed;
  }

  void read() {
    Table table(file, headed_format());
    name = table.source.name;
    columns = table.layout.names;
    while (!columns.empty() && columns.back().empty()) columns.pop_back();
    doubts.assign(columns.size(), {});
    rows.clear();
    squeezed.resize(columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i) squeezed[table.use(i)] = squeeze_name(columns[i]);
    const bool has_rows = table.read_again().next();
    while (has_rows && table.next([&] { add_row(table); }))
      if (rows.size() * columns.size() > most_cells)
        table.refuse("a DataTable holds up to {} cells; read a larger file with a TableReader",
                     count_text(most_cells));
    for (const Row& row : rows)
      if (!row.cells_.empty()) keys.emplace(row.cells_[0].text, &row);
    const InputLog log;
    InputLog::add(table.notes(""), file);
    notes = log.notes();
  }

  void add_row(Table& table) {
    for (std::size_t i = columns.size(); i < table.cells().size(); ++i)
      if (!table.text(i).empty())
        table.reject_row(i, "it has no heading; quote any cell that holds the delimiter");
    Row& row = rows.emplace_back();
    row.table_ = this;
    row.index_ = rows.size() - 1;
    row.line_ = table.line();
    for (std::size_t i = 0; i < columns.size(); ++i) {
      Row::Cell& cell = row.cells_.emplace_back(Row::Cell{std::string(table.text(i)), no_value});
      try {
        if (doubts[i].empty()) cell.number = table.as_number(i, value_part(cell.text)).value_or(no_value);
      } catch (const InputError& error) {
        doubts[i] = error.what();  // The column may be meant as text.
      }
    }
  }

  std::size_t place_of(std::string_view column) const {
    if (std::ranges::count(columns, column) == 1) return std::ranges::find(columns, column) - columns.begin();
    const std::string wanted = squeeze_name(column);
    const auto count = std::ranges::count(squeezed, wanted);
    if (count == 1) return std::ranges::find(squeezed, wanted) - squeezed.begin();
    throw InputError(fmt::format("{} has {} column {}: its columns are {}", name,
                                 count == 0 ? "no" : "more than one", show_cell(column),
                                 show_cells(columns)));
  }

  std::string where(const Row& row, std::size_t column) const {
    return fmt::format("{}, column {} {}", row.place(), column + 1, show_cell(columns[column]));
  }

  const InputFile file;
  const TableFormat format;
  std::mutex mutex;
  std::atomic<bool> is_read = false;
  std::string name = "an empty table";
  std::vector<std::string> columns, squeezed;
  std::vector<std::string> doubts;  // For each column, why its numbers cannot be trusted.
  std::vector<Row> rows;
  std::multimap<std::string_view, const Row*> keys;
  InputNotes notes;
  InputCache cache;
};

std::pair<std::string, TableFormat> path_and_format(std::string_view text, const TableFormat& usual) {
  TableFormat format = take_settings(text).format;
  if (format != TableFormat()) return {std::string(text), format};
  format = usual;
  if (text.ends_with(".csv")) format.sheet.clear();
  return {std::string(text), format};
}

}  // namespace detail

const std::string& DataTable::Row::text(std::string_view column) const {
  return cells_[table_->place_of(column)].text;
}

double DataTable::Row::number(std::string_view column) const {
  const std::size_t place = table_->place_of(column);
  const Cell& cell = cells_[place];
  if (!table_->doubts[place].empty()) throw InputError(table_->doubts[place]);
  if (std::isnan(cell.number))
    refuse(column, cell.text.empty() ? "it is empty, but needs a number"
                                     : detail::show_cell(cell.text) + " is not a number");
  return cell.number;
}

double DataTable::Row::number(std::string_view column, double if_blank) const {
  return text(column).empty() ? if_blank : number(column);
}

Distribution DataTable::Row::distribution(std::string_view column) const {
  const std::string& written = text(column);
  if (written.empty() || detail::parse_written_number(written).valid()) return Constant{number(column)};
  try {
    const auto& parsed = table_->cache.distribution(written, detail::ModelUnit::current());
    for (const InputFile& file : parsed.files) detail::InputLog::add(parsed.notes, file);
    return parsed.distribution;
  } catch (const InputError& error) {
    refuse(column, error.what());
  }
}

std::string DataTable::Row::place() const { return fmt::format("{}, line {}", table_->name, line_); }

void DataTable::Row::refuse(std::string_view column, std::string_view why) const {
  throw InputError(fmt::format("{}: {}", table_->where(*this, table_->place_of(column)), why));
}

DataTable::DataTable(InputFile file, TableFormat format)
    : content_(new detail::TableContent{std::move(file), std::move(format)}) {}

const DataTable::Row* DataTable::begin() const { return content_->whole().rows.data(); }
std::size_t DataTable::size() const { return content_->whole().rows.size(); }
const std::vector<std::string>& DataTable::columns() const { return content_->whole().columns; }
const detail::InputNotes& DataTable::notes() const { return content_->whole().notes; }
const InputFile& DataTable::file() const { return content_->file; }
const TableFormat& DataTable::format() const { return content_->format; }

const DataTable::Row& DataTable::at(std::string_view key) const {
  using detail::show_cell;
  const detail::TableContent& table = content_->whole();
  const auto [first, last] = table.keys.equal_range(key);
  if (first != last && std::next(first) == last) return *first->second;
  if (first != last)
    throw InputError(fmt::format("{}: {} is also on line {}, so it cannot pick out a row",
                                 table.where(*std::next(first)->second, 0), show_cell(key),
                                 first->second->line_));
  if (table.keys.empty())
    throw InputError(fmt::format("{} has no rows, so none for {}", table.name, show_cell(key)));
  std::vector<std::string> known;
  known.reserve(table.rows.size());
  for (const Row& row : table.rows) known.push_back(detail::printable(row.cells_[0].text));
  throw InputError(fmt::format("{} has no row with {} in column 1 {}; {}", table.name, show_cell(key),
                               show_cell(table.columns[0]), detail::suggestion(key, known)));
}

const DataTable::Row& DataTable::at(const Row& from, std::string_view column) const {
  const std::string& key = from.text(column);
  try {
    return at(key);
  } catch (const InputError& error) {
    from.refuse(column, error.what());
  }
}

DataFolder::DataFolder(std::string path, TableFormat format)
    : path_(std::move(path)), format_(std::move(format)), tables_(std::make_shared<detail::InputCache>()) {}

DataTable DataFolder::table(std::string_view name) const {
  std::string file = path();
  TableFormat settings = format();
  if (std::error_code ignored; std::filesystem::is_directory(file, ignored)) {
    const auto exists = [&](const std::string& path) { return std::filesystem::exists(path, ignored); };
    file = detail::file_of_table(fmt::format("{}{}{}", file, file.ends_with('/') ? "" : "/", name), exists);
  } else {
    settings.sheet = name;
  }
  DataTable table = tables_->shared(DataTable(file, settings));
  detail::InputLog::add(table.notes(), table.file());
  return table;
}

}  // namespace sojourn
