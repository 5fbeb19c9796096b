// Carries out a plan, from the journal to the results.
//
// A study is a set of pieces of work, mostly replications. A WorkSource decides which piece is next: the
// Dispatcher for a sweep, or a WorkList for one step of a search. If the journal has that piece, its outcome
// goes straight back. Otherwise one of the workers' threads, or another rank, gives it to `replicate`,
// and the outcome is added to the journal on its way back.
#pragma once

#include "sojourn/study/inquiry.hpp"
#include "sojourn/study/journal/journal.hpp"
#include "sojourn/study/ranks.hpp"

namespace sojourn::detail {

struct Completion {
  Results results;
  std::string failure;  ///< Why the results are partial, unless the study was interrupted.
  std::string replay;   ///< The command that runs the replication that failed.
  std::uint64_t events = 0;
};

/// Adds what is known of the study as a whole.
Results gather_results(const Plan& plan, std::vector<Scenario> scenarios, bool partial);

/// The threads, the ranks and the journal of one study. It stands between a source and the workers, to give
/// out only the work that the journal lacks, and to keep each new outcome.
class StudyRunner final : WorkSource {
 public:
  /// Opens the journal. Throws InputError unless it and every rank have this very model and input.
  StudyRunner(const Plan& plan, const StudyMonitor& monitor, const Cluster* cluster);

  /// Runs all of the source's work. False once the study is cut short, after which nothing more runs. Throws
  /// InputError for bad input that only a run finds.
  bool run(WorkSource& source, const Recording& recording = {});

  /// Runs `count` scenarios, from the recording's first on, and sums them up.
  Results run_scenarios(std::size_t count, const Recording& recording, const FirstRound& first = {});

  bool cut_short() const { return cut_short_; }

  const Plan& plan;
  Completion completion;

 private:
  std::optional<Work> next(bool local) override;
  void accept(Outcome outcome) override;
  bool finished() const override { return source_->finished(); }
  Count count() const override { return source_->count(); }
  Traffic exchange() override { return leader_ ? leader_->serve(*this) : Traffic::no_ranks; }

  void pass_on(Outcome outcome);
  void note(const std::string& text) const;
  void note_input(const std::string& path);
  void check_repeatable(const Outcome& outcome, std::vector<Scenario>& scenarios);

  const StudyMonitor& monitor_;
  WorkSource* source_ = nullptr;
  Recording recording_;
  unsigned cores_;
  std::optional<Leader> leader_;
  std::optional<Journal> journal_;
  std::set<std::string> inputs_, streams_;  // those that the runs have used
  bool cut_short_ = false;
};

}  // namespace sojourn::detail
