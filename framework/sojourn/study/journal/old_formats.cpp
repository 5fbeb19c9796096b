// The fields of an old record, and what each has become.
#include "sojourn/study/journal/old_formats.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <tuple>

#include "sojourn/replication/fields.hpp"
#include "sojourn/replication/outcome_codec.hpp"
#include "sojourn/stats/pooled_quantiles.hpp"
#include "sojourn/study/journal/study_identity.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

template <class... T>
void visit_fields(FieldReader& io, std::tuple<T...>& fields) {
  std::apply(io, fields);
}

namespace {

template <class... T>
using OldList = std::vector<std::tuple<T...>>;

// A record of format 2 is one of format 1, and then those of these that a first number says are there.
struct AddedFields {
  void read(FieldReader& io, Outcome& x) {
    std::uint32_t present = 0;
    io(present);
    const auto those_set = [&](auto&... fields) { ((present % 2 ? io(fields) : void(), present /= 2), ...); };
    those_set(recorded, x.work.resample, findings, x.flow.names, x.flow.numbers, ratios, tallies, trends,
              leftovers, x.first_period, x.from, periods, errors, x.first_run.batch_means, x.cycle,
              x.first_run.inputs, follows_trace);
    FieldReader::require(present == 0 && io.bytes.empty());
  }

  bool recorded = false, follows_trace = false;
  OldList<std::uint8_t, std::string, std::string> findings;
  OldList<std::uint32_t, Batch, bool> ratios;
  OldList<std::uint32_t, std::string> tallies;
  OldList<std::uint32_t, float, float, double, double, double, double> trends;
  OldList<std::string, double, double, std::string> leftovers;
  OldList<std::uint32_t, std::vector<Batch>, OldList<double, std::uint64_t>> periods;
  OldList<std::uint32_t, std::uint8_t, double, std::uint32_t, double> errors;
};

// They were counted in 64 cells an octave, which are two of today's.
std::string migrate_counts(std::string_view packed) {
  constexpr std::int64_t key_of_zero = 1 << 17;
  const bool on_edges = take_varint(packed) != 0;
  std::vector<Cell> cells;
  for (std::int64_t key = -key_of_zero; !packed.empty();) {
    key += static_cast<std::int64_t>(take_varint(packed) % (2 * key_of_zero));
    FieldReader::require(key < key_of_zero);
    const auto count = static_cast<double>(take_varint(packed));
    const auto edge = [&](std::uint64_t half) {
      return std::copysign(
          std::bit_cast<double>((2 * static_cast<std::uint64_t>(std::abs(key)) + half) << 45), key);
    };
    const auto add = [&](double a, double b, double weight) {
      cells.push_back({std::min(a, b), std::max(a, b), weight});
    };
    if (on_edges || key == 0) {
      add(edge(0), edge(0), count);
    } else {
      add(edge(key < 0 ? 2 : 0), edge(1), std::ceil(count / 2));
      add(edge(1), edge(key < 0 ? 0 : 2), std::floor(count / 2));
    }
  }
  return pack_counts(cells, !on_edges);
}

// Only their names told the parts of a metric.
void find_kinds(std::vector<MetricLabel>& labels) {
  for (MetricLabel& label : labels) {
    const std::size_t dot = label.name.rfind('.');
    if (!label.detail || dot == std::string::npos) continue;
    const std::string owner = label.name.substr(0, dot), suffix = label.name.substr(dot + 1);
    const bool left = suffix == "still_waiting",
               quantile = suffix == "p50" || suffix == "p90" || suffix == "p95" || suffix == "p99";
    const auto parent = std::ranges::find(labels, left ? owner + ".delay" : owner, &MetricLabel::name);
    if (parent != labels.end()) label.parent = static_cast<std::int32_t>(parent - labels.begin());
    if (left) label.kind = Metric::Kind::left_waiting, label.zero_if_absent = true;
    if (quantile && label.parent >= 0)
      label.kind = Metric::Kind::quantile, label.level = std::stod(suffix.substr(1)) / 100;
  }
}

void migrate_findings(const AddedFields& added, Outcome& outcome) {
  using enum Finding::Kind;
  // The other kinds were of checks that the study made, and never of a run, unless a model raised them
  // itself.
  constexpr std::array kinds{model, input, deadlock, model, saturated, overlap, correlated};
  for (const auto& [kind, metric, text] : added.findings)
    outcome.findings.push_back({kind < kinds.size() ? kinds[kind] : model, metric, text});
  if (!added.recorded && outcome.work.kind == Work::Kind::replication)
    outcome.findings.push_back(
        {partial,
         {},
         "the journal has no weights or observations of this run, so every run "
         "weighs the same, and there are no quantiles; use a new journal to have those"});
}

}  // namespace

bool is_old_format(std::string_view head) {
  return head.starts_with("sojourn journal 1\n") || head.starts_with("sojourn journal 2\n");
}

// Format 1 has no checksum, and its defaults may have been respelled since, unless they are numbers.
std::string migrate_identity(std::string_view stored, std::string_view now) {
  if (stored.find(checksum_key) != stored.npos) return std::string(stored);
  std::string text;
  for (const std::string_view line : identity_lines(stored)) {
    const std::size_t value = identity_key(line).size() + 1;
    const bool respelled = line.ends_with(default_mark) &&
                           !read_number(line.substr(value, line.size() - value - default_mark.size())) &&
                           std::ranges::any_of(identity_lines(now), [&](std::string_view ours) {
                             return identity_key(ours) == identity_key(line) && ours.ends_with(default_mark);
                           });
    if (!respelled) text.append(line).push_back('\n');
  }
  return text.append(identity_lines(now).back());
}

Outcome migrate_outcome(std::string_view bytes, MetricLabels& labels) {
  Outcome x;
  bool pilot = false, relabel = false;
  std::vector<double> values;
  std::vector<std::string> warnings;
  OldList<std::string, double, std::string> errors;
  FieldReader io{bytes};
  io(x.work.scenario, x.work.index, pilot, x.work.warmup, x.status, x.error, x.events, values, x.checks,
     warnings, x.uses, errors, x.random, x.to, x.first_run.histograms, relabel);
  OldList<std::string, std::string, bool> names;
  if (relabel) io(names);
  AddedFields added;
  if (!io.bytes.empty()) added.read(io, x);

  x.work.kind = pilot                 ? Work::Kind::pilot
                : x.work.resample > 0 ? Work::Kind::resample
                                      : Work::Kind::replication;
  x.work.first = x.work.kind == Work::Kind::replication && x.work.index == 0;
  x.work.controls = true;  // It has no sums for control variates, and 0 is as good a value for them as any.
  if (pilot) x.from = std::exchange(x.work.warmup, 0);
  for (std::string& text : warnings) x.findings.push_back({Finding::Kind::model, {}, std::move(text)});
  migrate_findings(added, x);

  std::vector<MetricLabel> own = relabel || !labels ? std::vector<MetricLabel>() : *labels;
  for (const auto& [name, about, detail] : names) own.push_back({name, about, detail});
  if (relabel) find_kinds(own);
  if (relabel) labels = std::make_shared<const std::vector<MetricLabel>>(own);
  if (values.empty()) return x;
  FieldReader::require(values.size() == own.size());
  for (const double value : values) x.parts.push_back(std::isnan(value) ? Batch{} : Batch{value, 1});
  for (const auto& [position, parts, zero_if_absent] : added.ratios) {
    FieldReader::require(position < own.size());
    x.parts[position] = parts;
    own[position].kind = Metric::Kind::ratio;
    own[position].zero_if_absent = zero_if_absent;
    // Only the first run kept its end. Any weight that is no count is a time.
    if (!x.work.first && (zero_if_absent || (x.to == 0 && parts.weight != std::floor(parts.weight))))
      x.to = x.from + parts.weight;
  }
  for (const auto& [position, counts] : added.tallies)
    x.tallies.push_back({position, {migrate_counts(counts)}});
  for (const auto& [position, periods, unused] : added.periods) x.periods.push_back({position, periods});
  x.labels = std::make_shared<const std::vector<MetricLabel>>(std::move(own));
  check_outcome(x);
  return x;
}

}  // namespace sojourn::detail
