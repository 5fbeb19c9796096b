// Puts the parts of a happening into words.
#include "sojourn/report/timeline/happening_text.hpp"

#include <fmt/format.h>

#include <array>

#include "sojourn/kernel/scheduler.hpp"

namespace sojourn::detail {

std::string process_label(const Happening& happening) {
  return happening.id == 0 ? "(no process)" : fmt::format("{} #{}", happening.process, happening.id);
}

std::string unit_name(const Happening& happening) {
  return happening.unit < 0 ? happening.what : fmt::format("{}.{}", happening.what, happening.unit);
}

std::string happening_words(const Happening& happening) {
  // In the order of Happening::Kind.
  static constexpr std::array verbs = {"is spawned", "starts",       "waits for",       "resumes",
                                       "ends",       "is cancelled", "is interrupted:", "acquires",
                                       "releases",   "puts into",    "gets from"};
  const bool begins = happening.kind == Happening::Kind::acquired;
  const char* verb = verbs.at(static_cast<std::size_t>(happening.kind));
  if (happening.purpose == Happening::Purpose::down) verb = begins ? "takes down" : "brings back";
  if (happening.purpose == Happening::Purpose::rest) verb = begins ? "starts a break of" : "ends a break of";
  return verb + (happening.what.empty() ? "" : " " + unit_name(happening));
}

std::string source_label(const Happening& happening) {
  return happening.where.line == 0 ? "" : to_string(happening.where);
}

}  // namespace sojourn::detail
