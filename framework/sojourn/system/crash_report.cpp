// Keeps each thread's last words, and writes those of the first thread that fails.
#include "sojourn/system/crash_report.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <utility>

namespace sojourn::detail::system {
namespace {

thread_local const LastWords::Writer* words_of_thread = nullptr;
thread_local bool thread_is_reporting = false;
std::atomic<unsigned> threads_with_words = 0;
std::atomic<bool> report_begun = false;
// It is 0 while nothing is reported. A child that a model forks has another id, and may exit as it likes.
std::atomic<int> reporting_process = 0;

void report_end(std::string_view cause) {
  if (reporting_process != ::getpid() || std::exchange(thread_is_reporting, true)) return;
  if (report_begun.exchange(true))
    return std::this_thread::sleep_for(std::chrono::seconds(5));  // The first thread ends the program.
  if (words_of_thread) return (*words_of_thread)(cause);
  LastWords::say("error: the program was ended by {}\n", cause);
}

void report_exit() {
  if (reporting_process != ::getpid() || threads_with_words == 0) return;
  // The C library calls each entry once, and another thread may be about to call exit() too.
  std::atexit(report_exit);
  report_end("a call of exit()");
  std::fflush(stdout);
  end_process(1);
}

}  // namespace

void report_crashes() {
  if (reporting_process.exchange(::getpid()) != 0) return;
  std::atexit(report_exit);
#ifdef __GLIBC__
  std::at_quick_exit(report_exit);
#endif
  install_crash_handlers();
}

void report_crash(int signal) noexcept {
  switch (signal) {
    case SIGSEGV: return report_end("a segmentation fault (a bad pointer, or a stack overflow)");
    case SIGABRT:
      return report_end("an abort (a failed assertion, a call of abort() or an uncaught exception)");
    case SIGFPE: return report_end("an arithmetic fault (such as an integer division by zero)");
    case SIGILL: return report_end("an illegal instruction");
    default: return report_end("a trap instruction or another fault (such as a bad pointer)");
  }
}

LastWords::LastWords(Writer writer)
    : writer_(std::move(writer)), outer_(std::exchange(words_of_thread, &writer_)) {
  ++threads_with_words;
  if (reporting_process != 0) reserve_stack();
}

LastWords::~LastWords() {
  words_of_thread = outer_;
  --threads_with_words;
}

}  // namespace sojourn::detail::system
