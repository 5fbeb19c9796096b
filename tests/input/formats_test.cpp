// Workbooks, zip archives, JSON Lines and files that are no tables.
#include "reading.hpp"
#include "zipping.hpp"

using namespace sojourn;

namespace {

std::string stored(const std::string& value, int style = 0) {
  return fmt::format("<c s='{}'><v>{}</v></c>", style, value);
}
std::string typed(const std::string& text) { return "<c t='inlineStr'><is><t>" + text + "</t></is></c>"; }
std::string row(const std::string& cells) { return "<row>" + cells + "</row>"; }

/// The text that a number becomes in a cell of this format, which is a code or the number of a built-in one.
std::string shown(const std::string& value, const std::string& format, bool from_1904 = false) {
  const bool coded = format.find_first_not_of("0123456789") != format.npos;
  WorkbookParts book{row(stored(value, 1))};
  book.styles = fmt::format(
      "<numFmts><numFmt numFmtId='164' formatCode='{}'/></numFmts><cellStyleXfs><xf "
      "numFmtId='14'/></cellStyleXfs>"
      "<cellXfs><xf numFmtId='0'/><xf numFmtId='{}'/></cellXfs>",
      format, coded ? "164" : format);
  if (from_1904) book.settings += "<workbookPr date1904='1'/>";
  TableReader table(InputFile::from_text(book.zip()), {.header = "no"});
  REQUIRE(table.next());
  return std::string(table.text(0));
}

}  // namespace

TEST_CASE("a sheet gives shared, rich and inline texts, stored results, and cells wherever they stand") {
  const WorkbookParts book{
      .rows = "<row r='1'>" + typed("Calls, \"north\"") +
              "</row><row r='4'><c r='B4' t='s'><v>1</v></c><c r='AA4' t='s'><v>0</v></c></row>"
              "<x:row r='5'><x:c r='A5' t='str'><f>A1</f><v>#7, a\nb</v></x:c><c r='B5'><v>15</v></c>"
              "<c r='AA5'><f>B5*2</f><v>1.234</v></c></x:row>"
              "<row r='9'><c r='B9'><v>4.7E1</v></c><c r='C9' t='e'><v>#N/A</v></c><c "
              "r='AA9'><v>987</v></c></row>",
      .strings = "<si><r><t>wo</t></r><r><t>rk</t></r><rPh><t>x</t></rPh></si><si><t>in &amp; on</t></si>"};
  CHECK(jobs(book.zip(), {.arrival = "in & on", .service = "work"}) == "15/1.234 47/987");
  CHECK(column(WorkbookParts{row("<c t='inlineStr'><v>4</v><is><t>4</t></is><v>4</v></c>")}.zip()) == "4");
  check_refused(column(book.zip(), "3"), {"sheet \"Calls\", line 5, column 3", "empty"});
  check_refused(
      column(WorkbookParts{row(stored("1")) + row("<c><f>A1</f><v/></c>") + row(stored("2"))}.zip()),
      {"line 2", "NO STORED VALUE"});
}

// Microsoft's "Date systems in Excel" gives 5 July 2011 as 40729 and as 39267.
TEST_CASE("a cell's format shows whether its number is a date, a time or a duration") {
  CHECK(shown("40729", "14") == "2011-07-05");
  CHECK(shown("39267", "14", true) == "2011-07-05");
  CHECK(shown("59", "14") == "1900-02-28");
  CHECK(shown("61", "14") == "1900-03-01");
  CHECK(shown("40729.75", "14") == "2011-07-05 18:00:00");
  CHECK(shown("40729", "22") == "2011-07-05 00:00:00");
  CHECK(shown("40729.99999999999", "[$-409]dd/mm/yyyy\\ hh:mm;@") == "2011-07-06 00:00:00");
  CHECK(shown("40729.5", "20") == "2011-07-05 12:00:00");
  CHECK(shown("0.3753472222222222", "21") == "09:00:30");
  CHECK(shown("1.7361111111E-5", "mm:ss.0") == "00:00:01.500");
  CHECK(shown("400.5", "[h]:mm") == "9612:00:00");
  for (const char* time : {"[=0]&quot;-&quot;;h:mm:ss", "[=0]General;[h]:mm", "34", "35", "55", "56", "75",
                           "76", "78", "79", "80"})
    CHECK(shown("1.5", time) == "36:00:00");
  for (const char* date : {"71", "72", "73", "74", "81"}) CHECK(shown("40729", date) == "2011-07-05");
  CHECK(shown("40729", "77") == "2011-07-05 00:00:00");
  for (const char* plain : {"0", "2", "59", "General", "0.0;[Red]-General", "0.0\" days\"",
                            "[Red]0\\ \\m\\i\\n", "0.00E+00", "#,##0_s"})
    CHECK(shown("2.5", plain) == "2.5");
}

TEST_CASE("the sheet is the one that is named, or else the only one that shows values") {
  WorkbookParts book{row(stored("1")), row(stored("2"))};
  CHECK(column(book.zip(), "sheet=notes") == "2");
  CHECK(column(book.zip(), "sheet=2") == "2");
  check_refused(column(book.zip(), "sheet=3"), {"no sheet \"3\"", "\"Calls\", \"Notes\""});
  check_refused(column(book.zip()), {"\"Calls\", \"Notes\"", "set sheet"});
  book.rows = row(typed("Read me") + "<c s='1'/>");
  CHECK(column(book.zip()) == "2");
  book.rows = row(stored("1"));
  book.settings = "<sheet name='a' id='a' state='hidden'/><sheet name='b' id='b'/>";
  CHECK(column(book.zip()) == "2");
  check_refused(column("1\n", "sheet=1"), {"not a workbook"});
}

TEST_CASE("a character that a workbook escapes is read as itself") {
  TableReader table(
      InputFile::from_text(WorkbookParts{row(typed("M_x00E4_rz_x0020__x005F_x0041__x12_"))}.zip()),
      {.header = "no"});
  REQUIRE(table.next());
  CHECK(std::string(table.text(0)) == "März _x0041__x12_");
}

TEST_CASE("the parts of a workbook are found by their links, whatever they are called") {
  const auto links = [](const char* type, const char* target) {
    return fmt::format("<Relationships><Relationship Id='a' Type='x/{}' Target='{}'/></Relationships>", type,
                       target);
  };
  CHECK(column(zipped({{"_rels/.rels", links("officeDocument", "./book/main.xml")},
                       {"book/main.xml", "<workbook><sheet name='s' r:id='a'/></workbook>"},
                       {"book/_rels/main.xml.rels", links("worksheet", "../data/./one.xml")},
                       {"data/one.xml", "<worksheet>" + row(stored("7")) + "</worksheet>"}})) == "7");
}

TEST_CASE("a damaged workbook is refused") {
  const std::string sound = WorkbookParts{row(stored("123456"))}.zip();
  std::string changed = sound, deep;
  changed[changed.find("123456")] = '9';
  for (int i = 0; i < 300; ++i) deep += "<a>";
  check_refused(column(changed), {"CRC"});
  check_refused(column(sound.substr(0, sound.size() / 2)), {"cannot be read"});
  const std::pair<std::string, const char*> faults[] = {{"<row>", "mismatched tag"},
                                                        {"<row r='2'/><row r='2'/>", "out of order"},
                                                        {row("<c r='B1'/><c r='A1'/>"), "out of order"},
                                                        {"<row r='1048577'/>", "limit"},
                                                        {row("<c t='s'><v>0</v></c>"), "not there"},
                                                        {deep, "limit"}};
  for (const auto& [rows, cause] : faults)
    check_refused(column(WorkbookParts{rows}.zip()), {"workbook", cause});
  check_refused(
      column(zipped({{"xl/workbook.xml", ""}, {"xl/_rels/workbook.xml.rels", "<!DOCTYPE a []><a/>"}})),
      {"document type"});
}

TEST_CASE("a zip archive gives its only file, or the one that is named") {
  CHECK(column(zipped({{"d/", ""}, {"d/a.csv", "1\n"}, {"__MACOSX/d/._a.csv", "x"}})) == "1");
  const std::string two = zipped({{"d/a.csv", "1\n"}, {"d/b.csv", "2\n"}});
  check_refused(column(two), {"\"a.csv\", \"b.csv\"", "set sheet"});
  for (const char* sheet : {"sheet=b.csv", "sheet=b", "sheet=d/b.csv", "sheet=2"})
    CHECK(column(two, sheet) == "2");
  check_refused(column(zipped({{"d/a.csv", "1\n"}, {"e/a.csv", "2\n"}}), "sheet=a"), {"set sheet"});
  check_refused(column(zipped({{"a.zip", two}})), {"unpack it"});
  check_refused(column(zipped({{"mimetype", ""}, {"content.xml", ""}})), {"save it as .xlsx or CSV"});
}

TEST_CASE("the keys of JSON Lines are columns, in any order and at any depth") {
  const std::string lines =
      "{\"at\": \"2024-03-14T09:00:00Z\", \"job\": {\"ms\": 1.250, \"tags\": [{\"ms\": 7}]}, \"ok\": "
      "true}\r\n\n"
      "{\"ok\": false, \"job\": {\"ms\": 987}, \"at\": \"2024-03-14T09:00:02Z\", \"note\": \"caf\\u00e9, "
      "\\\"x\\\"\"}\n";
  CHECK(jobs(lines, {.arrival = "at", .service = "job.ms"}) == "0/0.00125 2/0.987");
  CHECK(column("// exported\n" + lines, "job.ms") == "1.25 987");
  CHECK(column(lines, "job.ms where=ok=true") == "1.25");
  CHECK(column(lines, "job.ms where=note=café, \"x\"") == "987");
  check_refused(column(lines, "ms"), {"\"at\", \"job.ms\", \"job.tags\", \"ok\", \"note\""});
  for (const char* bad :
       {"{\"a\": null}", "{}", "{\"a\": 2", "[2]", "{\"a\": 2} {\"a\": 2}", "{\"a\": [2]}"}) {
    const std::string text = fmt::format("{{\"a\": 1}}\n{}\n{{\"a\": 3}}\n", bad);
    check_refused(column(text), {"line 2", "bad_rows=skip"});
    CHECK(column(text, "bad_rows=skip") == "1 3");
  }
  CHECK(column("{\"a\": 1, \"b\": " + std::string(20000, '[') + std::string(20000, ']') + "}") == "1");
}

TEST_CASE("a file that is no table is called what it is") {
  check_refused(jobs("\n <HTML><body>1,2</body>"), {"web page"});
  check_refused(jobs("[\n  {\"a\": 1}\n]\n"), {"JSON document", "jq"});
  check_refused(jobs("{\n  \"a\": 1\n}\n"), {"JSON document"});
  check_refused(jobs("version https://git-lfs.github.com/spec/v1\nsize 12\n"), {"Git LFS"});
  check_refused(jobs("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" + std::string(16, 0)), {"save it as .xlsx"});
}
