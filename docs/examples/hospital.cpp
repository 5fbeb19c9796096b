// A hospital of three wards. A patient who gets no bed in time is sent to another hospital.
// run: until=2000 warmup=100 --reps 10 --scenarios hospital-plans.csv --compare
#include <sojourn/sojourn.hpp>
using namespace sojourn;

// [ward]
struct Ward : SubModel {
  Ward(int usual_beds, Tally& all_sent_away)
      : beds(add<Resource>("beds", param("beds", usual_beds, "beds", {.min = 1}))), overall(all_sent_away) {}

  double patience = param("patience", 0.25, "the longest wait for a bed", {.min = 0});
  Resource& beds;
  Tally& sent_away = add<Tally>("sent_away", "share of its patients who are sent away");
  Tally& overall;

  Process patient(Time stay) {
    const auto bed = co_await within(patience, beds.acquire());
    sent_away.add(!bed);
    overall.add(!bed);
    observe({{"ward", name()}, {"admitted", bed.has_value()}});
    if (bed) co_await sim.hold(stay);
  }

  Process arrivals(Exponential gap, Distribution stay) {
    for (;;) {
      co_await sim.hold(gap);
      spawn("patients", patient(sim.draw(stay)));
    }
  }

  void take(const DataTable::Row& kind) {
    spawn(kind.text("case"), arrivals(Exponential{1 / kind.number("per_day")}, kind.distribution("stay")));
  }
};
// [/ward]

struct Hospital : Model {
  static constexpr auto name = "hospital";
  static constexpr auto about = "Three wards, which send patients away when they are full";
  static constexpr auto time_unit = "day";
  static constexpr auto metrics = "sent_away,*.sent_away,*.utilization";

  DataTable cases = param("cases", DataTable("hospital-cases.csv"), "each kind of patient");
  Tally& sent_away = sim.add<Tally>("sent_away", "share of all patients who are sent away");
  Ward& medical = submodel<Ward>("medical", 30, sent_away);
  Ward& surgical = submodel<Ward>("surgical", 20, sent_away);
  Ward& stroke = submodel<Ward>("stroke", 8, sent_away);

  Ward& ward_for(const DataTable::Row& kind) {
    for (Ward* ward : {&medical, &surgical, &stroke})
      if (ward->name() == kind.text("ward")) return *ward;
    kind.refuse("ward", "the wards are medical, surgical and stroke");
  }

  void start() override {
    for (const DataTable::Row& kind : cases) ward_for(kind).take(kind);
  }
};

int main(int argc, char** argv) { return sojourn::main<Hospital>(argc, argv); }
