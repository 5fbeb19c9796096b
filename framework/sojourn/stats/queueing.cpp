// Long-run values of the classical queues.
#include "sojourn/stats/queueing.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "sojourn/error.hpp"

namespace sojourn::exact {
namespace {

constexpr double unbounded = HUGE_VAL;

// The mean of the work left in the job of this type that an arrival finds in service.
double residual_work(const Traffic& type) { return type.rate * (type.variance + type.mean * type.mean) / 2; }

double sum_over(const auto& items, auto term) {
  double sum = 0;
  for (const auto& item : items) sum += term(item);
  return sum;
}

double mean_of(const Masses& masses, auto f) {
  return sum_over(masses, [&](const Mass& mass) { return mass.probability * f(mass.value); });
}

// Erlang B, by the recursion that needs no factorial.
double blocked_share(int servers, double load) {
  double blocked = 1;
  for (int n = 0; n < servers && blocked > 0; ++n) blocked = load * blocked / (n + 1 + load * blocked);
  return blocked;
}

// Turns the logarithms of weights into those of probabilities. The weights themselves may overflow.
void normalize_logs(std::vector<double>& logs) {
  const double peak = *std::ranges::max_element(logs);
  const double total = sum_over(logs, [&](double log) { return std::exp(log - peak); });
  for (double& log : logs) log = log - peak - std::log(total);
}

// The share of time with n jobs is in proportion to load^n over the product of the servers busy at 1 to n.
std::vector<double> finite_shares(int servers, double load, int capacity) {
  std::vector<double> shares{0};
  for (int n = 1; n <= capacity; ++n) {
    shares.push_back(n <= servers ? shares.back() + std::log(load / n)
                                  : shares[servers] + (n - servers) * std::log(load / servers));
  }
  normalize_logs(shares);
  for (double& share : shares) share = std::exp(share);
  return shares;
}

}  // namespace

double fcfs_delay(const std::vector<Traffic>& types) {
  const double load = sum_over(types, [](const Traffic& type) { return type.rate * type.mean; });
  return load < 1 ? sum_over(types, residual_work) / (1 - load) : unbounded;
}

std::vector<double> priority_delays(const std::vector<Traffic>& classes, bool preemptive) {
  double residual = preemptive ? 0 : sum_over(classes, residual_work);
  std::vector<double> delays;
  double ahead = 0;  // the load of the more urgent classes
  for (const Traffic& type : classes) {
    const double through = ahead + type.rate * type.mean;
    if (preemptive) residual += residual_work(type);
    const double evicted = preemptive ? type.mean * ahead / (1 - ahead) : 0;
    delays.push_back(through < 1 ? residual / ((1 - ahead) * (1 - through)) + evicted : unbounded);
    ahead = through;
  }
  return delays;
}

std::vector<double> shortest_remaining_delays(const std::vector<double>& rates,
                                              const std::vector<Masses>& sizes) {
  struct Size {
    double rate = 0, delay = 0;
  };
  std::map<double, Size> all;
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    for (const auto& [size, probability] : sizes[k]) all[size].rate += rates.at(k) * probability;
  }
  double larger = sum_over(rates, std::identity());  // the rate of jobs larger than the present size
  double load = 0, squares = 0, evicted = 0, previous = 0;
  for (auto& [size, jobs] : all) {
    const double smaller = load;
    evicted += (size - previous) * smaller / (1 - smaller);
    previous = size;
    load += jobs.rate * size;
    squares += jobs.rate * size * size;
    larger = std::max(0.0, larger - jobs.rate);
    jobs.delay =
        load < 1 ? (squares + larger * size * size) / (2 * (1 - smaller) * (1 - load)) + evicted : unbounded;
  }
  std::vector<double> delays(sizes.size());
  for (std::size_t k = 0; k < sizes.size(); ++k)
    delays[k] = mean_of(sizes[k], [&](double size) { return all[size].delay; });
  return delays;
}

double feedback_wait(const Traffic& traffic, double beta) {
  const double load = traffic.rate * traffic.mean;
  if (load >= 1 - beta) return unbounded;
  return (residual_work(traffic) + traffic.mean * (1 - load)) / (1 - beta - load);
}

double erlang_b(int servers, double rate, double mean_service) {
  if (!(servers >= 0 && rate >= 0 && mean_service >= 0))
    throw Error("erlang_b: the servers, the rate and the mean service time must be 0 or more");
  return rate * mean_service == unbounded ? 1 : blocked_share(servers, rate * mean_service);
}

double erlang_c_delay(int servers, double rate, double mean_service) {
  const double load = rate * mean_service;
  if (load >= servers) return unbounded;
  const double blocked = blocked_share(servers, load);
  const double waits = blocked / (1 - load / servers * (1 - blocked));
  return waits * mean_service / (servers - load);
}

std::optional<ErlangA> erlang_a(int servers, double rate, double mean_service, double mean_patience,
                                double target) {
  constexpr int most_states = 1'000'000;
  if (servers > most_states) return std::nullopt;
  std::vector<double> logs{0};  // of the share of time with n callers
  double peak = 0;
  for (int n = 1; n <= servers + 1 || logs.back() > peak - 50; ++n) {
    if (n - servers > most_states) return std::nullopt;
    const double leaving = std::min(n, servers) / mean_service + std::max(n - servers, 0) / mean_patience;
    logs.push_back(logs.back() + std::log(rate / leaving));
    peak = std::max(peak, logs.back());
  }
  normalize_logs(logs);

  // In units of mean patience: the arrival rate, the rate of all servers together, and the target.
  const double a = rate * mean_patience;
  const double b = servers / mean_service * mean_patience;
  const double t = target / mean_patience;
  double in_queue = 0;
  double late = 0;  // answered after the target: the tail of an incomplete gamma function, as a series
  for (int k = 0; servers + k < std::ssize(logs); ++k) {
    const double log = logs[servers + k];
    in_queue += k * std::exp(log);
    late += b / (b + k + 1) * std::exp(log - a * std::expm1(-t) - t * (b + k + 1));
  }
  const double abandoned = in_queue / a;
  return ErlangA{abandoned, in_queue / rate, std::max(1 - abandoned - late, 0.0)};
}

std::vector<double> mm1k_shares(double load, int capacity) { return finite_shares(1, load, capacity); }

FiniteQueue mmck(int servers, double rate, double mean_service, int capacity) {
  const double load = rate * mean_service;
  if (servers < 1 || capacity < servers || capacity > 10'000'000)
    throw Error("mmck: it needs 1 <= servers <= capacity <= 10000000");
  if (!(rate > 0 && load > 0 && load < unbounded))
    throw Error("mmck: the rate and the mean service time must be finite and above 0");
  FiniteQueue node{.shares = finite_shares(servers, load, capacity)};
  double busy = 0;
  for (int n = 0; n <= capacity; ++n) {
    busy += std::min(n, servers) * node.shares[n];
    node.in_queue += std::max(n - servers, 0) * node.shares[n];
  }
  node.lost = node.shares.back();
  node.in_node = node.in_queue + busy;
  node.delay = node.in_queue * mean_service / busy;  // Little's law, at the rate of those who get in.
  node.wait = node.delay + mean_service;
  node.utilization = busy / servers;
  return node;
}

// Each term is the last times (1 - B) / B, where B is the Laplace transform of the repair time.
double finite_source_wait(int machines, double mean_uptime, const Masses& repair) {
  double term = 1, sum = 0;
  for (int k = 1; k < machines && sum < 1e18 && term > 1e-18 * sum; ++k) {
    const double fails = mean_of(repair, [&](double time) { return -std::expm1(-k / mean_uptime * time); });
    const double lasts = mean_of(repair, [&](double time) { return std::exp(-k / mean_uptime * time); });
    term *= fails / lasts * (machines - k) / k;
    sum += term;
  }
  return machines * mean_of(repair, std::identity()) - mean_uptime / (1 + 1 / sum);
}

// A machine that fails finds the shop as the n others would leave it by themselves (mean value analysis).
double finite_source_wait(int machines, double mean_uptime, double mean_repair) {
  double wait = mean_repair;
  for (int n = 1; n < machines; ++n) wait = mean_repair * (1 + n * wait / (mean_uptime + wait));
  return wait;
}

std::optional<std::vector<double>> network_visits(const std::vector<double>& entry,
                                                  const std::vector<double>& routing) {
  const std::size_t n = entry.size();
  if (routing.size() != n * n) throw Error("network_visits: n nodes need n * n routing probabilities");
  // Each node in turn is bypassed: what went to it goes on to where it leads, and is still counted there.
  std::vector<double> flows = routing;
  flows.insert(flows.end(), entry.begin(), entry.end());  // from outside, as a last row
  for (std::size_t k = 0; k < n; ++k) {
    const std::vector<double> onward(flows.begin() + k * n, flows.begin() + (k + 1) * n);
    if (1 - onward[k] < 1e-12) return std::nullopt;
    for (std::size_t from = 0; from <= n; ++from) {
      const double visits = flows[from * n + k] / (1 - onward[k]);
      for (std::size_t to = 0; to < n; ++to) flows[from * n + to] += visits * onward[to];
    }
  }
  return std::vector<double>(flows.begin() + n * n, flows.end());
}

}  // namespace sojourn::exact
