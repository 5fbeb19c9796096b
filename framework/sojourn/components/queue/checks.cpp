// Words the errors that all components share.
#include "sojourn/components/queue/checks.hpp"

#include <exception>

#include "sojourn/error.hpp"
#include "sojourn/text/numbers.hpp"

namespace sojourn::detail {

void refuse_value(const Component& at, const char* rule, double value, SourceLine where) {
  Access::fail(at, rule + (", not " + number_text(value)), where);
}

void refuse_for(const Fiber* fiber, const Component& at, std::string_view message) {
  if (!fiber) Access::fail(at, message, {});
  Scheduler& scheduler = Access::scheduler(at);
  scheduler.abort(
      std::make_exception_ptr(Error(scheduler.locate(fiber, {}) + at.name() + ": " + std::string(message))));
}

}  // namespace sojourn::detail
