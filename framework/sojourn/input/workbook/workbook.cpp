// Reads the parts that the sheets of a workbook share.
#include "sojourn/input/workbook/workbook.hpp"

#include <filesystem>
#include <map>

#include "sojourn/input/cells/cell_text.hpp"

namespace sojourn::detail {
namespace {

// A link's target is a path from the folder of its part, or from the root (ECMA-376, part 2, 9.3).
std::string target_of(XmlAttributes link, const std::string& folder) {
  const std::filesystem::path path =
      std::filesystem::path("/" + folder) / printable(link["Target"].substr(0, 256));
  return path.lexically_normal().generic_string().substr(1);
}

}  // namespace

std::optional<std::string> Workbook::main_part(const Zip& zip) {
  std::string part = zip.find("workbook.xml") ? "workbook.xml" : "xl/workbook.xml";
  if (const auto links = zip.find("_rels/.rels"))
    read_xml(zip, links, [&](std::string_view, XmlAttributes attributes) {
      if (attributes["Type"].ends_with("/officeDocument")) part = target_of(attributes, "");
    });
  const bool other_document =
      !part.ends_with(".xml") || part.starts_with("word/") || part.starts_with("ppt/");
  return zip.find(part) && !other_document ? std::optional(part) : std::nullopt;
}

Workbook::Workbook(const Zip& zip, const std::string& main_part) : zip(zip) {
  const std::string folder = main_part.substr(0, main_part.rfind('/') + 1);
  std::map<std::string, std::string, std::less<>> sheet_paths;
  std::string styles, strings;
  const std::string links = folder + "_rels/" + main_part.substr(folder.size()) + ".rels";
  read_xml(zip, zip.find(links), [&](std::string_view name, XmlAttributes link) {
    const std::string_view type = name == "Relationship" ? link["Type"] : "";
    if (type.ends_with("/worksheet")) sheet_paths.emplace(link["Id"].substr(0, 256), target_of(link, folder));
    if (type.ends_with("/styles")) styles = target_of(link, folder);
    if (type.ends_with("/sharedStrings")) strings = target_of(link, folder);
    if (sheet_paths.size() > 4096) refuse_workbook(zip, "it has over 4096 sheets");
  });

  read_xml(zip, zip.find(main_part), [&](std::string_view name, XmlAttributes attributes) {
    if (name == "workbookPr") days_from_1904 |= is_listed(attributes["date1904"], "|1|true|");
    const auto path = name == "sheet" ? sheet_paths.find(attributes["id"]) : sheet_paths.end();
    if (path == sheet_paths.end()) return;  // A sheet that holds only a chart is not among them.
    const auto part = zip.find(sheet_paths.extract(path).mapped());
    if (!part) refuse_workbook(zip, "a sheet is missing");
    names.push_back(unescaped(std::string(attributes["name"])));
    sheets.push_back({*part, is_listed(attributes["state"], "|hidden|veryHidden|")});
  });
  if (sheets.empty()) refuse_workbook(zip, "it has no sheet of cells");
  if (!styles.empty()) formats = read_formats(zip, zip.find(styles));

  const auto add_text = [&](std::string_view name, std::string_view text) {
    if (name == "t") texts += text;
    if (name == "si") text_ends.push_back(static_cast<std::uint32_t>(texts.size()));
    if (texts.size() + sizeof(std::uint32_t) * text_ends.size() > 1 << 29)
      refuse_workbook(zip, "its texts take more than the limit of 512 MiB");
  };
  // Some programs name a part for shared strings, and write none. A cell that needs one is refused.
  if (zip.find(strings)) read_xml(zip, zip.find(strings), [](std::string_view, XmlAttributes) {}, add_text);
}

}  // namespace sojourn::detail
