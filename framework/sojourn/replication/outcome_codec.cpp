// The fields of an outcome, in order. A change here needs a new format of journal.
#include "sojourn/replication/outcome_codec.hpp"

#include <algorithm>

#include "sojourn/replication/fields.hpp"

namespace sojourn::detail {

void visit_fields(auto& io, Fields<MetricLabel> auto& x) {
  io(x.name, x.about, x.detail, x.zero_if_absent, x.kind, x.parent, x.level, x.group, x.quantity);
}
void visit_fields(auto& io, Fields<Finding> auto& x) { io(x.kind, x.metric, x.text, x.rule); }
void visit_fields(auto& io, Fields<MetricSeries<std::string>> auto& x) { io(x.metric, x.items); }
void visit_fields(auto& io, Fields<MetricSeries<Batch>> auto& x) { io(x.metric, x.items); }
void visit_fields(auto& io, Fields<SourceSums> auto& x) { io(x.key, x.rows); }
void visit_fields(auto& io, Fields<DrawSums> auto& x) {
  io(x.law, x.mean_square, x.tail_index, x.squares, x.count);
}

void visit_fields(auto& io, Fields<Outcome> auto& x) {
  io(x.work.scenario, x.work.kind, x.work.resample, x.work.index, x.work.warmup, x.work.piece, x.work.first);
  io(x.status, x.error, x.ending, x.events, x.from, x.to, x.random, x.cycle, x.settles, x.asleep);
  io(x.parts, x.pieces, x.tallies, x.first_period, x.periods, x.draws, x.checks, x.findings, x.uses);
  io(x.flow.names, x.flow.numbers, x.files, x.work.controls, x.sources, x.long_tail);
  io(x.first_run.known, x.first_run.histograms, x.first_run.batch_means, x.first_run.inputs);
}

std::string encode_outcome(const Outcome& outcome, MetricLabels& labels) {
  const bool relabel = !outcome.parts.empty() && (!labels || *labels != *outcome.labels);
  FieldWriter write;
  write(outcome, relabel ? *(labels = outcome.labels) : std::vector<MetricLabel>());
  return std::move(write.bytes);
}

Outcome decode_outcome(std::string_view bytes, MetricLabels& labels) {
  Outcome outcome;
  std::vector<MetricLabel> fresh;
  FieldReader read{bytes};
  read(outcome, fresh);
  FieldReader::require(read.bytes.empty());
  if (!fresh.empty()) labels = std::make_shared<const std::vector<MetricLabel>>(std::move(fresh));
  if (!outcome.parts.empty()) outcome.labels = labels;
  check_outcome(outcome);
  return outcome;
}

void check_outcome(const Outcome& outcome) {
  const std::size_t count = outcome.labels ? outcome.labels->size() : 0;
  const auto known = [&](const auto& series) { return series.metric < count; };
  FieldReader::require(
      outcome.parts.size() == count &&
      (outcome.pieces.empty() || outcome.pieces.size() == count * pieces_in_run) &&
      std::ranges::all_of(outcome.tallies, known) && std::ranges::all_of(outcome.periods, known) &&
      std::ranges::all_of(outcome.first_run.batch_means, known) &&
      std::ranges::all_of(outcome.findings, [](const Finding& f) { return f.kind <= Finding::Kind::stuck; }));
}

}  // namespace sojourn::detail
