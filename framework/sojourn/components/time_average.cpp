// Keeps the time spent at values that are not small counts, and reads statistics from the whole.
#include "sojourn/components/time_average.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "sojourn/components/tally.hpp"

namespace sojourn {
namespace {

// Two-point Gauss-Legendre quadrature gives the mean and variance of a straight line exactly.
void add_line(detail::Moments& moments, double from, double to, Time stretch) {
  for (const double side : {-1.0, 1.0})
    moments.add((from + to) / 2 + side * (to - from) / std::sqrt(12.0), stretch / 2);
  moments.include(from);
  moments.include(to);
}

}  // namespace

struct TimeAverage::Extremes {
  void include(double x) {
    low = std::min(low, x);
    high = std::max(high, x);
  }

  double low = forever, high = -forever;
};

struct TimeAverage::Others {
  void add(double x, Time stretch) {
    moments.add(x, stretch);
    if (blurred) {
      sketch.add(x, stretch);
    } else if (exact[x] += stretch; exact.size() > 1024) {
      blur();
    }
  }
  // For quantiles and histograms a line is cut into evenly spaced points, each with at most 1/128 of the time
  // that has `elapsed`. Steps of the golden ratio spread the points of lines that repeat.
  void cut_line(double from, double to, Time stretch, Time elapsed) {
    blur();
    const int points = 2 + static_cast<int>(126 * std::min(stretch / elapsed, 1.0));
    for (int i = 0; i < points; ++i) sketch.add(from + (to - from) * (i + offset) / points, stretch / points);
    offset += std::numbers::phi - (offset + std::numbers::phi < 2 ? 1 : 2);
  }
  void blur() {
    for (const auto& [x, time] : exact) sketch.add(x, time);
    exact.clear();
    blurred = true;
  }

  detail::Moments moments{0};
  std::map<double, Time> exact;
  detail::Sketch sketch;
  bool blurred = false;
  double offset = 0.5;  // Of the next line's first point, as a share of the space between two.
  Extremes recent;      // Since the latest take_extremes().
};

TimeAverage::TimeAverage(const Component& owner, double initial)
    : scheduler_(detail::Access::scheduler(owner)),
      changed_(scheduler_.now),
      since_(changed_),
      owner_(owner) {
  set(initial, {});
  membership_.enroll(this, [](void* member) {
    auto& self = *static_cast<TimeAverage*>(member);
    if (self.elapsed() > 0) self.reset();  // unless its owner just has
  });
}

TimeAverage::~TimeAverage() = default;

TimeAverage::Others& TimeAverage::others() {
  if (!others_) others_ = std::make_unique<Others>(Others{detail::Moments(value())});
  return *others_;
}

void TimeAverage::credit_slowly(Time stretch) {
  before_reset_ = 0;
  if (!owner_.measured()) return;
  if (slot_ < counted) {
    if (slot_ >= times_.size()) times_.resize(std::min(counted, slot_ + slot_ / 2 + 16));
    times_[slot_] += stretch;
    if (counts_area_) *counts_area_ += static_cast<double>(slot_) * stretch;
    slots_ = counts_area_ ? 0 : times_.size();
  } else if (stretch > 0 && rate_ != 0) {
    credit_line(other_value_, other_value_ + rate_ * stretch, stretch);
  } else if (stretch > 0) {
    others().add(value(), stretch);
    if (scheduler_.now > taken_at_) others_->recent.include(value());
  }
}

// The line ends now.
void TimeAverage::credit_line(double from, double to, Time stretch) {
  check(to, {});
  Others& rest = others();
  add_line(rest.moments, from, to, stretch);
  rest.cut_line(from, to, stretch, elapsed());
  rest.recent.include(to + (from - to) * std::min((scheduler_.now - taken_at_) / stretch, 1.0));
  rest.recent.include(to);
}

void TimeAverage::set_line(double x, double rate, SourceLine where) {
  detail::check_value(owner_, std::isfinite(rate), "a rate is a finite number", rate, where);
  set(x, where);
  rate_ = rate;
  if (rate == 0) return;
  slot_ = other;
  other_value_ = x;
}

void TimeAverage::slide(double x, SourceLine where) {
  check(x, where);
  const Time stretch = open();
  const double start = rate_ == 0 ? value() : other_value_;
  if (stretch > 0 && (x != start || rate_ != 0)) {
    credit_line(start + (x - start) * (before_reset_ / (before_reset_ + stretch)), x, stretch);
    changed_ = scheduler_.now;
  }
  set_line(x, rate_, where);
}

void TimeAverage::reset() {
  if (rate_ != 0) {
    other_value_ = value();
  } else {
    before_reset_ += open();
  }
  times_taken_.clear();
  times_.clear();
  counts_area_.reset();
  slots_ = 0;  // so that the next change comes by credit_slowly
  others_.reset();
  since_ = changed_ = scheduler_.now;
}

// Once a model has spent long on asking, the area is kept up instead, at a small cost for each change.
double TimeAverage::area() const {
  constexpr std::size_t few_counts = 32, patience = 1'000'000;
  counts_read_ += times_.size();
  if (times_.size() <= few_counts || counts_read_ < patience) return moments().sum();
  detail::Access::require_measured(owner_);
  if (!counts_area_) {
    counts_area_ = 0;
    slots_ = 0;
    for (std::size_t i = 0; i < times_.size(); ++i) *counts_area_ += static_cast<double>(i) * times_[i];
  }
  return *counts_area_ + (others_ ? others_->moments.sum() : 0) + (value() - rate_ * open() / 2) * open();
}

detail::Moments TimeAverage::moments() const {
  detail::Access::require_measured(owner_);
  detail::Moments all = others_ ? others_->moments : detail::Moments(slot_ < counted ? 0 : value());
  for (std::size_t i = 0; i < times_.size(); ++i) {
    if (times_[i] > 0) all.add(static_cast<double>(i), times_[i]);
  }
  if (open() > 0 && rate_ != 0) add_line(all, other_value_, value(), open());
  if (open() > 0 && rate_ == 0) all.add(value(), open());
  return all;
}

Time TimeAverage::time_at(double x, SourceLine where) const {
  detail::Access::require_measured(owner_);
  const Time present = x == value() && rate_ == 0 ? open() : 0;
  if (x >= 0 && x < counted && x == std::floor(x))
    return present + (static_cast<std::size_t>(x) < times_.size() ? times_[static_cast<std::size_t>(x)] : 0);
  if (!others_ || std::isnan(x)) return present;
  if (others_->blurred)
    detail::Access::fail(owner_, "it has had too many values to tell the time at one: use its histogram",
                         where);
  return present + (others_->exact.contains(x) ? others_->exact.at(x) : 0);
}

std::vector<detail::Cell> TimeAverage::cells() const {
  detail::Access::require_measured(owner_);
  Others all = others_ ? *others_ : Others();
  if (open() > 0 && rate_ != 0) all.cut_line(other_value_, value(), open(), elapsed());
  if (open() > 0 && rate_ == 0) all.exact[value()] += open();
  for (std::size_t i = 0; i < times_.size(); ++i) {
    if (times_[i] > 0) all.exact[static_cast<double>(i)] += times_[i];
  }
  if (all.blurred) all.blur();
  std::vector<detail::Cell> cells = all.sketch.cells();
  for (const auto& [x, time] : all.exact) cells.push_back({x, x, time});
  return cells;
}

// Counts are found by comparing their times with a copy, so that they cost nothing as they change.
std::pair<double, double> TimeAverage::take_extremes() const {
  const Time now = scheduler_.now, present = now - std::max(changed_, std::exchange(taken_at_, now));
  Extremes seen = others_ ? std::exchange(others_->recent, {}) : Extremes();
  times_taken_.resize(std::max(times_.size(), slot_ < counted ? slot_ + 1 : 0));
  for (std::size_t i = 0; i < times_taken_.size(); ++i) {
    const Time time = (i < times_.size() ? times_[i] : 0) + (i == slot_ ? open() : 0);
    if (time > std::exchange(times_taken_[i], time)) seen.include(static_cast<double>(i));
  }
  if (present > 0 || seen.low > seen.high) {
    seen.include(value());
    seen.include(value() - rate_ * present);
  }
  return {seen.low, seen.high};
}

double TimeAverage::quantile(double p, SourceLine where) const {
  detail::check_value(owner_, p >= 0 && p <= 1, "a quantile takes a share from 0 to 1", p, where);
  return detail::quantile(cells(), p);
}

Histogram TimeAverage::histogram(std::string name) const {
  return detail::histogram_of(std::move(name), true, cells());
}

void TimeAverage::report_as(Report& report, const std::string& name, std::string_view about) const {
  const detail::Moments all = moments();
  report.ratio(name, all.sum(), elapsed(), about);
  if (report.brief()) return;
  report.part(name, "sd", all.sd(0), "standard deviation over time");
  report.part(name, "min", elapsed() > 0 ? all.min() : value(), "least");
  report.part(name, "max", elapsed() > 0 ? all.max() : value(), "greatest");
  if (report.wishes.histograms) report.histogram(histogram(name));
}

}  // namespace sojourn
