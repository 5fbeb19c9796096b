// SubModel, a part of a model that has parameters, components, streams and hooks under a name of its own.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "sojourn/model/model.hpp"

namespace sojourn {

/// The base of a part that `submodel` makes, such as one ward of a hospital. Each name that it gives to
/// `param`, to the functions below, or to the argument of a hook, gets its own name and a dot in front. Names
/// that it gives to `sim` stay as they are.
class SubModel : public ModelBase {
 public:
  /// Such as `north.acute`, with the names of the sub-models that it is in.
  const std::string& name() const { return name_; }

  /// As Simulation::add.
  template <class T, class... Arguments>
  T& add(detail::Name component, Arguments&&... arguments) {
    return sim.add<T>({full_name(component.text), component.where}, std::forward<Arguments>(arguments)...);
  }
  /// As Simulation::add_each.
  template <class T, class... Arguments>
  ComponentList<T> add_each(detail::Name list, std::int64_t count, Arguments&&... arguments) {
    return sim.add_each<T>({full_name(list.text), list.where}, count, std::forward<Arguments>(arguments)...);
  }
  /// As Simulation::stream.
  Stream& stream(std::string_view stream_name) { return sim.stream(kept_name(stream_name)); }
  /// As Simulation::spawn.
  template <class T>
  [[gnu::always_inline]] Handle spawn(std::string_view stream_name, Task<T> process,
                                      SpawnOptions options = {}, SourceLine where = SourceLine::here()) {
    return sim.spawn(kept_name(stream_name), std::move(process), options, where);
  }

 protected:
  /// Throws Error unless `submodel` is making it.
  SubModel();

 private:
  const std::string& kept_name(std::string_view stream_name);

  std::string name_;
  std::map<std::string, std::string, std::less<>> stream_names_;
};

}  // namespace sojourn
