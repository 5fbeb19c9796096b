// What a report says, apart from how it is shown.
//
// A report is worded once, as calls on a Document: statements, tables and charts, in sections. Each call
// makes a block, which is a JSON object with a `kind`. `terminal_text` prints the blocks that are text, and
// `html_page` hands all of them to html/assets/blocks.js, which says what each kind holds.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sojourn/report/chart.hpp"

namespace sojourn::detail {

/// The most of each thing that a document shows.
struct DocumentRoom {
  std::size_t points = 800;     ///< of a series
  std::size_t charts = 24;      ///< of a section
  std::size_t rows = 500;       ///< of a table
  std::size_t scenarios = 128;  ///< that the reader can look at one by one
  std::size_t replay = 5000;    ///< stays and readings of a replay
};

/// The headings of a table, and then its rows. cells.hpp makes the cells that are not plain strings.
using CellRows = std::vector<JsonList>;

struct Document {
  using Part = std::function<void()>;

  /// These leave out what is empty.
  void text(std::string_view words);
  void command(std::string_view words);
  /// Statements under a title. The tone is "good", "bad", "warning" or none.
  void notice(std::string_view title, const char* tone, const std::vector<std::string>& lines);
  /// A terminal gets at most `most_printed` rows. A `wide` table is cut there into strips that fit.
  void table(std::string_view title, CellRows rows, std::size_t most_printed = SIZE_MAX, bool wide = false);

  /// What `part` adds, if anything. A page heads it with the title, and a terminal sets it apart.
  void section(std::string_view title, const Part& part, std::string_view kind = "section");
  /// The same, but a page hides it until the reader asks.
  void fold(std::string_view title, const Part& part) { section(title, part, "fold"); }
  /// One part for each label. A page has a menu that picks one.
  void choice(std::string_view title, const std::vector<std::string>& labels,
              const std::function<void(std::size_t)>& part);

  /// Charts after the words that explain them.
  void charts(std::string_view words, std::vector<Chart> all);

  /// The same with what `draw` makes of each item, as far as there is room.
  template <class Item, class Draw>
  void charts(std::string_view words, const std::vector<Item>& items, Draw draw) {
    if (draws) charts(words, mapped(first_few(items, room.charts, "charts"), draw));
  }

  /// Says so if there are more of something than are shown.
  void say_left_out(std::size_t most, std::size_t all, std::string_view plural);

  /// The first `most` items. If there are more, a line says so.
  template <class Item>
  std::span<const Item> first_few(const std::vector<Item>& items, std::size_t most, std::string_view plural) {
    say_left_out(most, items.size(), plural);
    return {items.data(), std::min(most, items.size())};
  }

  bool draws;  ///< It is a page, and so has room for pictures and details.
  DocumentRoom room;
  /// Takes a block of any kind. One that has `blocks` holds those that follow, up to one of the kind "end".
  std::function<void(Json)> add;
};

}  // namespace sojourn::detail
