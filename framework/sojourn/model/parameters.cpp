// Declares parameters, and checks the user's values against them.
#include "sojourn/model/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sojourn/metrics/metric_choice.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/suggestions.hpp"
#include "sojourn/text/time_units.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {

Assignments read_assignments(const std::vector<std::string>& texts) {
  Assignments assignments;
  for (const auto& text : texts) {
    const auto& name = assignments.emplace_back(split_assignment(text, "", "name=value or a flag")).first;
    if (const std::string plain = with_plain_signs(name);
        trimmed(plain) != name && plain.find(' ') != plain.npos)
      throw InputError(fmt::format("'{}' has a no-break space in it; type a plain space there", text));
  }
  return assignments;
}

Parameters::Parameters(const ModelType& model, const Assignments& assignments,
                       std::shared_ptr<InputCache> cache)
    : model_(model.name),
      time_unit_(model.time_unit),
      given_(assignments.rbegin(), assignments.rend()),
      cache_(std::move(cache)) {
  for (const auto& [name, text] : Assignments(assignments.rbegin(), assignments.rend()))
    if (name.find('*') != std::string::npos && given_.erase(name) > 0) patterns_.emplace_back(name, text);
  for (auto& [name, text] : given_) {
    if ((name != "until" && name != "warmup") || read_number(text)) continue;
    const std::string plain = with_plain_signs(without_curly_quotes(text));
    const auto time =
        explained(fmt::format("{}={}", name, text), [&] { return read_time_in(plain, time_unit_); });
    if (time) text = number_text(*time);
    if (!time && seconds_in(time_unit_) && plain != "auto" && plain.find('/') == std::string::npos)
      throw InputError(fmt::format("{}={}: must be {}a number, which may end in ms, s, min, h, d or w", name,
                                   text, name == "warmup" ? "auto, or " : ""));
  }
  until_ = std::get<double>(
      declare("until", model.until, "time at which a run ends", {.above = 0, .infinite = true}));
  const char* about = "time at which statistics start afresh";
  if (text("warmup") == "auto") {
    declare("warmup", std::string(), about, {});
    warmup_ = no_value;
  } else {
    if (given("warmup") && !read_number(given_.at("warmup"))) refuse("warmup", "must be a number, or auto");
    warmup_ = std::get<double>(declare("warmup", model.warmup, about, {.min = 0}));
    list_.back().allowed += ", or auto";
  }
  if (warmup_ >= until_) refuse("warmup", fmt::format("must be less than until={}", until_));
}

const Parameters::Value& Parameters::value(std::string_view name, const Value& fallback,
                                           std::string_view about, Range range,
                                           std::initializer_list<std::string_view> choices) {
  if (!closed_) {
    if (name == "until" || name == "warmup")
      throw Error(fmt::format("every model has the parameter {}, so none may declare it", name));
    apply_patterns(name);
    return declare(name, fallback, about, range, {choices.begin(), choices.end()});
  }
  const auto found = values_.find(name);
  if (found == values_.end() || found->second.index() != fallback.index())
    throw Error(fmt::format("parameter {} is declared too late; call param in a member's initializer", name));
  return found->second;
}

// A pattern may end in an item, as `*.staff[1]` does.
void Parameters::apply_patterns(std::string_view name) {
  for (const auto& [pattern, text] : patterns_) {
    const std::size_t item = std::min(pattern.find('['), pattern.size());
    if (!matches(pattern.substr(0, item), name)) continue;
    const std::string meant = std::string(name) + pattern.substr(item);
    if (given_.emplace(meant, text).second || !examples_.contains(pattern)) examples_[pattern] = meant;
  }
}

const Parameters::Value& Parameters::declare(std::string_view name, const Value& fallback,
                                             std::string_view about, Range range,
                                             const std::vector<std::string>& choices) {
  if (name.empty() || name[0] == '-' || name.find_first_of("=* \t\n") != name.npos)
    throw Error(fmt::format("'{}' cannot name a parameter: use no space, =, * or leading -", name));
  if (values_.contains(name)) throw Error(fmt::format("parameter {} is declared twice", name));

  Parameter parameter = describe_parameter(fallback, range);
  if (!choices.empty()) parameter.allowed = "one of " + joined(choices, ", ");
  Value value = fallback;
  const auto place = std::ssize(list_);  // A list comes before its items.
  if (parameter.kind == Parameter::Kind::list) declare_items(name, fallback, range);
  if (const auto given = given_.find(name); given != given_.end()) {
    const std::string& text = given->second;
    try {
      value = parse_value(text, fallback, range, parser());
      if (!choices.empty()) choice_among(text, choices);
    } catch (const InputError& error) {
      refuse(name, error.what() + parameter_advice(name, text, parameter.kind));
    }
    const Parameter parsed = describe_parameter(value, range);
    parameter.number = parsed.number;
    parameter.text = std::isnan(parsed.number) ? text : parsed.text;
    parameter.given = true;
  }
  parameter.name = name;
  parameter.about = about;
  share_data(name, value);
  list_.insert(list_.begin() + place, std::move(parameter));
  return values_.emplace(name, std::move(value)).first->second;
}

// Notes the files that a value names, and puts in place of a table the one that the study has already.
void Parameters::share_data(std::string_view name, Value& value) {
  if (const auto* file = std::get_if<InputFile>(&value)) files_.push_back(*file);
  if (auto* folder = std::get_if<DataFolder>(&value)) folder->tables_ = cache_;
  auto* table = std::get_if<DataTable>(&value);
  if (!table) return;
  *table = cache_->shared(*table);
  try {
    input_notes_.add(table->notes());
    files_.push_back(table->file());
  } catch (const InputError& error) {
    // A default that cannot be read is refused where it is used, so that --help works in any folder.
    if (given(name)) refuse(name, error.what());
  }
}

DistributionParser Parameters::parser() {
  return [this](const std::string& text) {
    const ParsedDistribution& parsed = cache_->distribution(text, time_unit_);
    if (!closed_) {
      files_.insert(files_.end(), parsed.files.begin(), parsed.files.end());
      input_notes_.add(parsed.notes);
    }
    return parsed.distribution;
  };
}

// Each `name[i]=value` becomes part of the text given for the list, and is also listed by itself.
void Parameters::declare_items(std::string_view name, const Value& fallback, Range range) {
  const std::string prefix = std::string(name) + "[";
  const std::string whole = given(name) ? text(name) : describe_parameter(fallback, range).text;
  auto texts = split_outside_brackets(whole, ';');
  const auto kind =
      std::holds_alternative<std::vector<double>>(fallback) ? Value(0.0) : Value(Distribution());
  range.size = 0;
  for (auto item = given_.lower_bound(prefix); item != given_.end() && item->first.starts_with(prefix);
       ++item) {
    const auto& [key, typed] = *item;
    const auto index = read_unsigned(key.substr(prefix.size(), key.size() - prefix.size() - 1));
    if (!index || key != fmt::format("{}{}]", prefix, *index) || *index >= texts.size())
      refuse(key, fmt::format("the items of {0} are {0}[0] to {0}[{1}]", name, texts.size() - 1));
    declare(key, kind, fmt::format("item {} of {}", *index, name), range);
    texts[*index] = list_.back().text = typed;
    given_[std::string(name)] = joined(texts, ";");
  }
}

std::vector<std::pair<std::string, Distribution*>> Parameters::distributions() {
  std::vector<std::pair<std::string, Distribution*>> all;
  for (auto& [name, value] : values_) {
    if (name.ends_with(']')) continue;  // Its list has it too.
    if (auto* one = std::get_if<Distribution>(&value)) all.emplace_back(name, one);
    if (drawn_texts_.contains(name)) all.emplace_back(name, &drawn_texts_.at(name));
    if (auto* list = std::get_if<std::vector<Distribution>>(&value))
      for (Distribution& item : *list) all.emplace_back(name, &item);
  }
  return all;
}

Distribution Parameters::as_distribution(std::string_view name, Range range) {
  const auto found = values_.find(name);
  const auto* text = found == values_.end() ? nullptr : std::get_if<std::string>(&found->second);
  if (!text) throw Error(fmt::format("as_distribution: there is no text parameter {}", name));
  try {
    const auto known = drawn_texts_.find(name);
    const DistributionParser recall = [&](const std::string& /*text*/) { return known->second; };
    return std::get<Distribution>(
        parse_value(*text, Distribution(), range, known == drawn_texts_.end() ? parser() : recall));
  } catch (const InputError& error) {
    refuse(name, error.what());
  }
}

void Parameters::close() {
  if (closed_) return;
  // Every model takes it, but one that has a parameter of that name. Results list it only if it is given.
  if (given_.contains("ties") && !values_.contains("ties")) {
    const std::vector<std::string> orders{"first", "last", "random"};
    declare("ties", orders[0], "the order of events that tie", {}, orders);
    ties_ = static_cast<TieOrder>(choice_among(text("ties"), orders));
  }
  // Text that a running model may read as a distribution can name a file, which a journal must know of.
  for (const Parameter& parameter : list_) {
    if (parameter.kind != Parameter::Kind::text || parameter.text.find('(') == std::string::npos) continue;
    try {
      drawn_texts_.emplace(parameter.name, parser()(parameter.text));
    } catch (const InputError&) {
      continue;  // It is other text, or the model will refuse it.
    }
  }
  closed_ = true;
  std::ranges::stable_partition(list_,
                                [](const Parameter& p) { return p.name != "until" && p.name != "warmup"; });

  const std::vector<std::string> names = names_of(list_);
  for (const auto& [pattern, text] : patterns_) {
    if (!examples_.contains(pattern))
      throw InputError(fmt::format("{} has no parameter that matches {}; {}", model_, pattern,
                                   suggestion(pattern, names)));
    Parameter listed = describe_parameter(values_.at(examples_[pattern]), {});
    if (given_.at(examples_[pattern]) != text) listed = describe_parameter(text, {});
    if (std::isnan(listed.number)) listed.text = text;
    listed.name = pattern;
    listed.about = "every parameter that matches it";
    listed.given = true;
    list_.push_back(std::move(listed));
  }
  for (const auto& [name, text] : given_)
    if (const std::string list = name.substr(0, name.find('[')); !values_.contains(name))
      throw InputError(
          values_.contains(list)
              ? fmt::format("{}: {} is not a list, so it has no items", name, list)
              : fmt::format("{} has no parameter {}; {}", model_, list, suggestion(list, names)));
}

bool Parameters::given(std::string_view name) const {
  if (closed_ && !values_.contains(name)) throw Error(fmt::format("given: there is no parameter {}", name));
  return given_.contains(name);
}

std::string Parameters::text(std::string_view name) const {
  if (const auto typed = given_.find(name); typed != given_.end()) return typed->second;
  const auto listed = std::ranges::find(list_, name, &Parameter::name);
  return listed == list_.end() ? "" : listed->text;
}

void Parameters::refuse(std::string_view name, std::string_view why) const {
  const std::string value = text(name);
  throw InputError(
      fmt::format("{}={}{}: {}", name, value.substr(0, 200), value.size() > 200 ? "..." : "", why));
}

}  // namespace sojourn::detail
