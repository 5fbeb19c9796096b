// The file of `--journal`, which keeps each finished replication.
//
// It is the line "sojourn journal 3", and then the records of records.hpp. The first holds the plan's
// identity, and the second a checksum of the program. Each of the others holds an outcome, or the name and
// fingerprint of a file that the model read. An outcome names its metrics only if they differ from those of
// the one before, so it ends in a checksum of their names, which tells whether it can still be read after an
// earlier record was lost.
//
// A file of an earlier format keeps its records, which old_formats.hpp reads. Its first line changes when
// something is added.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "sojourn/error.hpp"
#include "sojourn/replication/outcome.hpp"
#include "sojourn/study/journal/records.hpp"

namespace sojourn::detail {

/// A checksum of this program's file; empty if the system does not tell which that is.
std::string program_fingerprint();

/// A journal cannot be read or written. It is still sound.
struct JournalError : Error {
  using Error::Error;
};

class Journal {
 public:
  /// Opens or starts the file, and locks it. Throws InputError, with the file untouched, if it is in use, no
  /// journal, of another study, of other input files, or of another build unless that is the `same_model`.
  /// Otherwise it cuts off a torn end, and passes over any other damage.
  Journal(std::string path, const std::string& identity, bool same_model);

  std::size_t replications() const;
  /// The path and the fingerprint of each file that the model read.
  const std::map<std::string, std::string>& inputs() const { return inputs_; }

  /// The outcome of this work, if the file had it when it was opened, with all that the work asks for.
  std::optional<Outcome> recall(const Work& work);

  /// Each does nothing if the journal has it already.
  void keep(const Outcome& outcome);
  void keep_input(const std::string& path);

  /// Waits until all is on the disk. `keep` does so about once a second.
  void sync();

 private:
  struct Entry {
    std::uint64_t offset;
    MetricLabels labels;   // those in force before it
    bool first, controls;  // as in its Work
  };

  void open();
  void read(const std::string& identity, bool same_model);
  const Entry* find(const Work& work) const;
  void append(std::string_view content);
  void attempt(const char* verb, const std::function<void()>& action) const;
  [[noreturn]] void refuse(std::string_view why) const;

  std::string path_;
  std::optional<system::File> file_;
  std::optional<RecordReader> reader_;
  std::uint64_t end_ = 0;  // of the last sound record
  bool marked_ = false;    // The first line is known to name the present format.
  std::map<decltype(Work().key()), Entry> entries_;
  std::map<std::string, std::string> inputs_;
  MetricLabels written_labels_;
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

}  // namespace sojourn::detail
