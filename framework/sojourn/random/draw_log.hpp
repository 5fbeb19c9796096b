// Compares what a run drew from each distribution with what that distribution is known to give.
//
// A long tail or a rare branch that the runs have not met leaves no trace in their results. It does leave the
// mean square of the draws too low. The constant, uniform and exponential distributions hide nothing of the
// sort, so their draws are not logged. Only a listener hears of those.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <string>
#include <typeinfo>
#include <vector>

namespace sojourn {
class Distribution;
class Stream;

namespace detail {

/// The draws of one distribution.
struct DrawSums {
  std::string law;         ///< Its text.
  double mean_square = 0;  ///< The exact one.
  double tail_index = 0;   ///< As in parts.hpp.
  double squares = 0, count = 0;
};

/// A hash of the two.
std::uint64_t key_of_moments(double mean, double spread);

/// A distribution may be a temporary, so it is known by its type and its bytes. The log's copy keeps alive
/// what those point to, except for a list of parts, whose address the next temporary may have. Its moments
/// then tell them apart.
template <class D>
std::uint64_t law_identity(const D& distribution) {
  std::uint64_t words[(sizeof(D) + 7) / 8] = {};
  std::memcpy(words, static_cast<const void*>(&distribution), sizeof(D));
  std::uint64_t identity = reinterpret_cast<std::uintptr_t>(&typeid(D));
  if constexpr (requires { distribution.parts(); })
    identity ^= key_of_moments(distribution.mean(), distribution.variance());
  for (const std::uint64_t word : words) identity = (identity ^ word ^ word >> 32) * 0xD6E8FEB86659FD93;
  return identity | 1;
}

class DrawLog {
 public:
  /// `identity` tells distributions apart, and is never 0. A `lasting` one stands for its distribution as
  /// long as a copy of that lives.
  void note(Stream& stream, std::uint64_t identity, bool lasting, const auto& distribution, double x) {
    const Slot* slot = &slots_[find(identity)];
    if (slot->identity != identity) [[unlikely]] {
      if (sums_.size() == most_laws) return;
      slot = &enter(identity, lasting, distribution);
    }
    sums_[slot->place].squares += x * x;
    sums_[slot->place].count += 1;
    if (listener) tell(stream, *laws_[slot->place], x);
  }
  /// The same for a Distribution. If it holds one that is not logged, there must be a listener.
  void note_held(Stream& stream, const Distribution& distribution, double x);
  /// These tell the listener of a draw that is not logged.
  void tell(Stream& stream, double x, double mean, double sd) const;
  void tell_uniform(Stream& stream, double x, double min, double width) const;

  /// A law that is made afresh for each draw may be here more than once.
  const std::vector<DrawSums>& sums() const { return sums_; }
  /// Whether some distribution that was drawn more than once has a long tail or a rare branch.
  bool met_long_tail() const;

  /// Hears each draw whose mean and variance are known exactly. The keys stand for the stream's name and the
  /// distribution, in every run and process. `z` is the variate less its mean, in standard deviations.
  std::function<void(std::uint64_t stream, std::uint64_t law, double z)> listener;

 private:
  // A model whose parameters change with each draw would otherwise pay for a new entry each time.
  static constexpr std::size_t most_laws = 2048;

  struct Known;
  struct Slot {
    std::uint64_t identity = 0;
    std::size_t place = 0;
  };

  std::size_t find(std::uint64_t identity) const {
    for (std::size_t i = identity * 0x9E3779B97F4A7C15 >> 40;; ++i) {
      i &= slots_.size() - 1;
      if (slots_[i].identity == identity || slots_[i].identity == 0) return i;
    }
  }
  const Slot& enter(std::uint64_t identity, bool lasting, const Distribution& law);
  void tell(Stream& stream, Known& law, double x) const;
  static std::uint64_t stream_key(Stream& stream);

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::vector<DrawSums> sums_;
  std::vector<std::shared_ptr<Known>> laws_;
};

}  // namespace detail
}  // namespace sojourn
