// Hands out each stage's work, and moves from stage to stage.
#include "sojourn/study/inquiry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/error.hpp"

namespace sojourn::detail {
namespace {

// Outcomes that come before their turn wait in memory.
constexpr std::uint64_t most_ahead = 4096;

constexpr std::uint64_t resample_count = 40, runs_of_each_resample = 4;

}  // namespace

Inquiry::Inquiry(const Plan& plan, const std::vector<std::uint64_t>& points, const Recording& recording,
                 const FirstRound& first)
    : plan_(plan), recording_(recording), first_(first), first_run_(first.run) {
  for (const std::uint64_t point : points) members_.emplace_back(plan, point).pace = first.pace;
  const bool known = first.runs > 0 || std::ranges::all_of(members_, [](const ScenarioRuns& member) {
                       return member.planned.setup.has_end;
                     });
  begin(Stage::scout, 0, known ? 0 : 1);
}

void Inquiry::begin(Stage stage, std::uint64_t from, std::uint64_t to) {
  stage_ = stage;
  from_ = from;
  to_ = to;
  given_ = entered_ = 0;
  if (size() == 0) end_stage();
}

Work Inquiry::run_of(const ScenarioRuns& member, std::uint64_t run) const {
  if (member.pace) return member.pace->work(member.point, level_, first_run_ + run);
  return {.scenario = member.point, .index = first_run_ + run, .warmup = member.warmup};
}

Work Inquiry::work_at(std::uint64_t position) const {
  const ScenarioRuns& member = members_[position / (to_ - from_)];
  const std::uint64_t run = from_ + position % (to_ - from_);
  if (stage_ < Stage::round)
    return {.scenario = member.point, .kind = stage_ == Stage::scout ? Work::Kind::scout : Work::Kind::pilot};
  if (stage_ == Stage::resample) {
    Work work = run_of(member, run % (to_ / resample_count));
    work.kind = Work::Kind::resample;
    work.resample = static_cast<std::uint32_t>(1 + run / (to_ / resample_count));
    return work;
  }
  Work work = run_of(member, run);
  work.first = run == 0;
  work.controls = controls_ && in_rounds() && stage_ == Stage::round;
  work.shown = stage_ == Stage::show || !in_rounds();
  return work;
}

std::optional<Work> Inquiry::next(bool local) {
  if (failure || complete() || given_ == size() || given_ >= entered_ + most_ahead) return std::nullopt;
  const Work work = work_at(given_);
  if (!local && recording_.need(work)) return std::nullopt;
  out_[work.key()] = given_++;
  return work;
}

void Inquiry::accept(Outcome outcome) {
  if (outcome.status == Outcome::Status::cut_short) {
    // A shorter run would bias a mean of replications, but a lone run is worth seeing as far as it got.
    if (stage_ != Stage::round || size() > 1 || plan_.study.antithetic_pairs) return;
    outcome.findings.push_back(
        {Finding::Kind::partial, {}, "partial: the run was stopped at time " + std::to_string(outcome.to)});
    return members_.front().enter(std::move(outcome));
  }
  const std::uint64_t position = out_.extract(outcome.work.key()).mapped();
  early_.emplace(position, std::move(outcome));
  while (!failure && !early_.empty() && early_.begin()->first == entered_) {
    enter(std::move(early_.extract(early_.begin()).mapped()));
    if (!failure && ++entered_ == size()) end_stage();
  }
}

void Inquiry::enter(Outcome outcome) {
  ScenarioRuns& member = members_[entered_ / (to_ - from_)];
  // What made a scout fail makes the first replication fail too, with all that the user asked to see of it.
  if (outcome.status >= Outcome::Status::failed && stage_ != Stage::scout) {
    failure = std::move(outcome);
  } else if (stage_ == Stage::scout) {
    if (outcome.ending != Outcome::Ending::none || outcome.to == 0) return;
    member.pace = Pace::of(outcome, member.planned.setup);
    member.keep_scout(outcome);
  } else if (stage_ == Stage::pilot) {
    if (std::isnan(member.warmup)) member.warmup = outcome.from;
  } else if (stage_ == Stage::round) {
    if (member.pace && !outcome.deadlocked()) upset_ = std::max(upset_, outcome.ending);
    member.enter(std::move(outcome));
  } else if (stage_ == Stage::resample) {
    member.resamples.resize(outcome.work.resample);
    member.resamples.back().add(outcome);
  } else if (recording_.draws(outcome.work)) {
    member.pictures = std::move(outcome.first_run.over_time);
  }
}

void Inquiry::end_stage() {
  const Study& study = plan_.study;
  switch (stage_) {
    case Stage::scout: return settle_question();
    case Stage::pilot: {
      if (members_.front().pace) level_ = members_.front().pace->first_level;
      const std::uint64_t given = first_.runs > 0 ? first_.runs : study.reps;
      // The checks need some runs to go by.
      const std::uint64_t chosen = given == 1 ? 32 : std::clamp<std::uint64_t>(given, 16, most_runs_in_round);
      return begin_round(!in_rounds()            ? given
                         : members_.front().pace ? chosen
                                                 : std::min(chosen, study.max_reps));
    }
    case Stage::round: return end_round();
    case Stage::resample: {
      const bool drawn = recording_.need({.scenario = members_.front().point, .first = true, .shown = true});
      return begin(Stage::show, 0, !in_rounds() || !drawn ? 0 : recording_.observations ? runs_ : 1);
    }
    default: return summarize();
  }
}

void Inquiry::settle_question() {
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
  begin(Stage::pilot, 0, pilots ? 1 : 0);
}

void Inquiry::end_rounds() {
  const bool resampled = plan_.study.input_error && std::ranges::any_of(members_, &ScenarioRuns::has_sample);
  begin(Stage::resample, 0, resampled ? resample_count * std::min(runs_, runs_of_each_resample) : 0);
}

void Inquiry::summarize() {
  for (ScenarioRuns& member : members_)
    if (member.runs() > 0) results_.push_back(member.summarize());
  stage_ = Stage::complete;
}

std::vector<Scenario> Inquiry::take_results() {
  if (complete()) return std::move(results_);
  for (ScenarioRuns& member : members_) {
    member.resamples.clear();
    if (stage_ != Stage::round) continue;
    // A round that was cut short has not been judged.
    if (!member.pace) {
      if (member.runs() == 0) member.give_up_round();
      member.judge_as_given();
    } else if (from_ == 0) {
      member.give_up_round();
    } else {
      member.judge_round();
    }
  }
  if (stage_ >= Stage::round &&
      (!members_.front().pace || stage_ > Stage::round || members_.front().rounds > 1))
    summarize();
  return std::move(results_);
}

}  // namespace sojourn::detail
