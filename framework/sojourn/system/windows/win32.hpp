// What the Windows files share: its text and its handles.
#pragma once

#include <io.h>
#include <windows.h>

#include <boost/nowide/convert.hpp>

namespace sojourn::detail::system {

/// Between our UTF-8 and the UTF-16 of Windows.
using boost::nowide::narrow, boost::nowide::widen;

/// Of a descriptor, or of a standard stream.
HANDLE handle_of(auto file) { return reinterpret_cast<HANDLE>(::_get_osfhandle(static_cast<int>(file))); }

}  // namespace sojourn::detail::system
