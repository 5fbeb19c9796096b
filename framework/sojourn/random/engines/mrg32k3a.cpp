// Jumps for MRG32k3a, as powers of each component's transition matrix.
#include "sojourn/random/engines/mrg32k3a.hpp"

#include <bit>

namespace sojourn::detail {
namespace {

using Triple = std::array<std::uint64_t, 3>;
using Columns = std::array<Triple, 3>;

template <std::uint64_t modulus>
Triple times_matrix(const Columns& matrix, const Triple& x) {
  Triple y{};
  for (unsigned i = 0; i < 3; ++i)
    for (unsigned j = 0; j < 3; ++j) y[i] = (y[i] + matrix[j][i] * x[j]) % modulus;
  return y;
}

// Moves on by count * 2^scale steps of the component whose next value is a x[0] + b x[1] + c x[2]. The
// squares of its matrix are kept, as a short replication would feel the work of finding them.
template <std::uint64_t modulus, std::uint64_t a, std::uint64_t b, std::uint64_t c>
void leap(Triple& x, std::uint64_t count, int scale) {
  static const auto squares = [] {
    std::array<Columns, 127 + 64> all{Columns{{{0, 0, a}, {1, 0, b}, {0, 1, c}}}};
    for (std::size_t k = 1; k < all.size(); ++k)
      for (unsigned j = 0; j < 3; ++j) all[k][j] = times_matrix<modulus>(all[k - 1], all[k - 1][j]);
    return all;
  }();
  for (; count != 0; count &= count - 1)
    x = times_matrix<modulus>(squares[scale + std::countr_zero(count)], x);
}

}  // namespace

void Mrg32k3a::jump(std::uint64_t count, int scale) {
  leap<m1, m1 - 810728, 1403580, 0>(first, count, scale);
  leap<m2, m2 - 1370589, 0, 527612>(second, count, scale);
}

}  // namespace sojourn::detail
