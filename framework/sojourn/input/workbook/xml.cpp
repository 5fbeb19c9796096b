// Reads XML with Expat.
#include <expat.h>

#include <boost/locale/utf.hpp>
#include <charconv>
#include <exception>
#include <iterator>

#include "sojourn/input/workbook/workbook.hpp"

namespace sojourn::detail {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

struct XmlEvents {
  void start(const char* tag, const char** attributes) {
    if (++depth > 256) refuse_workbook(zip, "its elements nest deeper than the limit of 256");
    since_tag = 0;
    text.clear();
    const std::string_view name = without_prefix(tag);
    // Japanese text may carry its pronunciation, which is no part of it.
    if (name == "rPh") phonetic = depth;
    if (on_start && !phonetic) on_start(name, {attributes});
  }
  void end(const char* tag) {
    if (on_end && !phonetic) on_end(without_prefix(tag), text);
    if (depth-- == phonetic) phonetic = 0;
    text.clear();
  }
  void characters(const char* more, int size) { text.append(more, size); }
  // No workbook has a document type, which could define entities that grow without end.
  void type(const char*, const char*, const char*, int) const {
    refuse_workbook(zip, "it declares a document type");
  }

  // An exception must not pass through the C library, so it waits in `fault`.
  template <auto member, class... Arguments>
  static void guarded(void* events, Arguments... arguments) {
    auto& self = *static_cast<XmlEvents*>(events);
    try {
      if (!self.fault) (self.*member)(arguments...);
    } catch (...) {
      self.fault = std::current_exception();
      XML_StopParser(self.parser.get(), XML_FALSE);
    }
  }

  const Zip& zip;
  const XmlStart& on_start;
  const XmlEnd& on_end;
  std::shared_ptr<XML_ParserStruct> parser{XML_ParserCreate(nullptr), XML_ParserFree};
  std::string text = {};
  std::exception_ptr fault = {};
  std::size_t depth = 0, phonetic = 0, since_tag = 0;
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs; *pair; pair += 2)
    if (without_prefix(pair[0]) == name && !std::string_view(pair[0]).starts_with("xmlns")) return pair[1];
  return {};
}

void read_xml(const Zip& zip, const std::string& part, const XmlStart& start, const XmlEnd& end) {
  if (!zip.has(part)) refuse_workbook(zip, "a part of it is missing");
  XmlEvents events{zip, start, end};
  XML_Parser parser = events.parser.get();
  if (!parser) throw std::bad_alloc();
  XML_SetUserData(parser, &events);
  XML_SetElementHandler(parser, XmlEvents::guarded<&XmlEvents::start>, XmlEvents::guarded<&XmlEvents::end>);
  XML_SetCharacterDataHandler(parser, XmlEvents::guarded<&XmlEvents::characters>);
  XML_SetStartDoctypeDeclHandler(parser, XmlEvents::guarded<&XmlEvents::type>);
  const auto parse = [&](std::string_view block) {
    events.since_tag += block.size();
    if (events.since_tag > 1 << 21) refuse_workbook(zip, "an element is longer than the limit of 2 MiB");
    const bool sound = XML_Parse(parser, block.data(), block.size(), block.empty()) == XML_STATUS_OK;
    if (events.fault) std::rethrow_exception(events.fault);
    if (!sound) refuse_workbook(zip, XML_ErrorString(XML_GetErrorCode(parser)));
  };
  zip.unpack(places_of(part, zip.paths)[0], parse);
  parse("");
}

std::string unescaped(std::string text) {
  for (std::size_t at = text.find("_x"); at != text.npos && at + 6 < text.size();
       at = text.find("_x", at + 1)) {
    unsigned code = 0;
    if (text[at + 6] != '_' || std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr != &text[at + 6])
      continue;
    std::string character;
    boost::locale::utf::utf_traits<char>::encode(code, std::back_inserter(character));
    text.replace(at, 7, character);
  }
  return text;
}

}  // namespace sojourn::detail
