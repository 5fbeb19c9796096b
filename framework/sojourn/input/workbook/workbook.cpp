// Reads the parts that the sheets of a workbook share.
#include "sojourn/input/workbook/workbook.hpp"

#include <filesystem>
#include <map>

namespace sojourn::detail {
namespace {

// The targets of a part's links to sheets, by their ids, and of its other links, by their types. A target is
// a path from the folder of the part, or from the root (ECMA-376, part 2, 9.3).
std::map<std::string, std::string> links_of(const Zip& zip, const std::string& part) {
  const std::string folder = part.substr(0, part.rfind('/') + 1);
  std::map<std::string, std::string> targets;
  const auto add = [&](std::string_view, XmlAttributes link) {
    const std::string_view type = link["Type"].substr(link["Type"].rfind('/') + 1);
    const auto path = std::filesystem::path("/" + folder) / printable(link["Target"].substr(0, 256));
    const std::string key(type == "worksheet" ? link["Id"] : type);
    if (!key.empty()) targets[key] = path.lexically_normal().generic_string().substr(1);
    if (targets.size() > 4100) refuse_workbook(zip, "it has over 4096 sheets");
  };
  const std::string links = folder + "_rels/" + part.substr(folder.size()) + ".rels";
  if (zip.has(links)) read_xml(zip, links, add);
  return targets;
}

}  // namespace

Workbook::Workbook(const Zip& zip) : zip(zip) {
  const std::string main = links_of(zip, "").emplace("officeDocument", "xl/workbook.xml").first->second;
  if (!main.ends_with(".xml") || !zip.has(main)) return;
  auto links = links_of(zip, main);
  read_xml(zip, main, [&](std::string_view name, XmlAttributes attributes) {
    if (name == "workbookPr") days_from_1904 |= is_listed(attributes["date1904"], "|1|true|");
    const auto link = links.extract(name == "sheet" ? std::string(attributes["id"]) : "");
    if (!link) return;  // A sheet that holds only a chart has none.
    if (!is_listed(attributes["state"], "|hidden|veryHidden|")) visible.push_back(names.size());
    names.push_back(unescaped(std::string(attributes["name"])));
    parts.push_back(link.mapped());
  });
  if (links.contains("styles")) read_formats(links["styles"]);

  const auto add_text = [&](std::string_view name, std::string_view text) {
    if (name == "t") texts += text;
    if (name == "si") text_ends.push_back(static_cast<std::uint32_t>(texts.size()));
    if (texts.size() + sizeof(std::uint32_t) * text_ends.size() > 1 << 29)
      refuse_workbook(zip, "its texts take more than the limit of 512 MiB");
  };
  // Some programs name a part for shared strings, and write none. A cell that needs one is refused.
  if (zip.has(links["sharedStrings"])) read_xml(zip, links["sharedStrings"], {}, add_text);
}

}  // namespace sojourn::detail
