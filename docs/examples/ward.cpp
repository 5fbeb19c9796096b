// An emergency ward: a nurse sorts the patients, and a critical one takes a doctor from a milder one.
// run: until=5000 --reps 3
#include <array>
#include <sojourn/sojourn.hpp>
#include <vector>
using namespace sojourn;

struct Ward : Model {
  static constexpr auto name = "ward";
  static constexpr auto about = "An emergency ward with triage; times are in minutes";
  static constexpr Time hour = 60;
  using List = std::vector<double>;
  enum Grade { critical, urgent, minor };

  List arriving = param("rates", List{0.04, 0.12, 0.09}, "patients a minute, on each shift", {.min = 0});
  List rota = param("doctors", List{2, 3, 3}, "doctors on each shift", {.min = 0, .whole = true});
  List mix = param("mix", List{1, 3, 6}, "weights of critical, urgent and minor", {.min = 0});
  int bed_count = param("beds", 6, "beds", {.min = 1});
  Distribution triage = param("triage", Triangular{2, 4, 9}, "time with the nurse", {.min = 0});
  Distribution care = param("care", Lognormal::with_mean(20, 10), "time with a doctor", {.min = 0});
  Distribution recovery = param("recovery", Exponential{20}, "time in bed afterward", {.min = 0});
  Distribution patience = param("patience", Uniform{30, 120}, "a minor case's longest wait", {.min = 0});

  RateTable rates = RateTable::every(8 * hour, arriving);
  Discrete grades = weigh_grades();

  Resource& nurse = sim.add<Resource>("nurse", 1);
  Resource& beds = sim.add<Resource>("beds", bed_count);
  Resource& doctors = sim.add<Resource>("doctors", 0, Preemption::resume);
  Level& present = sim.add<Level>("present", 0, "patients in the ward");
  Tally& walked_out = sim.add<Tally>("walked_out", "share of minor cases who leave unseen");
  std::array<Tally*, 3> stay{&sim.add<Tally>("stay.critical", "a critical case's time in the ward"),
                             &sim.add<Tally>("stay.urgent", "an urgent case's time in the ward"),
                             &sim.add<Tally>("stay.minor", "a minor case's time in the ward")};

  Discrete weigh_grades() {
    if (mix.size() != 3) refuse("mix", "needs three weights");
    return {{critical, mix[0]}, {urgent, mix[1]}, {minor, mix[2]}};
  }

  Task<bool> treat(Grade grade) {
    const Time talk = sim.draw(triage), work = sim.draw(care), rest = sim.draw(recovery);
    const Time limit = sim.draw(patience);
    if (grade != critical) co_await nurse.use(talk);
    const auto bed = co_await within(grade == minor ? limit : forever, beds.acquire({.priority = grade}));
    if (!bed) co_return false;
    co_await doctors.use(work, {.priority = grade});
    co_await sim.hold(rest);
    co_return true;
  }

  Process patient() {
    const Time arrival = sim.now();
    const auto grade = static_cast<Grade>(sim.draw(grades));
    present.add(1);
    const bool seen = co_await treat(grade);
    present.add(-1);
    if (seen) stay[grade]->add(sim.now() - arrival);
    if (grade == minor) walked_out.add(!seen);
    observe({{"arrival", arrival}, {"grade", grade}, {"seen", seen}, {"stay", sim.now() - arrival}});
  }

  Process arrivals() {
    for (;;) {
      co_await sim.hold_until(rates.next_arrival(sim));
      sim.spawn("patients", patient(), {.own_stream = true});
    }
  }

  void start() override {
    doctors.follow(ShiftTable::every(8 * hour, rota));
    sim.spawn("arrivals", arrivals());
  }
};

int main(int argc, char** argv) { return sojourn::main<Ward>(argc, argv); }
