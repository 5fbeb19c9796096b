// What the Windows files share: its text and its standard streams.
#pragma once

#include <windows.h>

#include <boost/nowide/convert.hpp>

#include "sojourn/system/file.hpp"

namespace sojourn::detail::system {

/// Between our UTF-8 and the UTF-16 of Windows.
using boost::nowide::narrow, boost::nowide::widen;

inline HANDLE standard_handle(Standard stream) {
  return ::GetStdHandle(stream == Standard::input    ? STD_INPUT_HANDLE
                        : stream == Standard::output ? STD_OUTPUT_HANDLE
                                                     : STD_ERROR_HANDLE);
}

}  // namespace sojourn::detail::system
