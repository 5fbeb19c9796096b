// Reads and writes each type of flag, and lists those of a study.
#include "sojourn/study/study_flags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <chrono>

#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {
namespace {

template <class T>
void read_flag(const Flag& flag, const std::string& text, T& target) {
  const std::size_t place = flag.choices.empty() ? 0 : choice_among(text, flag.choices);
  if constexpr (std::is_enum_v<T>) {
    target = static_cast<T>(place);
  } else if constexpr (std::is_same_v<T, std::string>) {
    target = text;
  } else if constexpr (std::is_same_v<T, bool>) {
    target = place == 0;
  } else if constexpr (std::is_same_v<T, double>) {
    const bool percent = flag.usage.ends_with("LEVEL") && text.ends_with('%');
    const auto number = read_number(text.substr(0, text.size() - percent));
    if (!number) throw InputError("expected a number");
    target = percent ? *number / 100 : *number;
  } else if (text == "clock" && flag.usage.ends_with("|clock")) {
    // From 1 to 2^31 - 2, which every engine takes.
    target = static_cast<T>(1 + std::chrono::system_clock::now().time_since_epoch().count() % 2147483646);
  } else {
    target = static_cast<T>(whole_between(text, flag.min, flag.max));
  }
}

void read_flag(const Flag& flag, const std::string& text, StreamSeed& stream) {
  const std::string form = flag.usage.substr(flag.name().size() + 1);
  const auto [name, list] = split_assignment(text, "", form);
  stream.name = name;
  for (const auto& item : split_outside_brackets(list, ',')) {
    if (!read_unsigned(item) || (!stream.state.empty() && !form.ends_with("...]")))
      throw InputError(fmt::format("expected {}, in whole numbers from 0 up", form));
    stream.state.push_back(*read_unsigned(item));
  }
}

void read_flag(const Flag& flag, const std::string& text, StreamIndex& stream) {
  StreamSeed numbers;
  read_flag(flag, text, numbers);
  stream = {numbers.name, numbers.state.front()};
}

template <class T>
void read_flag(const Flag& flag, const std::string& text, std::vector<T>& list) {
  read_flag(flag, text, list.emplace_back());
}

template <class T>
std::string flag_value(const Flag& flag, const T& value) {
  if constexpr (std::is_enum_v<T>)
    return flag.choices[static_cast<std::size_t>(value)];
  else if constexpr (std::is_same_v<T, bool>)
    return flag.choices.empty() ? fmt::format("{}", value) : flag.choices[!value];
  else if constexpr (std::is_same_v<T, StreamIndex>)
    return fmt::format("{}={}", value.name, value.index);
  else if constexpr (std::is_same_v<T, StreamSeed>)
    return fmt::format("{}={}", value.name, fmt::join(value.state, ","));
  else
    return fmt::format("{}", value);
}

}  // namespace

void Flag::read(const std::string& text) const {
  std::visit([&](auto* variable) { read_flag(*this, text, *variable); }, target);
}

Words Flag::values() const {
  Words texts;
  const auto write = [&]<class T>(const T* variable) {
    if constexpr (std::is_scalar_v<T> || std::is_same_v<T, std::string>)
      texts.push_back(flag_value(*this, *variable));
    else
      for (const auto& item : *variable) texts.push_back(flag_value(*this, item));
  };
  std::visit(write, target);
  return texts;
}

Flag engine_flag(Engine& engine) {
  const Words names = engine_names();
  return {"--engine NAME", &engine, joined(names, ", ") + " (default " + to_string(engine) + ")", names};
}

Flag seed_flag(std::uint64_t& seed) {
  return {"--seed N|clock", &seed, "default 123456789; clock picks one and prints it"};
}

std::vector<Flag> study_flags(Study& s, Effect effect) {
  // clang-format off
  switch (effect) {
    case Effect::choice: return {
        {"--vary NAME=VALUES", &s.vary, "a,b,c or from:to[:step]; repeat it for a grid"},
        {"--scenarios FILE", &s.scenarios, "a row for each scenario; a column for its name, and for each parameter"},
        {"--reps N", &s.reps, "independent replications; in the long run, of each round", {}, 1, most_replications},
        {"--precision METRIC=1%", &s.precision, "add replications until the interval is this narrow"},
        {"--max-reps N", &s.max_reps, "where --precision gives up on a horizon", {}, 2, most_replications},
        {"--max-events N", &s.max_events, "caps a scenario's work in the long run or under --precision (default 4e8)",
         {}, 1000},
        {"--controls on|off", &s.controls, "control variates, in the long run and under --precision (default on)",
         {"on", "off"}},
        {"--confidence LEVEL", &s.confidence, "of the intervals (default 0.95)"},
        {"--compare", &s.compare, "paired differences from the first scenario"},
        {"--replication R", &s.replication, "start at replication R, counted from 0"},
        {"--terminating", &s.terminating, "the model ends by itself, however late"},
        {"--input-error", &s.input_error, "also allow for the small sample behind each empirical(...)"}};
    case Effect::measures: return {
        {"--metrics NAMES", &s.metrics, "only these, such as 'wait,wait.p99.9,lot_*'"},
        {"--every T", &s.every, "each metric for each period of this length"},
        {"--cycle C", &s.cycle, "fold the periods onto a cycle, such as a day"},
        {"--cumulative", &s.cumulative, "measure from the start to each period's end"},
        {"--batches K", &s.batches, "batch means of K equal stretches of time", {}, 2},
        {"--batch-size B", &s.batch_size, "batch means of B observations each", {}, 1},
        {"--flow", &s.flow, "who goes where, and where their time is spent"}};
    case Effect::search: return {
        {"--minimize E", &s.minimize, "search the values of --vary for the least E, such as 60*servers+5*wait"},
        {"--maximize E", &s.maximize, "the same, for the greatest"},
        {"--subject-to E<=X", &s.subject_to, "a limit that the best must meet; or E>=X"},
        {"--budget N", &s.budget, "replications that a search may use (default 10000)", {}, 20, most_replications},
        {"--indifference D", &s.indifference, "a difference in E too small to matter (default: 0.25% of E)"}};
    case Effect::streams: return {
        engine_flag(s.engine),
        seed_flag(s.seed),
        {"--stream NAME=INDEX", &s.stream_indices, "give a stream this number"},
        {"--stream-seed NAME=X[,X...]", &s.stream_seeds, "set a stream's first state by hand"},
        {"--antithetic", &s.antithetic, "draw 1 - u for every u"},
        {"--antithetic-pairs", &s.antithetic_pairs, "make each replication the mean of a run and its antithetic twin"}};
    case Effect::limit: return {
        {"--max-events-per-instant N", &s.max_events_per_instant, "past this, a run is in an endless loop (default 1e8)",
         {}, 1}};
    default: return {
        {"--threads N", &s.threads, "default: one for each core", {}, 1, most_threads},
        {"--journal FILE", &s.journal, "keep each finished replication, and go on from those kept"},
        {"--same-model", &s.same_model, "go on from a journal, or with ranks, of another build"},
        {"--calendar KIND", &s.calendar, "sliced (default) or plain; the results are the same", {"sliced", "plain"}}};
  }
  // clang-format on
}

// The engine and the seed are named even if they are the defaults, which a later release may change.
std::string flags_text(Study study, std::initializer_list<Effect> effects) {
  std::string text;
  Study usual;
  for (const Effect effect : effects) {
    const std::vector<Flag> flags = study_flags(study, effect), defaults = study_flags(usual, effect);
    for (std::size_t i = 0; i < flags.size(); ++i) {
      const std::string name = flags[i].name();
      if (flags[i].values() == defaults[i].values() && name != "--engine" && name != "--seed") continue;
      for (const std::string& value : flags[i].values())
        text += " " + name + (flags[i].takes_value() ? " " + shell_word(value) : "");
    }
  }
  return text;
}

}  // namespace sojourn::detail
