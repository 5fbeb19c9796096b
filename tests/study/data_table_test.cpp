// Tables that go into a study and come out of it: parameters, named scenarios and observations.
#include <doctest/doctest.h>

#include <cstdint>
#include <cstdlib>
#include <sojourn/sojourn.hpp>
#include <string>

#include "sojourn/model/observations.hpp"

namespace sojourn::tables_test {
namespace {

using doctest::Contains;

DataTable table_of(const char* text) { return DataTable(InputFile::from_text(text)); }

std::string example(const char* name) {
  const char* source = std::getenv("SOJOURN_SOURCE");
  REQUIRE(source);
  return std::string(source) + "/docs/examples/" + name;
}

// It gives the addresses of its rows as metrics, which shows what is shared.
struct Reader : Model {
  static constexpr auto name = "reader";
  static constexpr auto time_unit = "day";

  DataTable cases = param("cases", table_of("case,per_day,stay\nflu,2,12h\n"));
  DataFolder fab = param("fab", DataFolder());
  double scale = param("scale", 1.0), shift = param("shift", 0.0);

  void start() override {}
  void report(Report& report) const override {
    double load = 0;
    for (const DataTable::Row& row : cases) load += row.number("per_day") * row.distribution("stay").mean();
    report.value("load", scale * load + shift);
    report.value("rows", static_cast<double>(reinterpret_cast<std::uintptr_t>(cases.begin())));
    report.value("parts",
                 static_cast<double>(reinterpret_cast<std::uintptr_t>(fab.table("part.txt").begin())));
  }
};

}  // namespace

TEST_CASE("a table gives its rows in order, and by the key in the first column") {
  const DataTable table = table_of("Part;Unit Cost;Time;Note\nbolt;1,5;\"uniform(1,3)\";\nnut;;2,5;M8\n");
  REQUIRE(table.size() == 2);
  CHECK(table.begin()->number("unit_cost") == 1.5);
  CHECK(table.at("bolt").distribution("time").mean() == 2);
  CHECK(table.at("nut").distribution("time").mean() == 2.5);
  CHECK(table.at("nut").number("Unit Cost", 7) == 7);
  CHECK(table.at("nut").text("Note") == "M8");
  CHECK(table.at("nut").index() == 1);
  CHECK(table_of("part,cost\n").size() == 0);
  CHECK(DataTable().size() == 0);
}

TEST_CASE("the header shows the delimiter, whatever lists the cells hold") {
  CHECK(table_of("name,staff\nsmall,1;2;3\nbig,2;3;4\n").at("big").text("staff") == "2;3;4");
  CHECK(table_of("name,staff\nthe 1st plan,a\nthe 2nd plan,b\n").at("the 2nd plan").text("staff") == "b");
}

TEST_CASE("a workbook's sheet is a table, and the workbook a folder of them") {
  const std::string book = example("../../tests/input/files/sheet.xlsx");
  CHECK(DataTable(book, {.sheet = "Sheet"}).begin()[2].number("service") == 20);
  CHECK(DataFolder(book).table("Sheet").size() == 3);
  CHECK_THROWS_WITH(DataFolder(book).table("Routes"), Contains("has no sheet \"Routes\""));
}

TEST_CASE("a bad cell, a missing column and a missing key name their place") {
  const DataTable table = table_of("part,cost,next\nbolt,1,nut\nnut,cheap,blot\npin,,\npin,3,\n");
  const DataTable::Row& nut = table.at("nut");
  CHECK_THROWS_WITH_AS(nut.number("cost"),
                       "built-in data, line 3, column 2 \"cost\": \"cheap\" is not a number", InputError);
  CHECK_THROWS_WITH(nut.number("cost", 0), Contains("is not a number"));
  CHECK_THROWS_WITH(nut.distribution("cost"), Contains("line 3, column 2"));
  CHECK_THROWS_WITH(table.begin()[2].number("cost"), Contains("line 4, column 2 \"cost\": it is empty"));
  CHECK_THROWS_WITH(nut.text("price"), Contains("no column \"price\": its columns are \"part\", \"cost\""));
  CHECK_THROWS_WITH(table.at("screw"), Contains("no row with \"screw\" in column 1 \"part\""));
  CHECK_THROWS_WITH(table.at(nut, "next"), Contains("line 3, column 3 \"next\": built-in data has no row"));
  CHECK_THROWS_WITH(table.at("pin"), Contains("line 5, column 1 \"part\": \"pin\" is also on line 4"));
  CHECK_THROWS_WITH(table_of("a,b\nx,1\ny,uniform(1,2)\nz,3\n").size(), Contains("line 3"));
  CHECK_THROWS_WITH(table_of("a;b\nx;1,234\n").at("x").number("b"), Contains("set decimal"));
}

TEST_CASE("a study reads a table once, for all its runs and scenarios") {
  const Results results =
      run_study<Reader>({.params = {"cases=" + example("hospital-cases.csv"), "fab=" + example("small-fab")},
                         .vary = {"scale=1,2"},
                         .reps = 3});
  CHECK(results.scenarios[1].metric("load").mean == doctest::Approx(2 * (15 + 12 + 10 + 3 + 7.2)));
  for (const char* address : {"rows", "parts"})
    for (const Scenario& scenario : results.scenarios)
      for (const double value : scenario.metric(address).values)
        CHECK(value == results.scenarios[0].metric(address).values[0]);
  CHECK(results.scenarios[1].inputs.size() == 2);
}

TEST_CASE("settings may follow the path of a table") {
  const Results results =
      run_study<Reader>({.params = {"cases=" + example("hospital-cases.csv") + " where=ward=surgical"}});
  CHECK(results.scenarios[0].metric("load").mean == doctest::Approx(13));
  CHECK_THROWS_WITH_AS(run_study<Reader>({.params = {"cases=absent.csv"}}), Contains("cases=absent.csv: "),
                       InputError);
}

TEST_CASE("named scenarios change only what they name, and cross with what is varied") {
  Study study{.params = {"scale=10"}, .vary = {"shift=0,1"}};
  study.named_scenarios = {{"today"}, {"double", {"scale=20"}}};
  const Results results = run_study<Reader>(study);
  REQUIRE(results.scenarios.size() == 4);
  CHECK(results.scenarios[1].metric("load").mean == 11);
  CHECK(results.scenarios[2].metric("load").mean == 20);
  CHECK(results.scenarios[3].name == "double");
  CHECK(results.scenarios[3].label == "double, shift=1");
  CHECK(results.command.empty());
}

TEST_CASE("observed text stays text in a spreadsheet") {
  std::string written;
  detail::Observations observations([&](std::string_view text) { written += text; });
  const std::string long_text(100, 'x');
  observations.write({{"who", "=1+1"}, {"n", 2}, {"note", std::string("a, \"b\"")}});
  observations.write({{"who", long_text}, {"n", true}, {"note", ""}});
  CHECK(written == "who,n,note\n'=1+1,2,\"a, \"\"b\"\"\"\n" + long_text + ",1,\n");
}

}  // namespace sojourn::tables_test
