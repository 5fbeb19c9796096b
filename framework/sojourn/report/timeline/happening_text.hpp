// The words in which the timeline and the event log tell of a happening.
#pragma once

#include <array>
#include <string>

#include "sojourn/kernel/scheduler.hpp"

namespace sojourn::detail {

/// Such as "customers #12".
inline std::string process_label(const Happening& happening) {
  if (happening.id == 0) return "(no process)";
  return std::string(happening.process) + " #" + std::to_string(happening.id);
}

/// The resource of a lease, or the unit of a pool, such as "desks.2".
inline std::string unit_name(const Happening& happening) {
  return happening.unit < 0 ? happening.what : happening.what + "." + std::to_string(happening.unit);
}

/// Such as "acquires tellers".
inline std::string happening_words(const Happening& happening) {
  // In the order of Happening::Kind.
  static constexpr std::array verbs = {"is spawned", "starts",       "waits for",       "resumes",
                                       "ends",       "is cancelled", "is interrupted:", "acquires",
                                       "releases",   "puts into",    "gets from"};
  const bool begins = happening.kind == Happening::Kind::acquired;
  std::string verb = verbs.at(static_cast<std::size_t>(happening.kind));
  if (happening.purpose == Happening::Purpose::down) verb = begins ? "takes down" : "brings back";
  if (happening.purpose == Happening::Purpose::rest) verb = begins ? "starts a break of" : "ends a break of";
  return happening.what.empty() ? verb : verb + " " + unit_name(happening);
}

/// Such as "bank.cpp:21"; empty if the happening has no line.
inline std::string source_label(const Happening& happening) {
  return happening.where.line == 0 ? "" : to_string(happening.where);
}

}  // namespace sojourn::detail
