// A model's class with its type erased, so that studies and commands compile once, in the library.
#pragma once

#include <string_view>
#include <type_traits>

#include "sojourn/experiment/model.hpp"

namespace sojourn::detail {

/// The optional members are null where the model lacks them.
struct ModelType {
  std::string_view name;
  std::string_view about;
  Time until = forever;
  bool states_until = false;
  bool report_any_time = false;
  Model* (*make)() = nullptr;
  void (*destroy)(Model*) = nullptr;
  void (*start)(Model&) = nullptr;
  void (*report)(Model&, Report&) = nullptr;
  void (*theory)(Model&, Theory&) = nullptr;
  void (*checks)(Model&, Checks&) = nullptr;
  double (*progress)(Model&) = nullptr;
};

template <class M>
ModelType model_type() {
  static_assert(std::is_base_of_v<Model, M>, "a model must derive from sojourn::Model");
  static_assert(requires { M::name; }, "a model needs: static constexpr auto name = \"...\";");
  static_assert(
      requires(M& m) { requires std::is_void_v<decltype(m.start())>; },
      "a model needs `void start()`, which spawns its first processes");
  ModelType type;
  type.name = M::name;
  if constexpr (requires { M::about; }) type.about = M::about;
  if constexpr (requires { M::until; }) {
    static_assert(std::is_pointer_v<decltype(&M::until)>,
                  "every model has the parameter `until`; for a default: static constexpr Time until = ...;");
    type.until = M::until;
    type.states_until = true;
  }
  if constexpr (requires { M::report_any_time; }) type.report_any_time = M::report_any_time;
  type.make = []() -> Model* { return new M; };
  type.destroy = [](Model* m) { delete static_cast<M*>(m); };
  type.start = [](Model& m) { static_cast<M&>(m).start(); };
  if constexpr (requires(M& m, Report& r) { m.report(r); })
    type.report = [](Model& m, Report& r) { static_cast<M&>(m).report(r); };
  if constexpr (requires(M& m, Theory& t) { m.theory(t); })
    type.theory = [](Model& m, Theory& t) { static_cast<M&>(m).theory(t); };
  if constexpr (requires(M& m, Checks& c) { m.checks(c); })
    type.checks = [](Model& m, Checks& c) { static_cast<M&>(m).checks(c); };
  if constexpr (requires(M& m) { static_cast<double>(m.progress()); })
    type.progress = [](Model& m) -> double { return static_cast<M&>(m).progress(); };
  return type;
}

}  // namespace sojourn::detail
