// Delimiters, quotes, encodings, titles, headers and comments.
#include "reading.hpp"

namespace {

const sojourn::TraceOptions by_number{.arrival = "1", .service = "2"};
const std::string two = "15/43.5 47/36";

std::string widened(std::u16string_view text, bool little) {
  std::string bytes;
  for (const char16_t unit : text)
    for (const int shift : {little ? 0 : 8, little ? 8 : 0}) bytes += static_cast<char>(unit >> shift);
  return bytes;
}

}  // namespace

TEST_CASE("any delimiter, quoting and line end gives the same jobs") {
  check_jobs(
      two, {"15,43.5\n47,36\n", "15;43.5\n47;36", "15\t43.5\r\n47\t36\r\n", "15|43.5\r47|36\r",
            "   15   43.5\n   47     36  \n", "15\t43.5\n47 36\n", "15, 43.5\r\n47 , 36\n",
            "15;43,5\n47;36\n", "15\t43,5\n47\t36\n", "15 43,5\n47 36\n", "\"15\",\"43,5\"\n\"47\", \"36\"\n",
            "'15','43.5'\n'47','36'\n", "\"15\" \"43.5\"\n47 36\n", "15,43.5,\n47,36,\n", "15,43.5\n47,36,\n",
            "sep=;\n15;43.5\n47;36\n", "15,43.5\r\r\n47,36\r\r\n\x1A", "a\tb\n15\t\t43.5\n47\t\t36\n",
            "\t15 43.5\n\t47 36\n"});
}

TEST_CASE("unused columns may hold anything") {
  check_jobs(
      two,
      {"15,43.5,a;b;c\n47,36,d;e;f\n", "15;43.5;a,b,1\n47;36;d,e,2\n",
       "15,43.5,see 1 2 3 4\n47,36,and 5 6 7 8\n", "15,43.5,\"two\nlines, \"\"quoted\"\"\"\n47,36,x\n",
       "15,43.5,a 5\" disk\n47,36,\"so\" slow\n", "15,43.5,NaN\n47,36,-1\n", "a,b,c\n15,43.5\n47,36,note\n",
       "15,43.5\n47,36,a note\n", "a b note\n15 43.5 some free text\n47 36 more\n",
       "15\t43.5\tRoom 1234567\n47\t36\tRoom 7654321\n"},
      by_number);
  check_jobs(two,
             {"name\tx\tin\twork\nAl B\t\t15\t43.5\nCy\t7\t47\t36\n", "work,id,in\n43.5,#1,15\n36,#2,47\n",
              "id,in,work\n#1,15,43.5\n#2,47,36\n", "#,in,work\n1,15,43.5\n2,47,36\n",
              ",in,work\n0,15,43.5\n1,47,36\n", "| in | work |\n|---|---|\n| 15 | 43.5 |\n| 47 | 36 |\n"},
             {.arrival = "IN", .service = " Work "});
}

TEST_CASE("every encoding gives the same names and numbers") {
  const std::u16string wide = u"ARRIVÉE\tDurée €\t\U0001F527\r\n15\t43.5\tx\r\n47\t36\ty\r\n";
  std::string widest;
  for (const char32_t c : std::u32string(U"\uFEFFarrivée,durée €\n15,43.5\n47,36\n"))
    widest += {static_cast<char>(c), static_cast<char>(c >> 8), 0, 0};
  const sojourn::TraceOptions named{.arrival = "Arrivée", .service = "DURÉE €"};
  check_jobs(two,
             {"\uFEFFarrivée,durée €\n15,43.5\n47,36\n", widened(u"\uFEFF" + wide, true),
              widened(u"\uFEFF" + wide, false), widest},
             named);
  for (const bool little : {true, false}) check_refused(jobs(widened(wide, little), named), {"CSV in UTF-8"});
  CHECK(jobs(widened(u"15;43,5\n47;36\n", true), {.format = {.encoding = "utf-16le"}}) == two);
  CHECK(jobs("\uFEFF15,43.5\n47,36\n") == two);
  CHECK(column("Время\n3\n", "ВРЕМЯ") == "3");
  CHECK(column("Ma\u0308rz,Größe\n3,4\n", "größe where=MÄRZ=3") == "4");
  check_refused(jobs(widened(u"\uFEFF15,43\n47,3", true) + "6"), {"line 2, column 2"});
  check_refused(jobs("PK\x03\x04 and so on"), {"workbook", "CSV"});
  check_refused(jobs("\x1F\x8B\x08"), {"gzip"});
}

TEST_CASE("bytes that are not UTF-8 are asked about wherever they matter, and read in the encoding given") {
  const std::string western = "Arriv\351e;Dur\351e\xA0\x80\n15;43,5\n47;36\n";
  sojourn::TraceOptions named{.arrival = "Arrivée", .service = "DURÉE €"};
  for (const auto& options : {named, by_number, {}})
    check_refused(jobs(western, options), {"set encoding=windows-1252"});
  named.format.encoding = "windows-1252";
  CHECK(jobs(western, named) == two);
  CHECK(jobs("who;in;work\nZo\xEB;15;43,5\nAl;47;36\n") == two);
  const std::string teams = "n,team\n1,\xE4\xE0\n2,\xED\xE5\xF2\n";
  check_refused(column(teams, "n where=team!=да"), {"not UTF-8"});
  CHECK(column(teams, "n where=team!=да encoding=windows-1251") == "2");
  for (const char* name : {"n", "all"}) {
    const std::string grouped = "n\n1\240234\n5\n7\n";
    check_refused(column(grouped, fmt::format("{} bad_rows=skip", name)), {"not UTF-8"});
    CHECK(column(grouped, fmt::format("{} encoding=cp1252", name)) == "1234 5 7");
  }
  check_refused(column("1\n", "encoding=runes"), {"encoding 'runes'"});
}

TEST_CASE("characters and line ends may straddle the blocks in which a file is read") {
  for (std::size_t pad = 240; pad < 520; ++pad) {
    const std::u16string text =
        u"\uFEFF# " + std::u16string(pad, u'x') + u"\r\na,\U0001F527\r\n1,2\r\n3,x\r\n";
    check_refused(jobs(widened(text, true), {.service = "\U0001F527"}), {"line 4, column 2"});
    check_refused(jobs("# " + std::string(pad, 'x') + "\r\n1,2\r\n3,x\r\n"), {"line 3, column 2"});
  }
}

TEST_CASE("titles, comments, units and empty rows are passed over") {
  const std::initializer_list<std::string> headed = {
      "Bank, north branch\n\nin,work\n15,43.5\n47,36\n",
      "Bank 2024,\n,\nin,work\n15,43.5\n,\n47,36\n,\n",
      "Exported,2024-01-05\nRows,2\nBy,Al\n\nin,work\n15,43.5\n47,36\n",
      "Times,\nin,work\n(s),(s)\n15,43.5\n47,36\n",
      "Log of 2024, day 3\nin;work\ns;s\n15;43,5\n \n47;36\n\n\n",
      "# made by hand\nin work\n15 43.5 # slow\n#20 9\n47 36\n",
      "# in work\n15 43.5\n47 36\n",
      "% note\nin,work\n15,43.5 # slow\n// 20,9\n####\n47,36\n",
      "```csv\nin,work\n15,43.5\n47,36\n```\n",
      "The log of 12 March\n\nin work\n---- ----\n15 43.5\n47 36\n"};
  check_jobs(two, headed);
  check_jobs(two, headed, {.arrival = "in", .service = "work"});
  check_jobs(two, {"Bank data\n15,43.5\n47,36\n", "Report,Bank\narrival,service\n15,43.5\n47,36\n",
                   "arrival time service time\n15 43.5\n47 36\n"});
  CHECK(jobs("time in   time at desk\n15  43.5\n47  36\n", {.service = "time at desk"}) == two);
  CHECK(column("Weekly sales\ndemand\n30\n15\n") == "30 15");
}

TEST_CASE("a bad first row is never taken for a header or a title") {
  for (const std::string bad :
       {"NaN,NaN", "n/a,4", "x,4", "4,x", "4,", ",4", "#N/A,#N/A", "12x,4s", "?,?", "$1,$2", "4"}) {
    CAPTURE(bad);
    check_refused(jobs(bad + "\n15,43\n47,36\n50,1\n", by_number), {"line 1"});
    check_refused(jobs("in,work\n" + bad + "\n15,43\n47,36\n50,1\n"), {"line 2"});
  }
  for (const std::string bad : {"soon,long", "soon,", "soon"}) {
    check_refused(jobs("in,work\n" + bad + "\n15,43\n47,36\n"), {"line 2"});
    check_refused(jobs("in,work\n" + bad + "\n15,43\n47,36\n", {.arrival = "in"}), {"line 2"});
  }
  check_refused(jobs("1,2\nsoon,long\n15,43\n47,36\n"), {"line 2"});
  check_refused(column("about 190\n30\n15\n"), {"line 1", "header=yes"});
  CHECK(column("Shop 12\n30\n15\n", "shop 12") == "30 15");
  CHECK(column("Shop 12\n30\n15\n", "header=yes") == "30 15");
  check_refused(column("sold\nmany\n30\n15\n"), {"line 2", "skip=1"});
  CHECK(column("Weekly\nsold\n30\n15\n", "sold") == "30 15");
  CHECK(column("Weekly\nsold\n30\n15\n", "skip=1") == "30 15");
}

TEST_CASE("the settings header and skip settle where the table starts") {
  CHECK(column("shop,2023,2024\nA,1,2\nB,3,4\n", "2024 header=yes") == "2 4");
  check_refused(jobs("a,b\n1,2\n", {.format = {.header = "no"}}), {"line 1, column 1"});
  check_refused(jobs("2024,3\n\nin,work\n15,43\n"), {"line 3", "skip=2"});
  CHECK(jobs("7,7\n15,43.5\n47,36\n", {.format = {.skip = 1}}) == two);
  check_refused(jobs("1,2\n", {.format = {.delimiter = "colon"}}), {"delimiter", "semicolon"});
  check_refused(jobs("1,2\n", {.format = {.skip = -1}}), {"skip"});
}

TEST_CASE("a comma is a decimal mark or a delimiter only where the file or the caller shows which") {
  CHECK(column("cost\n12,5\n13,25\n") == "12.5 13.25");
  CHECK(column("12,5\n13\n") == "12.5 13");
  CHECK(column("a,b\n12,5\n13,25\n", "1") == "12 13");
  CHECK(column("1 234,5\n17\n") == "1234.5 17");
  CHECK(jobs("12,5\n13,25\n") == "12/5 13/25");
  CHECK(jobs("12 500\n13 250\n") == "12/500 13/250");
  check_refused(column("12,5\n13,25\n"), {"decimal=comma", "delimiter=comma"});
  check_refused(column("12 500\n13 250\n"), {"delimiter=space"});
  CHECK(column("12,5\n13,25\n", "decimal=comma") == "12.5 13.25");
  CHECK(column("12,5\n13,25\n", "1 delimiter=comma") == "12 13");
  check_refused(column("n/a,4\n12,5\n13,25\n", "1"), {"line 1"});
  CHECK(jobs("arrival time,work\n2024-01-01 08:00:00,5\n") == "0/5");
  CHECK(jobs("2024-01-01 08:00:00,5\n2024-01-01 08:00:01,6\n") == "0/5 1/6");
  CHECK(jobs("at\n2024-01-01 08:00:00,5\n2024-01-01 08:00:01,6\n", {.arrivals_only = true}) == "0/0 1.1/0");
  CHECK(jobs("arrival time\n2024-01-01 08:00\n2024-01-01 08:01\n", {.arrivals_only = true}) == "0/0 60/0");
  check_refused(jobs("arrival\n12,5\n13,25\n"), {"delimiter=", "service=COLUMN"});
}

TEST_CASE("a row whose cells have moved is refused") {
  check_refused(jobs("a,b\n1,2\n1,234,5\n2000,1\n"), {"line 3", "3 cells"});
  check_refused(jobs("a,b\n1,5,2,5\n3,5,4,5\n"), {"line 2", "4 cells"});
  check_refused(jobs("a,b,note\n1,2,\n3,4,\n1,234,5,\n", by_number), {"line 4"});
  check_refused(jobs("1 2 3\n4 6\n7 8 9\n", by_number), {"line 2", "empty"});
  check_refused(jobs("1,2,\"a\n3,4,b\n5,6,\"c\"\n"), {"line 1", "quote"});
  check_refused(jobs("1,2,a\n3,4,\"b\n5,6,c\n"), {"line 2", "not closed"});
  check_refused(jobs("1,2,a\n3,4,\"\n5,6,\"\n"), {"line 2", "ditto"});
}

TEST_CASE("what may be a row is never dropped as a comment, nor a total read as a row") {
  for (const std::string bad : {"#N/A,5", "#DIV/0!,5", "#VALUE!,#VALUE!", "#####,5"})
    check_refused(jobs("1,2\n" + bad + "\n3,4\n"), {"line 2, column 1"});
  check_refused(column("room,n\nhall,1\n#general,2\nlab,3\n", "n"), {"line 3", "comment"});
  check_refused(jobs("ticket,arrival,service\n#101,1,2\n102,3,4\n"), {"line 2", "comment"});
  CHECK(jobs("ticket,arrival,service\n# 101,1,2\n102,3,4\n") == "3/4");
  check_refused(column("day,n\nMon,1\nTue,2\nTotal,3\n", "n"), {"line 4", "total"});
  check_refused(column("n\n1\n\"\"\n2\n"), {"line 3", "empty"});
}

TEST_CASE("a column that is not there, or not unique, is refused with those there are") {
  check_refused(column("in,work\n1,2\n", "wrok"), {"no column \"wrok\"", "\"in\", \"work\""});
  check_refused(column("1.5,2\n", "3"), {"no column \"3\"", "2 columns"});
  check_refused(column("1.5,2\n", "0"), {"no column"});
  check_refused(column("t,t\n1,2\n", "T"), {"columns 1 and 2"});
  CHECK(column("Items Sold\n3\n", "items_sold") == "3");
  CHECK(column("t,T\n1,2\n", "T") == "2");
  for (const char* text : {"", "\n\n", "# only this\n", "in,work\n", "\uFEFF"})
    check_refused(jobs(text), {"no rows"});
}

TEST_CASE("lines and columns have limits") {
  std::string widest = "1.5";
  for (int i = 1; i < 16384; ++i) widest += ",2";
  CHECK(jobs(widest, by_number) == "1.5/2");
  check_refused(jobs(widest + ",2", by_number), {"line 1", "16384"});
  const std::string longest = "3,4," + std::string((1 << 20) - 4, 'x');
  CHECK(jobs("1,2,x\n" + longest) == "1/2 3/4");
  check_refused(jobs("1,2,x\n" + longest + "x"), {"line 2", "1 MiB"});
  check_refused(jobs("1,2,x\n3,4,\"" + std::string(1 << 21, '\n')), {"line 2", "not closed"});
}
