// Keeps a report's metrics in order and unique by name.
#include "sojourn/metrics/report.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "sojourn/error.hpp"
#include "sojourn/metrics/metric_choice.hpp"
#include "sojourn/stats/intervals.hpp"

namespace sojourn {

using detail::no_value;
using Kind = Metric::Kind;

std::string detail::words_within(std::string_view prefix, std::string words) {
  return prefix.empty() ? words : words.insert(0, std::string(prefix.substr(0, prefix.size() - 1)) + ": ");
}

Finding detail::finding_within(std::string_view prefix, Finding finding) {
  if (!finding.metric.empty()) finding.metric.insert(0, prefix);
  finding.text = words_within(prefix, std::move(finding.text));
  return finding;
}

void Report::value(std::string_view name, double x, std::string_view about) {
  put(Kind::value, std::string(name), about, x);
}

void Report::ratio(std::string_view name, double total, double weight, std::string_view about,
                   Metric::Quantity quantity) {
  put(Kind::ratio, std::string(name), about, total, weight).quantity = quantity;
}

void Report::share(std::string_view name, double total, double weight, std::string_view about,
                   Metric::Quantity quantity) {
  put(Kind::share, std::string(name), about, total, weight).quantity = quantity;
}

void Report::late_time_average(std::string_view name, double area, double time, std::string_view about) {
  put(Kind::ratio, std::string(name), about, area, time).zero_if_absent = true;
}

void Report::count(std::string_view name, double x, std::string_view about) {
  put(Kind::count, std::string(name), about, x);
}

void Report::detail(std::string_view name, double x, std::string_view about) {
  if (!brief_) put(Kind::value, std::string(name), about, x).detail = true;
}

Metric& Report::part(std::string_view parent, std::string_view suffix, double x, std::string_view about) {
  const int whole = position(parent);
  Metric& metric = put(Kind::value, std::string(parent).append(".").append(suffix), about, x);
  metric.detail = true;
  metric.parent = whole;
  return metric;
}

// Those at a member of a list also count for the whole list, once that has been reported.
void Report::left_waiting(std::string_view place, double waiting) {
  if (brief_) return;
  const int delay = position(std::string(place) + ".delay");
  Metric& metric = part(place, "still_waiting", waiting, "still waiting at the end");
  metric.kind = Kind::left_waiting;
  metric.zero_if_absent = true;
  metric.parent = delay;
  if (delay < 0 || metrics_[delay].group.empty()) return;
  metric.crowded = metrics_[delay].crowded;
  const std::string list = metric.group = metrics_[delay].group;
  const int joint = position(list + ".delay"), so_far = position(list + ".still_waiting");
  if (joint >= 0 && metrics_[joint].joint)
    left_waiting(list, waiting + (so_far < 0 ? 0 : metrics_[so_far].value));
}

void Report::warn(Finding::Kind kind, std::string metric, std::string text, int line) {
  findings_.push_back(detail::finding_within(prefix_, {kind, std::move(metric), std::move(text), line}));
}

void Report::histogram(Histogram histogram) {
  if (brief_ || histogram.bins.empty()) return;
  histogram.name.insert(0, prefix_);
  histograms_.push_back(std::move(histogram));
}

const std::vector<Histogram>& Report::histograms() const {
  return !wishes.histograms && full_ ? (*full_)().histograms() : histograms_;
}

void Report::remove(std::string_view prefix) {
  erase([start = prefix_ + std::string(prefix)](const Metric& metric) {
    return metric.name.starts_with(start);
  });
}

// In the long run a count goes by the name of its rate.
void Report::keep(const detail::MetricChoice& choice) {
  std::vector<bool> kept(metrics_.size());
  for (Metric& metric : metrics_) {
    const auto chosen = [&](std::string_view name) {
      return metric.crowded ? choice.names(name) : choice.has(name);
    };
    if (!chosen(metric.name) && !(metric.kind == Kind::count && chosen(metric.name + ".rate"))) continue;
    kept[&metric - metrics_.data()] = true;
    if (metric.parent >= 0) kept[metric.parent] = true;
    if (metric.detail && choice.spells(metric.name)) metric.detail = false;
  }
  erase([&](const Metric& metric) { return !kept[&metric - metrics_.data()]; });
  std::erase_if(histograms_, [&](const Histogram& histogram) { return !choice.reaches(histogram.name); });
}

void Report::erase(const std::function<bool(const Metric&)>& goes) {
  std::vector<int> moved_to(metrics_.size(), -1);
  int kept = 0;
  for (int i = 0; i < std::ssize(metrics_); ++i) {
    if (goes(metrics_[i])) continue;
    if (kept != i) metrics_[kept] = std::move(metrics_[i]);
    moved_to[i] = kept++;
  }
  if (kept == std::ssize(metrics_)) return;
  metrics_.resize(kept);
  for (Metric& metric : metrics_)
    if (metric.parent >= 0) metric.parent = moved_to[metric.parent];
  // Only a large report gives its room back, since that moves every metric and a model may remove many times.
  if (slots_.size() <= 1024) return index(slots_.size());
  metrics_.shrink_to_fit();
  index(std::bit_ceil(2 * metrics_.size() + 1));
}

void Report::make_detail(std::string_view name) {
  if (const int found = position(name); found >= 0) metrics_[found].detail = true;
}

void Report::rename(std::string_view name, std::string_view new_name) {
  if (position(name) < 0 || name == new_name) return;
  const std::string from = prefix_ + std::string(name), to = prefix_ + std::string(new_name);
  if (const int taken = position(new_name); taken >= 0) {
    if (!metrics_[taken].joint)
      throw Error("the metric " + from + " cannot be renamed to " + to + ", as that name is taken");
    erase([&](const Metric& metric) { return metric.name == to; });
  }
  const std::string details = from + ".";
  for (const int owner = position(name); Metric & metric : metrics_) {
    const bool may_follow = metric.parent < 0 ? metric.detail : metric.parent == owner;
    if (metric.name == from || (may_follow && metric.name.starts_with(details)))
      metric.name.replace(0, from.size(), to);
  }
  for (Histogram& histogram : histograms_)
    if (histogram.name == from) histogram.name = to;
  renamed_.emplace_back(from, to);
  index(slots_.size());
}

std::string Report::present_name(std::string name) const {
  for (const auto& [from, to] : renamed_)
    if (name == from) name = to;
  return name;
}

const Metric* Report::find(std::string_view name) const {
  if (const int found = position(name); found >= 0) return &metrics_[found];
  return (brief_ || wishes.choice) && full_ ? (*full_)().find(prefix_ + std::string(name)) : nullptr;
}

void Report::set_author(std::string prefix, const std::function<const Report&()>* full) {
  prefix_ = std::move(prefix);
  full_ = full;
}

void Report::subtract(const Report& earlier) {
  for (Metric& metric : metrics_) {
    const Metric* before = metric.adds_up() ? earlier.find(metric.name) : nullptr;
    if (!before || std::isnan(before->total) || (before->total == 0 && !(before->weight > 0))) continue;
    metric.total -= before->total;
    metric.weight -= before->weight;
    metric.value = metric.is_mean() ? detail::Batch{metric.total, metric.weight}.mean() : metric.total;
  }
}

// `x` is the total of a mean, and otherwise the value. A component may pass the name or the words of a metric
// that is here, so those are copied before anything moves.
Metric& Report::put(Kind kind, std::string name, std::string_view about, double x, double weight) {
  if (!prefix_.empty()) name.insert(0, prefix_);
  Metric metric{{.name = std::move(name), .about = std::string(about), .kind = kind}};
  metric.value = detail::Batch{x, weight}.mean();
  metric.total = metric.adds_up() ? x : no_value;
  metric.weight = metric.is_mean() ? weight : no_value;
  metric.of_model = full_ != nullptr;
  if (2 * metrics_.size() >= slots_.size()) index(std::bit_ceil(4 * metrics_.size() + (brief_ ? 32 : 128)));
  std::uint32_t& place = slots_[slot(metric.name)];
  if (place) return metrics_[place - 1] = std::move(metric);
  place = static_cast<std::uint32_t>(metrics_.size() + 1);
  return metrics_.emplace_back(std::move(metric));
}

int Report::position(std::string_view name) const {
  if (slots_.empty()) return -1;
  return static_cast<int>(slots_[prefix_.empty() ? slot(name) : slot(prefix_ + std::string(name))]) - 1;
}

std::size_t Report::slot(std::string_view name) const {
  for (std::size_t i = std::hash<std::string_view>{}(name);; ++i) {
    i &= slots_.size() - 1;
    if (!slots_[i] || metrics_[slots_[i] - 1].name == name) return i;
  }
}

void Report::index(std::size_t slots) {
  metrics_.reserve(slots / 2);
  slots_.assign(slots, 0);
  for (std::size_t i = 0; i < metrics_.size(); ++i)
    slots_[slot(metrics_[i].name)] = static_cast<std::uint32_t>(i + 1);
}

}  // namespace sojourn
