// Ends a run for a fault in a demand that is not the running process's.
#include "sojourn/components/queue/demand_queue.hpp"

#include <exception>

#include "sojourn/error.hpp"

namespace sojourn::detail {

void refuse_for(const Fiber* fiber, const Component& at, std::string_view message) {
  if (!fiber) Access::fail(at, message, {});
  Scheduler& scheduler = Access::scheduler(at);
  scheduler.abort(
      std::make_exception_ptr(Error(scheduler.locate(fiber, {}) + at.name() + ": " + std::string(message))));
}

}  // namespace sojourn::detail
