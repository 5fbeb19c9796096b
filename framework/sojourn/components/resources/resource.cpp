// Sets the capacity of a resource.
#include "sojourn/components/resources/resource.hpp"

#include "sojourn/text/numbers.hpp"

namespace sojourn {

void Resource::resize(double capacity, SourceLine where) {
  constexpr int most = detail::Supply::no_limit;
  if (capacity >= static_cast<double>(unlimited)) capacity = most;
  if (!(capacity >= 0 && capacity <= most && capacity == std::floor(capacity))) {
    fail("the capacity " + detail::number_text(capacity) +
             (capacity < 0 ? " is negative" : " is not a whole number up to 2e9, or unlimited"),
         where);
  }
  books_.resized_in_run = books_.resized_in_run || (capacity != books_.capacity.value && now() > 0);
  books_.change_capacity(static_cast<int>(capacity), books_.preemption);
  books_.serve();
}

}  // namespace sojourn
