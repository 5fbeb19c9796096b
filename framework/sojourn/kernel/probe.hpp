// A call between two instants, for those who look at a run from outside.
#pragma once

#include <functional>
#include <utility>

#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {

/// It comes after all else at its time. It is not counted as an event, and does not keep a run going.
class Probe final : public Timer {
 public:
  Probe(Scheduler& scheduler, Time when, std::function<void()> call)
      : Timer(true), owner_(scheduler), call_(std::move(call)) {
    Access::set(*this, scheduler, when, last_priority + 1);
  }

 private:
  void expire() override {
    owner_.discount_event();
    call_();
  }

  Scheduler& owner_;
  std::function<void()> call_;
};

}  // namespace sojourn::detail
