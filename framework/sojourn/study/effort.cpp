// Decides, at the end of each round, whether there is to be another, and how large.
#include <algorithm>
#include <cmath>

#include "sojourn/study/inquiry.hpp"

namespace sojourn::detail {

void Inquiry::begin_round(std::uint64_t runs) {
  for (ScenarioRuns& member : members_) {
    member.rounds += in_rounds();
    member.begin_round();
  }
  controls_ &= controls_pay_;
  begin(Stage::round, 0, runs_ = runs);
}

void Inquiry::end_round() {
  if (!in_rounds()) {
    for (ScenarioRuns& member : members_) member.judge_as_given();
    return end_rounds();
  }
  const Outcome::Ending upset = std::exchange(upset_, Outcome::Ending::on_time);
  if (upset ==
      Outcome::Ending::by_itself) {  // It has an end after all, which the scout's run did not come to.
    std::deque<ScenarioRuns> afresh;
    for (const ScenarioRuns& member : members_) afresh.emplace_back(plan_, member.point);
    members_.swap(afresh);
    spent_ = 0;
    return settle_question();
  }
  bool given_up = false;
  for (ScenarioRuns& member : members_) {
    if (upset == Outcome::Ending::none) member.give_up_round();
    given_up |= upset == Outcome::Ending::none || !member.judge_round();
  }
  if (given_up) return end_rounds();
  if (controls_) fit_controls();
  Shortfall lack;
  for (const ScenarioRuns& member : members_) {
    const Shortfall own = member.shortfall();
    lack = {lack.fresh_round || own.fresh_round, std::max(lack.work, own.work),
            std::max(lack.fresh_work, own.fresh_work)};
  }
  if (!go_on(lack)) end_rounds();
}

// Keeping the sums takes time, so it stops once a round has shown that they do not pay.
void Inquiry::fit_controls() {
  std::vector<const Round*> rounds;
  rounds.reserve(members_.size());
  for (const ScenarioRuns& member : members_) rounds.push_back(&member.round());
  std::vector<Controls> fitted = detail::fit_controls(rounds);
  for (std::size_t i = 0; i < fitted.size(); ++i) members_[i].next_controls = std::move(fitted[i]);
  controls_pay_ = std::ranges::any_of(members_, &ScenarioRuns::controls_may_pay);
  for (ScenarioRuns& member : members_)
    if (!controls_pay_) member.next_controls = {};
}

// Begins a fresh round, or adds runs to this one. False if nothing is lacking, or there is no room for it.
bool Inquiry::go_on(const Shortfall& lack) {
  if (!lack.fresh_round && lack.work <= 1) return false;
  const Study& study = plan_.study;
  const bool long_run = members_.front().pace.has_value();
  const auto runs = static_cast<double>(runs_);
  std::uint64_t events = 1;
  for (const ScenarioRuns& member : members_) events = std::max(events, member.round().events);

  // How many times this round's work there is still room for. No answer can be had from fewer than two
  // rounds, so only the user's own cap rules out the second.
  double room = (static_cast<double>(plan_.most_events()) - static_cast<double>(spent_ + events)) /
                static_cast<double>(events);
  if (study.max_events == 0 && members_.front().rounds == 1) room = std::max(room, 2.0);
  const std::uint64_t most_runs =
      long_run ? most_runs_in_round : std::min(study.max_reps, most_replications / plan_.grid.size());
  const double runs_left =
      static_cast<double>(most_runs) - runs - (long_run ? 0 : static_cast<double>(first_run_));

  const double fitting = long_run ? room : std::min(room, runs_left / runs);
  const bool better_afresh =
      1.25 * std::max(lack.fresh_work, 2.0) < lack.work - 1;  // by its control variates
  if ((lack.fresh_round || (long_run && lack.work > 4) || better_afresh) && fitting >= 2) {
    // On the way to a far larger round, a middling one costs little, and gives it better coefficients.
    const double share = controls_ && controls_pay_ && lack.fresh_work > 40 ? 0.1 : 0.8;
    const int doublings = static_cast<int>(std::log2(std::clamp(share * lack.fresh_work, 2.0, fitting)));
    spent_ += events;
    level_ += doublings;
    first_run_ += long_run ? 0 : runs_;
    begin_round(long_run ? runs_ : runs_ << doublings);
    return true;
  }
  // The user's own cap on replications is as good as their own choice of them.
  const bool capped_by_runs =
      !long_run && lack.fresh_round && runs_left <= room * runs && first_run_ + 3 * runs_ > study.max_reps;
  const double wanted = capped_by_runs  ? runs_left
                        : lack.work > 1 ? std::ceil(runs * std::max(0.8 * (lack.work - 1), 0.125))
                                        : 0;
  if (const double more = std::floor(std::min({wanted, room * runs, runs_left})); more >= 1) {
    const std::uint64_t had = std::exchange(runs_, runs_ + static_cast<std::uint64_t>(more));
    begin(Stage::round, had, runs_);
    return true;
  }
  if (capped_by_runs)
    for (ScenarioRuns& member : members_) member.judge_as_given();
  return false;
}

}  // namespace sojourn::detail
