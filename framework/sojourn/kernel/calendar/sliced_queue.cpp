// The sliced queue's slow paths: opening slices, editing a large one, and adapting their width.
#include "sojourn/kernel/calendar/sliced_queue.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "sojourn/kernel/calendar/event_heap.hpp"
#include "sojourn/kernel/calendar/slice_sort.hpp"
#include "sojourn/kernel/calendar/slices.hpp"

namespace sojourn::detail {
namespace {

// Rough costs in nanoseconds. The width is kept where the cost of opening slices, which falls as they widen,
// balances the cost of editing the open one, which rises. That gives about 2 sqrt(n) events a slice in the
// hold model, and far fewer where most delays are short.
constexpr double cost_to_open = 150, cost_to_edit = 30, cost_to_move = 0.25, cost_in_heap = 200,
                 cost_to_reslice = 40;

// Edits of the open slice are deep if they move this many entries. It becomes a heap after so many moves for
// each of its entries.
constexpr std::size_t deep = 512, moves_for_a_heap = 400;

// A width at which the first slice of these entries has about 2 sqrt(n) of them.
Time width_for(std::vector<Entry> entries) {
  const auto earlier = [](const Entry& a, const Entry& b) { return a.time < b.time; };
  const auto last = entries.begin() + std::min<std::ptrdiff_t>(std::ssize(entries) - 1,
                                                               std::lround(2 * std::sqrt(entries.size())));
  std::nth_element(entries.begin(), last, entries.end(), earlier);
  const Time earliest = std::min_element(entries.begin(), last + 1, earlier)->time;
  Time next = forever;
  for (auto entry = last; entry != entries.end(); ++entry) {
    if (entry->time > earliest) next = std::min(next, entry->time);
  }
  return next < forever ? next - earliest : (earliest > 0 ? earliest : 1) / 1024;
}

}  // namespace

struct SlicedQueue::Far {
  Slices slices;
  EventHeap heap;
  SliceSort sort;
  std::vector<Entry> unplaced;
  bool plain = false;
  bool in_heap = false;
  double cost_of_narrow = 0, cost_of_wide = 0;  // since the width was last judged
  std::size_t delivered = 0;                    // entries in the slices opened since then
  std::size_t deep_moves = 0;  // in the open slice; in the heap, the most that ties would have made
};

SlicedQueue::SlicedQueue(CalendarKind kind) : open_(lookahead + 1 + few + 1) {
  top_ = sentinel_ = &open_[lookahead];
  sentinel_->time = kind == CalendarKind::plain ? -forever : forever;
  if (kind == CalendarKind::plain) far().plain = far().in_heap = true;
}

SlicedQueue::~SlicedQueue() {
  while (Alarm* alarm = peek()) pop(*alarm);
}

SlicedQueue::Far& SlicedQueue::far() {
  if (!far_) far_ = std::make_unique<Far>();
  return *far_;
}

std::size_t SlicedQueue::size() const {
  return (top_ - sentinel_) + (far_ ? far_->slices.size() + far_->heap.size() : 0);
}

void SlicedQueue::resize_open(std::size_t count) {
  if (lookahead + 1 + count > open_.size()) {
    open_.resize(lookahead + 1 + count + count / 2);
    sentinel_ = &open_[lookahead];
  }
  top_ = sentinel_ + count;
}

// The first entry of the open slice, going up, that is not later than this one.
Entry* SlicedQueue::find(const Entry& entry) const {
  Entry* later = sentinel_;
  for (std::ptrdiff_t count = top_ - sentinel_ + 1; count > 1; count -= count / 2)
    later += (later[count / 2].time > entry.time) * (count / 2);
  if (later == top_ || later[1].time != entry.time || later[1].alarm == entry.alarm) return later + 1;
  return std::partition_point(later + 1, top_ + 1, [&](const Entry& other) { return entry.before(other); });
}

void SlicedQueue::push_far(Alarm& alarm, Time time) {
  if (!far_ || !far_->slices.try_push({time, &alarm})) push_slowly(alarm, time);
}

[[gnu::noinline]] void SlicedQueue::push_slowly(Alarm& alarm, Time time) {
  if (time == forever) [[unlikely]] {
    alarm.queue = Alarm::Queue::none;
    return;
  }
  Far& rest = far();
  if (time >= sentinel_->time) {
    if (!rest.in_heap || time >= rest.slices.start()) [[likely]]
      return rest.slices.push({time, &alarm});
    rest.heap.push(alarm);
    if (rest.plain) return;
    if (rest.heap.top().time == time) {
      rest.deep_moves += rest.heap.size();
      return;
    }
    rest.cost_of_wide += cost_in_heap;
    adapt();
    return;
  }
  const bool tied = top_->time == time;
  const std::ptrdiff_t index = find({time, &alarm}) - sentinel_;
  resize_open(top_ - sentinel_ + 1);
  Entry* slot = sentinel_ + index;
  std::memmove(slot + 1, slot, (top_ - slot) * sizeof(Entry));
  *slot = {time, &alarm};
  account(top_ - slot, tied);
}

void SlicedQueue::remove(Alarm& alarm) {
  alarm.queue = Alarm::Queue::none;
  if (alarm.time >= sentinel_->time) {
    if (far_->in_heap && alarm.time < far_->slices.start()) return far_->heap.remove(alarm);
    return far_->slices.remove(alarm);
  }
  const bool tied = top_->time == alarm.time;
  Entry* slot = find({alarm.time, &alarm});
  const std::ptrdiff_t moved = top_-- - slot;
  std::memmove(slot, slot + 1, moved * sizeof(Entry));
  if (moved > few) account(moved, tied);
}

// No width parts events of one instant, so moves among them count toward the heap of events instead.
void SlicedQueue::account(std::size_t moved, bool tied) {
  Far& rest = far();
  if (!tied) rest.cost_of_wide += cost_to_edit + cost_to_move * moved;
  if (adapt() || moved < deep) return;
  rest.deep_moves += tied ? 4 * moved : moved;
  if (rest.deep_moves < moves_for_a_heap * static_cast<std::size_t>(top_ - sentinel_)) return;
  for (; top_ != sentinel_; --top_) rest.heap.push(*top_->alarm);
  rest.in_heap = true;
  sentinel_->time = -forever;
}

Alarm* SlicedQueue::peek_far() {
  if (!far_) return nullptr;
  while (far_->heap.empty()) {
    if (far_->slices.size() == 0) return nullptr;
    open_next();
    if (top_->alarm) return top_->alarm;
  }
  return &far_->heap.top();
}

void SlicedQueue::pop_far() { far_->heap.pop(); }

void SlicedQueue::open_next() {
  Far& rest = *far_;
  if (rest.slices.size() < few / 2) {
    gather();
    return reslice(forever);
  }
  if (adapt()) return;
  if (!rest.slices.take_first(rest.unplaced)) {
    gather();
    return reslice(width_for(rest.unplaced));
  }
  const std::size_t count = rest.unplaced.size();
  rest.delivered += count;
  rest.cost_of_narrow += cost_to_open;
  // A crowded instant that follows one that needed the heap is likely to need it too, so it is not sorted
  // first.
  const std::size_t moves = std::exchange(rest.deep_moves, 0);
  const auto at_first_time = [&](const Entry& entry) { return entry.time == rest.unplaced[0].time; };
  rest.in_heap = rest.in_heap && count >= deep && moves >= moves_for_a_heap * count &&
                 std::ranges::all_of(rest.unplaced, at_first_time);
  if (rest.in_heap) {
    for (std::size_t i = count; i-- > 0;) {
      if (i >= lookahead) __builtin_prefetch(rest.unplaced[i - lookahead].alarm, 1);
      rest.heap.push(*rest.unplaced[i].alarm);
    }
    return;
  }
  const Time end = rest.slices.start(), width = rest.slices.width();
  resize_open(count);
  rest.sort(rest.unplaced, std::floor(rest.unplaced[0].time / width) * width, width, sentinel_ + 1);
  sentinel_->time = end;
  // A very large slice falls out of the cache while it is sorted.
  if (top_->time != sentinel_[1].time) rest.cost_of_wide += static_cast<double>(count) * count / 16384;
  prefetching_ = size() > 2048;
  for (int i = 0; prefetching_ && i <= lookahead; ++i) prefetch(top_[-i]);
}

// Judges the width once the costs since the last time would pay for a change, so changes cost O(1) an event.
bool SlicedQueue::adapt() {
  Far& rest = *far_;
  if (rest.cost_of_narrow + rest.cost_of_wide < cost_to_reslice * size() + 4000) [[likely]]
    return false;
  const double narrow = std::exchange(rest.cost_of_narrow, 0), wide = std::exchange(rest.cost_of_wide, 0);
  const bool sparse = std::exchange(rest.delivered, 0) < 2 * narrow / cost_to_open;
  if ((narrow < 6 * wide && wide < 6 * narrow) || size() == 0) return false;
  gather();
  const Time width = rest.slices.width();
  // The ratio of the two costs goes as the cube of the width.
  const double factor = std::clamp(std::cbrt(narrow / wide), 0.25, 4.0);
  if (narrow > wide) {
    reslice(std::max(width * std::max(factor, 2.0), sparse ? width_for(rest.unplaced) : 0));
  } else {
    reslice(std::min(width * std::min(factor, 0.5), wide > 64 * narrow ? width_for(rest.unplaced) : forever));
  }
  return true;
}

// Moves every entry to `unplaced`.
void SlicedQueue::gather() {
  Far& rest = *far_;
  rest.unplaced.clear();
  rest.slices.take_all(rest.unplaced);
  for (; !rest.heap.empty(); rest.heap.pop())
    rest.unplaced.push_back({rest.heap.top().time, &rest.heap.top()});
  rest.unplaced.insert(rest.unplaced.end(), sentinel_ + 1, top_ + 1);
  top_ = sentinel_;
}

// Puts `unplaced` back, in slices of about this width.
void SlicedQueue::reslice(Time width) {
  Far& rest = *far_;
  rest.in_heap = prefetching_ = false;
  rest.deep_moves = 0;
  if (width == forever) {
    rest.slices.reset(forever, 0);
    resize_open(rest.unplaced.size());
    std::copy(rest.unplaced.begin(), rest.unplaced.end(), sentinel_ + 1);
    SliceSort::finish(sentinel_ + 1, rest.unplaced.size());
  } else {
    Time earliest = forever;
    for (const Entry& entry : rest.unplaced) earliest = std::min(earliest, entry.time);
    width = std::clamp(std::max(width, earliest * 0x1p-48), 0x1p-900, 0x1p1000);
    rest.slices.reset(std::ldexp(1.0, std::ilogb(width)), earliest);
    rest.slices.push_all(rest.unplaced);
  }
  sentinel_->time = rest.slices.start();
  rest.unplaced = std::vector<Entry>();  // it had room for every event
}

}  // namespace sojourn::detail
