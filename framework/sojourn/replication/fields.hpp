// Turns structures into bytes and back: fields in order, little-endian, with a count before each sequence.
//
// One list of fields serves for both ways. It is a function `visit_fields(io, x)` that calls io(x.a, x.b).
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

#include "sojourn/error.hpp"
#include "sojourn/replication/outcome.hpp"

namespace sojourn::detail {

static_assert(std::endian::native == std::endian::little);

/// A T, which is const when it is written.
template <class Given, class T>
concept Fields = std::is_same_v<std::remove_const_t<Given>, T>;

// Journals of every format hold these.
void visit_fields(auto& io, Fields<Check> auto& x) { io(x.words, x.left, x.right, x.holds); }
void visit_fields(auto& io, Fields<Histogram> auto& x) { io(x.name, x.time_weighted, x.bins); }
void visit_fields(auto& io, Fields<Bin> auto& x) { io(x.low, x.high, x.share); }
void visit_fields(auto& io, Fields<Batch> auto& x) { io(x.total, x.weight); }
void visit_fields(auto& io, Fields<MetricSeries<double>> auto& x) { io(x.metric, x.items); }
void visit_fields(auto& io, Fields<StreamUse> auto& x) {
  io(x.name, x.index, x.start, x.draws, x.drawn, x.first_state);
}

template <bool reads>
struct FieldStream {
  void operator()(auto&&... fields) { (pass(fields), ...); }

  template <class T>
  void pass(T& x) {
    if constexpr (std::is_scalar_v<T>) {
      pass_bytes(&x, sizeof x);
    } else if constexpr (requires { x.size(); }) {
      auto size = static_cast<std::uint32_t>(x.size());
      pass(size);
      require(!reads || size <= bytes.size());
      if constexpr (reads) x.resize(size);
      if constexpr (Fields<T, std::string>)
        pass_bytes(x.data(), size);
      else
        for (auto& item : x) pass(item);
    } else {
      visit_fields(*this, x);
    }
  }

  void pass_bytes(auto* data, std::size_t size) {
    if constexpr (reads) {
      require(bytes.copy(reinterpret_cast<char*>(data), size) == size);
      bytes.remove_prefix(size);
    } else {
      bytes.append(reinterpret_cast<const char*>(data), size);
    }
  }

  static void require(bool sound) {
    if (!sound) throw Error("the record of a replication is damaged");
  }

  std::conditional_t<reads, std::string_view, std::string> bytes;
};

using FieldReader = FieldStream<true>;
using FieldWriter = FieldStream<false>;

}  // namespace sojourn::detail
