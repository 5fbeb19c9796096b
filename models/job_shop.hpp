// A job shop: fixed routes, finite buffers that block, and machines that break while they work.
#pragma once

#include "job_model.hpp"
#include "routes.hpp"
#include "theory.hpp"

namespace models {

struct JobShop : JobModel {
  static constexpr auto name = "job-shop";
  static constexpr auto about = "Routes through machines, with finite buffers, breakdowns and a repair crew";

  Distribution interarrival = param("interarrival", Exponential{2}, "time between jobs", {.min = 0});
  Distributions service = param("service", Distributions{Exponential{1}, Exponential{1.5}, Exponential{1}},
                                "time on the machine, at station A, B and so on", {.min = 0});
  std::string spelled = param("routes", "ABC;AC;BC", "stations to visit; each route is as likely as another");
  double buffer = param("buffer", 2.0, "places to wait at each station, or inf", {.min = 0, .whole = true});
  bool breakdowns = param("breakdowns", true, "whether machines break");
  Distribution uptime = param("uptime", Exponential{50}, "working time between breakdowns", {.min = 0});
  Distribution repair = param("repair", Uniform{2, 8}, "time to repair a machine", {.min = 0});
  int repairers = param("crew", 1, "repairers, shared by all stations", {.min = 1});

  struct Station {
    Resource &machine, &room;  // The room has the buffer's places, and one at the machine.
    Stream &work, &wear;
    Time life;  // working time left before it breaks
  };
  std::vector<std::vector<std::size_t>> routes = read_routes(*this, spelled, service.size());
  std::vector<Station> stations;
  Resource& crew = sim.add<Resource>("crew", repairers);

  JobShop() {
    if (uptime.mean() == 0) refuse("uptime", "a machine must work for some time; try breakdowns=false");
    sim.stream("arrivals");
    sim.stream("routes");
    for (std::size_t i = 0; i < service.size(); ++i) {
      stations.push_back(
          {sim.add<Resource>(letter(i), 1),
           sim.add<Resource>("room." + letter(i), static_cast<int>(std::fmin(buffer + 1, 1e9))),
           sim.stream("service." + letter(i)), sim.stream("wear." + letter(i)), forever});
      if (breakdowns) stations[i].life = stations[i].wear.draw(uptime);
    }
  }

  Task<void> operate(Station& station, Time work) {
    for (; station.life < work; station.life = station.wear.draw(uptime)) {
      co_await sim.hold(station.life);
      work -= station.life;
      co_await crew.use(station.wear.draw(repair));
    }
    station.life -= work;
    co_await sim.hold(work);
  }

  Process journey(Job job) {
    job.type = static_cast<int>(sim.draw(Equilikely{0, std::ssize(routes) - 1}));
    Lease place, machine;
    for (const std::size_t i : routes[job.type]) {
      place = co_await stations[i].room.acquire();  // Until there is room, the job blocks its last machine.
      machine.release();
      machine = co_await stations[i].machine.acquire();
      const Time work = stations[i].work.draw(service[i]);
      co_await operate(stations[i], work);
      job.service += work;
    }
    job.delay = time_lost(job);
    depart(job);
  }

  Process arrivals() {
    for (Time next = sim.draw(interarrival); admits(next); next += sim.draw(interarrival)) {
      co_await sim.hold_until(next);
      sim.spawn("routes", journey(arrive()));
    }
    drain();
  }

  void start() {
    check_gaps(interarrival);
    sim.spawn("arrivals", arrivals());
  }

  void report(Report& report) const { report.remove("room."); }

  void theory(Theory& theory) const {
    std::vector<NetworkNode> network;
    const double slowed = breakdowns ? 1 + repair.mean() / uptime.mean() : 1;
    for (std::size_t i = 0; i < service.size(); ++i) {
      network.push_back({stations[i].machine, service[i], slowed * mean_visits(routes, i)});
    }
    network_theory(theory, interarrival, network, breakdowns || buffer < forever);
  }
};

}  // namespace models
