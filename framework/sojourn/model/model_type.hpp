// A model's class with its type erased, so that studies and commands compile once, in the library.
#pragma once

#include <string_view>
#include <type_traits>

#include "sojourn/model/model.hpp"

namespace sojourn::detail {

struct ModelType {
  std::string_view name;
  std::string_view about;
  std::string_view time_unit;  // Empty if the model names none.
  std::string_view metrics;    // Empty for all.
  Time until = forever;
  Time warmup = 0;
  bool states_until = false;
  bool report_any_time = false;
  bool reports = false;  // It has a `report` of its own.
  bool terminating = false;
  bool optimized = false;  // The model was compiled with an -O flag.
  Model* (*make)() = nullptr;
};

// Declared only, to tell whose `report` a model has.
void takes_plain_report(void (ModelBase::*report)(Report&) const);

template <class M>
ModelType model_type() {
  static_assert(std::is_base_of_v<Model, M>, "a model must derive from sojourn::Model");
  static_assert(
      requires { M::name; }, "a model needs, as a public member: static constexpr auto name = \"...\";");
  static_assert(!std::is_abstract_v<M>, "a model needs a `void start()`, which spawns its first processes");
  ModelType type;
  type.name = M::name;
  if constexpr (requires { M::about; }) type.about = M::about;
  if constexpr (requires { M::until; }) {
    static_assert(std::is_pointer_v<decltype(&M::until)>,
                  "every model has the parameter `until`; for a default: static constexpr Time until = ...;");
    type.until = M::until;
    type.states_until = true;
  }
  if constexpr (requires { M::warmup; }) {
    static_assert(
        std::is_pointer_v<decltype(&M::warmup)>,
        "every model has the parameter `warmup`; for a default: static constexpr Time warmup = ...;");
    type.warmup = M::warmup;
  }
  if constexpr (requires { M::report_any_time; }) type.report_any_time = M::report_any_time;
  type.reports = !requires { takes_plain_report(&M::report); };
  // A model may have an ordinary member of such a name. Its address cannot be dereferenced.
  if constexpr (requires { std::string_view(*&M::metrics); }) type.metrics = M::metrics;
  if constexpr (requires { std::string_view(*&M::time_unit); }) type.time_unit = M::time_unit;
  if constexpr (requires { requires std::is_same_v<decltype(&M::terminating), const bool*>; })
    type.terminating = M::terminating;
#ifdef __OPTIMIZE__
  type.optimized = true;
#endif
  type.make = []() -> Model* { return make_marked<M>(); };
  return type;
}

}  // namespace sojourn::detail
