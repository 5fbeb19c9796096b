// Reads one XML part of a workbook as a stream.
#pragma once

#include "sojourn/input/sources/unpacking.hpp"

namespace sojourn::detail {

/// An element's attributes, as Expat gives them.
struct XmlAttributes {
  /// The value of the one with this name, whatever its prefix; empty if there is none.
  std::string_view operator[](std::string_view name) const;
  const char** pairs;
};

/// Each hears of an element by its name without a prefix, and may throw. `text` is what stood between the
/// tags, if no other element did.
using XmlStart = std::function<void(std::string_view name, XmlAttributes attributes)>;
using XmlEnd = std::function<void(std::string_view name, std::string_view text)>;

/// Throws `InputError` if the part is missing, or is not sound XML.
void read_xml(const Zip& zip, std::optional<std::size_t> part, const XmlStart& start, const XmlEnd& end = {});

/// With each character that is written as "_x0020_" in its place (ECMA-376, part 1, 22.9.2.19).
std::string unescaped(std::string text);

[[noreturn]] inline void refuse_workbook(const Zip& zip, std::string_view cause) {
  refuse_damaged(zip.packed, "a workbook", cause);
}

}  // namespace sojourn::detail
