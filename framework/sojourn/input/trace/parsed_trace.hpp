// Parses a trace once, for all the runs and threads that read it.
#pragma once

#include "sojourn/input/trace/job_reader.hpp"

namespace sojourn::detail {

/// Jobs are parsed a batch at a time, and only once some run needs them. A fault anywhere in a batch refuses
/// all of it, so what a run sees does not depend on what other runs have read.
class ParsedTrace {
 public:
  /// What is known of the trace up to the end of a batch.
  struct Batch {
    std::uint64_t end = 0;  ///< the number of jobs
    InputNotes notes;
    std::optional<double> origin = {};
    bool last = false;
  };

  /// The same object as before, if this is one of the latest traces and its file has not changed.
  static std::shared_ptr<ParsedTrace> of(const InputFile& file, const TraceOptions& options);
  ParsedTrace(const InputFile& file, const TraceOptions& options) : reader_(std::in_place, file, options) {}

  /// Makes `batch` the one that holds job number `first`, and gives some jobs from there. Ask for them in
  /// order. Throws `InputError`.
  std::vector<Trace::Job> jobs_from(std::uint64_t first, Batch& batch);

 private:
  void parse_batch();

  std::mutex guard_;
  std::optional<JobReader> reader_;  ///< until the end of the file, or a fault
  std::vector<Batch> batches_;
  Bytes jobs_;
  std::string fault_;

 public:
  const bool has_service = reader_->has_service();
  const Batch start{0, reader_->notes()};  ///< before any job
};

}  // namespace sojourn::detail
