// The workloads in SystemC. Takes WORKLOAD UNITS SEED; prints units, events, sum and CPU seconds.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <deque>
#include <string>
#include <systemc>

#include "sojourn/random/distribution.hpp"

namespace {

using namespace sc_core;

struct Peer {
  sojourn::Stream random;
  double wanted, units = 0, events = 0, sum = 0;
  int idle = 0;

  // A customer's thread is used again, since making one costs far more than its visit.
  struct Customer {
    sc_event wake;
    bool served = false;
  };
  std::deque<Customer> customers = {};
  std::deque<Customer*> spare = {}, line = {};
  std::deque<double> arrived = {};

  static double now() { return sc_time_stamp().to_seconds(); }
  sc_time delay(double mean) { return {random.draw(sojourn::Exponential{mean}), SC_SEC}; }
  template <class... A>
  void wait_for(const A&... what) {
    wait(what...);
    ++events;
  }
  void observe(double value) {
    sum += value;
    if (++units == wanted) sc_stop();
  }

  void feed(sc_event& filled) {
    for (;;) {
      wait_for(delay(1 / 0.9));
      arrived.push_back(now());
      filled.notify();
    }
  }
  void serve(const sc_event& filled) {
    for (;;) {
      if (arrived.empty()) wait_for(filled);
      wait_for(delay(1));
      observe(now() - arrived.front());
      arrived.pop_front();
    }
  }

  void visit(Customer& self, bool impatient) {
    const double arrival = now();
    self.served = idle > 0;
    if (self.served) {
      --idle;
    } else {
      line.push_back(&self);
      impatient ? wait_for(delay(2), self.wake) : wait_for(self.wake);
    }
    if (impatient) observe(!self.served);
    if (!self.served) {
      line.erase(std::find(line.begin(), line.end(), &self));
      return;
    }
    wait_for(delay(1));
    if (!impatient) observe(now() - arrival);
    if (line.empty()) {
      ++idle;
      return;
    }
    line.front()->served = true;
    line.front()->wake.notify();
    line.pop_front();
  }
  void arrivals(double rate, bool impatient) {
    for (;;) {
      wait_for(delay(1 / rate));
      if (!spare.empty()) {
        spare.back()->wake.notify();
        spare.pop_back();
        continue;
      }
      sc_spawn([this, impatient, &self = customers.emplace_back()] {
        for (;; wait_for(self.wake)) {
          visit(self, impatient);
          spare.push_back(&self);
        }
      });
    }
  }

  void holds() {
    for (;;) {
      const sc_time length = delay(1);
      wait_for(length);
      observe(length.to_seconds());
    }
  }
};

}  // namespace

int sc_main(int argc, char** argv) {
  if (argc != 4) return 2;
  sc_set_time_resolution(1, SC_NS);
  sc_report_handler::set_actions(SC_INFO, SC_DO_NOTHING);
  const std::string workload = argv[1];
  Peer peer{sojourn::Stream(sojourn::Engine::xoshiro, std::stoull(argv[3])), std::stod(argv[2])};
  sc_event filled;
  if (workload == "mm1") {
    sc_spawn([&] { peer.feed(filled); });
    sc_spawn([&] { peer.serve(filled); });
  } else if (workload.starts_with("hold-")) {
    for (int i = std::stoi(workload.substr(5)); i > 0; --i) sc_spawn([&] { peer.holds(); });
  } else {
    const bool impatient = workload == "renege";
    peer.idle = impatient ? 100 : 8;
    sc_spawn([&peer, impatient] { peer.arrivals(impatient ? 110 : 7.2, impatient); });
  }
  sc_start(SC_ZERO_TIME);
  const std::clock_t start = std::clock();
  sc_start();
  std::printf("%.17g %.17g %.17g %.9f\n", peer.units, peer.events, peer.sum,
              static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  return 0;
}
