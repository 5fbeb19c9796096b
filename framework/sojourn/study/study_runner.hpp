// Carries out a plan, from the journal to the results.
//
// A study is made of lists of work: the stages of each inquiry, or the steps of a search. The runner deals
// their work out, the earliest first. If the journal has a piece, its outcome goes straight back. Otherwise
// one of the workers' threads, or another rank, runs it, and the outcome is added to the journal on its way
// back.
#pragma once

#include <map>
#include <set>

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

/// The threads, the ranks and the journal of one study.
class StudyRunner final : WorkSource {
 public:
  /// Opens the journal. Throws InputError unless it and every rank have this very model and input.
  StudyRunner(const Plan& plan, const StudyMonitor& monitor, const Cluster* cluster);

  /// Runs the lists, and those that follow them, while the progress goes from one end of `share` to the
  /// other. Once the study is cut short, nothing more runs. Throws InputError for bad input that only a run
  /// finds.
  void run(const std::vector<WorkList>& lists, Bounds share, const Recording& recording = {});

  /// Runs `count` scenarios, from the recording's first on, and puts them in the results.
  void run_scenarios(std::size_t count, const Recording& recording, const FirstRound& first = {});

  bool cut_short() const { return completion.results.partial; }

  const Plan& plan;
  Completion completion;

 private:
  // A list, and how far it has got.
  struct Lane {
    bool complete() const { return entered == list.size && !list.then; }

    WorkList list;
    std::uint64_t given = 0, entered = 0;
    std::map<std::uint64_t, Outcome> early = {};  // those that came before their turn
  };

  std::optional<Work> next(bool local) override;
  void accept(Outcome outcome) override;
  bool finished() const override { return first_open_ >= end_; }
  Traffic exchange() override { return leader_ ? leader_->serve(*this) : Traffic::no_ranks; }
  Progress progress(double in_hand) const override;

  void pass_on(Outcome outcome);
  void advance(Lane& lane);
  void note_input(const std::string& path);
  void check_repeatable(const Outcome& outcome);

  const StudyMonitor& monitor_;
  std::optional<Leader> leader_;
  std::optional<Journal> journal_;
  std::set<std::string> inputs_, streams_;  // those that the runs have used
  std::optional<Outcome>
      shortest_;  // of the first replications that were run this time, the one with the fewest events

  Recording recording_;
  Bounds share_;
  std::vector<Lane> lanes_;
  std::size_t first_open_ = 0;  // every lane before it is complete
  std::size_t end_ = 0;         // the first that failed, or else their number
  std::optional<Outcome> failure_;
  std::map<decltype(Work().key()), std::pair<std::size_t, std::uint64_t>>
      out_;  // each one's lane and position
};

}  // namespace sojourn::detail
