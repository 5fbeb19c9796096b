// Runs processor sharing in virtual time, so that a change touches no other job.
//
// Jobs whose shares always stay in proportion form a lane, whose clock counts the work done for each unit of
// weight. With one core, all jobs are in one lane. With more, there is a lane for each weight, since the
// heavier jobs may be held to one core each while the lighter ones share what is left.
#include "sojourn/components/shared_server.hpp"

#include <algorithm>
#include <cmath>

namespace sojourn {

using detail::check_value;

SharedServer::SharedServer(double rate, double cores) : rate_(rate), cores_(cores) {
  check_value(*this, rate > 0 && rate < forever, "the rate is finite and above 0", rate);
  check_value(*this, cores >= 1 && std::fmod(cores, 1) == 0, "the cores are a whole number, at least 1",
              cores);
}

void SharedServer::set_rate(double rate, SourceLine where) {
  check_value(*this, rate >= 0 && rate < forever, "the rate is finite and not negative", rate, where);
  catch_up();
  rate_ = rate;
  reschedule();
}

void SharedServer::catch_up() {
  const Time stretch = now() - busy_.since;
  busy_.set(now(), busy_.value);
  for (Lane& lane : lanes_) lane.clock += lane.speed * stretch;
}

void SharedServer::reschedule() {
  double cores = cores_, weights = 0;
  std::size_t jobs = 0;
  for (const Lane& lane : lanes_) weights += lane.weight;
  Time soonest = forever;
  for (Lane& lane : lanes_) {
    jobs += lane.jobs.size();
    if (cores_ > 1 && lane.each * cores >= weights) {
      lane.speed = rate_ / lane.each;
      cores -= static_cast<double>(lane.jobs.size());
      weights -= lane.weight;
    } else {
      lane.speed = rate_ * cores / weights;
    }
    const double left = lane.jobs.front().rank.key - lane.clock;
    if (const Time time = left > 0 ? left / lane.speed : 0; time < soonest) {
      soonest = time;
      next_ = &lane;
    }
  }
  present_.set_count(jobs);
  busy_.value = std::min(cores_, static_cast<double>(jobs));
  cancel();
  if (soonest < forever) detail::Access::set(*this, detail::Access::scheduler(*this), now() + soonest, 0);
}

void SharedServer::expire() {
  catch_up();
  Job& job = next_->jobs.front();
  next_->clock = job.rank.key;
  job.withdraw();
  if (measured()) wait_.add_finite(now() - job.since);
  detail::Access::commit_first(job);
}

void SharedServer::Job::begin(double work) {
  SharedServer& server = *server_;
  check_value(server, work >= 0, "work is 0 or more", work);
  check_value(server, weight_ > 0 && weight_ < forever, "a weight is finite and above 0", weight_);
  server.catch_up();
  const double each = server.cores_ > 1 ? weight_ : 1;
  const auto place = std::ranges::find_if(server.lanes_, [&](const Lane& lane) { return lane.each <= each; });
  lane_ = place != server.lanes_.end() && place->each == each ? &*place : &*server.lanes_.emplace(place);
  lane_->each = each;
  lane_->weight += weight_;
  const std::uint64_t number = ++detail::Access::scheduler(server).leases;
  rank = {0, lane_->clock + work / weight_, static_cast<std::int64_t>(number)};
  since = server.now();
  lane_->jobs.push(*this);
  server.reschedule();
  detail::Access::notice(server, Happening::Kind::acquired, &detail::Access::fiber(*this), number);
}

void SharedServer::Job::withdraw() noexcept {
  Lane* lane = std::exchange(lane_, nullptr);
  if (!lane) return;
  server_->catch_up();
  lane->jobs.remove(*this);
  lane->weight -= weight_;
  // Taking away nearly all of a sum leaves little but its rounding.
  if (lane->weight < weight_ * 1e-3) {
    lane->weight = 0;
    for (const Job& job : lane->jobs) lane->weight += job.weight_;
  }
  if (lane->jobs.empty()) server_->lanes_.remove_if([](const Lane& any) { return any.jobs.empty(); });
  server_->reschedule();
  detail::Access::notice(*server_, Happening::Kind::released, &detail::Access::fiber(*this),
                         static_cast<std::uint64_t>(rank.ticket));
}

void SharedServer::reset_statistics() {
  busy_.past = -busy_.value * (now() - busy_.since);
  present_.reset();
  wait_.reset_statistics();
}

void SharedServer::report(Report& report) const {
  report.share(name() + ".utilization", busy_.area(now()), cores_ * present_.elapsed(),
               cores_ > 1 ? "share of cores with work" : "share of time with work", Metric::Quantity::load);
  present_.report_as(report, name() + ".in_node", "jobs present");
  wait_.report_as(report, name() + ".wait", "a job's time at the server", Metric::Quantity::time);
}

std::vector<Gauge> SharedServer::gauges() const {
  return {{name() + ".in_node", this, detail::read_as<SharedServer, &SharedServer::size>, &present_, nullptr,
           true}};
}

}  // namespace sojourn
