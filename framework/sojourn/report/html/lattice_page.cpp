// Chooses the pairs and triples to plot, and the combination in which a triple shows its planes.
#include "sojourn/report/html/lattice_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "sojourn/report/cells.hpp"
#include "sojourn/report/html/page.hpp"

namespace sojourn::detail {
namespace {

using StreamGroup = std::vector<std::size_t>;
using Point3 = std::array<double, 3>;

constexpr std::size_t most_lattices = 12;  // of each kind

double dot(const Point3& a, const Point3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

// The shortest small whole vector h for which h . u is nearly constant modulo 1, so that the points lie on
// planes at right angles to h; or else (1, 1, 1). Independent points give a Weyl sum of about 1/sqrt(n).
Point3 plane_normal(const std::vector<Point3>& points) {
  constexpr int reach = 16;
  constexpr std::size_t count = 64;
  Point3 best{1, 1, 1};
  double shortest = reach * reach;  // squared
  for (int a = 0; a <= reach; ++a) {
    for (int b = -reach; b <= reach; ++b) {
      for (int c = -reach; c <= reach; ++c) {
        const Point3 h{1.0 * a, 1.0 * b, 1.0 * c};
        if (dot(h, h) == 0 || dot(h, h) >= shortest) continue;
        std::complex<double> sum;
        for (std::size_t i = 0; i < count; ++i)
          sum += std::polar(1.0, 2 * std::numbers::pi * dot(h, points[i]));
        if (std::abs(sum) <= 0.7 * count) continue;
        best = h;
        shortest = dot(h, h);
      }
    }
  }
  return best;
}

// Whether the group was found bad, or holds a pair that was.
bool under_suspicion(const LatticeStudy& study, const StreamGroup& group) {
  return std::ranges::any_of(study.suspects, [&](const StreamGroup& suspect) {
    return std::ranges::all_of(suspect,
                               [&](std::size_t stream) { return std::ranges::count(group, stream) > 0; });
  });
}

Json lattice_chart(const LatticeStudy& study, const StreamGroup& group, const Document& out) {
  const bool suspect = under_suspicion(study, group);
  const bool triple = group.size() == 3;
  const auto draw = [&](std::size_t axis, std::size_t i) { return study.streams[group[axis]].draws.at(i); };
  std::vector<Point3> points(lattice_draws);
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] = {draw(0, i), draw(1, i), triple ? draw(2, i) : 0};
  const auto name = [&](std::size_t axis) { return study.streams[group[axis]].name; };
  const Point3 h = triple ? plane_normal(points) : Point3{0, 1, 0};
  ChartSeries dots{.style = "dots", .color = suspect ? 1 : 0};
  // Four decimals are finer than a pixel, and keep the page small.
  for (const Point3& u : points) dots.add(std::round(u[0] * 1e4) / 1e4, std::round(dot(h, u) * 1e4) / 1e4);
  const std::string title =
      "Streams " + name(0) + (triple ? ", " + name(1) + " and " + name(2) : " and " + name(1));
  const std::string y = triple ? fmt::format("{:g}u {:+g}v {:+g}w", h[0], h[1], h[2]) : "v";
  return out.chart(title, suspect ? "Correlated" : "Not flagged", {{"title", "u"}}, {{"title", y}}, {dots},
                   {{"square", true}});
}

// The groups of `size` streams: the suspects, then the groups of the first streams.
std::vector<StreamGroup> lattice_groups(const LatticeStudy& study, std::size_t size) {
  std::vector<StreamGroup> groups;
  const auto add = [&](StreamGroup group) {
    std::ranges::sort(group);
    if (group.size() == size && groups.size() < most_lattices && std::ranges::count(groups, group) == 0)
      groups.push_back(group);
  };
  std::ranges::for_each(study.suspects, add);
  for (std::size_t c = 1; c < std::min<std::size_t>(study.streams.size(), 6); ++c) {
    for (std::size_t b = 0; b < c; ++b) {
      add({b, c});
      for (std::size_t a = 0; a < b; ++a) add({a, b, c});
    }
  }
  return groups;
}

void write_audit(const LatticeStudy& study, Document& out) {
  out.notice("Verdict", study.bad ? "bad" : "good", {study.verdict});
  out.command(study.command);
  const std::string pairs = fmt::format(
      "Point i has the i-th numbers u and v of two streams, for the first {} numbers. Independent streams "
      "fill "
      "the square evenly. Streams that move in step fall on a few lines. Up to {} pairs are drawn, flagged "
      "ones first.",
      lattice_draws, most_lattices);
  const char* triples =
      "Three streams give points (u, v, w) in a cube. Each chart has a sum of small multiples of those. "
      "Points that lie on a few planes give a sum that falls on a few lines.";
  const auto draw = [&](const StreamGroup& group) { return lattice_chart(study, group, out); };
  out.section("Pairs", [&] { out.charts(pairs, lattice_groups(study, 2), draw); });
  out.section("Triples", [&] { out.charts(triples, lattice_groups(study, 3), draw); });
  CellRows seeds{{"stream", "seed"}}, findings{{"finding"}};
  for (const LatticeStream& stream : study.streams) seeds.push_back({stream.name, code_cell(stream.seed)});
  for (const std::string& finding : study.findings) findings.push_back({finding});
  out.section("Seeds and findings", [&] {
    out.table("Seeds of " + study.engine, seeds);
    out.table("What the audit found", findings);
  });
}

}  // namespace

std::string lattice_page(const LatticeStudy& study) {
  return html_page("Stream audit", "Do these random number streams overlap, or move in step?",
                   [&](Document& out) { write_audit(study, out); }, {.points = lattice_draws});
}

}  // namespace sojourn::detail
