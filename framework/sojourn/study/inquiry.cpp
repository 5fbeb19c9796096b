// The stages of an inquiry, in their order. The end of each round decides whether there is to be another, and
// how large.
#include "sojourn/study/inquiry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace sojourn::detail {

constexpr std::uint64_t resample_count = 40, runs_of_each_resample = 4;

Inquiry::Inquiry(const Plan& plan, std::uint64_t point, std::size_t count, const Recording& recording,
                 const FirstRound& first)
    : plan_(plan), recording_(recording), first_(first) {
  for (std::size_t i = 0; i < count; ++i) members_.emplace_back(plan, point + i).pace = first.pace;
}

// These runs, for each member in turn.
WorkList Inquiry::begin(Stage stage, std::uint64_t from, std::uint64_t to, WorkList (Inquiry::*then)()) {
  stage_ = stage;
  extends_ = from > 0;
  const std::uint64_t each = to - from;
  return {.size = members_.size() * each,
          .at = [=, this](std::uint64_t i) { return work_of(members_[i / each], from + i % each); },
          .enter = std::bind_front(&Inquiry::enter, this),
          .then = std::bind_front(then, this),
          .round = members_.front().latest.number};
}

Work Inquiry::work_of(const ScenarioRuns& member, std::uint64_t run) const {
  if (stage_ < Stage::round)
    return {.scenario = member.point, .kind = stage_ == Stage::scout ? Work::Kind::scout : Work::Kind::pilot};
  const std::uint64_t each = std::min(runs_, runs_of_each_resample);
  const std::uint64_t index = first_.run + (stage_ == Stage::resample ? run % each : run);
  Work work = member.pace ? member.pace->work(member.point, level_, index)
                          : Work{.scenario = member.point, .index = index, .warmup = member.warmup};
  if (stage_ == Stage::resample) {
    work.kind = Work::Kind::resample;
    work.resample = static_cast<std::uint32_t>(1 + run / each);
    return work;
  }
  work.first = run == 0;
  work.controls = controls_ && member.in_rounds() && stage_ == Stage::round;
  work.shown = stage_ == Stage::show || !member.in_rounds();
  return work;
}

bool Inquiry::enter(Outcome& outcome) {
  ScenarioRuns& member = members_[outcome.work.scenario - members_.front().point];
  // What made a scout fail makes the first replication fail too, with all that the user asked to see of it.
  if (outcome.status >= Outcome::Status::failed) return stage_ == Stage::scout;
  if (outcome.status == Outcome::Status::cut_short) {
    // A shorter run would bias a mean of replications, but a lone run is worth seeing as far as it got.
    if (stage_ != Stage::round || extends_ || plan_.study.antithetic_pairs) return true;
    outcome.findings.push_back(
        {Finding::Kind::partial, {}, "partial: the run was stopped at time " + std::to_string(outcome.to)});
  }
  if (stage_ == Stage::scout && outcome.ending == Outcome::Ending::none && outcome.to != 0) {
    member.pace = Pace::of(outcome, member.planned.setup);
    member.keep_scout(outcome);
  } else if (stage_ == Stage::pilot && std::isnan(member.warmup)) {
    member.warmup = outcome.from;
  } else if (stage_ == Stage::round) {
    if (member.pace && !outcome.deadlocked()) upset_ = std::max(upset_, outcome.ending);
    member.enter(std::move(outcome));
  } else if (stage_ == Stage::resample) {
    member.resamples.resize(outcome.work.resample);
    member.resamples.back().add(outcome);
  } else if (recording_.draws(outcome.work)) {
    member.pictures = std::move(outcome.first_run.over_time);
  }
  return true;
}

WorkList Inquiry::start() {
  const auto has_end = [](const ScenarioRuns& member) { return member.planned.setup.has_end; };
  return begin(Stage::scout, 0, first_.runs > 0 || std::ranges::all_of(members_, has_end) ? 0 : 1,
               &Inquiry::pilot);
}

WorkList Inquiry::pilot() {
  ScenarioRuns& leader = members_.front();
  for (const ScenarioRuns& member : members_) {
    if (member.pace.has_value() != leader.pace.has_value())
      throw InputError(
          fmt::format("--compare: only one of {} and {} has an end, so they answer different questions",
                      plan_.grid.label(leader.point), plan_.grid.label(member.point)));
    if (member.pace) leader.pace->join(*member.pace);
  }
  bool pilots = false;
  for (ScenarioRuns& member : members_) {
    member.pace = leader.pace;
    member.warmup = member.planned.parameters.warmup();
    pilots |= !member.pace && std::isnan(member.warmup);
  }
  return begin(Stage::pilot, 0, pilots ? 1 : 0, &Inquiry::first_round);
}

WorkList Inquiry::first_round() {
  const ScenarioRuns& leader = members_.front();
  const std::uint64_t given = first_.runs > 0 ? first_.runs : plan_.study.reps;
  if (!leader.in_rounds()) return begin_round(given);
  if (leader.pace) level_ = leader.pace->first_level;
  // The checks need some runs to go by.
  const std::uint64_t chosen = given == 1 ? 32 : std::clamp<std::uint64_t>(given, 16, most_runs_in_round);
  return begin_round(leader.pace ? chosen : std::min(chosen, plan_.study.max_reps));
}

WorkList Inquiry::begin_round(std::uint64_t runs) {
  for (ScenarioRuns& member : members_) member.begin_round();
  return begin(Stage::round, 0, runs_ = runs, &Inquiry::end_round);
}

WorkList Inquiry::end_round() {
  if (!members_.front().in_rounds()) {
    for (ScenarioRuns& member : members_) member.judge_as_given();
    return resample();
  }
  const Outcome::Ending upset = std::exchange(upset_, Outcome::Ending::on_time);
  // It has an end after all, which the scout's run did not come to.
  if (upset == Outcome::Ending::by_itself) {
    for (const ScenarioRuns& member : std::exchange(members_, {})) members_.emplace_back(plan_, member.point);
    spent_ = 0;
    return pilot();
  }
  bool given_up = false;
  for (ScenarioRuns& member : members_) {
    if (upset == Outcome::Ending::none) member.give_up_round();
    given_up |= upset == Outcome::Ending::none || !member.judge_round();
  }
  if (given_up) return resample();
  const bool controls_pay = controls_ && fit_controls();
  Shortfall lack;
  for (const ScenarioRuns& member : members_) lack = member.shortfall(lack);
  return go_on(lack, controls_pay);
}

// Keeping the sums takes time, so it stops once a round has shown that they do not pay. False then.
bool Inquiry::fit_controls() {
  std::vector<const Round*> rounds(members_.size());
  std::ranges::transform(members_, rounds.begin(),
                         [](const ScenarioRuns& member) { return &member.latest.round; });
  std::vector<Controls> fitted = detail::fit_controls(rounds);
  for (std::size_t i = 0; i < fitted.size(); ++i) members_[i].latest.controls = std::move(fitted[i]);
  if (std::ranges::any_of(members_, &ScenarioRuns::controls_may_pay)) return true;
  for (ScenarioRuns& member : members_) member.latest.controls = {};
  return false;
}

// Begins a fresh round, or adds runs to this one. The rounds end if nothing is lacking, or there is no room.
WorkList Inquiry::go_on(const Shortfall& lack, bool controls_pay) {
  if (!lack.fresh_round && lack.work <= 1) return resample();
  const Study& study = plan_.study;
  const bool long_run = members_.front().pace.has_value();
  const auto runs = static_cast<double>(runs_);
  std::uint64_t events = 1;
  for (const ScenarioRuns& member : members_) events = std::max(events, member.latest.round.events);

  // How many times this round's work there is still room for. No answer can be had from fewer than two
  // rounds, so only the user's own cap rules out the second.
  double room = (static_cast<double>(plan_.most_events()) - static_cast<double>(spent_ + events)) /
                static_cast<double>(events);
  if (study.max_events == 0 && members_.front().latest.number == 1) room = std::max(room, 2.0);
  const std::uint64_t most_runs =
      long_run ? most_runs_in_round : std::min(study.max_reps, most_replications / plan_.grid.size());
  const double runs_left =
      static_cast<double>(most_runs) - runs - (long_run ? 0 : static_cast<double>(first_.run));

  const double fitting = long_run ? room : std::min(room, runs_left / runs);
  // A fresh round may take less work, by its control variates.
  const bool better_afresh = 1.25 * std::max(lack.fresh_work, 2.0) < lack.work - 1;
  if ((lack.fresh_round || (long_run && lack.work > 4) || better_afresh) && fitting >= 2) {
    // On the way to a far larger round, a middling one costs little, and gives it better coefficients.
    const double share = controls_pay && lack.fresh_work > 40 ? 0.1 : 0.8;
    const int doublings = static_cast<int>(std::log2(std::clamp(share * lack.fresh_work, 2.0, fitting)));
    spent_ += events;
    level_ += doublings;
    first_.run += long_run ? 0 : runs_;
    controls_ = controls_pay;
    return begin_round(long_run ? runs_ : runs_ << doublings);
  }
  // The user's own cap on replications is as good as their own choice of them.
  const bool capped_by_runs =
      !long_run && lack.fresh_round && runs_left <= room * runs && first_.run + 3 * runs_ > study.max_reps;
  const double wanted = capped_by_runs  ? runs_left
                        : lack.work > 1 ? std::ceil(runs * std::max(0.8 * (lack.work - 1), 0.125))
                                        : 0;
  if (const double more = std::floor(std::min({wanted, room * runs, runs_left})); more >= 1) {
    const std::uint64_t had = std::exchange(runs_, runs_ + static_cast<std::uint64_t>(more));
    return begin(Stage::round, had, runs_, &Inquiry::end_round);
  }
  if (capped_by_runs)
    for (ScenarioRuns& member : members_) member.judge_as_given();
  return resample();
}

WorkList Inquiry::resample() {
  const bool wanted = plan_.study.input_error && std::ranges::any_of(members_, &ScenarioRuns::has_sample);
  const std::uint64_t runs = resample_count * std::min(runs_, runs_of_each_resample);
  return begin(Stage::resample, 0, wanted ? runs : 0, &Inquiry::show);
}

WorkList Inquiry::show() {
  const ScenarioRuns& leader = members_.front();
  const bool wanted =
      leader.in_rounds() && recording_.need({.scenario = leader.point, .first = true, .shown = true});
  return begin(Stage::show, 0, !wanted ? 0 : recording_.observations ? runs_ : 1, &Inquiry::summarize);
}

WorkList Inquiry::summarize() {
  for (ScenarioRuns& member : members_)
    if (member.latest.round.runs() > 0) results_.push_back(member.summarize());
  return {};
}

std::vector<Scenario> Inquiry::take_results() {
  for (ScenarioRuns& member : members_) {
    member.resamples.clear();
    if (stage_ != Stage::round) continue;
    // A round that was cut short has not been judged.
    if (member.pace ? !extends_ : member.latest.round.runs() == 0) member.give_up_round();
    if (!member.pace) member.judge_as_given();
    if (member.pace && extends_) member.judge_round();
  }
  // In the long run, a scout alone is not worth showing.
  const ScenarioRuns& leader = members_.front();
  if (stage_ > Stage::round || (stage_ == Stage::round && (!leader.pace || leader.latest.number > 0)))
    summarize();
  return std::move(results_);
}

}  // namespace sojourn::detail
