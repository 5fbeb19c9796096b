// Numbers, durations, dates and clock times.
#include "reading.hpp"

TEST_CASE("numbers may have either decimal mark and any thousands separator") {
  for (const std::string number :
       {"1234567.5", "1234567,5", "1,234,567.5", "1.234.567,5", "1 234 567,5", "1\u00A0234\u00A0567,5",
        "1\u202F234\u202F567.5", "1'234'567.5", "1\u2019234\u2019567.5", "12,34,567.5", "+1234567.50",
        "1.2345675E+06", "1,2345675e6", "１２３４５６７．５"}) {
    CAPTURE(number);
    CHECK(jobs("1;" + number + "\n") == "1/1234567.5");
    CHECK(jobs("1,\"" + number + "\"\n") == "1/1234567.5");
    CHECK(column("cost\n" + number + "\n") == "1234567.5");
  }
  CHECK(column("a\n.5\n5.\n-0\n007\n") == "0.5 5 0 7");
}

TEST_CASE("1,234 is settled by the rest of the file, or else by the setting decimal") {
  check_refused(jobs("1;1,234\n2;17\n"), {"line 1, column 2", "1234 or 1.234", "decimal=comma"});
  check_refused(jobs("1,\"1,234\"\n"), {"decimal=point"});
  check_refused(jobs("1;1.234\n"), {"decimal=point"});
  check_refused(column("cost\n1,234\n"), {"decimal=point", "after the column"});
  CHECK(jobs("1;1,234\n", {.format = {.decimal = "comma"}}) == "1/1.234");
  CHECK(jobs("1;1,234\n", {.format = {.decimal = "point"}}) == "1/1234");
  CHECK(jobs("1;1,234\n2;0,125\n") == "1/1.234 2/0.125");
  CHECK(jobs("1;1,234\n2.5;7\n") == "1/1234 2.5/7");
  CHECK(jobs("1\t1.234\n2\t7,5\n") == "1/1234 2/7.5");
  check_refused(jobs("1\t1.234\n2\t987\n"), {"decimal=comma"});
  CHECK(jobs("1.125 1.234\n") == "1.125/1.234");
  check_refused(jobs("1;1.5\n2;2,5\n"), {"line 2, column 2", "decimal point"});

  std::string ones;
  for (int i = 0; i < 2000; ++i) ones += "1\t1\n";
  CHECK(jobs("1\t1,234\n" + ones + "1\t2,5\n").starts_with("1/1.234 "));
  check_refused(jobs("1\t1.234\n" + ones + "1\t2,5\n"), {"line 2002", "set decimal"});
}

TEST_CASE("a bad value is refused with its line and column") {
  for (const std::string bad :
       {"", "-3", "\u22123", "-0:00:05", "NaN", "inf", "1e999", "n/a", "0x10", "3 s", "50%", "(3)", "1.2.3",
        "1,23,4", "12 34", "1e", "--3", "0:61:00", "3\x1B[0m"}) {
    CAPTURE(bad);
    check_refused(jobs("in;work\n1;2\n\n3;" + bad + "\n5;6\n"), {"built-in data, line 4, column 2 \"work\""});
    check_refused(jobs("in;work\n0;2\n\n" + bad + ";3\n5;6\n"), {"line 4, column 1 \"in\""});
  }
  check_refused(jobs("1,2,\"a\nb\"\n3,-4,c\n"), {"line 3, column 2: \"-4\" is negative"});
}

TEST_CASE("durations are seconds") {
  CHECK(column("t\n0:00:43\n1:02:03.25\n100:00:00\n02:03.5\n0\n") == "43 3723.25 360000 123.5 0");
  CHECK(column("t\n1 days 00:00:01\n\"2 days, 0:00:00.1\"\n") == "86401 172800.1");
  check_refused(column("t\n12:30\n"), {"durations=h:mm", "durations=m:ss"});
  CHECK(column("t\n12:30\n", "t durations=h:mm") == "45000");
  CHECK(column("t\n12:30\n", "t durations=m:ss") == "750");
  check_refused(column("t\n5\n0:05:00\n"), {"line 3", "unit"});
}

// From 23:59:30 on 28 February 2024 to 13:00 on 1 March are 30 s, a leap day and 13 hours.
TEST_CASE("timestamps in any form are seconds from the first") {
  const std::pair<std::string, std::string> forms[] = {
      {"2024-02-28T23:59:30", "2024-03-01 13:00"},
      {"2024-02-28T23:59:30Z", "2024-03-01T14:00:00+01:00"},
      {"2024-02-28 18:29:30.000 -0530", "2024-03-01 13:00:00 UTC"},
      {"2024-02-29 01:59:30+02", "2024-03-01 14:00:00 GMT+1"},
      {"20240228T235930", "20240301T1300"},
      {"2024/02/28 23:59:30", "2024/3/1 13:00:00"},
      {"28/02/2024 23:59:30", "01/03/2024 13:00"},
      {"2/28/2024 11:59:30 PM", "3/1/2024 1:00 pm"},
      {"2/28/24 11:59:30\u202FPM", "3/1/24 1:00p.m."},
      {"28.02.2024 23:59:30", "1.3.2024 13:00:00,0"},
      {"28 Feb 2024 23:59:30", "01-MAR-24 13:00"},
      {"Wed, 28 Feb 2024 23:59:30 GMT", "March 1, 2024, 1:00 PM +0000"},
      {"[28/Feb/2024:23:59:30 +0000]", "[01/Mar/2024:13:00:00 +0000]"}};
  for (const auto& [first, second] : forms) {
    for (const std::string gap : {";", "\t", " "})
      check_jobs("0/5 133230/6", {fmt::format("{0}{2}5\n{1}{2}6\n", first, second, gap),
                                  fmt::format("in{2}work\n{0}{2}5\n{1}{2}6\n", first, second, gap)});
    check_jobs("0/5 133230/6", {fmt::format("\"{}\",5\n\"{}\",6\n", first, second)});
    check_jobs("0/0 133230/0",
               {fmt::format("{}\n{}", first, second), fmt::format("in\n{}\n{}", first, second)},
               {.arrivals_only = true});
  }
  CHECK(jobs("2023-12-31,1\n2024-01-01 00:00:01,2\n2024-01-01 24:00,3\n") == "0/1 86401/2 172800/3");
}

TEST_CASE("timestamps lose no precision") {
  CHECK(jobs("2023-11-16 18:17:03.999999999,1\n2023-11-16 18:17:04,1\n2023-11-16 18:17:04.1,1\n") ==
        "0/1 1e-09/1 0.100000001/1");
  CHECK(jobs("2023-11-16 18:17:03.9,2023-11-16 18:17:04.2\n", {.departure = "2"}) == "0/0.3");
}

TEST_CASE("03/04/2024 is settled by the rest of the file, or else by the setting dates") {
  const std::string open = "03/04/2024,60\n04/04/2024,60\n";
  check_refused(jobs(open), {"line 1, column 1", "dates=dmy", "dates=mdy"});
  CHECK(jobs(open, {.format = {.dates = "dmy"}}) == "0/60 86400/60");
  CHECK(jobs(open, {.format = {.dates = "mdy"}}) == "0/60 2678400/60");
  CHECK(jobs(open + "13/04/2024,60\n") == "0/60 86400/60 864000/60");
  CHECK(jobs(open + "04/13/2024,60\n") == "0/60 2678400/60 3456000/60");
  CHECK(jobs("03.04.2024,1\n04.04.2024,1\n") == "0/1 86400/1");
  check_refused(jobs("13/04/2024,1\n04/14/2024,1\n"), {"line 2", "another order"});
  check_refused(jobs("24-03-14,1\n"), {"dates=ymd"});
  check_refused(jobs("24/03/14,1\n24/03/15,1\n"), {"dates=ymd"});
  CHECK(jobs("24/03/14,1\n24/03/15,1\n", {.format = {.dates = "ymd"}}) == "0/1 86400/1");
}

TEST_CASE("a time that does not exist, or cannot be compared with the first, is refused") {
  for (const std::string bad :
       {"2025-02-29 08:00", "2024-13-01 08:00", "2024-05-01 25:00", "2024-05-01 13:00 AM",
        "2024-05-01 08:00 EST", "2024-05-01 08:00Z", "08:00", "45413.3"})
    check_refused(jobs("2024-01-01 08:00,1\n" + bad + ",1\n"), {"line 2, column 1"});
}

TEST_CASE("clock times are seconds from the first") {
  check_jobs("0/1 1800/1 43200/1 46800.5/1", {"0:00,1\n00:30:00,1\n12:00,1\n13:00:00.5,1\n",
                                              "12:00 AM 1\n12:30 AM 1\n12:00 PM 1\n1:00:00.5 PM 1\n"});
  CHECK(jobs("23:00,1\n25:00,1\n") == "0/1 7200/1");
  CHECK(jobs("1:10,1\n2:00,1\n", {.format = {.durations = "m:ss"}}) == "0/1 50/1");
}
