// What a page is made of: JSON that stays text, series that keep their peaks, and a size that has a bound.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "sojourn/error.hpp"
#include "sojourn/report/cells.hpp"
#include "sojourn/report/formats.hpp"
#include "sojourn/report/html/page.hpp"
#include "sojourn/report/timeline/watch.hpp"

using namespace sojourn;
using namespace sojourn::detail;

namespace {

Interval about(double mean, double half) { return {mean, mean - half, mean + half, half}; }

Estimate of_quantity(Metric::Quantity quantity, Estimate metric) {
  metric.quantity = quantity;
  return metric;
}

Estimate load(const Interval& interval, const char* name) {
  return of_quantity(Metric::Quantity::load, {interval, name});
}

// A sweep in which every scenario has so many metrics, each with a name of so many awkward characters.
Results large_study(int scenarios, int metrics, int name_size) {
  Results results{.model = "large", .varied = {"n"}, .compared = true};
  for (int s = 0; s < scenarios; ++s) {
    Scenario& scenario = results.scenarios.emplace_back();
    scenario.label = "n=" + std::to_string(s);
    scenario.params = {{.name = "n", .text = std::to_string(s)}};
    // No two are alike, so none are joined.
    for (char letter = 'a'; letter <= 'z'; ++letter)
      scenario.findings.push_back(
          {.text = "finding " + std::string(1 + s % 3, letter) + std::string(name_size, '<')});
    for (int m = 0; m < metrics; ++m) {
      const std::string name = std::to_string(m) + std::string(name_size, '<');
      Estimate& metric = scenario.metrics.emplace_back(Estimate{about(std::sin(s + m), 1.0 / 3), name, name});
      metric.theory = std::cos(s);
      metric.difference = Difference{about(std::sin(s), 0.1)};
      if (s >= 12 || m >= 12) continue;
      Series& series = scenario.first_run.over_time.series.emplace_back(Series{name, {}});
      for (int i = 0; i < 800; ++i)
        series.stretches.push_back({i / 3.0, -1, std::sin(i), i == 333 ? 424242.0 : 1});
    }
  }
  return results;
}

// The JSON in a page, up to the first tag that a browser would take for its end.
std::string content_of(const std::string& page) {
  const std::size_t start = page.find('>', page.find(R"(<script id="content")")) + 1;
  return page.substr(start, page.find('<', start) - start);
}

std::string text_on_a_page(std::string_view text) {
  const std::string page = html_page("", "", [&](Document& out) { out.text(text); });
  return Json::parse(content_of(page))["blocks"][0]["text"].get<std::string>();
}

// Twenty replications with these metrics.
Results study_with(std::vector<Estimate> metrics) {
  Results results{.model = "m", .time_unit = "minute"};
  results.scenarios.push_back({.question = {.text = "What?"}, .reps = 20, .metrics = std::move(metrics)});
  return results;
}

Window parse_window(const char* text) { return Watch({.window = text}, "", nullptr).window(); }

bool says(const Results& results, std::string_view words) {
  return results_table(results).find(words) != std::string::npos;
}

}  // namespace

TEST_CASE("text cannot close the script element or the string that holds it") {
  CHECK(text_on_a_page("<!--</script>\"\\\n") == "<!--</script>\"\\\n");
}

TEST_CASE("UTF-8 passes, and other bytes are replaced") {
  CHECK(text_on_a_page("é€𝄞") == "é€𝄞");
  CHECK(text_on_a_page("caf\xE9") == "caf\uFFFD");
  CHECK(text_on_a_page("\xC0\xAF") == "\uFFFD\uFFFD");            // overlong
  CHECK(text_on_a_page("\xED\xA0\x80") == "\uFFFD\uFFFD\uFFFD");  // a surrogate
  CHECK(text_on_a_page("\xE2\x82!") == "\uFFFD!");                // cut short
}

TEST_CASE("long text is cut between characters, and shows it") {
  CHECK(text_on_a_page(std::string(3999, 'a') + "éé") == std::string(3999, 'a') + "\u2026");
  CHECK(text_on_a_page(std::string(3996, 'a') + "éé") == std::string(3996, 'a') + "éé");
}

TEST_CASE("numbers keep every digit, and those that JSON lacks are null") {
  CHECK(json_text({0.1 + 0.2, NAN, -INFINITY}) == "[0.30000000000000004,null,null]");
  const auto write = [](Document& out) {
    out.add({{"z", false}, {"a", NAN}, {"b", {1, NAN}}, {"c", nullptr}});
  };
  CHECK(content_of(html_page("", "", write)).ends_with(R"([{"z":false,"a":null,"b":[1,null],"c":null}]})"));
}

TEST_CASE("thinning keeps both ends, the peak and the trough, wherever they are") {
  for (int peak = 0; peak < 997; peak += 13) {
    ChartSeries series;
    for (int i = 0; i < 1000; ++i)
      series.add(i, i == peak ? 50 : i == peak + 1 ? -50 : i % 3 == 0 ? NAN : std::sin(i));
    CHECK(series.thin(40));
    CHECK(series.y.size() <= 40);
    CHECK(series.x.front() == 0);
    CHECK(series.x.back() == 999);
    CHECK(std::is_sorted(series.x.begin(), series.x.end()));
    CHECK(std::count(series.high.begin(), series.high.end(), 50) == 1);
    CHECK(std::count(series.low.begin(), series.low.end(), -50) == 1);
  }
}

TEST_CASE("merged points have their mean over x") {
  ChartSeries series{.x = {0, 3, 4, 5, 6}, .y = {2, 6, 1, 1, 9}};
  CHECK(!series.thin(5));
  CHECK(series.thin(3));
  CHECK(series.x == std::vector<double>{0, 4, 6});
  CHECK(series.y == std::vector<double>{3, 1, 9});
}

TEST_CASE("a page of any study stays under 2 MB, keeps its peaks, and says what it left out") {
  for (const Results& results :
       {large_study(3000, 12, 1), large_study(2, 2000, 1), large_study(3, 30, 10'000)}) {
    const std::string page = study_page(results);
    CHECK(page.size() < 2'000'000);
    CHECK(page.find(R"("kind":"finding")") != std::string::npos);
    CHECK(page.find("finding a") != std::string::npos);
    CHECK(page.find("424242") != std::string::npos);
    CHECK(page.find("There is room for the first") != std::string::npos);
  }
}

TEST_CASE("the many units of a pool do not crowd other metrics out of the periods") {
  std::vector<std::string> names{"desks.utilization"};
  for (int unit = 0; unit < 30; ++unit) names.push_back("desks." + std::to_string(unit) + ".served");
  names.insert(names.end(), {"node.1.wait", "stay"});
  Results results{.model = "bank"};
  Scenario& scenario = results.scenarios.emplace_back();
  for (const std::string& name : names) scenario.metrics.push_back({{.mean = 1}, name});
  for (int unit = 0; unit < 30; ++unit) scenario.metrics[1 + unit].group = "desks";
  for (const double from : {0.0, 1.0}) {
    Scenario::Period& period = scenario.periods.emplace_back(Scenario::Period{.from = from, .to = from + 1});
    for (const std::string& name : names)
      period.metrics.push_back({{.mean = name == "stay" ? 4242 + from : from}, name});
  }
  CHECK(study_page(results).find("[4242.0,4243.0]") != std::string::npos);
  const std::string table = results_table(results);
  for (const char* shown : {"desks.utilization", "node.1.wait", "4243", "single units are in --format csv"})
    CHECK(table.find(shown) != std::string::npos);
  CHECK(table.find("desks.0.served", table.find("By period")) == std::string::npos);
}

TEST_CASE("a study that was cut short before anything finished still has a page, which says so") {
  CHECK(study_page({.model = "m", .partial = true}).find("PARTIAL RESULTS") != std::string::npos);
}

TEST_CASE("an estimate ends at the second digit of its half-width") {
  const auto words = [](const Interval& estimate) { return cell_words(estimate_cell(estimate)); };
  CHECK(words(about(3.814108, 0.080598)) == "3.814 ± 0.081");
  CHECK(words(about(242995.83, 1234)) == "243000 ± 1200");
  CHECK(words(about(-0.0004, 0.25)) == "0.00 ± 0.25");
  CHECK(words(about(1.2346e-11, 4.56e-13)) == "1.235e-11 ± 4.6e-13");
  CHECK(words({0.129267, 0.123858, 0.137389, 0.0067655}) == "0.1293 (0.1239 to 0.1374)");
  CHECK(words(about(10000, 0)) == "10000");
  CHECK(words(about(1.5, 1e-16)) == "1.5");
  CHECK(words({0.123456}) == "0.1235");
  CHECK(words({}) == "none");
}

TEST_CASE("a table lines up its points, gives times their unit, and keeps a sub-model's rows together") {
  const Results results =
      study_with({{about(0.5, 0.01), "icu.beds.utilization"},
                  of_quantity(Metric::Quantity::time, {about(123.456, 2), "wait", "time in the queue"}),
                  {about(2, 0.5), "icu.stay", "time in hours"},
                  {about(10000, 0), "jobs"}});
  CHECK(says(results,
             "metric                meaning            estimate (95%)\n"
             "wait                  time in the queue    123.5   ± 2.0 min\n"
             "jobs                                     10000\n"
             "\n"
             "icu.beds.utilization                         0.500 ± 0.010\n"
             "icu.stay              time in hours          2.00  ± 0.50\n"));
}

TEST_CASE("a bottleneck is a server that stands out beyond the noise") {
  Results results = study_with({load(about(0.80, 0.01), "a.utilization"),
                                load(about(0.70, 0.01), "b.utilization"),
                                load(about(0.20, 0.01), "c.utilization"),
                                {about(0.99, 0.01), "b.0.utilization"},
                                {about(0.99, 0.01), "shelf.utilization"}});
  CHECK(says(results, "The bottleneck is a, with the highest utilization in the table: 0.800 ± 0.010."));
  Scenario& scenario = results.scenarios.front();
  scenario.metrics[1] = load(about(0.79, 0.01), "b.utilization");
  CHECK(says(results, "The busiest are a and b, which cannot be told apart."));
  CHECK(!says(results, "bottleneck"));
  scenario.reps = 1;
  scenario.metrics = {load({0.8}, "a.utilization"), load({0.7}, "b.utilization")};
  CHECK(!says(results, "bottleneck"));
  scenario.first_run.random = false;
  CHECK(says(results, "The bottleneck is a,"));
}

TEST_CASE("of a model that has only components, the answer has the longest delays") {
  const Results results = study_with({{about(0.5, 0.1), "a.utilization"},
                                      {about(1, 0.1), "a.delay"},
                                      {about(3, 0.1), "b.delay"},
                                      {{0}, "c.delay", "", false, Withheld{"rare", "none in 20 runs"}}});
  CHECK(says(results,
             "b.delay is 3.00 ± 0.10, a.delay is 1.00 ± 0.10 and c.delay is 0 (with no interval).\n"
             "No interval for c.delay: none in 20 runs.\n"));
}

TEST_CASE("a window may leave out either end") {
  CHECK(parse_window("1.5:2e3").from == 1.5);
  CHECK(parse_window("1.5:2e3").to == 2000);
  CHECK(parse_window(":7").from == 0);
  CHECK(std::isinf(parse_window("7:").to));
}

TEST_CASE("a bad window is refused") {
  for (const char* text : {" ", "5", "a:9", "9:1", "-1:4", "1:2:3", "nan:1"})
    CHECK_THROWS_AS(parse_window(text), InputError);
}
