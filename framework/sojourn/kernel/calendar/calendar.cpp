// The calendar's slow paths: what lies outside the tree, and the width of the slices.
#include "sojourn/kernel/calendar/calendar.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "sojourn/kernel/calendar/event_heap.hpp"
#include "sojourn/kernel/calendar/open_slice.hpp"
#include "sojourn/kernel/calendar/slices.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t few_alarms = 2048;
constexpr std::int64_t first_review = 1 << 14, review_period = 1 << 18;  // in events
// Rough costs in nanoseconds: for a slice, and the others for an alarm.
constexpr double cost_to_open = 150, cost_in_large_tree = 30, cost_to_reslice = 40;

// Few alarms are quickest in the tree, unless most share their times, which it is slow to tell apart.
bool suit_the_tree(std::vector<Entry> entries) {
  std::ranges::sort(entries, {}, &Entry::time);
  const std::size_t repeats = std::ranges::unique(entries, {}, &Entry::time).size();
  return repeats < std::max<std::size_t>(16, entries.size() / 2);
}

// A power of two at which the first slice has about 4 sqrt(n) of the entries. That balances the cost of
// opening slices against that of alarms which fall within the open one.
Time width_for(std::vector<Entry> entries, Time earliest, Time old_width) {
  const auto last = entries.begin() + std::min<std::ptrdiff_t>(std::lround(4 * std::sqrt(entries.size())),
                                                               std::ssize(entries) / 2);
  std::ranges::nth_element(entries, last, {}, &Entry::time);
  Time width = forever;
  for (auto entry = last; entry != entries.end(); ++entry) {
    if (entry->time > earliest) width = std::min(width, entry->time - earliest);
  }
  // One instant says nothing of the gaps.
  if (width == forever) width = old_width < forever ? old_width : (earliest > 0 ? earliest : 1) / 1024;
  return std::ldexp(1.0, std::ilogb(std::clamp(std::max(width, earliest * 0x1p-48), 0x1p-900, 0x1p1000)));
}

}  // namespace

struct Calendar::Far {
  // The width is chosen anew once the old one has cost as much as that does, so changes cost O(1) an event.
  bool is_worn_out(std::size_t alarms) const {
    return cost > cost_to_reslice * static_cast<double>(alarms + 100);
  }

  bool plain = false;
  EventHeap heap;
  Slices slices;
  OpenSlice open;
  double cost = 0;  // of this width so far
  std::int64_t until_review = first_review;
};

Calendar::Calendar(CalendarKind kind) : far_(std::make_unique<Far>()) {
  far_->plain = kind == CalendarKind::plain;
  if (far_->plain) bound_ = far_bound_ = open_end_ = -forever;
}

Calendar::~Calendar() {
  while (Alarm* alarm = peek()) remove(*alarm);
}

inline void Calendar::find_bounds() {
  far_bound_ = far_->open.empty() ? open_end_ : far_->open.first().time;
  bound_ = std::min(std::min(tree_.bound(), far_bound_), newest_ ? newest_->time : forever);
}

// The bounds have already taken this alarm in.
[[gnu::always_inline]] inline void Calendar::file(Alarm& alarm) {
  if (alarm.time < open_end_) {
    tree_.insert(alarm);
    if (tree_.size() > few_alarms && tree_.size() > far_size_) reslice();
  } else {
    ++far_size_;
    far_->plain ? far_->heap.push(alarm) : far_->slices.push({alarm.time, &alarm});
  }
}

// Two pushes in a row are common, so in a small tree they make no further call.
void Calendar::push_slowly(Alarm& alarm, Time time) {
  if (!(time < forever)) return;
  Alarm& earlier = *newest_;
  set_aside(alarm, time);
  const auto file_slowly = [this, &earlier]() __attribute__((noinline)) { file(earlier); };
  earlier.time < open_end_ && !tree_.full() ? tree_.insert(earlier) : file_slowly();
}

Alarm* Calendar::peek() {
  if (newest_) file(*std::exchange(newest_, nullptr));
  if (far_->plain) return far_->heap.peek();
  const OpenSlice& open = far_->open;
  while (open.empty() && tree_.size() == 0 && far_size_ > 0) open_next();
  if (tree_.size() == 0) return open.empty() ? nullptr : open.first().alarm;
  Alarm& late = tree_.first();
  return open.empty() || Entry{late.time, &late}.before(open.first()) ? &late : open.first().alarm;
}

void Calendar::remove(Alarm& alarm) {
  alarm.queue = Alarm::Queue::none;
  if (&alarm == newest_) {
    newest_ = nullptr;
  } else if (!far_->plain && alarm.spot.level == Spot::in_tree) {
    tree_.remove(alarm);
  } else {
    --far_size_;
    if (far_->plain) return far_->heap.remove(alarm);
    alarm.time < open_end_ ? far_->open.remove(alarm) : far_->slices.remove(alarm);
  }
  find_bounds();
}

Alarm* Calendar::pop_due_slowly(Time until) {
  if (newest_) file(*std::exchange(newest_, nullptr));
  if (OpenSlice& open = far_->open; !open.empty() && far_bound_ < std::min(until, tree_.bound())) {
    Alarm& alarm = *open.first().alarm;
    open.pop();
    --far_size_;
    find_bounds();
    return hand_out(alarm);
  }
  Alarm* first = peek();
  if (!first || first->time > until) return nullptr;
  remove(*first);
  return first;
}

[[gnu::noinline]] void Calendar::open_next() {
  Far& rest = *far_;
  if (rest.is_worn_out(size())) return reslice();
  const Slices::Bag slice = rest.slices.take_first();
  if (slice.empty()) return reslice();
  rest.open.fill(slice, rest.slices.width());
  open_end_ = rest.slices.start();
  find_bounds();
  // A very large slice falls out of the cache while it is sorted. But no width would part one instant.
  const auto count = static_cast<double>(slice.size());
  const bool one_instant = slice.front().time == slice.back().time;
  rest.cost += cost_to_open + (one_instant ? 0 : count * count / 16384);
}

// To reslice a few alarms is cheap, and fits the tree to their number.
void Calendar::count_events(std::uint64_t events) {
  Far& rest = *far_;
  rest.until_review -= static_cast<std::int64_t>(events);
  if (rest.plain || rest.until_review > 0) return;
  rest.until_review = review_period;
  if (tree_.size() > few_alarms) rest.cost += cost_in_large_tree * review_period;
  if (size() <= few_alarms || rest.is_worn_out(size())) reslice();
}

// Takes out every alarm but the newest, and puts them back in the tree, or in slices of a width that suits
// them.
[[gnu::noinline]] void Calendar::reslice() {
  Far& rest = *far_;
  std::vector<Entry> entries;
  entries.reserve(size());
  rest.slices.take_all(entries);
  rest.open.take_all(entries);
  for (Tournament old = std::exchange(tree_, {}); old.size() > 0;) {
    Alarm& alarm = old.pop();
    entries.push_back({alarm.time, &alarm});
  }
  if (entries.size() <= few_alarms && suit_the_tree(entries)) {
    far_size_ = 0;
    rest.slices.reset(forever, 0);
    for (const Entry& entry : entries) tree_.insert(*entry.alarm);
  } else {
    far_size_ = entries.size();
    const Time earliest = std::ranges::min(entries, {}, &Entry::time).time;
    rest.slices.reset(width_for(entries, earliest, rest.slices.width()), earliest);
    rest.slices.push_all(entries);
  }
  rest.cost = 0;
  open_end_ = rest.slices.start();
  find_bounds();
}

}  // namespace sojourn::detail
