// Enters a distribution in the log at its first draw, and tells a listener of draws.
#include "sojourn/random/draw_log.hpp"

#include <bit>
#include <cmath>
#include <numbers>
#include <optional>
#include <unordered_map>
#include <utility>

#include "sojourn/random/parts.hpp"

namespace sojourn::detail {
namespace {

constexpr std::uint64_t stirred(std::uint64_t key, std::uint64_t word) {
  key = (key ^ word) * 0x9E3779B97F4A7C15;
  return key ^ key >> 32;
}

std::uint64_t key_of_text(std::string_view text) {
  std::uint64_t key = 1;
  for (const char letter : text) key = stirred(key, static_cast<unsigned char>(letter));
  return key;
}

}  // namespace

std::uint64_t key_of_moments(double mean, double spread) {
  return stirred(stirred(0, std::bit_cast<std::uint64_t>(mean)), std::bit_cast<std::uint64_t>(spread));
}

std::uint64_t DrawLog::stream_key(Stream& stream) {
  if (stream.key_ == 0) stream.key_ = key_of_text(stream.name());
  return stream.key_;
}

struct DrawLog::Known {
  Distribution law;
  double mean = law.mean(), variance = law.variance();
  DrawSums sums = {law.text(), variance + (mean * mean), tail_index(law)};
  std::uint64_t key = key_of_text(sums.law);
  double per_sd = variance > 0 && has_exact_moments(law) ? 1 / std::sqrt(variance)
                                                         : 0;  // 0 if it is not told
  std::optional<bool> long_tail = {};                          // found only when it is asked for
};

const DrawLog::Slot& DrawLog::enter(std::uint64_t identity, bool lasting, const Distribution& law) {
  if (4 * sums_.size() >= slots_.size())
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size())))
      if (slot.identity != 0) slots_[find(slot.identity)] = slot;
  // Some moments take longer to find than a short run takes.
  thread_local std::unordered_map<std::uint64_t, std::shared_ptr<Known>> remembered;
  if (remembered.size() == 4096) remembered.clear();
  std::shared_ptr<Known> once;
  std::shared_ptr<Known>& known = lasting ? remembered[identity] : once;
  if (!known) known = std::make_shared<Known>(Known{law});
  laws_.push_back(known);
  sums_.push_back(known->sums);
  return slots_[find(identity)] = {identity, sums_.size() - 1};
}

void DrawLog::tell(Stream& stream, Known& law, double x) const {
  if (law.per_sd > 0) listener(stream_key(stream), law.key, (x - law.mean) * law.per_sd);
}

bool DrawLog::met_long_tail() const {
  for (std::size_t i = 0; i < laws_.size(); ++i) {
    if (sums_[i].count < 2) continue;
    if (!laws_[i]->long_tail) laws_[i]->long_tail = has_long_tail(laws_[i]->law);
    if (*laws_[i]->long_tail) return true;
  }
  return false;
}

void DrawLog::note_held(Stream& stream, const Distribution& d, double x) {
  using enum Distribution::Kind;
  if (d.kind_ == exponential) return tell(stream, x, d.scale_, d.scale_);
  if (d.kind_ == uniform) return tell_uniform(stream, x, d.shift_, d.scale_);
  if (d.kind_ == other) note(stream, reinterpret_cast<std::uintptr_t>(d.law_.get()), true, d, x);
}

void DrawLog::tell(Stream& stream, double x, double mean, double sd) const {
  if (sd > 0) listener(stream_key(stream), key_of_moments(mean, sd), (x - mean) / sd);
}

void DrawLog::tell_uniform(Stream& stream, double x, double min, double width) const {
  tell(stream, x, min + width / 2, width * (std::numbers::inv_sqrt3 / 2));
}

}  // namespace sojourn::detail
