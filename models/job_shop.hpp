// A job shop: fixed routes, finite buffers that block, and machines that break while they work.
#pragma once

#include <sojourn/textbook.hpp>

using namespace sojourn;
using namespace sojourn::textbook;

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

  std::vector<Route> routes = read_routes(*this, spelled, service.size());
  std::vector<Station> stations = add_stations(sim, service.size(), buffer);
  Resource& crew = sim.add<Resource>("crew", repairers);

  JobShop() : JobModel({"arrivals"}) { sim.stream("routes"); }

  Process failures(Resource& machine) {
    for (;;) {
      co_await machine.worked(uptime);
      const Lease down = co_await machine.take_down();
      co_await crew.use(repair);
    }
  }

  Process journey(Job job) {
    job.type = static_cast<int>(sim.draw(Equilikely{0, std::ssize(routes) - 1}));
    Lease place, machine;
    for (const std::size_t i : routes[job.type]) {
      place = co_await stations[i].room.acquire();  // Until there is room, the job blocks its last machine.
      machine.release();
      machine = co_await stations[i].machine.acquire();
      const Time work = stations[i].work.draw(service[i]);
      co_await machine.work(work);  // A breakdown pauses it.
      job.service += work;
    }
    job.delay = time_lost(job);
    depart(job);
  }

  Process arrivals() {
    while (co_await door.next(interarrival)) sim.spawn("routes", journey(arrive()), {.label = "job"});
  }

  void start() override {
    if (uptime.mean() == 0) refuse("uptime", "a machine must work for some time; try breakdowns=false");
    for (const Station& station : stations) {
      if (breakdowns) sim.spawn(station.wear.name(), failures(station.machine));
    }
    sim.spawn("arrivals", arrivals());
  }

  // The rooms stay out of the table, but for the jobs that are left waiting for one. The map shows the rest.
  void report(Report& report) const override {
    for (const Station& station : stations) {
      const std::string& room = station.room.name();
      for (const char* part : {".delay", ".in_queue."}) report.remove(room + part);
      for (const char* part : {".utilization", ".in_queue"}) report.make_detail(room + part);
    }
  }

  void theory(Theory& theory) const override {
    const double slowed = breakdowns ? 1 + repair.mean() / uptime.mean() : 1;
    network_theory(theory, interarrival, shop_network(stations, service, routes, slowed),
                   breakdowns || buffer < forever);
  }
};
