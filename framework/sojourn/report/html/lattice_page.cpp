// Chooses the pairs and triples to plot, and the side from which a triple shows its planes.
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

// The unit vector along the part of `a` that is at right angles to `b`.
Point3 across(Point3 a, const Point3& b) {
  const double share = dot(b, b) > 0 ? dot(a, b) / dot(b, b) : 0;
  for (int i = 0; i < 3; ++i) a[i] -= share * b[i];
  const double length = std::sqrt(dot(a, a));
  for (double& part : a) part /= length;
  return a;
}

// The shortest small whole vector h for which h . u is nearly constant modulo 1, so that the points lie on
// planes at right angles to h; zero if there is none. Independent points give a Weyl sum of about 1/sqrt(n).
Point3 plane_normal(const std::vector<Point3>& points) {
  constexpr int reach = 16;
  const std::size_t count = std::min<std::size_t>(points.size(), 64);
  Point3 best{};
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

// Four decimals are finer than a pixel, and keep the page small.
void add_dot(ChartSeries& series, double x, double y) {
  series.add(std::round(x * 1e4) / 1e4, std::round(y * 1e4) / 1e4);
}

// Projects the points and the edges of their cube. Gives whether the view looks along planes.
bool project(const std::vector<Point3>& points, ChartSeries& dots, ChartSeries& cube) {
  const Point3 normal = plane_normal(points);
  const Point3 sight = across({0.83, -0.47, 0.31}, normal);
  const Point3 up = across({0.001, 0, 1}, sight);
  const Point3 right{up[1] * sight[2] - up[2] * sight[1], up[2] * sight[0] - up[0] * sight[2],
                     up[0] * sight[1] - up[1] * sight[0]};
  const auto add = [&](ChartSeries& series, Point3 point) {
    for (double& part : point) part -= 0.5;
    add_dot(series, dot(point, right), dot(point, up));
  };
  for (const Point3& point : points) add(dots, point);
  // A walk that covers all twelve edges. The bits of a corner are its coordinates.
  for (const int corner : {0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4}) {
    add(cube, {1.0 * (corner & 1), 1.0 * (corner >> 1 & 1), 1.0 * (corner >> 2)});
  }
  return dot(normal, normal) > 0;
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
  const LatticeStream& first = study.streams[group.front()];
  const LatticeStream& second = study.streams[group[1]];
  const LatticeStream& last = study.streams[group.back()];
  std::vector<Point3> points(
      std::min({lattice_draws, first.draws.size(), second.draws.size(), last.draws.size()}));
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] = {first.draws[i], second.draws[i], last.draws[i]};

  ChartSeries dots{.style = "dots", .color = suspect ? 1 : 0};
  ChartSeries cube{.style = "frame"};
  std::string note = suspect ? "Correlated" : "Not flagged";
  if (!triple) {
    for (const Point3& point : points) add_dot(dots, point[0], point[1]);
  } else if (project(points, dots, cube)) {
    note = suspect ? "Correlated; seen along its planes" : "Seen along its planes";
  }
  const auto axis = [&](const std::string& name) -> Json {
    if (triple) return {{"title", "projection"}, {"min", -0.88}, {"max", 0.88}};
    return {{"title", "stream " + name}, {"min", 0}, {"max", 1}, {"ticks", {0, 0.5, 1}}};
  };
  const std::string title = triple ? fmt::format("Streams {}, {} and {}", first.name, second.name, last.name)
                                   : fmt::format("Streams {} and {}", first.name, last.name);
  return out.chart(title, note, axis(first.name), axis(second.name), {dots, cube},
                   {{"square", true}, {"bare", triple}});
}

// The charts of the groups of `size` streams: the suspects, then the groups of the first streams.
JsonList lattice_charts(const LatticeStudy& study, std::size_t size, const Document& out) {
  std::vector<StreamGroup> groups;
  for (StreamGroup group : study.suspects) {
    std::sort(group.begin(), group.end());
    if (group.size() == size) groups.push_back(group);
  }
  for (std::size_t c = 1; c < std::min<std::size_t>(study.streams.size(), 6); ++c) {
    for (std::size_t b = 0; b < c; ++b) {
      if (size == 2) groups.push_back({b, c});
      for (std::size_t a = 0; size == 3 && a < b; ++a) groups.push_back({a, b, c});
    }
  }
  JsonList charts;
  for (auto group = groups.begin(); group != groups.end() && charts.size() < most_lattices; ++group) {
    if (std::find(groups.begin(), group, *group) != group) continue;
    charts.push_back(lattice_chart(study, *group, out));
  }
  return charts;
}

void write_audit(const LatticeStudy& study, Document& out) {
  out.notice("Verdict", study.bad ? "bad" : "good", {study.verdict});
  out.command(study.command);
  const std::string pairs = fmt::format(
      "Point i is the i-th number of each of two streams, for the first {} numbers. Independent streams fill "
      "the square evenly. Streams that move in step fall on a few lines. Up to {} pairs are drawn, flagged "
      "ones first.",
      lattice_draws, most_lattices);
  const char* triples =
      "The same for three streams, in the unit cube. Where the points lie on a few planes, the cube is "
      "turned so that the planes are seen edge on, as lines.";
  out.section("Pairs", [&] { out.charts(pairs, lattice_charts(study, 2, out)); });
  out.section("Triples", [&] { out.charts(triples, lattice_charts(study, 3, out)); });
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
