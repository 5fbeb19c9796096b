// Hears of the end of a failure through a process that queues behind it.
#include "sojourn/movement/motor.hpp"

#include <utility>

#include "sojourn/simulation/simulation.hpp"

namespace sojourn::detail {

Task<Lease> Motor::stop() {
  Lease outage = co_await take_down();
  if (!std::exchange(down_, true)) {
    sim().spawn(restart(), {.label = "restart of " + name()});
    changed_();
  }
  co_return outage;
}

// Another failure may begin at the instant at which one ends.
Process Motor::restart() {
  while (down_) {
    co_await use(0);
    const Lease free = try_acquire();
    down_ = !free;
  }
  changed_();
}

}  // namespace sojourn::detail
