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

void Document::choice(std::string_view title, const std::vector<std::string>& labels,
                      const std::function<void(std::size_t)>& part) {
  if (labels.size() == 1) return part(0);
  nest("choice", title, [&] {
    for (std::size_t i = 0; i < labels.size(); ++i) nest("option", labels[i], [&] { part(i); });
  });
}

Json Document::chart(std::string_view title, std::string_view note, const Json& x, const Json& y,
                     std::vector<ChartSeries> series, Json more) const {
  std::erase_if(series, [](const ChartSeries& one) { return !one.visible(); });
  more.update(Json{{"title", title}, {"note", note}, {"x", x}, {"y", y}});
  for (ChartSeries& one : series)
    if (one.thin(room.points))
      more["note"] = fmt::format("{}\nClose points are merged, with their range.", note);
  more["series"] = json_list(series, std::mem_fn(&ChartSeries::encode));
  return more;
}

void Document::charts(std::string_view words, const JsonList& drawn) {
  JsonList shown;
  std::vector<std::string> constant;
  for (const Json& one : drawn) {
    if (one.is_object()) shown.push_back(one);
    if (one.is_string()) constant.push_back(one.get<std::string>());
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
