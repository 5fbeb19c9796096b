// Runs a replication or an antithetic pair, and makes an outcome of any failure.
#include "sojourn/replication/replication.hpp"

#include <algorithm>
#include <iterator>

#include "sojourn/error.hpp"
#include "sojourn/replication/run.hpp"
#include "sojourn/system/opened_files.hpp"
#include "sojourn/system/output_file.hpp"

namespace sojourn::detail {
namespace {

// Moves the twin's series over, to the places of their metrics. One with no place is left out.
void take_series(auto& ours, auto& twins, const std::vector<std::size_t>& places, std::size_t count) {
  for (auto& [metric, items] : twins)
    if (places[metric] < count)
      ours.push_back({static_cast<std::uint32_t>(places[metric]), std::move(items)});
}

// A pair counts as one run that has the observations of both. A metric that only the twin has is left out.
void join_pair(Outcome& first, Outcome twin) {
  first.status = twin.status;
  first.ending = std::max(first.ending, twin.ending);
  first.events += twin.events;
  first.to += twin.to - twin.from;
  first.first_run.batch_means.clear();
  std::ranges::move(twin.checks, std::back_inserter(first.checks));
  std::ranges::move(twin.findings, std::back_inserter(first.findings));
  std::ranges::move(twin.draws, std::back_inserter(first.draws));
  if (!first.labels || !twin.labels) return;

  const std::vector<MetricLabel>& labels = *first.labels;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < twin.parts.size(); ++i) {
    const auto same = first.labels == twin.labels
                          ? labels.begin() + static_cast<std::ptrdiff_t>(i)
                          : std::ranges::find(labels, (*twin.labels)[i].name, &MetricLabel::name);
    const std::size_t place = places.emplace_back(same - labels.begin());
    if (place == labels.size()) continue;
    first.parts[place] += twin.parts[i];
    for (std::size_t k = 0; k < pieces_in_run && !first.pieces.empty() && !twin.pieces.empty(); ++k)
      first.pieces[place * pieces_in_run + k] += twin.pieces[i * pieces_in_run + k];
  }
  take_series(first.tallies, twin.tallies, places, labels.size());
  if (first.first_period == twin.first_period)
    take_series(first.periods, twin.periods, places, labels.size());
}

Outcome run_as_needed(const RunOrder& order, MetricLabels& labels) {
  const auto& [setup, work, recording, on_progress, mirrored, expected] = order;
  Outcome outcome = Run(order).finish(labels);
  const Span span{outcome.from, outcome.to};
  if (outcome.status != Outcome::Status::finished) return outcome;
  if (setup.antithetic_pairs && work.measures()) {
    join_pair(outcome, Run({setup, work, {}, on_progress, true}).finish(labels));
  } else if (setup.measures.batches > 0 && work.first && span != expected) {
    // Batches of equal time need the run's end, and only now is that known.
    Outcome again = Run({setup, work, {}, on_progress, false, span}).finish(labels);
    outcome.status = again.status;
    if (again.labels == outcome.labels)
      outcome.first_run.batch_means = std::move(again.first_run.batch_means);
  }
  return outcome;
}

}  // namespace

Outcome replicate(const RunOrder& order, MetricLabels& labels) {
  using enum Outcome::Status;
  const system::OpenedFiles files;
  Outcome outcome;
  try {
    outcome = run_as_needed(order, labels);
  } catch (const InputError& error) {
    outcome = {order.work, refused, error.what()};
  } catch (const WriteError& error) {
    outcome = {order.work, unwritten, error.what()};
  } catch (const std::bad_alloc&) {
    outcome = {order.work, failed, "out of memory"};
  } catch (const std::exception& error) {
    outcome = {order.work, failed, error.what()};
  } catch (...) {
    outcome = {order.work, failed, "the model threw something that is not a std::exception"};
  }
  std::ranges::copy(files.read(), std::back_inserter(outcome.files));
  return outcome;
}

}  // namespace sojourn::detail
