// Enters a run in its group.
#include "sojourn/analysis/round.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sojourn::detail {
namespace {

constexpr std::size_t most_groups = 256;

// There may be a million values by period, so those have fewer.
std::size_t most_groups_of_period(std::uint64_t number) { return number < 200 ? 128 : 32; }

template <class Item>
Item& grown_to(std::vector<Item>& items, std::size_t place, const Item& filler = {}) {
  if (place >= items.size()) items.resize(place + 1, filler);
  return items[place];
}

// From now on each run weighs the same, as the earlier ones then do too.
void forget_weights(Column& column) {
  column.label.kind = Metric::Kind::value;
  column.groups.clear();
  for (std::size_t run = 0; run < column.values.size(); ++run)
    if (!std::isnan(column.values[run]))
      grown_to(column.groups, run % most_groups) += {column.values[run], 1};
}

}  // namespace

void Round::add(const Outcome& outcome) {
  const std::size_t group = runs_ % most_groups;
  if (runs_ == 0) random = outcome.random;
  piece = outcome.work.piece;
  from = runs_ == 0 ? outcome.from : std::min(from, outcome.from);
  asleep = std::max(asleep, outcome.asleep);
  uncut |= long_run() && outcome.pieces.empty() && !outcome.parts.empty();
  deadlock |= outcome.deadlocked();
  events += outcome.events;
  grown_to(spans_, group) += {outcome.to - outcome.from, 1};

  if (outcome.labels && outcome.labels != labels_) match_columns(outcome.labels);
  for (std::size_t i = 0; i < outcome.parts.size(); ++i) {
    Column* column = column_at(i);
    if (!column) continue;
    const double value = outcome.parts[i].mean();
    const bool weighed = column->label.is_mean() || long_run() || std::isnan(value);
    grown_to(column->groups, group) += weighed ? outcome.parts[i] : Batch{value, 1};
    if (wanted_.empty()) grown_to(column->values, runs_, no_value) = value;
    for (std::size_t k = 0; k < pieces_in_run && !outcome.pieces.empty(); ++k)
      grown_to(column->pieces, group * pieces_in_run + k) += outcome.pieces[i * pieces_in_run + k];
  }
  add_counts(outcome);
  add_periods(outcome);
  if (outcome.work.controls) add_sources(outcome);
  for (const DrawSums& sums : outcome.draws) {
    DrawColumn& column =
        draws.try_emplace(sums.law, DrawColumn{sums.mean_square, sums.tail_index}).first->second;
    grown_to(column.groups, group) += {sums.squares, sums.count};
  }
  ++runs_;
}

void Round::match_columns(const MetricLabels& labels) {
  // Each thread has its own copy of the labels.
  if (const MetricLabels latest = std::exchange(labels_, labels); latest && *latest == *labels) return;
  labelled_.clear();
  for (const MetricLabel& label : *labels) {
    const bool kept = wanted_.empty() || std::ranges::count(wanted_, label.name) > 0;
    labelled_.push_back(kept ? places_.emplace(label.name, columns.size()).first->second : -1);
    if (labelled_.back() == std::ssize(columns)) columns.push_back({label});
  }
  for (std::size_t i = 0; i < labels->size(); ++i) {
    const MetricLabel& label = (*labels)[i];
    Column* column = column_at(i);
    if (!column) continue;
    if (column->label.is_mean() && !label.is_mean()) forget_weights(*column);
    if (column->label.is_mean() && label.kind == Metric::Kind::ratio) column->label.kind = label.kind;
    column->label.parent =
        label.parent >= 0 && label.parent < std::ssize(labelled_) ? labelled_[label.parent] : -1;
  }
}

void Round::add_counts(const Outcome& outcome) {
  const std::size_t group = runs_ % most_groups;
  std::vector<bool> counted(outcome.parts.size());
  for (const auto& [position, counts] : outcome.tallies) {
    Column* column = column_at(position);
    if (!column || counts.empty()) continue;
    counted[position] = true;
    grown_to(column->counts, group).add(counts.back());
    for (std::size_t k = 0; k < pieces_in_run && counts.size() == pieces_in_run; ++k)
      grown_to(column->piece_counts, group * pieces_in_run + k).add(counts[k]);
  }
  for (std::size_t i = 0; i < counted.size(); ++i)
    if (Column* column = column_at(i); column && !counted[i] && outcome.parts[i].weight != 0)
      column->pooled = false;
}

void Round::add_sources(const Outcome& outcome) {
  constexpr std::size_t most_sources = 256;  // Each run may have some that no other has.
  long_tail |= outcome.long_tail;
  for (const auto& [key, rows] : outcome.sources) {
    if (sources.size() == most_sources && !sources.contains(key)) continue;
    SourceColumn& source = sources[key];
    source.width = rows.size() / outcome.work.rows();
    ++source.runs;
    source.rows.resize(groups() * rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
      source.rows[runs_ % most_groups * rows.size() + i] += rows[i];
  }
}

std::vector<double> Round::sums_of(std::uint64_t source, std::size_t place) const {
  std::vector<double> sums;
  if (const auto found = sources.find(source); found != sources.end())
    for (std::size_t i = place; i < found->second.rows.size(); i += found->second.width)
      sums.push_back(found->second.rows[i]);
  sums.resize(groups() * (long_run() ? pieces_in_run : 1));
  return sums;
}

void Round::add_periods(const Outcome& outcome) {
  if (outcome.periods.empty()) return;
  if (outcome.first_period < first_period) {
    for (Column& column : columns)
      if (!column.periods.empty())
        column.periods.insert(column.periods.begin(), first_period - outcome.first_period, {});
    first_period = outcome.first_period;
  }
  for (const auto& [position, periods] : outcome.periods) {
    Column* column = column_at(position);
    for (std::size_t i = 0; column && i < periods.size(); ++i)
      if (!std::isnan(periods[i].total))
        grown_to(grown_to(column->periods, outcome.first_period - first_period + i),
                 runs_ % most_groups_of_period(outcome.first_period + i)) += periods[i];
  }
}

std::size_t Round::period_groups(std::size_t period) const {
  return std::min<std::uint64_t>(runs_, most_groups_of_period(first_period + period));
}

const Column* Round::find(std::string_view name) const {
  const auto found = places_.find(name);
  return found == places_.end() ? nullptr : &columns[found->second];
}

std::vector<Batch> Round::groups_of(const Column& column) const {
  std::vector<Batch> groups = column.groups;
  groups.resize(spans_.size());
  for (std::size_t g = 0; g < groups.size() && column.label.zero_if_absent; ++g)
    groups[g].weight = column.label.is_mean() ? spans_[g].total : spans_[g].weight;
  return groups;
}

std::vector<Batch> Round::pieces_of(const Column& column) const {
  std::vector<Batch> pieces = column.pieces;
  pieces.resize(spans_.size() * pieces_in_run);
  for (std::size_t i = 0; i < pieces.size() && column.label.zero_if_absent; ++i)
    pieces[i].weight = spans_[i / pieces_in_run].total / pieces_in_run;
  return pieces;
}

}  // namespace sojourn::detail
