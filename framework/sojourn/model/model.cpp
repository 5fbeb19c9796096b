// Gives a model its simulation, its sub-models and the values of its parameters.
#include "sojourn/model/model.hpp"

#include <fmt/format.h>

#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/model/instance.hpp"
#include "sojourn/model/observations.hpp"
#include "sojourn/model/parameters.hpp"
#include "sojourn/model/sub_model.hpp"

namespace sojourn {

ModelBase::ModelBase(bool is_part)
    : instance_(detail::Instance::in_hand(is_part)),
      observations_(instance_.observations_),
      prefix_(std::exchange(instance_.next_prefix_, {})),
      sim(instance_.sim()) {}

SubModel::SubModel() : ModelBase(true), name_(prefix_, 0, prefix_.size() - 1) {}

const std::string& SubModel::kept_name(std::string_view stream_name) {
  auto found = stream_names_.find(stream_name);
  if (found == stream_names_.end()) found = stream_names_.emplace(stream_name, full_name(stream_name)).first;
  return found->second;
}

ModelBase& ModelBase::make_part(const detail::Name& name, const std::function<ModelBase*()>& make) {
  const std::string full = full_name(name.text);
  const auto require = [&](bool sound, const char* why) {
    if (!sound) sim.scheduler().fail(fmt::format("the sub-model '{}' {}", full, why), name.where);
  };
  require(!instance_.model_, "is made too late; make it in a member's initializer or the constructor");
  require(!name.text.empty(), "needs a name");
  require(instance_.part_names_.insert(full).second, "has the name of another");
  instance_.next_prefix_ = full + ".";
  return *instance_.parts_.emplace_back(std::unique_ptr<ModelBase>(make()));
}

std::string ModelBase::parameter_name(std::string_view name) const {
  return name == "until" || name == "warmup" ? std::string(name) : full_name(name);
}

template <class T>
T ModelBase::parameter_value(std::string_view name, const T& fallback, std::string_view about, Range range,
                             std::initializer_list<std::string_view> choices) {
  return std::get<T>(instance_.parameters_.value(parameter_name(name), fallback, about, range, choices));
}

std::int64_t ModelBase::param(std::string_view name, std::int64_t fallback, std::string_view about,
                              Range range, SourceLine where) {
  try {
    return parameter_value(name, fallback, about, range);
  } catch (const InputError& error) {
    // If only its fraction stands in the value's way, the author may have meant any number.
    if (!detail::is_fraction_within(range, instance_.parameters_.text(parameter_name(name)))) throw;
    throw InputError(fmt::format("{}; if the model at {} should take fractions, write the default as {}.0",
                                 error.what(), detail::to_string(where), fallback));
  }
}

detail::real::Parameter ModelBase::param(std::string_view name, double fallback, std::string_view about,
                                         Range range, SourceLine where) {
  return {parameter_value(name, fallback, about, range), this, std::string(name), where};
}

void detail::real::Parameter::refuse_as_integer() const {
  model->refuse(name,
                "the model at " + to_string(where) +
                    " keeps it in an integer, which cannot hold that; keep it in a double, or write the "
                    "default with no point, so that it takes whole numbers only");
}

bool ModelBase::param(std::string_view name, bool fallback, std::string_view about) {
  return parameter_value(name, fallback, about);
}

Distribution ModelBase::param(std::string_view name, const Distribution& fallback, std::string_view about,
                              Range range) {
  return parameter_value(name, fallback, about, range);
}

InputFile ModelBase::param(std::string_view name, const InputFile& fallback, std::string_view about) {
  return parameter_value(name, fallback, about);
}

DataTable ModelBase::param(std::string_view name, const DataTable& fallback, std::string_view about) {
  return parameter_value(name, fallback, about);
}

DataFolder ModelBase::param(std::string_view name, const DataFolder& fallback, std::string_view about) {
  return parameter_value(name, fallback, about);
}

std::string ModelBase::param(std::string_view name, const std::string& fallback, std::string_view about,
                             std::initializer_list<std::string_view> choices) {
  return parameter_value(name, fallback, about, {}, choices);
}

std::vector<double> ModelBase::param(std::string_view name, const std::vector<double>& fallback,
                                     std::string_view about, Range range) {
  return parameter_value(name, fallback, about, range);
}

std::vector<Distribution> ModelBase::param(std::string_view name, const std::vector<Distribution>& fallback,
                                           std::string_view about, Range range) {
  return parameter_value(name, fallback, about, range);
}

Distribution ModelBase::as_distribution(std::string_view name, Range range) {
  return instance_.parameters_.as_distribution(parameter_name(name), range);
}

Time ModelBase::horizon() const { return instance_.parameters_.until(); }

bool ModelBase::given(std::string_view name) const {
  return instance_.parameters_.given(parameter_name(name));
}

void ModelBase::refuse(std::string_view name, std::string_view why) const {
  instance_.parameters_.refuse(parameter_name(name), why);
}

void ModelBase::write_observation(std::initializer_list<Observation> row) const { observations_->write(row); }

}  // namespace sojourn
