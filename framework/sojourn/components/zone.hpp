// A part of a model that processes enter and leave, with how many are inside and how long they stay.
#pragma once

#include "sojourn/components/tally.hpp"
#include "sojourn/components/time_average.hpp"
#include "sojourn/kernel/await.hpp"

namespace sojourn {

/// It holds nobody up, and only measures. It reports NAME.inside, the time average of the number inside;
/// NAME.time, the length of a visit; and NAME.throughput, the visits that end in a unit of time.
class Zone : public Component {
  class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Drained final : public Wait,
                                                                                                  Timer {
   public:
    static constexpr bool takes = false;
    explicit Drained(Zone& zone) : Wait(zone), zone_(&zone) {}

    bool try_now() { return false; }
    void enlist() { set(zone_->sim(), zone_->now()); }
    void take() {}
    std::string describe() const override { return "the last to leave " + zone_->name(); }
    Stance stance() const override { return pending() ? Stance::timed : Stance::idle; }

   private:
    void expire() override { zone_->count_ == 0 ? commit() : zone_->draining_.push_back(*this); }
    void withdraw() noexcept override { cancel(); }

    Zone* zone_;
  };

 public:
  /// One stay in a zone, which ends when this is destroyed. It can be moved, also to another process.
  class [[nodiscard("keep the visit for as long as it lasts: auto visit = zone.enter();")]] Visit
      : public boost::intrusive::list_base_hook<boost::intrusive::link_mode<boost::intrusive::auto_unlink>> {
   public:
    /// A visit to no zone.
    Visit() = default;
    /// Takes over the other's stay.
    Visit(Visit&& other) noexcept : zone_(other.zone_), since_(other.since_) { swap_nodes(other); }
    /// Ends this stay, and takes over the other's.
    Visit& operator=(Visit&& other) noexcept;
    ~Visit() {
      if (!is_linked()) return;
      leave();
      detail::note_end(this);
    }
    /// To drop the result of a wait that gives one is an error.
    using MustBeKept = void;

    /// Ends the stay now, if it has not ended.
    void leave() noexcept;

   private:
    friend class Zone;
    explicit Visit(Zone& zone);

    Zone* zone_ = nullptr;
    Time since_ = 0;
  };

  /// Counts one in, from now until the visit is destroyed. A visit counts in time() when it ends, and in full
  /// even if it began in the warm-up. One that the end of the run cuts short never counts there.
  Visit enter() { return Visit(*this); }

  /// Waits until nobody is inside. What is already due at this instant runs first, so a process that has just
  /// been spawned can enter.
  Drained drained() { return Drained(*this); }

  /// The number inside, over time; `inside().value()` is the number now.
  const TimeAverage& inside() const { return inside_; }
  /// The lengths of the visits that have ended.
  const Tally& time() const { return detail::if_measured(*this, time_); }

  void reset_statistics() override;
  void report(Report& report) const override;
  std::vector<Gauge> gauges() const override;

 private:
  std::size_t count() const { return count_; }

  // Destroying the list unlinks the visits, so one that outlives its zone does nothing.
  boost::intrusive::list<Visit, boost::intrusive::constant_time_size<false>> visits_;
  std::size_t count_ = 0;
  TimeAverage inside_{*this};
  Tally time_;
  WaitList<Drained> draining_;
};

}  // namespace sojourn
