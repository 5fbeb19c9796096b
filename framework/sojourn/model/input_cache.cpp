// Parses each distribution once, and shares tables.
#include "sojourn/model/input_cache.hpp"

#include "sojourn/input/whole_column.hpp"
#include "sojourn/random/parse.hpp"
#include "sojourn/text/model_unit.hpp"

namespace sojourn::detail {

const ParsedDistribution& InputCache::distribution(const std::string& text, std::string_view time_unit) {
  const std::lock_guard lock(mutex_);
  const std::pair key(text, std::string(time_unit));
  if (const auto found = distributions_.find(key); found != distributions_.end()) return found->second;
  std::vector<InputFile> files;
  const auto load = [&](const std::string& file, const std::string& column) {
    ColumnValues read = read_whole_column(files.emplace_back(file), column);
    return LoadedColumn(std::move(read.values), read.converted_from ? read.converted_from->symbol : "");
  };
  const InputLog log;
  const ModelUnit unit_of_files(time_unit);
  const Distribution parsed = parse_distribution(text, load, time_unit);
  return distributions_.emplace(key, ParsedDistribution{parsed, files, log.notes()}).first->second;
}

DataTable InputCache::shared(const DataTable& table) {
  const std::string& path = table.file().path();
  if (path.empty()) return table;  // It is built into the model.
  const std::lock_guard lock(mutex_);
  for (auto [entry, end] = tables_.equal_range(path); entry != end; ++entry)
    if (entry->second.format() == table.format()) return entry->second;
  return tables_.emplace(path, table)->second;
}

}  // namespace sojourn::detail
