// Gives a model its simulation, its sub-models and the values of its parameters.
#include "sojourn/model/model.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/model/instance.hpp"
#include "sojourn/model/observations.hpp"
#include "sojourn/model/parameters.hpp"

namespace sojourn {
namespace detail {
namespace {

const ModelSetting& current_setting() {
  if (!ModelSetting::in_hand)
    throw Error("a Model is made by sojourn::main<M>, run_study<M> or ModelRun<M>, and not directly");
  return *ModelSetting::in_hand;
}

std::string take_prefix() {
  if (!ModelSetting::in_hand || ModelSetting::in_hand->next_prefix.empty())
    throw Error(
        "a SubModel is not a plain member; make it like this: Ward& acute = submodel<Ward>(\"acute\");");
  return std::exchange(ModelSetting::in_hand->next_prefix, {});
}

}  // namespace
}  // namespace detail

ModelBase::ModelBase(std::string prefix)
    : setting_(detail::current_setting()),
      observations_(setting_.observations),
      prefix_(std::move(prefix)),
      sim(setting_.sim) {}

SubModel::SubModel() : ModelBase(detail::take_prefix()), name_(prefix_, 0, prefix_.size() - 1) {}

const std::string& SubModel::kept_name(std::string_view stream_name) {
  const auto found = stream_names_.find(stream_name);
  return found != stream_names_.end()
             ? found->second
             : stream_names_.emplace(stream_name, full_name(stream_name)).first->second;
}

SubModel& ModelBase::make_part(const detail::Name& name, const std::function<SubModel*()>& make) {
  const std::string full = full_name(name.text);
  const auto require = [&](bool sound, const char* why) {
    if (!sound) sim.scheduler().fail(fmt::format("the sub-model '{}' {}", full, why), name.where);
  };
  require(detail::ModelSetting::in_hand == &setting_,
          "is made too late; make it in a member's initializer or the constructor");
  require(!name.text.empty(), "needs a name");
  require(setting_.parts.names.insert(full).second, "has the name of another");
  setting_.next_prefix = full + ".";
  std::unique_ptr<SubModel> part(make());
  return *setting_.parts.in_order.emplace_back(std::move(part));
}

std::string ModelBase::parameter_name(std::string_view name) const {
  return name == "until" || name == "warmup" ? std::string(name) : full_name(name);
}

template <class T>
T ModelBase::parameter_value(std::string_view name, const T& fallback, std::string_view about, Range range,
                             std::initializer_list<std::string_view> choices) {
  return std::get<T>(setting_.parameters.value(parameter_name(name), fallback, about, range, choices));
}

std::int64_t ModelBase::param(std::string_view name, std::int64_t fallback, std::string_view about,
                              Range range, SourceLine where) {
  try {
    return parameter_value(name, fallback, about, range);
  } catch (const InputError& error) {
    // If only its fraction stands in the value's way, the author may have meant any number.
    double value = 0;
    try {
      value = param(name, static_cast<double>(fallback), about, range);
    } catch (const InputError&) {
      throw error;
    }
    if (value == std::floor(value)) throw;
    throw InputError(std::string(error.what()) + "; if the model at " + detail::to_string(where) +
                     " should take fractions, write the default as " + std::to_string(fallback) + ".0");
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

std::string ModelBase::param(std::string_view name, const char* fallback, std::string_view about,
                             std::initializer_list<std::string_view> choices) {
  return param(name, std::string(fallback), about, choices);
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
  return setting_.parameters.as_distribution(parameter_name(name), range);
}

Time ModelBase::horizon() const { return setting_.parameters.until(); }

bool ModelBase::given(std::string_view name) const { return setting_.parameters.given(parameter_name(name)); }

void ModelBase::refuse(std::string_view name, std::string_view why) const {
  setting_.parameters.refuse(parameter_name(name), why);
}

void ModelBase::write_observation(std::initializer_list<Observation> row) const { observations_->write(row); }

}  // namespace sojourn
