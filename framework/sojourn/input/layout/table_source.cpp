// Unpacks a file, chooses its sheet, and refuses a text that is no table.
#include "sojourn/input/layout/table_source.hpp"

#include "sojourn/input/cells/cell_text.hpp"
#include "sojourn/input/sources/made_once.hpp"
#include "sojourn/input/workbook/workbook.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

ByteSink appending_to(const std::shared_ptr<Bytes>& text) {
  return [text](std::string_view block) { text->append(block); };
}

// A sheet may be called "2", so a name comes before a number.
std::size_t find_sheet(const Zip& zip, const std::vector<std::string>& names, std::string_view sheet) {
  if (const auto places = places_of(sheet, names); !places.empty()) return places[0];
  const std::uint64_t number = read_unsigned(sheet).value_or(0);
  if (number < 1 || number > names.size())
    refuse_input("{} has no sheet {}: it holds {}", zip.packed.name, show_cell(sheet), show_cells(names));
  return number - 1;
}

// Whether a cell near the top starts with a digit, as numbers and times do. A sheet of notes has none.
bool has_values(Bytes& sheet) {
  const std::string top = '\n' + sheet.read(0, std::min<std::uint64_t>(sheet.size(), 1 << 20));
  const auto starts_value = [](char a, char b) {
    return is_ascii_digit(b) && (a == ',' || a == '\n' || a == '"');
  };
  return std::ranges::adjacent_find(top, starts_value) != top.end();
}

std::shared_ptr<Bytes> text_of_sheet(const Workbook& book, std::string_view sheet) {
  const auto text_of = [&](std::size_t i) {
    auto text = std::make_shared<Bytes>(book.zip.packed.name + ", sheet " + show_cell(book.names[i]));
    book.write_csv(i, appending_to(text));
    return text;
  };
  if (!sheet.empty()) return text_of(find_sheet(book.zip, book.names, sheet));
  constexpr std::size_t most_looked_at = 32;
  std::shared_ptr<Bytes> filled;
  for (std::size_t i = 0; i < std::min(book.names.size(), most_looked_at); ++i)
    if (auto text = book.sheets[i].hidden ? nullptr : text_of(i);
        text && has_values(*text) && std::exchange(filled, text))
      refuse_input("{} has the sheets {}; set sheet to the name or number of one", book.zip.packed.name,
                   show_cells(book.names));
  return filled ? filled : text_of(0);
}

std::shared_ptr<Bytes> text_of_file(const Zip& zip, std::string_view sheet) {
  const std::string& file = zip.packed.name;
  if (zip.find("[Content_Types].xml") || (zip.find("mimetype") && zip.find("content.xml")))
    refuse_input("{} is a document, but no .xlsx workbook; save it as .xlsx or CSV", file);
  std::vector<std::string> names;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < zip.names.size(); ++i) {
    const std::string name = zip.names[i].substr(zip.names[i].find_last_of('/') + 1);
    if (name.starts_with('.')) continue;  // macOS adds a hidden file for each real one.
    const bool meant = zip.names[i] == sheet || name == std::string(sheet) + ".csv";
    names.push_back(meant ? std::string(sheet) : name);
    places.push_back(i);
  }
  if (names.empty()) refuse_input("{} is a zip archive with no file in it", file);
  if (names.size() > 1 && sheet.empty())
    refuse_input("{} holds {}; set sheet to the name or number of one", file, show_cells(names));
  const std::size_t chosen = sheet.empty() ? 0 : find_sheet(zip, names, sheet);
  auto text = std::make_shared<Bytes>(names.size() > 1 ? file + ", file " + show_cell(names[chosen]) : file);
  zip.unpack(places[chosen], appending_to(text));
  return text;
}

// The text, or null if the file is not packed; and whether it is a sheet.
std::pair<std::shared_ptr<Bytes>, bool> unpacked(Bytes& bytes, std::string_view sheet) {
  if (bytes.read(0, 4) == "PK\x03\x04") {
    const Zip zip(bytes);
    const auto part = Workbook::main_part(zip);
    return {part ? text_of_sheet({zip, *part}, sheet) : text_of_file(zip, sheet), part.has_value()};
  }
  const auto text = std::make_shared<Bytes>(bytes.name);
  return {decompress(bytes, appending_to(text)) ? text : nullptr, false};
}

// Refuses a text that is known to be no table.
bool holds_json_lines(LineReader lines, const std::string& name) {
  std::string start;  // of the text, folded and with no spaces
  bool alone = false;
  while (start.size() < 2 && lines.next()) {
    const std::string_view line = trim_cell(lines.text());
    if (line.starts_with('#') || line.starts_with("//") || line.starts_with("```")) continue;
    alone = !start.empty();
    start += fold_name(line.substr(0, 64));
    std::erase(start, ' ');
  }
  if (start.starts_with("{\"") && !alone) return true;
  const auto check = [&](std::initializer_list<std::string_view> signatures, const char* what) {
    for (const auto signature : signatures)
      if (start.starts_with(signature)) refuse_input("{} is not a text table: it is {}", name, what);
  };
  check({"<!doctypehtml", "<html", "<head>", "<table"},
        "a web page; download the file that it shows or links to, in its raw form");
  check({"<?xml"}, "an XML document; export the table as CSV");
  check({"[{", "{\""}, "one JSON document; write one object on each line, as jq -c '.[]' does");
  check({"versionhttps://git-lfs"}, "a Git LFS pointer; fetch the file with git lfs pull");
  return false;
}

}  // namespace

TableSource::TableSource(const InputFile& file, const TableFormat& format) : last_line(format.last_line) {
  const auto bytes = Bytes::of(file);
  std::tie(text, is_sheet) =
      made_once(file, format.sheet, 8, [&] { return unpacked(*Bytes::of(file), format.sheet); });
  if (!text) text = bytes;
  name = text->name;
  if (!is_sheet && holds_json_lines(lines(), name)) records.emplace(lines());
  if (!format.sheet.empty() && bytes->read(0, 4) != "PK\x03\x04")
    refuse_input("{} is not a workbook or a zip archive; leave sheet out", name);
}

}  // namespace sojourn::detail
