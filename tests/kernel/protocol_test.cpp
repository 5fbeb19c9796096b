// A component written outside the library, on the public protocol, gets races, interrupts and reports.
#include "../world.hpp"

using namespace sojourn;
using namespace sojourn::test;

namespace {

/// A ferry that leaves when it is full, or `patience` after its first passenger came.
class Ferry : public Component, Timer {
  struct Boarding final : Wait {
    explicit Boarding(Ferry& at) : Wait(at), ferry(&at) {}
    bool try_now() { return false; }
    void enlist() {
      ferry->aboard_.push_back(*this);
      if (ferry->aboard_.size() == 1) ferry->set(ferry->sim(), ferry->now() + ferry->patience_);
      if (ferry->aboard_.size() == ferry->seats_) ferry->expire();
    }
    int take() const { return trip; }
    void withdraw() noexcept override {
      if (ferry->aboard_.empty()) ferry->cancel();
    }
    std::string describe() const override { return "a seat on " + ferry->name(); }

    Ferry* ferry;
    int trip = 0;
  };

 public:
  Ferry(std::size_t seats, Time patience) : seats_(seats), patience_(patience) {}
  Boarding board() { return Boarding(*this); }
  void reset_statistics() override { trips_ = 0; }
  void report(Report& report) const override { report.value(name() + ".trips", trips_); }

 private:
  void expire() override {
    cancel();
    ++trips_;
    while (!aboard_.empty()) {
      aboard_.front().trip = trips_;
      aboard_.front().commit();
    }
  }

  std::size_t seats_;
  Time patience_;
  int trips_ = 0;
  WaitList<Boarding> aboard_;
};

Process travel(World& w, Ferry& ferry, Time arrival, Time limit) {
  co_await w.sim.hold_until(arrival);
  try {
    w.note((co_await within(limit, ferry.board())).value_or(-1));
  } catch (const Interrupt&) {
    w.note("called away");
  }
}

struct Diary : Observer {
  void notice(const Happening& happening) override {
    static constexpr const char* kinds[] = {"spawned",  "started",   "waits",       "resumed",
                                            "ended",    "cancelled", "interrupted", "acquired",
                                            "released", "put",       "got"};
    lines += std::to_string(happening.id) + " " + kinds[static_cast<int>(happening.kind)] +
             (happening.what.empty() ? "" : " " + happening.what) + "; ";
  }
  std::string lines;
};

}  // namespace

TEST_CASE_FIXTURE(World, "races, interrupts and cancellation work on a user's own component") {
  auto& ferry = sim.add<Ferry>("ferry", 2, 10);
  start(travel, ferry, 0, 1);
  const Handle called = start(travel, ferry, 2, 50), cancelled = start(travel, ferry, 4, 50);
  for (const Time arrival : {6, 7, 8}) start(travel, ferry, arrival, 50);
  at(3, [&] { called.interrupt(); });
  at(5, [&] { cancelled.cancel(); });
  sim.run_until(9);
  REQUIRE(sim.blocked().size() == 1);
  CHECK(sim.blocked()[0].waits_for == "time 58, a seat on ferry");
  CHECK(run() == "-1@1 called away@3 1@7 1@7 2@18");
  CHECK(sim.now() == 18);
  CHECK(sim.report().find("ferry.trips")->value == 2);
  sim.reset_statistics();
  CHECK(sim.report().find("ferry.trips")->value == 0);
}

TEST_CASE_FIXTURE(World, "an observer sees what each process does") {
  Diary diary;
  sim.observe(&diary);
  auto& desk = sim.add<Resource>("desk");
  const auto stay = [](World& w, Resource& r) -> Process {
    const Lease lease = co_await r.acquire();
    co_await w.sim.hold(2);
  };
  start(stay, desk);
  const Handle second = start(stay, desk);
  sim.run_until(3);
  second.cancel();
  sim.observe(nullptr);
  CHECK(
      diary.lines ==
      "1 spawned; 2 spawned; 1 started; 1 acquired desk; 1 waits time 2; 2 started; 2 waits desk; 1 resumed; "
      "1 released desk; 2 acquired desk; 1 ended; 2 resumed; 2 waits time 4; 2 cancelled; 2 released desk; ");
}

TEST_CASE("a later metric takes the place of an earlier one of its name") {
  Report report;
  for (int i = 0; i < 300; ++i) report.value("m" + std::to_string(i), i);
  report.ratio("m1", 1, 4);
  report.remove("m2");
  CHECK(report.metrics().size() == 300 - 111);
  CHECK(report.metrics()[1].value == 0.25);
  CHECK(report.find("m199")->value == 199);
  CHECK(report.find("m200") == nullptr);
}
