// `sojourn fit`: distributions and arrival rates from a user's file.
#include <algorithm>

#include "sojourn/cli/outputs.hpp"
#include "sojourn/model/parameters.hpp"
#include "sojourn/report/fit/fit_output.hpp"
#include "sojourn/report/table.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::detail {
namespace {

// Gives `TraceOptions::params` and `TableFormat::params` what a model gives them.
struct FitParameters : Parameters {
  explicit FitParameters(const Assignments& given = {}) : Parameters("fit", given) {}

  template <class T>
  T param(std::string_view name, const T& fallback, std::string_view about,
          std::initializer_list<std::string_view> choices = {}) {
    return std::get<T>(value(name, fallback, about, {}, choices));
  }
  int param(std::string_view name, int fallback, std::string_view about) {
    return static_cast<int>(
        std::get<std::int64_t>(value(name, std::int64_t{fallback}, about, {.min = 0, .max = INT32_MAX})));
  }

  void read_into(fitting::FitRequest& request) {
    request.scale = std::get<double>(
        value("scale", 1.0, "multiplies each value: 1/60 turns seconds into minutes", {.above = 0}));
    // In the order of ValueKind.
    const std::initializer_list<std::string_view> kinds{"auto", "counts", "continuous", "rounded_down"};
    const char* about = "what whole numbers are: counts, continuous values rounded, or rounded_down";
    const auto kind = std::ranges::find(kinds, param<std::string>("kind", "auto", about, kinds));
    request.kind = static_cast<fitting::ValueKind>(kind - kinds.begin());
    request.censored =
        param<std::string>("censored", "", "rows whose value was cut short, as in where: hung_up=0");
    request.options = TraceOptions::params(*this, request.scale);
    close();
  }
};

// `known` has every parameter, with its default.
void read_fit_words(const Words& words, const Parameters& known, fitting::FitRequest& request) {
  if (words.empty()) throw InputError("fit needs a file, as in `sojourn fit calls.csv length`");
  request.path = words.front();
  FitParameters of_tables;  // `empirical` takes these too
  TableFormat::params(of_tables);
  Assignments assignments;
  Words others;
  for (const std::string& word : Words(words.begin() + 1, words.end())) {
    const std::string_view name = word.find('=') == word.npos ? "" : name_in(word);
    if (std::ranges::count(of_tables.list(), name, &Parameter::name) > 0) request.settings.push_back(word);
    if (std::ranges::count(known.list(), name, &Parameter::name) > 0)
      assignments.push_back(split_assignment(word, "", "name=value"));
    else
      others.push_back(word);
  }
  FitParameters(assignments).read_into(request);
  for (const std::string& word : others) {
    // A column's name may have = in it. Anything else like that is refused as a parameter.
    if (word.find('=') != word.npos &&
        !TableReader(InputFile(request.path), request.options.format).has_column(word))
      FitParameters({split_assignment(word, "", "name=value")}).read_into(request);
    if (!request.column.empty())
      throw InputError("fit takes one column, not also " + excerpt(word) + "; quote a name that has spaces");
    request.column = word;
  }
}

}  // namespace

int fit_command(const Invocation& call) {
  fitting::FitRequest request;
  FitParameters known;
  known.read_into(request);
  std::vector<Words> rows{{"parameter", "meaning"}};
  for (const Parameter& parameter : known.list()) rows.push_back({parameter.name, parameter.about});
  std::string format = "table", report;
  const Usage usage{
      "FILE [COLUMN] [name=value ...]",
      {{"--every T", &request.every, "count the arrivals in periods of this length, such as 1h"},
       {"--cycle C", &request.cycle, "average those counts over a cycle, such as 1d or 1w"},
       {"--format FORMAT", &format, "table (default), json or csv", {"table", "json", "csv"}},
       {"--report FILE", &report, "write a page with the histogram, the fits and Q-Q plots"}},
      {"sojourn fit calls.csv length --report length.html",
       "sojourn fit calls.csv start=answered departure=ended scale=1/60",
       "sojourn fit calls.csv arrival=called --every 1h --cycle 1d"},
      [&](const Words& /*words*/) { return aligned(rows); }};
  read_fit_words(read_arguments(call, usage).words, known, request);
  check_apart("--report", report, request.path);
  std::optional<OutputFile> page;
  if (!report.empty()) page.emplace(report);

  const fitting::FitResults results = fitting::fit_file(request);
  if (format == "csv" && results.values && results.arrivals && results.arrivals->rates)
    throw InputError("--format csv holds either fits or rates; ask for one at a time, or use --format json");
  if (report != "-")
    print(format == "json" ? fit_json(results) : format == "csv" ? fit_csv(results) : fit_table(results));
  for (const std::string& warning : results.warnings) say("warning", warning);
  if (!page) return 0;
  page->write(fit_page(results, call.command()));
  page->commit();
  return 0;
}

}  // namespace sojourn::detail
