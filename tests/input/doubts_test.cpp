// The signs of a misreading, each of which is refused with its cure, and which sound files do not show.
#include <random>

#include "reading.hpp"

using namespace sojourn;

TEST_CASE("summary rows are known in any language") {
  for (const char* tail :
       {"Yhteensä,90\n", ",90\n", "Keskiarvo,30\nSuurin,50\n", "平均,30.0\n", "Suurin,50\n"}) {
    const std::string text = std::string("week,n\n1,30\n2,10\n3,50\n") + tail;
    check_refused(column(text, "n"), {"line 5", "summary"});
    CHECK(column(text, "n bad_rows=skip") == "30 10 50");
  }
  const std::string summed = "day,n\nma,30\nti,10\nke,50\nYhteensä,90\n";
  check_refused(column(summed, "n"), {"line 5", "bad_rows=skip", "confirm=rows"});
  CHECK(column(summed, "n bad_rows=skip") == "30 10 50");
  CHECK(column(summed, "n confirm=rows") == "30 10 50 90");
  check_refused(column("day,n\nMon,1\nTue,2\nTotal,3\nMon,4\n", "n"), {"line 4", "total"});
  CHECK(column("id,n\n1,30\n2,10\nx,40\n4,80\n", "n") == "30 10 40 80");
}

TEST_CASE("a column is taken unasked only by its heading, or if no other has values") {
  check_refused(column("Viikko,n\n1,5\n2,9\n3,4\n"), {"\"Viikko\", \"n\"", "name one"});
  check_refused(column("size,cost\n7,$5\n2,$9\n"), {"\"size\", \"cost\""});
  check_refused(column("1.5 2.5 3.5\n4.5 5.5 6.5\n"), {"3 columns", "all"});
  CHECK(column("1.5 2.5 3.5\n4.5 5.5\n", "all") == "1.5 2.5 3.5 4.5 5.5");
  CHECK(column("d,n\nma,5\nti,9\n") == "5 9");
  CHECK(column("1\n2\n3\n") == "1 2 3");
  check_refused(column("9:00:00\n9:00:05\n9:01:00\n9:04:00\n9:04:30\n9:09:00\n"), {"times of day"});
  check_refused(jobs("in,size,work\n1,400,2\n"), {"\"in\", \"size\", \"work\"", "arrival=COLUMN"});
  check_refused(jobs("arrival,size,work\n1,400,2\n"), {"service=COLUMN"});
  CHECK(jobs("who,in,work\nAl,1,2\n") == "1/2");
  for (const char* text : {"Nummer,Dauer\n1,5\n2,9\n3,4\n", "1,5\n2,9\n3,14\n"})
    check_refused(jobs(text), {"number the rows", "arrival=1"});
  CHECK(jobs("1,5\n2,9\n3,4\n") == "1/5 2/9 3/4");
}

TEST_CASE("several series are refused, whether their rows alternate or follow each other") {
  const auto rows = [](const char* text, const TableFormat& format = {}) -> std::string {
    TableReader table(InputFile::from_text(text), format);
    table.quantity_column("demand", "");
    int count = 0;
    try {
      while (table.next()) ++count;
    } catch (const InputError& error) {
      return std::string("refused: ") + error.what();
    }
    return std::to_string(count);
  };
  const char* shops = "week,shop,demand\n1,7,5\n1,8,6\n2,7,4\n";
  check_refused(rows(shops), {"line 3", "where=2=7"});
  CHECK(rows(shops, {.confirm = "periods"}) == "3");
  check_refused(rows("item,day,demand\nA b,2024-01-01,5\nA b,2024-01-02,6\nC,2024-01-01,4\n"),
                {"'where=1=A b'"});
  CHECK(rows("day,at,demand\n2024-01-01,8:00,5\n2024-01-01,9:00,6\n") == "2");
  CHECK(rows("week,demand\n1,5\n2,6\n1,4\n") == "3");
}

TEST_CASE("a second table is never joined to the first, and notes under a table are left out") {
  const std::string two = "item,n\na,1\nb,5\n\nPlanned\nitem,m\na,7\n";
  check_refused(column(two, "n"), {"line 5", "set last_line=3"});
  check_refused(column("item,n\na,1\nb,5\n\n2025 plan\nitem,m\na,7\n", "n"), {"set last_line=3"});
  CHECK(column(two, "n last_line=3") == "1 5");
  CHECK(column(two, "m skip=5") == "7");
  CHECK(jobs("in,work\n1,2\n5,4\n\nSource: the till\nNot audited\n") == "1/2 5/4");
  check_refused(jobs("in,work\n1,2\n\nlunch break\n5,4\n"), {"line 4"});
}

TEST_CASE("a line of a log may be damaged only where no value in use can have moved") {
  const std::string cut = "1.5 4 \"a b\" 7\n2.5 5 \"a\n3.5 6 \"c d\" 9\n";
  CHECK(jobs(cut, {.arrival = "1", .service = "2"}) == "1.5/4 2.5/5 3.5/6");
  check_refused(column(cut, "4"), {"line 2", "quote"});
  CHECK(column(cut, "4 bad_rows=skip") == "7 9");
  const std::string ragged = "9:00:00 took 4 s 200\n9:00:01 took 5\n9:00:02 took 6 s 200\n";
  CHECK(jobs(ragged, {.arrival = "1", .arrivals_only = true}) == "0/0 1/0 2/0");
  check_refused(column(ragged, "3"), {"line 2"});
  check_refused(jobs("9:00:00 9:00:05 1\n9:00:09 2\n9:00:10 9:00:15 3\n", {.arrival = "1", .service = "3"}),
                {"line 2"});
}

TEST_CASE("a table that starts too far down is told the limit") {
  for (const char* title : {"Notes\n", "Some notes, of no use\n", "Note 7 here\n"}) {
    std::string text;
    for (int i = 0; i < 300; ++i) text += title;
    text += "in,work\n1,2\n";
    check_refused(jobs(text), {"first 200 rows", "skip="});
    check_refused(column(text, "work"), {"first 200 rows", "skip="});
    CHECK(jobs(text, {.format = {.skip = 300}}) == "1/2");
  }
}

TEST_CASE(
    "a log hears of readers that have ended and of those still open, but not of those in an inner log") {
  const InputFile file = InputFile::from_text("1,5\n2,\n7,4\n");
  const TraceOptions skipping{.format = {.bad_rows = "skip"}};
  std::optional<Trace> open;
  const sojourn::detail::InputLog log;
  {
    const sojourn::detail::InputLog inner;
    read_column(file, "2 delimiter=comma bad_rows=skip");
    CHECK(inner.notes().warnings.size() == 1);
    CHECK(!inner.notes().has_trace);
  }
  CHECK(log.notes().warnings.empty());
  open.emplace(file, skipping);
  open->next();
  CHECK(open->summary() ==
        "built-in data: 2 rows, 1 left out as bad; arrival from column 1, as written; service from column 2, "
        "as written");
  CHECK(log.notes().warnings == open->warnings());
  Trace(file, skipping).next();
  CHECK(log.notes().warnings.size() == 1);
  CHECK(log.notes().has_trace);
  CHECK(log.notes().paths.empty());
}

TEST_CASE("sound traces and samples are seldom refused") {
  std::mt19937 random(7);
  int refused = 0;
  constexpr int files = 300;
  for (int i = 0; i < files; ++i) {
    const unsigned mean = 5 << random() % 7, rows = 8 + random() % 40, form = random() % 3;
    std::string text = random() % 2 ? "in,work,size\n" : "";
    for (unsigned row = 0, at = 0; row < rows; ++row) {
      at += random() % (2 * mean);
      text += form == 0   ? std::to_string(at)
              : form == 1 ? fmt::format("{}.{:02}", at / 100, at % 100)
                          : fmt::format("{}:{:02}:{:02}", 8 + at / 3600, at / 60 % 60, at % 60);
      const unsigned work = 1 + random() % mean;
      text += fmt::format(",{},{}\n", work, random() % 1000);
    }
    refused += jobs(text, {.arrival = "1", .service = "2"}).starts_with("refused") ||
               column(text, "2").starts_with("refused");
  }
  CHECK(refused <= files / 100);
}
