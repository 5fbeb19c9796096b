// Reports the members of a list of components together.
#include <algorithm>
#include <cmath>
#include <utility>

#include "sojourn/metrics/metric_choice.hpp"
#include "sojourn/metrics/report.hpp"

namespace sojourn {
namespace {

constexpr std::size_t most_members_shown = 32;

// Adds a member's metric to that of the whole list. A plain value is a ratio of the members' sum to their
// number.
void add_to_joint(Metric& joint, const Metric& member, std::size_t size) {
  if (member.kind != joint.kind) joint.kind = Metric::Kind::ratio;  // Only some of the tallies are shares.
  if (member.zero_if_absent) {
    // Its weight is the time, for which the members that have not reported it had none.
    joint.total += member.total / static_cast<double>(size);
    joint.weight = member.weight;
  } else if (member.adds_up() || !std::isnan(member.value)) {
    joint.total += member.adds_up() ? member.total : member.value;
    joint.weight += member.is_mean() ? member.weight : 1;
  }
}

}  // namespace

std::span<Metric> Report::add_member(const std::string& group, const std::function<void()>& add) {
  const std::size_t first = metrics_.size();
  add();
  for (std::size_t i = first; i < metrics_.size(); ++i) metrics_[i].group = group;
  return std::span(metrics_).subspan(first);
}

void Report::add_list(const std::string& list, std::size_t size,
                      const std::function<void(std::size_t)>& add) {
  const bool crowded = size > most_members_shown;
  const detail::MetricChoice* choice = crowded && !brief_ ? wishes.choice : nullptr;
  const auto needs_details = [&](const Metric& metric) {
    return choice->patterns().empty() ? !choice->percentiles_of(metric.name).empty()
                                      : choice->reaches(metric.name);
  };
  std::vector<Metric> joints;
  double left = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const std::string member = list + "." + std::to_string(i);
    const auto add_as_needed = [&, first = std::ssize(metrics_)] {
      const bool was_brief = std::exchange(brief_, brief_ || choice);
      add(i);
      brief_ = was_brief;
      if (choice && std::any_of(metrics_.begin() + first, metrics_.end(), needs_details)) add(i);
    };
    for (Metric& metric : add_member(list, std::cref(add_as_needed))) {
      metric.crowded = crowded;
      if (metric.kind == Metric::Kind::left_waiting) left += metric.value;
      if (metric.detail || !metric.name.starts_with(member)) continue;
      const std::string name = list + metric.name.substr(member.size());
      auto joint = std::ranges::find(joints, name, &Metric::name);
      if (joint == joints.end())
        joint = joints.insert(joint, Metric{{name, metric.about, false, metric.zero_if_absent, metric.kind}});
      joint->quantity = metric.quantity;
      add_to_joint(*joint, metric, size);
    }
  }
  for (const Metric& joint : joints) {
    if (position(joint.name) >= 0) continue;
    const bool counts = joint.kind == Metric::Kind::count;
    const std::string about = joint.about + (joint.about.empty() ? "" : ", ") +
                              (counts ? "summed" : "averaged") + " over all " + std::to_string(size);
    Metric& metric = put(joint.kind, joint.name, about, joint.total, counts ? 1 : joint.weight);
    metric.zero_if_absent = joint.zero_if_absent;
    metric.quantity = joint.quantity;
    metric.joint = true;
  }
  if (const int delay = position(list + ".delay"); left > 0 && delay >= 0 && metrics_[delay].joint)
    left_waiting(list, left);
}

}  // namespace sojourn
