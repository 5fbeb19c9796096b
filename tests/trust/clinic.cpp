// A model that states no theory and hides its distributions from the study, so that only its runs can give it
// away.
#include <sojourn/sojourn.hpp>

using namespace sojourn;

namespace {

struct Clinic : Model {
  static constexpr auto name = "clinic";
  static constexpr auto about =
      "One patient an hour sees the doctor, and then rests for two hours on average";
  static constexpr auto time_unit = "hour";

  double load = param("load", 0.6, "mean time with the doctor", {.above = 0});
  double shape =
      param("shape", forever, "shape of that time if it is Pareto; inf for exponential", {.above = 1});
  double seats = param("seats", forever, "patients who can wait", {.min = 0, .whole = true});
  bool daily = param("daily", false, "whether days are busier than nights");
  int backlog = param("backlog", 0, "patients who are there at the start", {.min = 0});
  bool uneven =
      param("uneven", false, "whether each patient has a mean time of their own, from 0 to twice the load");
  double trouble = param("trouble", 0.0, "chance that a patient takes 30 hours more", {.min = 0, .max = 1});

  Distribution consult =
      shape == forever ? Distribution(Exponential{load}) : Pareto{shape, load*(shape - 1) / shape};
  RateTable rates = RateTable::every(12, {daily ? 0.5 : 1, daily ? 1.5 : 1});
  Resource& doctor = sim.add<Resource>("doctor", 1);
  Level& resting = sim.add<Level>("resting", 0, "patients who rest");
  Tally& stay = sim.add<Tally>("stay", "time from arrival to leaving");
  Tally* turned_away = seats < forever ? &sim.add<Tally>("turned_away", "share who find no seat") : nullptr;

  Process patient() {
    const Time arrival = sim.now();
    const bool full = doctor.in_use() > 0 && doctor.waiting() >= seats;
    if (turned_away) turned_away->add(full);
    if (full) co_return;
    Time needed = uneven ? sim.draw(Exponential{2 * load * sim.stream().random()}) : sim.draw(consult);
    if (trouble > 0 && sim.stream().random() < trouble) needed += 30;
    co_await doctor.use(needed);
    resting.add(1);
    co_await sim.hold(Exponential{2});
    resting.add(-1);
    stay.add(sim.now() - arrival);
  }

  Process arrivals() {
    for (int i = 0; i < backlog; ++i) sim.spawn("patients", patient());
    for (;;) {
      co_await sim.hold_until(rates.next_arrival(sim));
      sim.spawn("patients", patient());
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }
};

}  // namespace

int main(int argc, char** argv) { return sojourn::main<Clinic>(argc, argv); }
