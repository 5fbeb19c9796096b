// Groups scenarios into inquiries, deals out their work, the earliest first, and brings each outcome back to
// its own.
#pragma once

#include <algorithm>
#include <numeric>

#include "sojourn/study/inquiry.hpp"
#include "sojourn/study/workers.hpp"

namespace sojourn::detail {

class Dispatcher final : public WorkSource {
 public:
  /// For `count` scenarios, from the recording's first on.
  Dispatcher(const Plan& plan, std::size_t count, const Recording& recording, const FirstRound& first)
      : first_scenario_(recording.first_scenario) {
    std::vector<std::uint64_t> points(count);
    std::iota(points.begin(), points.end(), first_scenario_);
    const auto has_end = [&](std::uint64_t point) { return plan.scenario(point).setup.has_end; };
    const bool fixed = plan.goals.empty() && std::ranges::all_of(points, has_end);
    each_ = std::max<double>(plan.study.reps, fixed ? 1 : 32);
    if (plan.study.compare && !fixed)
      inquiries_.emplace_back(plan, points, recording, first);
    else
      for (const std::uint64_t point : points)
        inquiries_.emplace_back(plan, std::vector{point}, recording, first);
    end_ = inquiries_.size();
  }

  std::optional<Work> next(bool local) override {
    for (std::size_t place = first_open_; place < end_; ++place)
      if (const auto work = inquiries_[place].next(local)) return work;
    return std::nullopt;
  }

  void accept(Outcome outcome) override {
    const std::size_t place = inquiries_.size() == 1 ? 0 : outcome.work.scenario - first_scenario_;
    if (place >= end_) return;
    if (outcome.status == Outcome::Status::finished && outcome.work.first && !outcome.recalled &&
        (!shortest || outcome.events < shortest->events))
      shortest = {
          .work = outcome.work, .events = outcome.events, .labels = outcome.labels, .parts = outcome.parts};
    inquiries_[place].accept(std::move(outcome));
    if (inquiries_[place].failure) failure = inquiries_[end_ = place].failure;
    while (first_open_ < end_ && inquiries_[first_open_].complete()) ++first_open_;
  }

  /// Every inquiry is complete, or else every one before the first that failed.
  bool finished() const override { return first_open_ >= end_; }

  Count count() const override {
    const Inquiry& first = inquiries_.front();
    if (inquiries_.size() == 1) return {first.stage_done(), std::max(first.stage_size(), 1.0), first.round()};
    double done = 0;
    for (const Inquiry& inquiry : inquiries_)
      done += inquiry.complete() ? each_ : inquiry.in_rounds() ? 0 : std::min(inquiry.stage_done(), each_);
    return {done, each_ * static_cast<double>(inquiries_.size())};
  }

  /// The scenarios up to that failure, with whatever replications they have.
  std::vector<Scenario> take_results() {
    std::vector<Scenario> scenarios;
    for (std::size_t place = 0; place < std::min(end_ + 1, inquiries_.size()); ++place)
      for (Scenario& scenario : inquiries_[place].take_results()) scenarios.push_back(std::move(scenario));
    return scenarios;
  }

  /// Of the first replications that were run this time, the one with the fewest events.
  std::optional<Outcome> shortest;

 private:
  std::deque<Inquiry> inquiries_;
  std::uint64_t first_scenario_;
  double each_;                 // how many runs an inquiry counts for
  std::size_t first_open_ = 0;  // every inquiry before it is complete
  std::size_t end_;             // the first that failed, or else their number
};

}  // namespace sojourn::detail
