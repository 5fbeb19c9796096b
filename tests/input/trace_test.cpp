// Which columns make a trace, the order of its jobs, and the table reader that users' models call.
#include <algorithm>
#include <random>

#include "reading.hpp"
#include "sojourn/input/trace/job_sorter.hpp"

using namespace sojourn;

TEST_CASE("plain arrivals are kept as they are, Unix times count from the first, and a late start is asked") {
  const std::string unix_times = "1700000000.5,1\n1700000002,1\n", late = "32400,1\n32407,1\n";
  CHECK(jobs(unix_times) == "0/1 1.5/1");
  CHECK(jobs(unix_times, {.format = {.clock = "none"}}) == "1700000000.5/1 1700000002/1");
  check_refused(jobs(late), {"set from_first=true", "clock=none"});
  CHECK(jobs(late, {.from_first = true}) == "0/1 7/1");
}

TEST_CASE("plain arrivals that look like clock times, days or service times are asked about") {
  for (const char* text :
       {"8.30;3\n8.50;4\n9.10;2\n9.20;3\n", "900;3\n930;4\n1000;2\n1030;3\n", "083000;3\n085012;4\n"})
    check_refused(jobs(text), {"set clock=24h"});
  for (const std::string rows : {"45365.375,3\n45365.5,4\n", "0.375,3\n0.5,4\n"}) {
    check_refused(jobs("in,work (min)\n" + rows, {.from_first = true}), {"set 'unit=d;min' from_first=true"});
    CHECK(jobs("in,work (min)\n" + rows, {.from_first = true, .format = {.unit = "d;min"}}) ==
          "0/180 10800/240");
  }
  check_refused(jobs("work,in\n43,15\n36,47\n38,71\n30,90\n"), {"set arrival=2 service=1"});
}

TEST_CASE("a title that may be a row is asked about") {
  check_refused(jobs("Bo,,\nAl,1,2\n", {.arrival = "2", .service = "3"}), {"line 1", "skip=1"});
  CHECK(jobs("Bank\n\n1.5,2\n") == "1.5/2");
}

TEST_CASE("interarrival times add up, and a departure gives the service time") {
  CHECK(jobs("15,43\n32,36\n", {.interarrival = "1"}) == "15/43 47/36");
  CHECK(jobs("0:00:15,0:00:43\n0:00:32,0:00:36\n", {.interarrival = "1"}) == "15/43 47/36");
  CHECK(jobs("15,58\n47,83\n", {.departure = "2"}) == "15/43 47/36");
  CHECK(jobs("15,58\n32,83\n", {.interarrival = "1", .departure = "2"}) == "15/43 47/36");
  check_refused(jobs("15,58\n47,46\n", {.departure = "2"}), {"line 2, column 2", "before the arrival"});
  check_refused(jobs("1e308,1\n1e308,1\n", {.interarrival = "1"}), {"line 2", "too large"});
  check_refused(jobs("1,2\n", {.arrival = "1", .interarrival = "1"}), {"not both"});
  check_refused(jobs("1,2\n", {.service = "2", .departure = "2"}), {"not both"});
}

TEST_CASE("a header that names the columns comes before their places") {
  check_jobs("15/43 47/36", {"id,Service (s),Arrival Time\n1,43,15\n2,36,47\n",
                             "inter-arrival,service\n15,43\n32,36\n", "arrival,departure\n15,58\n47,83\n"});
}

TEST_CASE("a default column that seems to hold something else is refused") {
  check_refused(jobs(",in,work\n0,15,43\n1,47,36\n"), {"its columns are", "arrival=COLUMN"});
  for (const std::string id : {"ticket_id", "Call ID", "OrderId", "Order No.", "Unnamed: 0"})
    check_refused(jobs(id + ",work\n1,43\n2,36\n"), {"number the rows"});
  for (const std::string second : {"end", "Finish time (s)", "start", "agent_id"})
    check_refused(jobs("arrival," + second + "\n15,58\n47,83\n"), {second, "departure=COLUMN"});
  check_refused(jobs("arrival,talk,departure\n15,4,58\n47,5,83\n"), {"set service=COLUMN", "departure=3"});
  CHECK(jobs("departure,work\n15,43\n47,36\n", {.arrival = "departure"}) == "15/43 47/36");
  CHECK(jobs("id,arrival,service\n101001,9:00:01,4\n101002,9:00:02,5\n101003,9:00:03,6\n") == "0/4 1/5 2/6");
  CHECK(jobs("start,end\n15,58\n47,83\n", {.departure = "end"}) == "15/43 47/36");
  CHECK(jobs("43,15\n36,47\n", {.arrival = "2"}) == "15/43 47/36");
  check_refused(jobs("8:00:00,8:05:00\n"), {"departure=2", "service=2"});
  CHECK(jobs("8:00:00,8:05:00\n", {.service = "2"}) == "0/29100");
  check_refused(jobs("2024-01-01 08:00,2024-01-01 08:05\n"), {"set departure=2"});
  check_refused(jobs("2024-01-01,08:00:00\n"), {"arrival=1+2"});
  check_refused(jobs("2024-01-01,08:00:00\n", {.service = "constant(1)"}), {"arrival=1+2"});
  check_refused(jobs("2024-01-01,08:00:00,5\n", {.service = "3"}), {"arrival=COLUMN"});
}

TEST_CASE("the hour of a timestamp with no year is not taken for its year") {
  for (const char* text : {"Mar 14 09:00:01,2\nMar 14 09:00:05,2\n", "14 Mar 09:00:01,2\n14 Mar 09:00:05,2\n",
                           "Mar 14 09:00:01 2\nMar 14 09:00:05 2\n"})
    check_refused(jobs(text), {});
  CHECK(jobs("Mar 14 09:00:01 2\nMar 14 09:00:05 2\n", {.arrival = "3", .service = "4"}) == "0/2 4/2");
}

TEST_CASE("a date and a time may stand in two columns") {
  check_jobs("0/300 120/60",
             {"day,in,out\n2024-01-01,23:59,00:04\n2024-01-02,00:01,00:02\n",
              "day in out\n2024-01-01 23:59 00:04\n2024-01-02 00:01 00:02\n"},
             {.arrival = "day+in", .departure = "day + out", .overnight = true});
}

TEST_CASE("clock times on several dates are not taken as one day in silence") {
  const std::string days = "date,arrival,service\n2024-03-14,09:00,5\n2024-03-15,08:30,6\n";
  check_refused(jobs(days), {"line 3", "arrival=1+2"});
  check_refused(jobs(days, {.sort = true}), {"arrival=1+2"});
  CHECK(jobs(days, {.arrival = "1+2"}) == "0/5 84600/6");
  check_refused(jobs("date,arrival,service\n2024-03-14,09:00,5\n2024-03-15,09:30,6\n"), {"arrival=1+2"});
  CHECK(jobs("date,arrival,service\n2024-03-14,09:00,5\n2024-03-14,09:30,6\n") == "0/5 1800/6");
  const std::string named = "on,arrival,service\nMonday,09:00,5\nTuesday,09:30,6\n";
  check_refused(jobs(named, {.sort = true}), {"line 3", "set overnight=true"});
  CHECK(jobs(named, {.overnight = true}) == "0/5 88200/6");
  CHECK(jobs(named, {.format = {.confirm = "day"}}) == "0/5 1800/6");
  CHECK(jobs(days, {.overnight = true}) == "0/5 84600/6");
  check_refused(jobs("date,arrival,service\n2024-03-14,09:00,5\n2024-03-16,09:30,6\n", {.overnight = true}),
                {"arrival=1+2"});
  check_refused(jobs("Mar 14 09:00:01 2\nMar 15 09:00:05 2\n", {.arrival = "3", .service = "4"}),
                {"set overnight=true"});
}

TEST_CASE("service may be left to the caller") {
  for (const char* service : {"constant(60)", "1.5", "uniform(1,2)+1"}) {
    CHECK(!Trace(InputFile::from_text("1\n2\n"), {.service = service}).has_service());
    CHECK(jobs("1\n2\n", {.service = service}) == "1/0 2/0");
  }
  CHECK(jobs("in,work(s)\n1,2\n", {.service = "work(s)"}) == "1/2");
  check_refused(jobs("1\n2\n", {.service = "60"}), {"no column \"60\"", "constant(60)"});
  check_refused(jobs("in,work\n1,2\n", {.service = "wrok (s)"}), {"no column"});
}

TEST_CASE("arrivals out of order are refused with the line, or sorted with ties kept in order") {
  check_refused(jobs("a,b\n5,1\n3,2\n"), {"line 3, column 1", "sort=true"});
  CHECK(jobs("5,1\n3,2\n5,3\n3,4\n", {.sort = true}) == "3/2 3/4 5/1 5/3");
  CHECK(jobs("2024-01-01 08:00:01.3,1\n2024-01-01 08:00:01.2,2\n", {.sort = true}) == "0/2 0.1/1");
}

TEST_CASE("clock times pass midnight only when asked") {
  const std::string night = "23:58,23:59\n23:59,00:01\n00:01,00:04\n";
  check_refused(jobs(night, {.arrivals_only = true}), {"line 3", "overnight=true"});
  check_refused(jobs(night, {.sort = true, .arrivals_only = true}), {"set overnight=true", "confirm=day"});
  CHECK(jobs(night, {.sort = true, .format = {.confirm = "day"}, .arrivals_only = true}) ==
        "0/0 86220/0 86280/0");
  check_refused(jobs(night, {.departure = "2"}), {"line 2, column 2", "overnight=true"});
  CHECK(jobs(night, {.departure = "2", .overnight = true}) == "0/60 60/120 180/180");
  CHECK(jobs("00:01,1\n23:59,2\n00:02,3\n", {.sort = true, .overnight = true, .format = {.unit = "s"}}) ==
        "0/2 120/1 180/3");
}

TEST_CASE("sorting through a temporary file equals a stable sort in memory") {
  std::mt19937 random(1);
  for (const std::size_t count : {0, 1, 5000, 5001, 17000}) {
    detail::JobSorter sorter(5000);
    std::vector<std::pair<double, double>> expected, sorted;
    for (std::size_t i = 0; i < count; ++i) {
      expected.emplace_back(random() % 1000, i);
      sorter.add({{expected.back().first, 0}, expected.back().second});
    }
    std::sort(expected.begin(), expected.end());
    for (detail::TimedJob job{}; sorter.take(job);) sorted.emplace_back(job.arrival.seconds, job.service);
    CHECK(bool(sorted == expected));
  }
}

TEST_CASE("a model can read any cell of a table") {
  TableReader table(InputFile::from_text("Who;When;Change\n\"Zo\xEB \"\"Z\"\"\";8:00;-1,5\nAl;8:01;2\n"),
                    {.encoding = "windows-1252"});
  CHECK(table.has_column("who"));
  CHECK(!table.has_column("4"));
  const auto who = table.column("who"), when = table.column("2"), change = table.column("change");
  CHECK_THROWS_AS(table.text(who), Error);
  REQUIRE(table.next());
  CHECK(std::string(table.text(who)) == "Zoë \"Z\"");
  CHECK(table.time(when) == 0);
  CHECK(table.number(change) == -1.5);
  REQUIRE(table.next());
  CHECK(table.time(when) == 60);
  CHECK_THROWS_WITH_AS(table.refuse(who, "unknown"), "built-in data, line 3, column 1 \"Who\": unknown",
                       InputError);
  CHECK(!table.next());
}

TEST_CASE("a row of a table that starts with a comment's mark is never dropped") {
  CHECK(column("name,value\ncapacity,5\n% scrap,3\nspeed,4\n", "value") == "5 3 4");
  CHECK(column("% done,value\n7.5,5\n", "value") == "5");
  check_refused(column("name,value\nspeed,4\n# of beds,3\n", "value"), {"line 3", "quotes", "##"});
  CHECK(column("name,value\nspeed,4\n\"# of beds\",3\n## old,9\n# a note, in words\n", "value") == "4 3");
}

TEST_CASE("the names that are asked for settle the header") {
  TableReader table(InputFile::from_text("station,time\nprep,exponential(2)\nbuild,5\npack,4\n"));
  const auto station = table.column("station"), time = table.column("time");
  std::string read;
  while (table.next()) read += fmt::format("{}={} ", table.text(station), table.text(time));
  CHECK(read == "prep=exponential(2) build=5 pack=4 ");
  CHECK(column("shop,2023,2024\nA,1,2\nB,3,4\n", "2024") == "2 4");
}

TEST_CASE("a matrix with numbers for headings is asked about, and then read by them") {
  for (const char* text : {"from,1,2,3\n1,0,70,110\n2,70,0,40\n3,110,40,0\n",
                           "from,1,2,3\nA,0,70,110\nB,70,0,40\nC,110,40,0\n"}) {
    check_refused(column(text, "2"), {"line 1", "set header=yes"});
    CHECK(column(text, "2 header=yes") == "70 0 40");
  }
  CHECK(column("0,1\n5,6\n", "1 header=yes") == "5");
}

TEST_CASE("a table may hold only words") {
  TableReader table(InputFile::from_text("from,to\nNew York,Oslo\n"));
  const auto from = table.column("from");
  REQUIRE(table.next());
  CHECK(std::string(table.text(from)) == "New York");
}
