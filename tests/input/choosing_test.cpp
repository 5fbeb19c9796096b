// The settings that choose rows and clocks: where, bad_rows, start and clock.
#include <tuple>

#include "reading.hpp"

using namespace sojourn;

TEST_CASE("where compares numbers as numbers, times as times, and anything else as text") {
  const std::string sales =
      "n;shop;price;at\n"
      "1;New York;9,5;13.03.2024 08:00\n"
      "2;Oslo;10;14.03.2024 09:30\n"
      "4;oslo;;14.03.2024 17:00\n"
      "8;New York;100,0;01.04.2024 09:00\n";
  const std::pair<const char*, const char*> cases[] = {{"shop=Oslo", "2 4"},
                                                       {"shop=New York", "1 8"},
                                                       {"ｓｈｏｐ=ＯＳＬＯ", "2 4"},
                                                       {"SHOP != 'New York'", "2 4"},
                                                       {"price<10", "1"},
                                                       {"price<=10", "1 2"},
                                                       {"price>9.5", "2 8"},
                                                       {"price>=9,5", "1 2 8"},
                                                       {"price=100", "8"},
                                                       {"price=", "4"},
                                                       {"price!=10", "1 4 8"},
                                                       {"at=2024-03-14", "2 4"},
                                                       {"at>14.03.2024", "8"},
                                                       {"at>=2024-03-14 12:00", "4 8"},
                                                       {"at>=9:00;at<17:00", "2 8"},
                                                       {"2=New York; n>1", "8"},
                                                       {"n>1 where=n<8", "2 4"}};
  for (const auto& [condition, values] : cases)
    CHECK(column(sales, std::string("n where=") + condition) == values);
  CHECK(column("id,n\n12345678901234567890,1\n12345678901234567891,2\n", "n where=id=12345678901234567891") ==
        "2");
  check_refused(column(sales, "n where=shop=Rome"), {"none of the 4 rows", "\"New York\", \"Oslo\""});
  check_refused(column(sales, "n where=town=Rome"), {"no column \"town\""});
  check_refused(column(sales, "n where=price"), {"COLUMN=VALUE", "quotes"});
  check_refused(column(sales, "n where=shop<P"), {"only = and !="});
  check_refused(column(sales, "n where=at>9"), {"09:00"});
  check_refused(column(sales, "n where=at>03/04/2024"), {"2024-03-14"});
}

TEST_CASE("a row that is not chosen may hold anything, but its gap still passes") {
  CHECK(jobs("in,work,kind\n1,2,a\nlate,,b\n0,1,b\n3,4,a\n", {.format = {.where = "kind=a"}}) == "1/2 3/4");
  CHECK(jobs("gap,work,kind\n1,2,a\n5,9,b\n3,4,a\n",
             {.interarrival = "gap", .format = {.where = "kind=a"}}) == "1/2 9/4");
  CHECK(column("9:00:00 served 4\n9:00:01 restart\n9:00:02 served 6\n", "3 where=2=served") == "4 6");
}

TEST_CASE("bad_rows=skip leaves out each sort of bad row, and says so") {
  for (const std::string bad :
       {"3,", "3,-1", "3,NaN", ",4", "late,4", "#N/A,4", "3,1,234,5", "3,\"4", "in,work"}) {
    CAPTURE(bad);
    const std::string text = "in,work\n1,2\n" + bad + "\n5,6\n7,9\n";
    const TraceOptions options{.arrival = "in", .format = {.bad_rows = "skip"}};
    check_refused(jobs(text), {"line 3", "bad_rows=skip"});
    CHECK(jobs(text, options) == "1/2 5/6 7/9");
    check_holds(warnings(text, options), {"1 of 4 rows was left out", "line 3"});
  }
  const TableFormat skip{.bad_rows = "skip"};
  CHECK(jobs("0,1\n9:00:00,2\n9:00:05,3\n", {.format = skip}) == "0/2 5/3");
  CHECK(jobs("1,3\n9,2\n4,6\n", {.departure = "2", .format = skip}) == "1/2 4/2");
  CHECK(jobs("1,2\n5,\n3,4\n", {.interarrival = "1", .format = skip}) == "1/2 9/4");
  check_refused(column("n\n-1\n-2\n", "bad_rows=skip"), {"line 2", "no row is left"});
}

TEST_CASE("bad_rows=skip answers no question about the whole file") {
  const TableFormat skip{.bad_rows = "skip"};
  check_refused(jobs("1;1,234\n2;17\n", {.format = skip}), {"decimal="});
  check_refused(jobs("5,1\n3,2\n", {.format = skip}), {"sort=true"});
  check_refused(jobs("23:50,23:55\n23:58,00:03\n", {.departure = "2", .format = skip}), {"overnight=true"});
}

TEST_CASE("a model's own loop skips bad rows too") {
  TableReader table(InputFile::from_text("n,note\n,a\n1,b\n-2,c\n3,\n"), {.bad_rows = "skip"});
  const auto n = table.column("n"), note = table.column("note");
  std::string read;
  while (table.next()) read += fmt::format("{}{} ", table.amount(n), table.text(note));
  CHECK(read == "1b 3 ");
  check_holds(table.summary(), {"2 rows, 2 left out as bad"});
}

TEST_CASE("service runs from the start to the departure") {
  CHECK(jobs("0,0,4\n2,4,9\n", {.departure = "3", .start = "2"}) == "0/4 2/5");
  CHECK(jobs("arrival,begin,end\n0,0,4\n2,4,9\n", {.start = "begin"}) == "0/4 2/5");
  CHECK(jobs("23:58,23:59,0:01\n23:59,0:01,0:04\n", {.departure = "3", .overnight = true, .start = "2"}) ==
        "0/120 60/180");
  CHECK(jobs("5,4,9\n", {.departure = "3", .start = "2"}) == "5/5");
  check_refused(jobs("1,4,3\n", {.departure = "3", .start = "2"}), {"column 3", "before the start"});
  check_refused(jobs("1,4,3\n", {.service = "3", .start = "2"}), {"start needs departure"});
  CHECK(column("from,to\n9:00,9:05\n23:59,0:01\n8:00,8:00\n", "to start=from overnight=true") == "300 120 0");
  CHECK(column("d,a,b\n2024-03-14,9:00,9:05\n", "d+b start=d+a") == "300");
  CHECK(column("a,b\n7,9\n3,\n1,4\n", "b start=a unit=min bad_rows=skip") == "120 180");
  check_refused(column("a,b\n23:59,0:01\n", "b start=a"), {"before the start", "overnight=true"});
}

TEST_CASE("clock times and dates may be written as digits") {
  check_jobs("0/1 900/1 7500/1",
             {"08.55;1\n09.10;1\n11.00;1\n", "8,55;1\n9,1;1\n11;1\n", "855 1\n0910 1\n1100 1\n",
              "8h55 1\n9h10 1\n11h 1\n", "85500 1\n91000 1\n110000 1\n", "08.55.00;1\n09.10.00;1\n11:00;1\n"},
             {.format = {.unit = "s", .clock = "24h"}});
  check_refused(jobs("8.55;1\n8.75;1\n", {.format = {.clock = "24h"}}), {"line 2", "not a time"});
  CHECK(jobs("08.55;1\n09.10;1\n", {.format = {.clock = "none"}}) == "8.55/1 9.1/1");
  CHECK(jobs("20240228 9:00 1\n20240301 9:00 1\n", {.arrival = "1+2", .service = "3"}) == "0/1 172800/1");
  CHECK(jobs("280224,0900,1\n10324,0900,1\n",
             {.arrival = "1+2", .service = "3", .format = {.dates = "dmy", .clock = "24h"}}) ==
        "0/1 172800/1");
  const std::string stamps = "20240228235930,1\n20240301130000,1\n";
  check_refused(jobs(stamps), {"set dates=ymd"});
  CHECK(jobs(stamps, {.format = {.dates = "ymd"}}) == "0/1 133230/1");
  const std::string spans = "in,out\n20240228235930,20240229000010\n";
  check_refused(column(spans, "out start=in"), {"set dates=ymd"});
  CHECK(column(spans, "out start=in dates=ymd") == "40");
}

TEST_CASE("time_format reads any other spelling of a time, in one cell or in several words") {
  const std::tuple<const char*, const char*, const char*> forms[] = {
      {"%a %b %d %H:%M:%S %Y", "Wed Feb 28 23:59:30 2024", "Fri Mar  1 13:00:00 2024"},
      {"%d.%m.%Y %H.%M.%S", "28.02.2024 23.59.30", "01.03.2024 13.00.00"},
      {"%Y年%m月%d日 %H時%M分%S秒", "2024年2月28日 23時59分30秒", "2024年3月1日 13時00分00秒"},
      {"%H:%M:%S %z %F", "23:59:30.000 +0000 2024-02-28", "14:00:00 +0100 2024-03-01"},
      {"%Y%j%H%M%S", "2024059235930", "2024061130000"}};
  for (const auto& [pattern, first, second] : forms)
    for (const char* gap : {",", " "})
      check_jobs("0/5 133230/6", {fmt::format("in{2}work\n{0}{2}5\n{1}{2}6\n", first, second, gap)},
                 {.format = {.time_format = pattern}});
  CHECK(column("at,n\n1 of 2024,3\n2 of 2024,4\n", "n time_format='%j of %Y' where=at>2024-01-01") == "4");
  check_refused(jobs("Mar 14 09:00,1\n", {.format = {.time_format = "%b %d %R"}}), {"a whole date"});
  check_refused(jobs("2024-03-14 9:00 EST,1\n", {.format = {.time_format = "%F %R %Z"}}), {"time_format"});
  check_refused(jobs("1,2\n", {.format = {.time_format = "hh:mm"}}), {"must be a pattern"});
}

TEST_CASE("a column whose name has = can be chosen by") {
  CHECK(column("n,p=1\n3,a\n5,b\n", "n where=p=1=b") == "5");
}

TEST_CASE("a clock of twelve hours passes noon, on each day") {
  const TableFormat twelve{.unit = "s", .clock = "12h"};
  CHECK(jobs("11:58,12:01\n12:59,1:02\n1:01,1:05\n", {.departure = "2", .format = twelve}) ==
        "0/180 3660/180 3780/240");
  CHECK(jobs("1:01,1\n12:59,2\n1:00,3\n", {.sort = true, .format = twelve}) == "0/2 60/3 120/1");
  CHECK(jobs("2024-03-14 11:00,1\n2024-03-14 1:00,1\n2024-03-14 2:00,1\n2024-03-15 9:00,1\n",
             {.format = twelve}) == "0/1 7200/1 10800/1 79200/1");
}

TEST_CASE("a setting may be typed as people type it") {
  CHECK(column("a;b\n1;2,5\n", "b delimiter=; decimal=,") == "2.5");
  CHECK(column("1,2\n", "2, delimiter=, header=FALSE, bad_rows=Skip") == "2");
  CHECK(column("a b,c\n1,2\n", "\"a b\" unit=Minutes") == "60");
}

TEST_CASE("a trace knows when its clock started") {
  const auto origin = [](const char* text) {
    Trace trace(InputFile::from_text(text));
    trace.next();
    return trace.origin().value_or(-1);
  };
  CHECK(origin("1970-01-02T01:00:00+05:00,1\n") == 90000);
  CHECK(origin("1:00:00.5,1\n") == 3600.5);
  CHECK(origin("7.5,1\n") == -1);
}
