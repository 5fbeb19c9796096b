// Gives a new component its name and its simulation, and speaks for it in errors and to observers.
#include "sojourn/kernel/component.hpp"

#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/kernel/wait.hpp"

namespace sojourn {
namespace {
thread_local const detail::Adding* being_added = nullptr;
}

detail::Adding::Adding(Scheduler& owner, std::string_view called, SourceLine line, Members* list)
    : scheduler(owner), name(called), where(line), members(list), outer(std::exchange(being_added, this)) {}

detail::Adding::~Adding() { being_added = outer; }

void detail::Membership::enroll(void* member, void (*reset_member)(void*)) {
  if (!being_added || !being_added->members) return;
  measure = member;
  reset = reset_member;
  being_added->members->push_back(*this);
}

bool detail::Adding::finish(Component& whole) const {
  whole.membership_.unlink();
  return made > 1;
}

Component::Component() : Component(false) {}

Component::Component(bool may_stand_alone) {
  if (being_added && !being_added->name.empty()) {
    scheduler_ = &being_added->scheduler;
    name_ = being_added->name;
  } else if (!may_stand_alone) {
    throw Error("a component belongs to a simulation: make it with sim.add<Type>(\"name\", ...)");
  }
  membership_.enroll(this, [](void* self) { static_cast<Component*>(self)->reset_statistics(); });
  if (being_added) ++being_added->made;
}

void Component::fail(std::string_view message, SourceLine where) const {
  if (!scheduler_) throw Error(std::string(message));
  if (!where.file && being_added) where = being_added->where;
  scheduler_->fail(name_ + ": " + std::string(message), where);
}

void Component::require_measured() const {
  if (!measured_) fail("it has no statistics, because of set_measured(false)");
}

void detail::Access::tell_observer(const Component& component, Happening::Kind kind, const Fiber* fiber,
                                   std::uint64_t number) {
  component.scheduler_->notice(kind, fiber, component.name(), number, &component);
}

}  // namespace sojourn
