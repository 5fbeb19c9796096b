// Both sides of the exchange between the leader and the other ranks.
#include "sojourn/study/ranks.hpp"

#include <fmt/format.h>

#include "sojourn/replication/outcome_codec.hpp"
#include "sojourn/study/journal/journal.hpp"
#include "sojourn/study/journal/study_identity.hpp"
#include "sojourn/system/process.hpp"

namespace sojourn::detail {
namespace {

// The work that the leader has sent to this rank, and the outcome that is to go back.
struct WorkFromLeader final : WorkSource {
  explicit WorkFromLeader(const Cluster& ranks) : cluster(ranks) {}

  std::optional<Work> next(bool /*local*/) override { return std::exchange(work, std::nullopt); }
  void accept(Outcome outcome) override {
    if (outcome.status != Outcome::Status::cut_short) reply = encode_outcome(outcome, labels);
  }
  bool finished() const override { return stopped; }

  Traffic exchange() override {
    const bool sends = !reply.empty();
    if (sends) cluster.send(0, Message::Kind::outcome, std::exchange(reply, {}));
    const auto message = cluster.poll();
    if (message && message->kind == Message::Kind::work) work = decode_outcome(message->bytes, labels).work;
    stopped = message && message->kind == Message::Kind::stop;
    return sends || message ? Traffic::some : Traffic::none;
  }

  const Cluster& cluster;
  std::optional<Work> work;
  std::string reply;
  MetricLabels labels;
  bool stopped = false;
};

}  // namespace

void follow(const Cluster& cluster, const ModelType& model, const Study& study, const std::string& program,
            StudyMonitor monitor) {
  std::optional<Plan> plan;
  try {
    plan.emplace(model, study, program);
    cluster.send(0, Message::Kind::ready, program_fingerprint() + "\n" + plan->identity());
  } catch (const std::exception& error) {
    return cluster.send(0, Message::Kind::unready, error.what());
  }

  bool stuck = false;
  monitor.stuck = [&, tell = monitor.stuck](const WorkText& work) {
    stuck = true;
    tell(work);
  };
  WorkFromLeader source(cluster);
  run_workers(*plan, monitor, 1, source);
  if (!source.finished()) {
    cluster.send(0, Message::Kind::unready, "it was interrupted");
    while (cluster.receive().kind != Message::Kind::stop) continue;
  }
  if (stuck) system::end_process(1);
}

Leader::Leader(const Cluster& cluster, const Plan& plan) : cluster_(cluster), labels_(cluster.size()) {
  const std::string identity = plan.identity(), program = program_fingerprint();
  while (std::ssize(free_) < cluster.size() - 1) {
    const Message message = cluster.receive();
    const auto refuse = [&](const std::string& why) {
      throw InputError(fmt::format("--mpi: rank {}{}", message.rank, why));
    };
    if (message.kind != Message::Kind::ready) refuse(": " + message.bytes);
    const std::size_t end = message.bytes.find('\n');
    if (!identity_conflict(message.bytes.substr(end + 1), identity).empty())
      refuse(" has other input than rank 0; give files that every rank can read, and not standard input");
    if (message.bytes.substr(0, end) != program && !plan.study.same_model)
      refuse(" runs another build, whose model may differ; if it does not, add --same-model");
    free_.push_back(message.rank);
  }
}

WorkSource::Traffic Leader::serve(WorkSource& source) {
  using Traffic = WorkSource::Traffic;
  Traffic traffic = Traffic::none;
  while (const auto message = cluster_.poll()) {
    if (message->kind != Message::Kind::outcome) return Traffic::interrupted;
    free_.push_back(message->rank);
    source.accept(decode_outcome(message->bytes, labels_[message->rank]));
    traffic = Traffic::some;
  }
  for (; !free_.empty(); free_.pop_back()) {
    const auto work = source.next(false);
    if (!work) break;
    cluster_.send(free_.back(), Message::Kind::work, encode_outcome({.work = *work}, labels_[free_.back()]));
    traffic = Traffic::some;
  }
  return traffic;
}

}  // namespace sojourn::detail
