// The errors that the demands at all components share.
#include "sojourn/components/queue/demand_queue.hpp"

#include <cmath>
#include <exception>

#include "sojourn/error.hpp"

namespace sojourn::detail {

void check_priority(const Component& at, double priority) {
  if (std::isnan(priority)) Access::fail(at, "the priority is NaN, not a number", {});
}

void refuse_for(const Fiber* fiber, const Component& at, std::string_view message) {
  if (!fiber) Access::fail(at, message, {});
  Scheduler& scheduler = Access::scheduler(at);
  scheduler.abort(
      std::make_exception_ptr(Error(scheduler.locate(fiber, {}) + at.name() + ": " + std::string(message))));
}

}  // namespace sojourn::detail
