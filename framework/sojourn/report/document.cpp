// Makes the blocks of a document.
#include "sojourn/report/document.hpp"

#include <fmt/format.h>

#include <utility>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

void Document::text(std::string_view words) {
  if (!words.empty()) add({{"kind", "text"}, {"text", words}});
}

void Document::command(std::string_view words) {
  if (!words.empty()) add({{"kind", "command"}, {"text", words}});
}

void Document::notice(std::string_view title, const char* tone, const std::vector<std::string>& lines) {
  if (!title.empty()) add({{"kind", "notice"}, {"title", title}, {"tone", tone}, {"lines", lines}});
}

void Document::table(std::string_view title, CellRows rows, std::size_t most_printed, bool wide) {
  const std::size_t all = rows.size() - 1, most = draws ? room.rows : most_printed;
  if (all == 0) return;
  const JsonList columns = rows.front();
  rows.erase(rows.begin());
  rows.resize(std::min(all, most));
  add({{"kind", "table"}, {"title", title}, {"columns", columns}, {"rows", std::move(rows)}, {"wide", wide}});
  say_left_out(most, all, "rows");
}

void Document::section(std::string_view title, const Part& part, std::string_view kind) {
  add({{"kind", kind}, {"text", title}, {"blocks", Json::array()}});
  part();
  add({{"kind", "end"}});
}

void Document::choice(std::string_view title, const std::vector<std::string>& labels,
                      const std::function<void(std::size_t)>& part) {
  if (labels.size() == 1) return part(0);
  const auto options = [&] {
    for (std::size_t i = 0; i < labels.size(); ++i) section(labels[i], [&] { part(i); });
  };
  section(title, options, "choice");
}

void Document::charts(std::string_view words, std::vector<Chart> all) {
  JsonList shown;
  std::vector<std::string> constant;
  for (Chart& chart : all) {
    if (chart.constant) constant.push_back(chart.title);
    if (Json json = chart.encode(room.points); !json.is_null()) shown.push_back(std::move(json));
  }
  if (shown.empty() || !draws) return;
  text(words);
  add({{"kind", "charts"}, {"charts", std::move(shown)}});
  if (!constant.empty()) text("Constant, and so not drawn: " + joined(constant, ", ") + ".");
}

void Document::say_left_out(std::size_t most, std::size_t all, std::string_view plural) {
  if (all > most)
    text(fmt::format("There is room for the first {} of {} {}. --format json has all results.",
                     count_text(most), count_text(all), plural));
}

}  // namespace sojourn::detail
