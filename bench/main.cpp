// The benchmark program: picks parts and workloads by name, and prints what it measures.
#include <algorithm>
#include <fstream>
#include <iterator>

#include "part.hpp"
#include "sojourn/cli/shell.hpp"
#include "sojourn/error.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/text/suggestions.hpp"

namespace bench {
namespace {

using namespace sojourn::detail;

struct Options {
  bool peers = false;
  std::uint64_t laps = 7;
  std::string format = "table", report, update;
};

// The peers and the curve take minutes, so they run only when they are asked for.
bool is_wanted(const Part& part, const Row& row, const Words& names, const Options& options) {
  const auto named = [&](const std::string& name) { return std::ranges::count(names, name) > 0; };
  if (named(part.name)) return true;
  if (part.name == "curve") return !options.report.empty();
  return (part.name != "peers" || options.peers) && (names.empty() || named(row.name));
}

void write_file(const std::string& path, const std::string& text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

void run(const std::vector<Part>& parts, const Words& names, const Options& options) {
  std::ifstream old_page(options.update);
  if (!options.update.empty() && !old_page) throw sojourn::InputError("cannot read " + options.update);
  std::string page(std::istreambuf_iterator<char>(old_page), {});

  std::vector<Table> tables;
  for (const Part& part : parts) {
    Table table{&part, {}};
    for (const Row& row : part.rows) {
      if (!is_wanted(part, row, names, options)) continue;
      table.rows.emplace_back(&row, row.measure(static_cast<int>(options.laps)));
      if (options.format == "json") continue;
      if (table.rows.size() == 1) print((tables.empty() ? "" : "\n") + markdown_heading(part));
      print(markdown_row(part, row, table.rows.back().second));
    }
    if (table.rows.empty()) continue;
    if (part.name == "curve" && !options.report.empty()) write_file(options.report, curve_page(table));
    if (!options.update.empty()) write_file(options.update, page = with_table(page, table));
    tables.push_back(std::move(table));
  }
  if (options.format == "json") print(json(tables));
}

int run_command(Invocation call) {
  // Memory goes first, since the pool of frames keeps what later parts have taken.
  const std::vector<Part> parts{memory_part(),  study_part(),  precision_part(), loop_part(),
                                feature_part(), growth_part(), movement_part(),  steering_part(),
                                draw_part(),    shape_part(),  peer_part(),      curve_part()};
  Words names;
  call.about =
      "Times sojourn, and checks each answer. A NAME is a part, or one of its workloads. With no NAME it\n"
      "runs every part but peers and curve.\n";
  for (const Part& part : parts) {
    names.push_back(part.name);
    call.about += "\n  " + part.name + ":";
    for (std::size_t i = 0; i < part.rows.size(); ++i) {
      names.push_back(part.rows[i].name);
      call.about += (i % 6 == 5 ? "\n    " : " ") + names.back();
    }
  }
  Options options;
  const Usage usage{"[NAME...]",
                    {{"--peers", &options.peers, "also run the plain calendar, SystemC and SimPy"},
                     {"--laps N", &options.laps, "rounds to take the median of (default 7)", {}, 1, 1000},
                     {"--format FORMAT", &options.format, "table (default) or json", {"table", "json"}},
                     {"--update FILE.md", &options.update, "put the figures into that page's tables"},
                     {"--report FILE.html", &options.report, "draw the curve on a page"}},
                    {"scripts/bench mmc hold-1000 --peers", "scripts/bench --update docs/performance.md",
                     "scripts/bench curve --report curve.html"}};
  const Words chosen = read_arguments(call, usage).words;
  for (const std::string& word : chosen) {
    if (std::ranges::count(names, word) == 0)
      throw sojourn::InputError("there is no workload " + word + "; " + suggestion(word, names));
  }
  run(parts, chosen, options);
  return 0;
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  return sojourn::detail::run_program(bench::run_command, {"scripts/bench"}, argc, argv);
}
