// Model, the base of every model that a study can run, and ModelBase, which it shares with sub-models.
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <limits>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "sojourn/input/input_file.hpp"
#include "sojourn/model/data_table.hpp"
#include "sojourn/model/real_parameter.hpp"
#include "sojourn/model/theory.hpp"
#include "sojourn/random/distributions.hpp"
#include "sojourn/simulation/simulation.hpp"

namespace sojourn {

/// The values that a parameter may take: `{.min = 1}`, `{.above = 0, .max = 1}`. For a distribution it
/// bounds what can be drawn, and for a list, each item.
struct Range {
  double min = -std::numeric_limits<double>::infinity();    ///< The least value allowed.
  double above = -std::numeric_limits<double>::infinity();  ///< Values must be greater than this.
  double max = std::numeric_limits<double>::infinity();     ///< The greatest value allowed.
  double below = std::numeric_limits<double>::infinity();   ///< Values must be less than this.
  bool whole = false;     ///< Whole numbers only. A `double` may then also be `inf`, for no limit.
  bool infinite = false;  ///< A number or a distribution may also be `inf`, for never.
  std::int64_t size = 0;  ///< How many items a list must have; 0 for any number.
};

/// One cell of a row of `--observations`.
struct Observation {
  /// Takes any type of number.
  template <class Number>
    requires(!std::is_convertible_v<Number, std::string_view>)
  Observation(std::string_view name, Number number) : column(name), value(static_cast<double>(number)) {}
  /// Takes text.
  Observation(std::string_view name, std::string_view words)
      : column(name), value(std::numeric_limits<double>::quiet_NaN()), text(words) {}

  std::string_view column;     ///< The heading.
  double value;                ///< The number under it; NaN for text.
  std::string_view text = {};  ///< The text under it, if it is no number.
};

class SubModel;

namespace detail {
class Instance;
class Observations;
}  // namespace detail

/// The parameters, sub-models and hooks of a Model or a SubModel.
class ModelBase {
  detail::Instance& instance_;
  detail::Observations* observations_;
  std::string prefix_;

 public:
  ModelBase(const ModelBase&) = delete;
  ModelBase& operator=(const ModelBase&) = delete;

  /// The world of this replication.
  Simulation& sim;

  virtual ~ModelBase() = default;

  /// Spawns the first processes. That of a sub-model is called before that of whatever made it.
  virtual void start() {}
  /// Adds metrics of the model's own to those of its components. A study calls it at the end of a run, and
  /// also during one: after the warm-up, and at the end of each period, batch or piece.
  virtual void report(Report& /*report*/) const {}
  /// Gives exact values, from the parameters alone.
  virtual void theory(Theory& /*theory*/) const {}
  /// States identities that a run's results should obey.
  virtual void checks(Checks& /*checks*/) const {}

  /// A hook that is not const would hide the one above, and never be called. These make that an error.
  ///@{
  virtual void report(Report& report) final { std::as_const(*this).report(report); }
  virtual void theory(Theory& theory) final { std::as_const(*this).theory(theory); }
  virtual void checks(Checks& checks) final { std::as_const(*this).checks(checks); }
  ///@}

  /// Declares a parameter, in a member's initializer, and gives its value: the user's, or else `fallback`,
  /// whose type is the parameter's type. Throws InputError for a value that is malformed or out of range.
  std::int64_t param(std::string_view name, std::int64_t fallback, std::string_view about = {},
                     Range range = {}, SourceLine where = SourceLine::here());
  /// A parameter that takes any number. The result stands for a double. To keep it in an integer that cannot
  /// hold it exactly throws InputError.
  detail::real::Parameter param(std::string_view name, double fallback, std::string_view about = {},
                                Range range = {}, SourceLine where = SourceLine::here());
  /// A parameter that is true or false.
  bool param(std::string_view name, bool fallback, std::string_view about = {});
  /// A parameter that takes any distribution, or a constant.
  Distribution param(std::string_view name, const Distribution& fallback, std::string_view about = {},
                     Range range = {});
  /// A parameter that names a file.
  InputFile param(std::string_view name, const InputFile& fallback, std::string_view about = {});
  /// A table, which a study reads once and shares among its runs.
  DataTable param(std::string_view name, const DataTable& fallback, std::string_view about = {});
  /// The same for a folder of tables, or a workbook.
  DataFolder param(std::string_view name, const DataFolder& fallback, std::string_view about = {});

  /// Any other type of whole number, such as std::size_t, within its own limits.
  template <class T>
    requires std::is_integral_v<T>
  T param(std::string_view name, T fallback, std::string_view about = {}, Range range = {},
          SourceLine where = SourceLine::here()) {
    const auto least = static_cast<double>(std::numeric_limits<T>::min());
    const auto most = static_cast<double>(std::numeric_limits<T>::max());
    if (least > range.min && least > -0x1p63) range.min = least;
    if (most < range.max && most < 0x1p63) range.max = most;
    return static_cast<T>(param(name, static_cast<std::int64_t>(fallback), about, range, where));
  }

  /// Any text, or one of `choices` if there are some.
  std::string param(std::string_view name, const char* fallback, std::string_view about = {},
                    std::initializer_list<std::string_view> choices = {}) {
    return param(name, std::string(fallback), about, choices);
  }
  /// The same, with a string for the default.
  std::string param(std::string_view name, const std::string& fallback, std::string_view about = {},
                    std::initializer_list<std::string_view> choices = {});

  /// A list, which the user writes with `;` between the items. `name[1]=5` sets one item.
  std::vector<double> param(std::string_view name, const std::vector<double>& fallback,
                            std::string_view about = {}, Range range = {});
  /// The same, with a default such as `{2, 4, 3}`.
  std::vector<double> param(std::string_view name, std::initializer_list<double> fallback,
                            std::string_view about = {}, Range range = {}) {
    return param(name, std::vector<double>(fallback), about, range);
  }
  /// A list of distributions.
  std::vector<Distribution> param(std::string_view name, const std::vector<Distribution>& fallback,
                                  std::string_view about = {}, Range range = {});

  /// Reads a distribution from the text of the parameter `name`, which may also hold other things, such as
  /// the name of a column. Throws InputError.
  Distribution as_distribution(std::string_view name, Range range = {});

  /// Makes a T, which derives from SubModel, in a member's initializer or the constructor. It lives as long
  /// as the model. Throws Error if the name is taken, or an argument is a member that has no value yet.
  template <class T, class... Arguments>
  T& submodel(detail::Name name, Arguments&&... arguments) {
    static_assert(std::is_base_of_v<SubModel, T>, "sojourn: submodel<T> makes a class derived from SubModel");
    if (detail::any_unset<T>(arguments...)) sim.refuse_unset(name);
    return static_cast<T&>(
        make_part(name, [&] { return detail::make_marked<T>(std::forward<Arguments>(arguments)...); }));
  }
  /// Makes `count` of them, called NAME.0, NAME.1 and so on, each from the same arguments.
  template <class T, class... Arguments>
  ComponentList<T> submodels(detail::Name name, std::int64_t count, Arguments&&... arguments) {
    sim.check_count(name, count);
    ComponentList<T> list;
    list.scheduler_ = &sim.scheduler();
    list.name_ = full_name(name.text);
    for (std::int64_t i = 0; i < count; ++i)
      list.items_.push_back(
          &submodel<T>({std::string(name.text) + "." + std::to_string(i), name.where}, arguments...));
    return list;
  }

  /// Whether the user set this parameter. `until` and `warmup` count.
  bool given(std::string_view name) const;

  /// The value of `until`: the time at which the run ends, or `forever`.
  Time horizon() const;

  /// Throws the InputError "name=value: why", for a fault that a Range cannot state.
  [[noreturn]] void refuse(std::string_view name, std::string_view why) const;

  /// Whether `observe` writes anything.
  bool observing() const { return observations_ != nullptr; }

  /// Writes a row of `--observations`. Every row must have the same columns.
  void observe(std::initializer_list<Observation> row) const {
    if (observing()) [[unlikely]]
      write_observation(row);
  }

 private:
  friend class Model;
  friend class SubModel;
  friend class detail::Instance;
  explicit ModelBase(bool is_part);

  std::string full_name(std::string_view name) const { return prefix_ + std::string(name); }
  std::string parameter_name(std::string_view name) const;
  template <class T>
  T parameter_value(std::string_view name, const T& fallback, std::string_view about, Range range = {},
                    std::initializer_list<std::string_view> choices = {});
  ModelBase& make_part(const detail::Name& name, const std::function<ModelBase*()>& make);
  void write_observation(std::initializer_list<Observation> row) const;
};

/// A model derives from this, and has `name`, `about` and `void start()`. It may override the other virtual
/// functions, and may also have:
///
///     static constexpr Time until = 1000;  // when a run ends by default; `forever` if it ends by itself
///     static constexpr Time warmup = 100;  // the default warm-up
///     static constexpr auto time_unit = "minute";  // lets users write times as 8h or 30d, and names axes
///     static constexpr auto metrics = "wait,lot_*";  // the default of --metrics
///     static constexpr bool terminating = true;    // it ends by itself, and its theory is of that run
///     static constexpr bool report_any_time = true;  // `report` is cheap, and safe even before the start,
///                                          // so `describe` lists its metrics and pages draw them
///
/// A study makes one for each replication, on any thread. It also makes one that it never starts, to learn
/// the parameters and the theory, so long work belongs in `start`.
class Model : public ModelBase {
 public:
  /// Spawns the first processes.
  void start() override = 0;
  /// How near the run is to its end, from 0 to 1, if `until` does not tell. It stays 0 if there is none.
  virtual double progress() const { return std::numeric_limits<double>::quiet_NaN(); }
  /// Makes it an error to leave out the `const` above.
  virtual double progress() final { return std::as_const(*this).progress(); }

 protected:
  /// Throws Error unless a study or a ModelRun is making the model.
  Model() : ModelBase(false) {}
};

}  // namespace sojourn
