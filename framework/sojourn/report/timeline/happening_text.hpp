// The words in which the timeline and the event log tell of a happening.
#pragma once

#include <string>

#include "sojourn/kernel/observer.hpp"

namespace sojourn::detail {

/// Such as "customers #12".
std::string process_label(const Happening& happening);

/// The resource of a lease, or the unit of a pool, such as "desks.2".
std::string unit_name(const Happening& happening);

/// Such as "acquires tellers".
std::string happening_words(const Happening& happening);

/// Such as "bank.cpp:21"; empty if the happening has no line.
std::string source_label(const Happening& happening);

}  // namespace sojourn::detail
