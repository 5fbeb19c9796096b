// Keeps the time spent at values that are not small counts, and reads statistics from the whole.
#include "sojourn/components/time_average.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "sojourn/components/tally.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn {
namespace {

// Two-point Gauss-Legendre quadrature gives the mean and variance of a straight line exactly.
void add_line(detail::Moments& moments, double from, double to, Time stretch) {
  for (const double side : {-1.0, 1.0})
    moments.add((from + to) / 2 + side * (to - from) / std::sqrt(12.0), stretch / 2);
  moments.include(from);
  moments.include(to);
}

// For quantiles and histograms a line is cut into evenly spaced points, each with at most 1/128 of the time
// that has `elapsed`. The first point lies the share `offset` of a space from the start.
template <class Add>
void cut_line(double from, double to, Time stretch, Time elapsed, double offset, Add add) {
  const int points = 2 + static_cast<int>(126 * std::min(stretch / elapsed, 1.0));
  for (int i = 0; i < points; ++i) add(from + (to - from) * (i + offset) / points, stretch / points);
}

}  // namespace

struct TimeAverage::Others {
  explicit Others(double shift) : moments(shift) {}

  detail::Moments moments;
  std::map<double, Time> exact;
  detail::Sketch sketch;
  bool blurred = false;
  double offset = 0.5;                    // for the next line that is cut into points
  double low = forever, high = -forever;  // since the latest take_extremes()

  void include(double x) {
    low = std::min(low, x);
    high = std::max(high, x);
  }
  void add(double x, Time stretch) {
    moments.add(x, stretch);
    if (blurred) {
      sketch.add(x, stretch);
    } else if (exact[x] += stretch; exact.size() > 1024) {
      blur();
    }
  }
  void blur() {
    for (const auto& [x, time] : exact) sketch.add(x, time);
    exact.clear();
    blurred = true;
  }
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

void TimeAverage::check(double x, SourceLine where) const {
  if (!std::isfinite(x))
    detail::Access::fail(owner_, "the value " + detail::number_text(x) + " is not a finite number", where);
}

TimeAverage::Others& TimeAverage::others() {
  if (!others_) others_ = std::make_unique<Others>(value());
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
    if (scheduler_.now > taken_at_) others_->include(value());
  }
}

// The line ends now.
void TimeAverage::credit_line(double from, double to, Time stretch) {
  check(to, {});
  Others& rest = others();
  rest.blur();
  add_line(rest.moments, from, to, stretch);
  cut_line(from, to, stretch, elapsed(), rest.offset, [&](double x, Time time) { rest.sketch.add(x, time); });
  // Steps of the golden ratio spread the points of lines that repeat.
  rest.offset += std::numbers::phi - (rest.offset + std::numbers::phi < 2 ? 1 : 2);
  rest.include(to + (from - to) * std::min((scheduler_.now - taken_at_) / stretch, 1.0));
  rest.include(to);
}

void TimeAverage::set_line(double x, double rate, SourceLine where) {
  check(x, where);
  if (!std::isfinite(rate))
    detail::Access::fail(owner_, "the rate " + detail::number_text(rate) + " is not a finite number", where);
  set(x, where);
  rate_ = rate;
  if (rate == 0) return;
  slot_ = other;
  other_value_ = x;
}

void TimeAverage::slide(double x, SourceLine where) {
  check(x, where);
  const Time stretch = scheduler_.now - changed_;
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
    before_reset_ += scheduler_.now - changed_;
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
  const Time open = scheduler_.now - changed_;
  return *counts_area_ + (others_ ? others_->moments.sum() : 0) + (value() - rate_ * open / 2) * open;
}

detail::Moments TimeAverage::moments() const {
  detail::Access::require_measured(owner_);
  detail::Moments all = others_ ? others_->moments : detail::Moments(slot_ < counted ? 0 : value());
  for (std::size_t i = 0; i < times_.size(); ++i) {
    if (times_[i] > 0) all.add(static_cast<double>(i), times_[i]);
  }
  const Time open = scheduler_.now - changed_;
  if (open > 0 && rate_ != 0) add_line(all, other_value_, value(), open);
  if (open > 0 && rate_ == 0) all.add(value(), open);
  return all;
}

Time TimeAverage::time_at(double x, SourceLine where) const {
  detail::Access::require_measured(owner_);
  const Time open = x == value() && rate_ == 0 ? scheduler_.now - changed_ : 0;
  if (x >= 0 && x < counted && x == std::floor(x))
    return open + (static_cast<std::size_t>(x) < times_.size() ? times_[static_cast<std::size_t>(x)] : 0);
  if (!others_ || std::isnan(x)) return open;
  if (others_->blurred)
    detail::Access::fail(owner_, "it has had too many values to tell the time at one: use its histogram",
                         where);
  const auto found = others_->exact.find(x);
  return open + (found != others_->exact.end() ? found->second : 0);
}

std::vector<detail::Cell> TimeAverage::cells() const {
  detail::Access::require_measured(owner_);
  std::vector<detail::Cell> all;
  if (others_) {
    all = others_->sketch.cells();
    for (const auto& [x, time] : others_->exact) all.push_back({x, x, time});
  }
  for (std::size_t i = 0; i < times_.size(); ++i) {
    if (times_[i] > 0) all.push_back({static_cast<double>(i), static_cast<double>(i), times_[i]});
  }
  const auto add = [&](double x, Time time) { all.push_back({x, x, time}); };
  const Time open = scheduler_.now - changed_;
  if (open > 0 && rate_ != 0) cut_line(other_value_, value(), open, elapsed(), 0.5, add);
  if (open > 0 && rate_ == 0) add(value(), open);
  std::ranges::sort(all, {}, [](const detail::Cell& cell) { return std::pair(cell.low, cell.high); });
  std::vector<detail::Cell> merged;
  for (const detail::Cell& cell : all) {
    if (merged.empty() || (cell.low >= merged.back().high && cell.high > merged.back().low)) {
      merged.push_back(cell);
    } else {
      merged.back() = {merged.back().low, std::max(merged.back().high, cell.high),
                       merged.back().weight + cell.weight};
    }
  }
  return merged;
}

// Counts are found by comparing their times with a copy, so that they cost nothing as they change.
std::pair<double, double> TimeAverage::take_extremes() const {
  const Time now = scheduler_.now, open = now - std::max(changed_, std::exchange(taken_at_, now));
  double low = others_ ? std::exchange(others_->low, forever) : forever;
  double high = others_ ? std::exchange(others_->high, -forever) : -forever;
  const auto include = [&](double x) {
    low = std::min(low, x);
    high = std::max(high, x);
  };
  times_taken_.resize(std::max(times_.size(), slot_ < counted ? slot_ + 1 : 0));
  for (std::size_t i = 0; i < times_taken_.size(); ++i) {
    const Time time = (i < times_.size() ? times_[i] : 0) + (i == slot_ ? now - changed_ : 0);
    if (time > std::exchange(times_taken_[i], time)) include(static_cast<double>(i));
  }
  if (open > 0 || low > high) {
    include(value());
    include(value() - rate_ * open);
  }
  return {low, high};
}

double TimeAverage::quantile(double p, SourceLine where) const {
  if (!(p >= 0 && p <= 1))
    detail::Access::fail(owner_, "a quantile takes a share from 0 to 1, not " + detail::number_text(p),
                         where);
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
