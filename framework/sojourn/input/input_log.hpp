// Collects what the readers of files have to say, so that a study can show it for any model.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "sojourn/input/input_file.hpp"

namespace sojourn::detail {

/// What was read, and what was left out.
struct InputNotes {
  std::vector<std::string> summaries;  ///< One line for each reading: its rows, columns and units.
  std::vector<std::string> warnings;
  std::set<std::string> paths = {};  ///< Of every file that was read, as it was named; "-" is standard input.
  bool has_trace = false;            ///< A `Trace` was read, or a table of periods through `quantity_column`.

  /// Adds what is new, up to 100 summaries and 100 warnings.
  void add(const InputNotes& more);
};

/// While it lives, it hears of every table and trace that is opened on its thread. Logs nest, and only the
/// innermost one hears. Built-in data has no summary and no path.
class InputLog {
 public:
  InputLog();
  InputLog(const InputLog&) = delete;
  InputLog& operator=(const InputLog&) = delete;
  ~InputLog();

  /// Has this thread's log, if there is one, call `notes` whenever it wants them, and once more as the result
  /// is destroyed. A reader keeps that as its last member.
  static std::shared_ptr<void> follow(const std::function<InputNotes()>& notes, const InputFile& file);
  /// Tells it of a reading that is over.
  static void add(const InputNotes& notes, const InputFile& file) {
    follow([&] { return notes; }, file);
  }

  /// Of the readers that have ended, and then of those that are still open.
  InputNotes notes() const;

 private:
  struct Readers;
  InputLog* outer_;
  std::shared_ptr<Readers> readers_;
};

}  // namespace sojourn::detail
