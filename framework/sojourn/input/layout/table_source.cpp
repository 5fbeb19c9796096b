// Unpacks a file, chooses its sheet, and refuses a text that is no table.
#include "sojourn/input/layout/table_source.hpp"

#include "sojourn/input/sources/made_once.hpp"
#include "sojourn/input/workbook/workbook.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {
namespace {

// The one that the setting `sheet` names, or else numbers. A sheet may be called "2", so a name comes first.
std::size_t chosen_among(const Zip& zip, const std::vector<std::string>& names, std::string_view sheet) {
  if (const auto named = places_of(sheet, names); named.size() == 1) return named[0];
  const std::uint64_t number = read_unsigned(sheet).value_or(sheet.empty() && names.size() == 1);
  if (number >= 1 && number <= names.size()) return number - 1;
  refuse_input("{} {}holds {}; set sheet to the name or number of one", zip.packed.name,
               sheet.empty() ? "" : "has no sheet " + show_cell(sheet) + ", or several: it ",
               show_cells(names));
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
  std::vector<std::shared_ptr<Bytes>> filled;
  for (std::size_t i = 0; sheet.empty() && i < book.visible.size() && filled.size() < 2; ++i)
    if (const auto text = book.csv_of(book.visible[i]); has_values(*text)) filled.push_back(text);
  if (sheet.empty() && filled.size() < 2) return filled.empty() ? book.csv_of(0) : filled[0];
  return book.csv_of(chosen_among(book.zip, book.names, sheet));
}

std::shared_ptr<Bytes> text_of_file(const Zip& zip, const std::string& sheet) {
  const std::string& file = zip.packed.name;
  std::vector<std::string> names;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < zip.paths.size(); ++i) {
    const std::string name = zip.paths[i].substr(zip.paths[i].rfind('/') + 1);
    if (name.empty() || name[0] == '.') continue;  // macOS adds a hidden file for each real one.
    names.push_back(sheet.find('/') == sheet.npos ? name : zip.paths[i]);
    places.push_back(i);
  }
  if (names.empty() || zip.has("[Content_Types].xml") || (zip.has("mimetype") && zip.has("content.xml")))
    refuse_input("{} is neither an .xlsx workbook nor a zip of tables; save it as .xlsx or CSV", file);
  const auto exists = [&](const std::string& name) { return !places_of(name, names).empty(); };
  const std::size_t chosen = chosen_among(zip, names, file_of_table(sheet, exists));
  auto text = std::make_shared<Bytes>(names.size() > 1 ? file + ", file " + show_cell(names[chosen]) : file);
  zip.unpack(places[chosen], [&](std::string_view block) { text->append(block); });
  return text;
}

// The text, or null if that is the file itself; and whether it is a sheet.
std::pair<std::shared_ptr<Bytes>, bool> text_in(const std::shared_ptr<Bytes>& file,
                                                const TableFormat& format) {
  auto text = std::make_shared<Bytes>(file->name);
  if (file->read(0, 4) == "PK\x03\x04") {
    const Zip zip(*file);
    if (const Workbook book(zip); !book.names.empty()) return {text_of_sheet(book, format.sheet), true};
    text = text_of_file(zip, format.sheet);
  } else if (!format.sheet.empty()) {
    refuse_input("{} is not a workbook or a zip archive; leave sheet out", file->name);
  } else if (!decompress(*file, [&](std::string_view block) { text->append(block); })) {
    text = file;
  }
  text = in_utf8(text, format.encoding);
  return {text == file ? nullptr : text, false};
}

// Refuses a text that is known to be no table.
bool holds_json_lines(LineReader lines, const std::string& name) {
  std::string start;
  while (start.find_first_not_of("#/`") != 0 && lines.next())
    start = squeeze_name(lines.text().substr(0, 64));
  if (start == "{" || start == "[" || start.starts_with("[{"))
    refuse_input("{} is one JSON document; write one object on each line, as jq -c '.[]' does", name);
  for (const char* signature : {"<!doctype", "<html", "<head>", "<table", "<?xml", "versionhttps://gitlfs"})
    if (start.starts_with(signature))
      refuse_input("{} is a web page, XML or a Git LFS pointer; fetch the table itself, as CSV", name);
  return start.starts_with("{\"");
}

}  // namespace

TableSource::TableSource(const InputFile& file, const TableFormat& format) {
  const auto make = [&] { return text_in(Bytes::of(file), format); };
  std::shared_ptr<Bytes> text;
  std::tie(text, is_sheet) = made_once(file, std::pair(format.sheet, format.encoding), 8, make);
  if (!text) text = Bytes::of(file);
  name = text->name;
  lines.emplace(text, format.last_line);
  if (!is_sheet && holds_json_lines(*lines, name)) records.emplace(*lines);
}

}  // namespace sojourn::detail
