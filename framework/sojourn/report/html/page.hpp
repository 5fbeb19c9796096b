// A document as one HTML page.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "sojourn/report/document.hpp"

namespace sojourn::detail {

/// A self-contained page of under 2,000,000 bytes, with what `write` puts into a document. If that is too
/// much, `write` is called again with less room.
std::string html_page(std::string_view title, std::string_view lead,
                      const std::function<void(Document&)>& write, DocumentRoom room = {});

}  // namespace sojourn::detail
