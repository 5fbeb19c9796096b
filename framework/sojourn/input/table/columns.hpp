// Finds a table's columns by name or number, and remembers which are in use.
#pragma once

#include <map>
#include <set>

#include "sojourn/input/layout/sampled_column.hpp"

namespace sojourn::detail {

class Columns {
 public:
  Columns(const InputFile& file, const TableFormat& settings) : format(settings), source(file, format) {}
  Columns(const Columns&) = delete;
  Columns& operator=(const Columns&) = delete;

  const SampledColumn& sampled(std::size_t column) const {
    return sampled_.try_emplace(column, layout, column).first->second;
  }
  /// For messages: `column 2 "Length"`, and `its columns are "Start", "Length"`.
  std::string label(std::size_t column) const;
  std::string listing() const;

  bool has(std::string_view name) const;
  /// Marks the column as in use. `hint` ends the message if there is no such column.
  std::size_t find(std::string_view name, std::string_view hint = {});
  std::size_t use(std::size_t column) { return *in_use.insert(column).first; }
  /// The columns that are not in use, without those of plain words, which can hold no values.
  std::vector<std::size_t> others() const;
  /// Uses the only one of those. If there are several, it refuses with `advice`.
  std::size_t only(std::string_view advice);
  /// Takes lines such as "12,5" as several columns, if they may be.
  void split();

  /// Throws "FILE: why".
  template <class... Parts>
  [[noreturn]] void refuse(fmt::format_string<Parts...> why, Parts&&... parts) const {
    refuse_input("{}: {}", source.name, fmt::format(why, std::forward<Parts>(parts)...));
  }
  /// Throws the error that lists the columns, and ends with `advice`.
  [[noreturn]] void ask(std::string_view advice) const;
  /// Throws if the header or the delimiter is still in doubt.
  void check_settled() const;

  const Format format;
  const TableSource source;
  /// A name that is asked for can show that the header or the delimiter is another, and so change this.
  Layout layout = find_layout(source, format);
  std::set<std::size_t> in_use;

 private:
  std::vector<std::size_t> matches(std::string_view name) const;
  const SampleRow* row_that_names(std::string_view name) const;
  void lay_out_again(char delimiter, const SampleRow* header);

  mutable std::map<std::size_t, SampledColumn> sampled_;
};

}  // namespace sojourn::detail
