// Checks each formula's assumptions, and names its values as the models name their metrics.
#include "sojourn/textbook/formulas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "sojourn/error.hpp"
#include "sojourn/stats/queueing.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::textbook {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
constexpr std::string_view growing_waits = "waits grow with the length of the run";

bool memoryless(const Distribution& time) { return time.get_if<Exponential>() != nullptr; }

exact::Traffic traffic(const Distribution& interarrival, const Distribution& service) {
  return {1 / interarrival.mean(), service.mean(), service.variance()};
}

// Warns if so. A load that is 1 on paper may come out a rounding error below it.
bool saturated(Theory& theory, double load, std::string_view what, std::string_view result = growing_waits,
               const std::string& component = "") {
  if (!(load > 1 - 1e-12)) return false;
  constexpr auto text =
      "{} is saturated: its load (arrival rate / service rate) is {:.6g} and the limit is 1, so {}";
  theory.warn(Finding::Kind::saturated, component, fmt::format(text, what, load, result));
  return true;
}

// All that follows from a mean delay by Little's law. The rest holds even if the delay is unknown.
void set_means(Theory& theory, const std::string& type, double rate, double service, double delay,
               int servers = 1) {
  theory.set("interarrival" + type, 1 / rate);
  theory.set("wait" + type, delay + service);
  theory.set("delay" + type, delay);
  theory.set("service" + type, service);
  theory.set("in_node" + type, rate * (delay + service));
  theory.set("in_queue" + type, rate * delay);
  theory.set("utilization" + type, rate * service / servers);
}

// Callers who never hang up. Those who must wait do so for an exponential time.
exact::ErlangA patient_callers(int agents, double rate, double service, double target) {
  const double delay = exact::erlang_c_delay(agents, rate, service), spare = agents / service - rate;
  return {0, delay, 1 - delay * spare * std::exp(-spare * target)};
}

// A density in thin slices of probability, which are thinnest in the tails and are also cut at those values.
exact::Masses slices(const Distribution& law, const std::vector<double>& cuts) {
  std::vector<double> edges{0};
  for (int i = -10'000; i <= 16'000; ++i) edges.push_back(1 / (1 + std::exp(-i / 500.0)));
  for (const double value : cuts) edges.push_back(std::min(law.cdf(value), 1 - 1e-14));
  std::ranges::sort(edges);
  exact::Masses points;
  double mean = 0;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    points.push_back({law.quantile((edges[i - 1] + edges[i]) / 2), edges[i] - edges[i - 1]});
    mean += points.back().value * points.back().probability;
  }
  return std::abs(mean / law.mean() - 1) < 1e-6 ? points : exact::Masses{};
}

// Here the delay depends on the whole distribution of the work, and not only on two moments.
std::vector<double> shortest_first_delays(const std::vector<exact::Traffic>& types,
                                          const Distributions& service) {
  std::vector<exact::Masses> sizes(types.size());
  std::vector<double> rates, steps;
  for (std::size_t k = 0; k < types.size(); ++k) {
    const double median = service[k].quantile(0.5);
    if (service[k].cdf(median) > 0.5 + 1e-6 || service[k].cdf(median * (1 - 1e-12)) < 0.5 - 1e-6)
      sizes[k] = masses(service[k]);
    for (const exact::Mass& point : sizes[k]) steps.push_back(point.value);
    rates.push_back(types[k].rate);
  }
  for (std::size_t k = 0; k < types.size(); ++k) {
    if (sizes[k].empty()) sizes[k] = slices(service[k], steps);
    if (sizes[k].empty()) return std::vector(types.size(), unknown);
  }
  return exact::shortest_remaining_delays(rates, sizes);
}

std::vector<double> delays(const std::vector<exact::Traffic>& types, const Distributions& service,
                           double load, std::string_view discipline) {
  if (discipline == "shortest-remaining") return shortest_first_delays(types, service);
  if (discipline.ends_with("preemptive")) return exact::priority_delays(types, discipline == "preemptive");
  std::vector<double> each(types.size());
  for (std::size_t k = 0; k < types.size(); ++k)
    each[k] = discipline == "sharing" ? types[k].mean * load / (1 - load) : exact::fcfs_delay(types);
  return each;
}

}  // namespace

void queue_theory(Theory& theory, const Distribution& interarrival, const Distribution& service,
                  int servers) {
  const exact::Traffic jobs = traffic(interarrival, service);
  if (saturated(theory, jobs.rate * jobs.mean / servers, "the queue")) return;
  double delay = unknown;
  if (memoryless(interarrival) && servers == 1) {
    delay = exact::fcfs_delay({jobs});
  } else if (memoryless(interarrival) && memoryless(service)) {
    delay = exact::erlang_c_delay(servers, jobs.rate, jobs.mean);
  }
  set_means(theory, "", jobs.rate, jobs.mean, delay, servers);
}

void finite_queue_theory(Theory& theory, const Distribution& interarrival, const Distribution& service,
                         int servers, int capacity) {
  const exact::Traffic jobs = traffic(interarrival, service);
  const bool formula_holds = memoryless(service) || (capacity == servers && jobs.mean > 0);
  if (!memoryless(interarrival) || !formula_holds || !std::isfinite(jobs.mean) || capacity > 1'000'000)
    return;
  exact::FiniteQueue node = exact::mmck(servers, jobs.rate, jobs.mean, capacity);
  set_means(theory, "", node.utilization * servers / jobs.mean, jobs.mean, node.delay, servers);
  theory.shares("in_node", std::move(node.shares));
}

void types_theory(Theory& theory, const Distributions& interarrival, const Distributions& service,
                  std::string_view discipline) {
  if (interarrival.size() != service.size()) throw Error("types_theory: the lists differ in length");
  detail::choice_among(discipline, {"fcfs", "nonpreemptive", "preemptive", "shortest-remaining", "sharing"});
  std::vector<exact::Traffic> types;
  double rate = 0;
  double load = 0;
  for (std::size_t k = 0; k < service.size(); ++k) {
    types.push_back(traffic(interarrival[k], service[k]));
    rate += types[k].rate;
    load += types[k].rate * types[k].mean;
  }
  if (saturated(theory, load, "the server")) return;
  const std::vector<double> each = std::ranges::all_of(interarrival, memoryless)
                                       ? delays(types, service, load, discipline)
                                       : std::vector(types.size(), unknown);
  double delay = 0;
  for (std::size_t k = 0; k < types.size(); ++k) {
    const std::string type = "." + std::to_string(k);
    set_means(theory, type, types[k].rate, types[k].mean, each[k]);
    theory.set("share" + type, types[k].rate / rate);
    delay += types[k].rate / rate * each[k];
  }
  set_means(theory, "", rate, load / rate, delay);
}

void feedback_theory(Theory& theory, const Distribution& interarrival, const Distribution& service,
                     double beta) {
  const exact::Traffic jobs = traffic(interarrival, service);
  const double load = jobs.rate * jobs.mean;
  const std::string limit = load > 1 - 1e-12 ? "any beta" : fmt::format("beta = {:.6g}", 1 - load);
  const std::string result = fmt::format("{}; feedback saturates it at {}", growing_waits, limit);
  if (saturated(theory, load / (1 - beta), "the queue", result)) return;
  const double work = jobs.mean / (1 - beta);
  set_means(theory, "", jobs.rate, work,
            memoryless(interarrival) ? exact::feedback_wait(jobs, beta) - work : unknown);
}

void machine_shop_theory(Theory& theory, int machines, const Distribution& uptime,
                         const Distribution& repair) {
  double wait = unknown;
  if (memoryless(repair) && uptime.mean() > 0) {
    wait = exact::finite_source_wait(machines, uptime.mean(), repair.mean());
  } else if (const exact::Masses times = masses(repair); memoryless(uptime) && !times.empty()) {
    wait = exact::finite_source_wait(machines, uptime.mean(), times);
  }
  const double rate = machines / (uptime.mean() + wait);
  set_means(theory, "", rate, repair.mean(), std::max(wait - repair.mean(), 0.0));
  theory.set("operational", rate * uptime.mean());
}

void fan_in_theory(Theory& theory, int sources, const Distribution& interarrival, const Distribution& service,
                   int capacity) {
  const double load = sources * service.mean() / interarrival.mean();
  saturated(theory, load, "the server", "only lost jobs keep the queue from growing");
  if (!memoryless(interarrival) || !memoryless(service) || capacity > 1'000'000) return;
  exact::FiniteQueue node = exact::mmck(1, load, 1, capacity);
  theory.set("in_node", node.in_node);
  theory.set("lost", node.lost);
  theory.shares("in_node", std::move(node.shares));
}

void call_center_theory(Theory& theory, const std::vector<double>& rates, const std::vector<double>& staff,
                        const Distribution& service, const Distribution& patience, double target) {
  const auto steady = [](const auto& list) { return std::ranges::count(list, list[0]) == std::ssize(list); };
  if (rates.empty() || staff.empty() || !steady(rates) || !steady(staff)) return;
  const double rate = rates[0] / 60;
  const int agents = static_cast<int>(staff[0]);
  if (rate == 0 || agents == 0) return;
  const bool patient = patience.support().min == forever;
  if (patient && saturated(theory, rate * service.mean() / agents, "the call center")) return;
  if (!memoryless(service) || !(patient || memoryless(patience))) return;
  const auto means = patient ? patient_callers(agents, rate, service.mean(), target)
                             : exact::erlang_a(agents, rate, service.mean(), patience.mean(), target);
  if (!means) return;
  theory.set("abandoned", means->abandoned);
  theory.set("delay", means->delay);
  theory.set("service_level", means->service_level);
  theory.set("agents.in_queue", rate * means->delay);
  theory.set("agents.utilization", rate * (1 - means->abandoned) * service.mean() / agents);
}

void network_theory(Theory& theory, const Distribution& interarrival, const std::vector<NetworkNode>& nodes,
                    bool hindered) {
  const double rate = 1 / interarrival.mean();
  bool settles = true, product_form = memoryless(interarrival);
  for (const auto& [servers, service, visits] : nodes) {
    const double load = rate * visits * service.mean() / servers.capacity();
    if (saturated(theory, load, servers.name(), growing_waits, servers.name())) settles = false;
    if (visits > 0 && !memoryless(service)) product_form = false;
  }
  if (!settles || hindered) return;
  double work = 0;
  double delays = 0;
  for (const auto& [resource, service, visits] : nodes) {
    const std::string& name = resource.name();
    const int servers = resource.capacity();
    const double delay =
        product_form ? exact::erlang_c_delay(servers, rate * visits, service.mean()) : unknown;
    theory.set(name + ".utilization", rate * visits * service.mean() / servers);
    theory.set(name + ".in_queue", rate * visits * delay);
    theory.set(name + ".delay", visits > 0 ? delay : unknown);
    work += visits * service.mean();
    delays += visits * delay;
  }
  theory.set("interarrival", 1 / rate);
  theory.set("wait", delays + work);
  theory.set("delay", delays);
  theory.set("service", work);
  theory.set("in_node", rate * (delays + work));
}

}  // namespace sojourn::textbook
