// Learns which files a model reads by itself, through std::ifstream, fopen or open.
//
// With glibc, the program has its own fopen and open, which note the name and call the C library's. On other
// systems, and in a library that a program loads, it hears nothing.
#pragma once

#include <set>
#include <string>

namespace sojourn::detail::system {

/// While it lives, it hears of each regular file that its thread opens. Only the innermost one hears.
class OpenedFiles {
 public:
  OpenedFiles();
  OpenedFiles(const OpenedFiles&) = delete;
  OpenedFiles& operator=(const OpenedFiles&) = delete;
  ~OpenedFiles();

  static void note(const char* path, bool writing);

  /// Those that were only read. What the model wrote itself, and what the system makes up, is no input.
  std::set<std::string> read() const;

 private:
  OpenedFiles* outer_;
  std::set<std::string> read_, written_;
};

/// As POSIX's `open`, but OpenedFiles hears of it. A call of this also makes the linker take the program's
/// own `fopen` and `open`, where a sanitizer has others on offer.
int open_and_note(const char* path, int flags, unsigned mode);

}  // namespace sojourn::detail::system
