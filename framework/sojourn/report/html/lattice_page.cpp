// Chooses the pairs and triples to plot, and the combination in which a triple shows its planes.
#include "sojourn/report/html/lattice_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "sojourn/random/engines/generator.hpp"
#include "sojourn/report/html/page.hpp"

namespace sojourn::detail {
namespace {

using StreamGroup = std::vector<std::size_t>;  // places in the list of seeds, rising
using Point3 = std::array<double, 3>;

constexpr std::size_t most_lattices = 12, lattice_draws = 2000;

double dot(const Point3& a, const Point3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

// The shortest small whole vector h for which h . u is nearly constant modulo 1, so that the points lie on
// planes at right angles to h; or else (1, 1, 1). Independent points give a Weyl sum of about 1/sqrt(n).
Point3 plane_normal(std::span<const Point3> points) {
  constexpr int reach = 16;
  std::optional<Point3> best;
  for (int a = 0; a <= reach; ++a) {
    for (int b = -reach; b <= reach; ++b) {
      for (int c = -reach; c <= reach; ++c) {
        const Point3 h{1.0 * a, 1.0 * b, 1.0 * c};
        if (dot(h, h) == 0 || dot(h, h) >= (best ? dot(*best, *best) : reach * reach)) continue;
        std::complex<double> sum;
        for (const Point3& u : points) sum += std::polar(1.0, 2 * std::numbers::pi * dot(h, u));
        if (std::abs(sum) > 0.7 * points.size()) best = h;
      }
    }
  }
  return best.value_or(Point3{1, 1, 1});
}

// The groups of `size` streams: the faults, then the groups of the first streams.
std::vector<StreamGroup> lattice_groups(const Audit& audit, std::size_t streams, std::size_t size) {
  std::vector<StreamGroup> groups;
  const auto add = [&](StreamGroup group) {
    std::ranges::sort(group);
    if (group.size() == size && groups.size() < most_lattices && std::ranges::count(groups, group) == 0)
      groups.push_back(group);
  };
  std::ranges::for_each(audit.faults, add, &Fault::streams);
  for (std::size_t c = 1; c < std::min<std::size_t>(streams, 6); ++c) {
    for (std::size_t b = 0; b < c; ++b) {
      add({b, c});
      for (std::size_t a = 0; a < b; ++a) add({a, b, c});
    }
  }
  return groups;
}

}  // namespace

std::string lattice_page(Engine engine, const std::vector<StreamSeed>& seeds, const Audit& audit,
                         const std::string& verdict, const std::string& command) {
  const auto draw = [&](const StreamGroup& group) {
    const bool flagged = std::ranges::any_of(audit.faults, [&](const Fault& fault) {
      return std::ranges::all_of(fault.streams, [&](auto one) { return std::ranges::count(group, one) > 0; });
    });
    std::vector<Point3> points(lattice_draws);
    for (std::size_t axis = 0; axis < group.size(); ++axis) {
      const auto generator = Generator::make(engine, seeds[group[axis]].state, false);
      for (Point3& u : points) u[axis] = generator->uniform();
    }
    const Point3 h = group.size() == 3 ? plane_normal(std::span(points).first(64)) : Point3{0, 1, 0};
    const Json y{{"title", group.size() == 3 ? fmt::format("{:g}u {:+g}v {:+g}w", h[0], h[1], h[2]) : "v"}};
    ChartSeries dots{.style = "dots", .color = flagged ? 1 : 0};
    // Four decimals are finer than a pixel, and keep the page small.
    for (const Point3& u : points) dots.add(std::round(u[0] * 1e4) / 1e4, std::round(dot(h, u) * 1e4) / 1e4);
    const char* note = flagged ? "Correlated" : "Not flagged";
    return Chart{name_streams(seeds, group), note, {{"title", "u"}}, y, {dots}, {{"square", true}}};
  };
  const auto write = [&](Document& out) {
    out.notice(verdict, audit.faults.empty() ? "good" : "bad", audit.checks);
    out.command(command);
    const char* pairs =
        "Point i has the i-th numbers u and v of two streams, for the first 2,000 numbers. Independent "
        "streams fill the square evenly. Streams that move in step fall on a few lines.";
    const char* triples =
        "Three streams give points (u, v, w) in a cube. Each chart has a sum of small multiples of those. "
        "Points that lie on a few planes give a sum that falls on a few lines.";
    out.section("Pairs", [&] { out.charts(pairs, lattice_groups(audit, seeds.size(), 2), draw); });
    out.section("Triples", [&] { out.charts(triples, lattice_groups(audit, seeds.size(), 3), draw); });
  };
  return html_page("Stream audit", "Do these random number streams overlap, or move in step?", write,
                   {.points = lattice_draws});
}

}  // namespace sojourn::detail
