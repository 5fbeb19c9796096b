// The program's own fopen and open, which tell OpenedFiles. It is compiled alone, since it takes their names.
#include <fcntl.h>

#include <cstdarg>

#include "sojourn/system/opened_files.hpp"

namespace sojourn::detail::system {

int open_and_note(const char* path, int flags, unsigned mode) {
  const int file = openat(AT_FDCWD, path, flags, mode);
  if (file >= 0) OpenedFiles::note(path, (flags & O_CREAT) != 0 || (flags & O_ACCMODE) == O_WRONLY);
  return file;
}

#ifdef __GLIBC__
void* library_fopen(const char* path, const char* mode) __asm__("_IO_fopen");

void* noting_fopen(const char* path, const char* mode) __asm__("fopen");
void* noting_fopen(const char* path, const char* mode) {
  void* file = library_fopen(path, mode);
  if (file) OpenedFiles::note(path, mode[0] != 'r');
  return file;
}

int noting_open(const char* path, int flags, ...) __asm__("open");
int noting_open(const char* path, int flags, ...) {
  std::va_list rest;
  va_start(rest, flags);
  const bool makes = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
  const mode_t mode = makes ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  return open_and_note(path, flags, mode);
}

[[gnu::alias("fopen")]] void* noting_fopen64(const char* path, const char* mode) __asm__("fopen64");
[[gnu::alias("open")]] int noting_open64(const char* path, int flags, ...) __asm__("open64");
#endif

}  // namespace sojourn::detail::system
