// This process: its start and end, and its standard streams.
#pragma once

#include <functional>
#include <vector>

#include "sojourn/system/file.hpp"

namespace sojourn::detail::system {

/// Called first by a command line, and by nothing else, as it changes the whole process. Afterwards, a write
/// to a closed pipe or past a limit on file size fails like any other, and does not end the program. A
/// standard stream that was closed still fails, but no file can take its place. On Windows, the console
/// is set to read UTF-8.
void prepare_process();

/// The arguments of `main`, the program's name included. On Windows they are turned into UTF-8.
std::vector<std::string> arguments(int argc, const char* const* argv);

/// Ends the program at once, whatever other threads are doing. No destructor runs and no buffer is flushed.
[[noreturn]] void end_process(int status);

/// Writes to standard error, unbuffered. A failure is ignored, as there is nowhere to report it. A signal
/// handler may call it.
inline void write_error(std::string_view text) noexcept { File(Standard::error).try_write(text); }

bool is_terminal(Standard stream);

/// The columns of the terminal, or 0 if the stream is none or does not tell.
unsigned terminal_width(Standard stream);

/// Makes the call with the C library taking this thread's text as UTF-8, whatever the program's locale. The
/// call must not throw.
void in_utf8_locale(const std::function<void()>& call);

}  // namespace sojourn::detail::system
