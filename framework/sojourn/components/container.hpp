// A tank: a continuous amount that processes put and get.
#pragma once

#include "sojourn/components/queue/demand_queue.hpp"
#include "sojourn/components/queue/space.hpp"
#include "sojourn/components/tally.hpp"
#include "sojourn/components/time_average.hpp"
#include "sojourn/deadlock/partners.hpp"

namespace sojourn {

/// Puts are served first come, and gets by priority and then first come, each whole or not at all. Amounts
/// that differ only by rounding count as equal, so ten puts of 0.1 meet a get of 1. It reports NAME.level,
/// NAME.in_queue and NAME.delay (of gets), NAME.put_delay and, with a finite capacity, NAME.utilization.
class Container : public Component {
  class [[nodiscard("co_await it: by itself it does nothing"), gnu::warn_unused]] Transfer final
      : public detail::Demand {
   public:
    Transfer(Container& container, double amount, bool in, GetOptions options)
        : Demand(container, options.priority), container_(&container), amount_(amount), in_(in) {}
    Transfer(Transfer&&) = default;
    ~Transfer() {
      if (lent_) end_loan(true);
    }

    bool try_now();
    void enlist() { set_queued(true); }
    void take() {
      if (lent_) end_loan(false);
    }
    std::string describe() const override;
    bool attempt();
    void withdraw() noexcept override { set_queued(false); }

   private:
    detail::DemandQueue<Transfer>& queue() const { return in_ ? container_->putters_ : container_->getters_; }
    void set_queued(bool waits);
    void end_loan(bool back);
    void withdrawn() override { container_->serve(); }
    void inspect(detail::WaitFacts& facts) const override;

    Container* container_;
    double amount_;
    bool in_, lent_ = false;
  };

 public:
  /// Throws Error unless the capacity is above 0, and the initial level is finite and within it.
  explicit Container(double capacity = forever, double initial = 0);

  /// Waits for room, and adds the amount. Throws Error if it is negative, or more than a capacity that has
  /// never been changed.
  Transfer put(double amount) { return {*this, amount, true, {}}; }
  /// Waits for the amount, and takes it. Throws as put does. The amount keeps its room until the process
  /// resumes, and goes back if that is cancelled first.
  Transfer get(double amount, GetOptions options = {}) { return {*this, amount, false, options}; }

  /// The amount in it now.
  double level() const { return level_.value(); }
  /// The most that it holds, which may be infinite.
  double capacity() const { return capacity_; }
  /// What is over a lowered capacity stays, and puts wait. Throws Error if it is negative or NaN.
  void set_capacity(double capacity, SourceLine where = SourceLine::here());

  /// The level, over time.
  const TimeAverage& stock() const { return level_; }
  /// The mean share of the capacity in use; NaN if that is infinite at any time.
  double utilization() const { return space_.utilization(level_.area(), now()); }
  /// The number of gets that wait, over time.
  const TimeAverage& queue() const { return queue_; }
  /// The time that each get waited.
  const Tally& delay() const { return detail::if_measured(*this, delay_); }
  /// The time that each put waited.
  const Tally& put_delay() const { return detail::if_measured(*this, put_delay_); }

  void reset_statistics() override;
  void report(Report& report) const override;
  std::vector<Gauge> gauges() const override;

 private:
  void serve();
  void add(double amount);
  void set_level(double level, double rest, double doubt);
  double waiting() const { return queue_.value(); }
  detail::ComponentFacts component_facts() const override {
    return {detail::ComponentFacts::Kind::container};
  }

  double capacity_;
  // The amounts so far add up to level() + rest_, and the decimals that they stood for to within doubt_ of
  // it.
  double rest_ = 0, doubt_;
  double lent_ = 0;  // What gets have been given, and their processes have yet to take.
  int loans_ = 0;
  bool resized_ = false;
  detail::DemandQueue<Transfer> putters_, getters_;
  TimeAverage level_, queue_{*this};
  detail::Space space_;
  Tally delay_, put_delay_;
  detail::Partners readers_, writers_;
};

}  // namespace sojourn
