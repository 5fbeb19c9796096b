// Reads JSON Lines with nlohmann-json's event parser, which keeps the digits of a number as they are written.
#include "sojourn/input/sources/json_records.hpp"

#include <nlohmann/json.hpp>

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/cells/written_number.hpp"

namespace sojourn::detail {
namespace {

using Json = nlohmann::json;

/// Passes on each value of an object that is not itself an object, with the path of keys to it.
struct RecordVisitor {
  bool visit(std::string_view line) {
    return line.starts_with('{') && Json::sax_parse(line.begin(), line.end(), this);
  }

  bool null() { return give(""); }
  bool boolean(bool value) { return give(value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return give(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return give(std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) { return give(with_proven_point(text)); }
  bool string(const std::string& text) { return give(text); }
  static bool binary(const Json::binary_t& /*bytes*/) { return false; }

  bool start_object(std::size_t /*size*/) {
    if (!starts.empty()) path += '.';
    starts.push_back(path.size());
    return true;
  }
  bool key(const std::string& key) {
    path.replace(starts.back(), path.npos, key);
    return true;
  }
  bool end_object() {
    starts.pop_back();
    return true;
  }
  bool start_array(std::size_t /*size*/) { return give("[...]") && ++open_lists > 0; }
  bool end_array() { return open_lists-- > 0; }
  static bool parse_error(std::size_t /*at*/, const std::string& /*token*/, const Json::exception& /*why*/) {
    return false;
  }

  bool give(std::string_view value) {
    constexpr std::size_t longest_path = 256;
    if (open_lists == 0 && path.size() <= longest_path) take(path, value);
    return true;
  }

  std::function<void(const std::string& path, std::string_view value)> take;
  std::string path = {};
  std::vector<std::size_t> starts = {};  ///< where in the path the key of each open object starts
  std::size_t open_lists = 0;
};

}  // namespace

JsonRecords::JsonRecords(LineReader lines) {
  const auto note = [&](const std::string& path, std::string_view) {
    if (keys.size() < max_columns && places_.emplace(path, keys.size()).second) keys.push_back(path);
  };
  for (std::size_t seen = 0; seen < sampled_rows && lines.next(); seen += !lines.text().empty())
    RecordVisitor{note}.visit(trim_cell(lines.text()));
}

bool JsonRecords::split(std::string_view line, std::vector<std::string>& cells) const {
  cells.assign(keys.size(), "");
  const auto take = [&](const std::string& path, std::string_view value) {
    if (const auto place = places_.find(path); place != places_.end()) cells[place->second] = value;
  };
  return RecordVisitor{take}.visit(line);
}

}  // namespace sojourn::detail
