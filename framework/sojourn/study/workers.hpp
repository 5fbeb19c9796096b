// The threads that do a study's work, and where they get it. The calling thread meanwhile reports progress,
// and lets the source talk to other ranks.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "sojourn/study/plan.hpp"

namespace sojourn::detail {

struct Progress {
  double done = 0;  ///< From 0 to 1; NaN while nobody can tell.
  int round = 0;    ///< What `done` is a share of; 0 for the whole study.
  Time now = 0;     ///< The clock of a replication in hand.
};

/// It is called by one thread at a time.
class WorkSource {
 public:
  enum class Traffic { no_ranks, none, some, interrupted };

  virtual ~WorkSource() = default;

  /// None if there is nothing to do until an outcome comes back. Work that writes to this process's files is
  /// only given to a `local` worker.
  virtual std::optional<Work> next(bool local) = 0;
  virtual void accept(Outcome outcome) = 0;
  virtual bool finished() const = 0;
  /// Passes work and outcomes to and from other ranks. It is called often, on the calling thread.
  virtual Traffic exchange() = 0;
  /// The work that the threads have in hand is worth so many finished pieces.
  virtual Progress progress(double /*in_hand*/) const { return {}; }
};

/// A piece of work in words, in parts that mostly stay the same from one replication to the next.
struct WorkText {
  WorkText(const Plan& plan, const Work& work);

  /// "replication 3 of servers=2"
  std::string name() const { return "replication " + std::to_string(number) + rest; }
  /// The command that runs it alone; empty if none does.
  std::string replay() const { return command.empty() ? "" : command + std::to_string(number); }

  std::uint64_t number;
  std::string rest, command;
};

/// How the caller keeps in touch with a study. Each part may be left out, and is used on the calling thread.
struct StudyMonitor {
  const std::atomic<bool>* interrupted = nullptr;  ///< Once it is true, the study is cut short.
  std::function<void(const Progress&)> tick;       ///< At the start, then every 0.1 s.
  std::function<void(const std::string&)> note;    ///< Remarks that are no part of the results.

  /// Hears of each file that the model reads, on any thread. It may throw InputError to refuse the study.
  std::function<void(const std::string&)> reads;

  /// Hears of each replication that did not stop when it was interrupted. Its thread is left running, and
  /// still uses the plan and the recording, so the caller must end the process rather than destroy those.
  /// Without this member, `run_workers` waits for every thread.
  std::function<void(const WorkText&)> stuck;
};

/// Works until the source is finished, or gives false if interrupted first. Throws what the source throws.
bool run_workers(const Plan& plan, const StudyMonitor& monitor, unsigned threads, WorkSource& source,
                 const Recording& recording = {});

}  // namespace sojourn::detail
