// Gives each run the jobs of a trace that is parsed once.
#include "sojourn/input/trace.hpp"

#include "sojourn/input/sources/made_once.hpp"
#include "sojourn/input/trace/job_reader.hpp"

namespace sojourn {
namespace detail {
namespace {

// The parameter `trace`, read up to its first job; null if there is none, or it cannot be read.
std::unique_ptr<JobReader> started_trace(const std::vector<std::pair<std::string, std::string>>& parameters,
                                         bool in_order) {
  const std::map<std::string, std::string> latest(parameters.rbegin(), parameters.rend());
  if (!latest.contains("trace")) return nullptr;
  const ModelUnit none("");
  for (const bool arrivals_only : {false, true}) {
    try {
      TraceOptions options = settings_among(parameters);
      options.sort = options.sort && in_order;
      options.arrivals_only = arrivals_only;
      if (arrivals_only) options.format.unit = "none";
      auto reader = std::make_unique<JobReader>(InputFile(latest.at("trace")), options);
      if (reader->next()) return reader;
    } catch (const InputError&) {
      continue;  // The model may read it in another way. If not, it meets this error too.
    }
  }
  return nullptr;
}

}  // namespace

// A unit in a heading alone does not count, since such numbers stay as they are written.
bool names_trace_in_seconds(const std::vector<std::pair<std::string, std::string>>& parameters) {
  const auto reader = started_trace(parameters, false);
  return reader && reader->converted_from();
}

double trace_clock(const std::vector<std::pair<std::string, std::string>>& parameters, double cycle) {
  const auto reader = started_trace(parameters, true);
  return seconds_into_cycle(reader ? reader->origin().value_or(0) : 0, cycle);
}

/// Jobs are parsed a batch at a time, and only once some run needs them. A fault anywhere in a batch refuses
/// all of it, so what a run sees does not depend on what other runs have read.
class ParsedTrace {
 public:
  /// What is known of the trace up to the end of a batch.
  struct Batch {
    std::uint64_t end;  ///< the number of jobs
    InputNotes notes;
    std::optional<double> origin;
    bool has_service;
  };
  static constexpr std::uint64_t batch_size = 1 << 17;

  ParsedTrace(const InputFile& file, const TraceOptions& options) : reader_(std::in_place, file, options) {}

  /// Makes `batch` the one that holds job number `first`, and gives some jobs from there; none at the end.
  /// Ask for them in order. Throws `InputError`.
  std::vector<Trace::Job> jobs_from(std::uint64_t first, Batch& batch) {
    const std::lock_guard lock(guard_);
    if (first == batches_.size() * batch_size) parse_batch();
    if (first % batch_size == 0) batch = batches_[first / batch_size];
    return jobs_.read<std::vector<Trace::Job>>(first, std::min(batch.end - first, batch_size / 32));
  }

 private:
  void parse_batch() try {
    if (!reader_) throw InputError(fault_);
    std::vector<Trace::Job> jobs;
    jobs.reserve(batches_.empty() ? 0 : batch_size);
    for (std::optional<Trace::Job> job; jobs.size() < batch_size && (job = reader_->next());)
      jobs.push_back(*job);
    if (batches_.empty()) reader_->check_jobs();
    jobs_.append(jobs);
    batches_.push_back(
        {jobs_.size() / sizeof(Trace::Job), reader_->notes(), reader_->origin(), reader_->has_service()});
    if (jobs.size() < batch_size) reader_.reset();
  } catch (const std::exception& error) {
    fault_ = error.what();
    reader_.reset();
    throw;
  }

  std::mutex guard_;
  std::optional<JobReader> reader_;  ///< until the end of the file, or a fault
  std::vector<Batch> batches_;
  Bytes jobs_;
  std::string fault_;
};

}  // namespace detail

class Trace::Reader {
 public:
  std::shared_ptr<detail::ParsedTrace> parsed;
  detail::ParsedTrace::Batch batch = {};
  std::vector<Job> jobs = parsed->jobs_from(0, batch);
  std::uint64_t first = 0, given = 0;  ///< the number of the first of those, and of the next to be given
  std::shared_ptr<void> entry = {};
};

Trace::Trace(const InputFile& file, const TraceOptions& options) {
  const std::pair key(options, std::string(detail::ModelUnit::current()));
  const auto parse = [&] { return std::make_shared<detail::ParsedTrace>(file, options); };
  reader_ = std::make_unique<Reader>(Reader{detail::made_once(file, key, 32, parse)});
  reader_->entry = detail::InputLog::follow([batch = &reader_->batch] { return batch->notes; }, file);
}
Trace::Trace(Trace&&) noexcept = default;
Trace& Trace::operator=(Trace&&) noexcept = default;
Trace::~Trace() = default;

std::optional<Trace::Job> Trace::next() {
  auto& [parsed, batch, jobs, first, given, entry] = *reader_;
  if (given == first + jobs.size() && !jobs.empty()) {
    jobs = parsed->jobs_from(given, batch);
    first = given;
  }
  return jobs.empty() ? std::nullopt : std::optional(jobs[given++ - first]);
}

bool Trace::has_service() const { return reader_->batch.has_service; }
std::optional<double> Trace::origin() const { return reader_->batch.origin; }
std::string Trace::summary() const { return reader_->batch.notes.summaries.front(); }
std::vector<std::string> Trace::warnings() const { return reader_->batch.notes.warnings; }

}  // namespace sojourn
