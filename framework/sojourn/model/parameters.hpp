// The parameters of one scenario: the first model to ask declares them, and from then on they are only read.
//
// parameter_value.hpp reads and words their values, and an InputCache keeps what they name.
#pragma once

#include <map>
#include <memory>

#include "sojourn/model/input_cache.hpp"
#include "sojourn/model/model_type.hpp"
#include "sojourn/model/parameter_value.hpp"

namespace sojourn::detail {

/// Names and the text of their values.
using Assignments = std::vector<std::pair<std::string, std::string>>;

/// Splits each "name=value". Throws InputError.
Assignments read_assignments(const std::vector<std::string>& texts);

class Parameters {
 public:
  using Value = ParameterValue;

  /// Of two values for one name, the later counts. A name with a * in it stands for all those that it matches
  /// and that are not given by themselves. Declares `until` and `warmup`.
  Parameters(const ModelType& model, const Assignments& given,
             std::shared_ptr<InputCache> cache = std::make_shared<InputCache>());
  /// Those of a command, which has no `until` or `warmup`.
  Parameters(std::string_view command, const Assignments& given)
      : model_(command), given_(given.rbegin(), given.rend()), cache_(std::make_shared<InputCache>()) {}

  /// The value of a parameter, which is declared if this is the first model to ask.
  /// Throws InputError for a bad value, and Error for a bad declaration.
  const Value& value(std::string_view name, const Value& fallback, std::string_view about, Range range = {},
                     std::initializer_list<std::string_view> choices = {});

  /// Ends the declarations, once. Throws InputError if the user gave a name that is not among them.
  void close();

  bool given(std::string_view name) const;
  /// As it was given, or else the default.
  std::string text(std::string_view name) const;
  [[noreturn]] void refuse(std::string_view name, std::string_view why) const;
  Distribution as_distribution(std::string_view name, Range range);

  /// Every distribution among the values, by the name of its parameter. Change them only in a copy.
  std::vector<std::pair<std::string, Distribution*>> distributions();

  const std::vector<Parameter>& list() const { return list_; }
  const std::vector<InputFile>& files() const { return files_; }  ///< All that the values name.
  const InputNotes& input_notes() const { return input_notes_; }  ///< Of the files that have been read.
  Time until() const { return until_; }
  Time warmup() const { return warmup_; }  ///< NaN for auto.
  TieOrder ties() const { return ties_; }  ///< Known once they are closed.

 private:
  const Value& declare(std::string_view name, const Value& fallback, std::string_view about, Range range,
                       const std::vector<std::string>& choices = {});
  void apply_patterns(std::string_view name);
  void declare_items(std::string_view name, const Value& fallback, Range range);
  void share_data(std::string_view name, Value& value);
  DistributionParser parser();

  std::string_view model_, time_unit_;
  std::map<std::string, std::string, std::less<>> given_;
  std::shared_ptr<InputCache> cache_;
  Assignments patterns_;                         // The latest first.
  std::map<std::string, std::string> examples_;  // For each pattern, a name that it has matched.
  std::map<std::string, Value, std::less<>> values_;
  std::map<std::string, Distribution, std::less<>> drawn_texts_;  // Of text that is also a distribution.
  std::vector<Parameter> list_;
  std::vector<InputFile> files_;
  InputNotes input_notes_;
  Time until_ = forever, warmup_ = 0;
  TieOrder ties_ = TieOrder::first;
  bool closed_ = false;
};

}  // namespace sojourn::detail
