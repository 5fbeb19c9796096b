// Times come in the unit of the model that reads them, and are never converted twice.
#include "reading.hpp"
#include "sojourn/text/model_unit.hpp"

using namespace sojourn;
using sojourn::detail::ModelUnit;

TEST_CASE("with no model's unit, plain durations beside clock times become seconds") {
  for (const auto& [unit, seconds] :
       {std::pair{"ms", "0.003"}, {"s", "3"}, {"min", "180"}, {"h", "10800"}, {"d", "259200"}}) {
    CHECK(jobs("9:00,3\n", {.format = {.unit = unit}}) == std::string("0/") + seconds);
    CHECK(jobs(fmt::format("in,work [{}]\n9:00,3\n", unit)) == std::string("0/") + seconds);
    CHECK(column("3\n", std::string("unit=") + unit) == seconds);
  }
  check_jobs("0/180", {"in,work_min\n9:00,3\n", "in,WorkMinutes\n9:00,3\n", "in,Dauer in Minuten\n9:00,3\n",
                       "in,work\nhh:mm:ss,(min)\n9:00,3\n", "in,work (min)\n9:00,0:03:00\n"});
  check_jobs("0/180", {"in,work （min）\n9:00,3\n", "in,work【min】\n9:00,3\n", "in,work {min}\n9:00,3\n",
                       "in,work\u00A0(ｍｉｎ)\n9:00,3\n", "in,work\n–,（min）\n9:00,3\n",
                       "Service（min）,Arrival\n3,9:00\n"});
  check_jobs("0/3", {"in,admin\n9:00,3\n", "in,Desk D\n9:00,3\n", "in,cost per hour\n9:00,3\n"});
  CHECK(jobs("in,work (min)\n9:00,3\n", {.format = {.unit = "none"}}) == "0/3");
  check_refused(column("3\n", "unit=years"), {"ms, s, min, h, d"});
}

TEST_CASE("with no model's unit, plain numbers are converted only if they differ or are asked to be") {
  check_jobs("2/3", {"in (min),work (min)\n2,3\n", "in,work (min)\n2,3\n"});
  CHECK(column("work (min)\n3\n") == "3");
  CHECK(jobs("in (min),work (s)\n2,3\n") == "120/3");
  CHECK(jobs("t,work_s\n1700000000000,3\n1700000002500,4\n") == "0/3 2.5/4");
  CHECK(jobs("t,work_ms\n1700000000000,250\n") == "0/0.25");
  CHECK(jobs("t,work\n1700000000000,3\n1700000002500,4\n") == "0/3 2500/4");
  CHECK(jobs("2,3\n1,1\n", {.interarrival = "1", .format = {.unit = "min"}}) == "120/180 180/60");
  CHECK(jobs("2,3\n", {.format = {.unit = "min;min"}}) == "120/180");
  CHECK(jobs("2,3\n", {.format = {.unit = "s;min"}}) == "2/180");
}

TEST_CASE("a trace, a column and a table all come in the model's unit") {
  const ModelUnit minutes("minute");
  check_jobs("0/1.5 30/6", {"in,work\n9:00,0:01:30\n9:30,0:06:00\n", "in,work (s)\n9:00,90\n9:30,360\n",
                            "in (h),work (min)\n0,1.5\n0.5,6\n", "in,work\n0,1.5\n30,6\n",
                            "in,work (s)\n1700000000,90\n1700001800,360\n",
                            "arrival,departure\n9:00:00,9:01:30\n9:30:00,9:36:00\n"});
  CHECK(jobs("0,90\n1800,360\n", {.format = {.unit = "s"}}) == "0/1.5 30/6");
  CHECK(jobs("interarrival,service\n0:00:30,0:01:30\n0:01:00,0:06:00\n") == "0.5/1.5 1.5/6");
  for (const char* text : {"t\n0:01:30\n", "t (s)\n90\n", "t_hours\n0.025\n", "t\n1.5\n"})
    CHECK(column(text) == "1.5");
  CHECK(column("t\n1.5\n", "unit=min") == "1.5");
  CHECK(column("a,b\n9:00:00,9:01:30\n", "b start=a") == "1.5");

  TableReader table(InputFile::from_text("at,takes (h),demand (h)\n9:00,2,3\n9:45,1,4\n"));
  const auto at = table.column("at"), takes = table.column("2"), demand = table.quantity_column("demand", "");
  std::string read;
  while (table.next())
    read += fmt::format("{} {} {} {};", table.time(at), table.amount(takes), table.number(takes),
                        table.amount(demand));
  CHECK(read == "0 120 2 3;45 60 1 4;");
}

TEST_CASE("a unit that is in doubt is asked for") {
  check_refused(jobs("9:00,3\n9:04,5\n9:15,2\n"), {"whole minutes", "set unit=min"});
  CHECK(jobs("9:00,3\n9:04,5\n9:15,2\n", {.format = {.unit = "s"}}) == "0/3 240/5 900/2");
  check_refused(jobs("2,3\n", {.format = {.unit = "min"}}), {"unit=min;min", "unit=s;min"});
  check_refused(jobs("9:00\n", {.service = "constant(2)", .format = {.unit = "min"}}), {"constant(2min)"});
  const ModelUnit minutes("minute");
  check_refused(jobs("9:00:07,3\n"), {"column 2 is not known", "unit="});
  check_refused(jobs("in,work (s)\n2,3\n"), {"\"in\" is not known", "unit="});
  const ModelUnit unknown("fortnight");
  check_refused(column("0:01:30\n"), {"time_unit"});
  CHECK(column("t (min)\n3\n") == "3");
}

TEST_CASE("a scale is refused if it may be the conversion that the reader makes") {
  const std::string calls = "in,work (min)\n9:00,3\n";
  for (const double scale : {60.0, 66.0})
    check_refused(jobs(calls, {.scale = scale}), {"twice", "leave it out"});
  CHECK(jobs(calls, {.scale = 1.1}) == "0/180");
  CHECK(jobs(calls, {.format = {.unit = "none"}, .scale = 60}) == "0/3");
  CHECK(jobs("in,tokens\n9:00,3\n", {.scale = 60}) == "0/3");
  const ModelUnit minutes("minute");
  check_refused(jobs(calls, {.scale = 1.0 / 60}), {"twice"});
}
