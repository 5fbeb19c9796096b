// The failures of a belt or a vehicle.
#pragma once

#include <functional>

#include "sojourn/components/resources/resource.hpp"

namespace sojourn::detail {

/// A resource that nobody uses, so that a failure is a Lease here as it is anywhere else.
class Motor final : public Resource {
 public:
  /// `changed` is called whenever `down` has changed.
  explicit Motor(std::function<void()> changed) : changed_(std::move(changed)) { set_measured(false); }

  /// It is down until this lease, and every other, has ended.
  Task<Lease> stop();
  bool down() const { return down_; }

 private:
  Process restart();
  ComponentFacts component_facts() const override { return {.kind = ComponentFacts::Kind::inner}; }

  std::function<void()> changed_;
  bool down_ = false;
};

}  // namespace sojourn::detail
