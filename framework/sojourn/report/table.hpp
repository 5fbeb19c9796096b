// Text for a terminal.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace sojourn::detail {

struct Document;

/// The statements and tables that `write` puts into a document.
std::string terminal_text(const std::function<void(Document&)>& write);

/// Lines up cells of text. A column that has only its heading, in the first row, is left out.
std::string aligned(const std::vector<std::vector<std::string>>& rows);

}  // namespace sojourn::detail
