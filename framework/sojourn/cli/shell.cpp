// Hands flags to CLI11, which only this file includes. Their values are read as everywhere else, since CLI11
// takes 010 for 8 and refuses 1e6.
#include "sojourn/cli/shell.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "sojourn/study/cluster.hpp"
#include "sojourn/system/output_file.hpp"
#include "sojourn/system/process.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"
#include "sojourn/text/typography.hpp"

namespace sojourn::detail {
namespace {

// Ends a command that was only asked about itself.
struct Answer : std::exception {
  explicit Answer(std::string words) : text(std::move(words)) {}
  std::string text;
};

// Word processors turn two hyphens into one dash. What follows an `=` may be a file's name, and is left
// alone.
std::string plain_argument(std::string_view typed) {
  const std::string_view unquoted = typed.find('=') == typed.npos ? typed : without_curly_quotes(typed);
  const std::string_view head = unquoted.substr(0, unquoted.find('='));
  const std::string plain = with_plain_signs(unquoted), name = with_plain_signs(head);
  if (plain.starts_with('-') && plain.find(' ') != plain.npos && unquoted.find(' ') == unquoted.npos)
    throw InputError(fmt::format(
        "'{}' has a no-break space in it, so the shell took it for one word; type a plain space there",
        typed));
  const std::size_t letter = name.find_first_not_of('-');
  if (name != head && letter > 0 && letter != name.npos && name[letter] >= 'a' && name[letter] <= 'z')
    return "--" + name.substr(letter).append(unquoted.substr(head.size()));
  return std::string(unquoted);
}

void bind_flags(CLI::App& app, const std::vector<Flag>& flags) {
  app.allow_extras()->set_help_flag();
  for (const Flag& flag : flags) {
    const std::string name = flag.name(), value = flag.usage.substr(name.size() + flag.takes_value());
    CLI::Option* option = flag.takes_value() ? app.add_option(name) : app.add_flag(name);
    option->type_name(value)->description(flag.help)->take_all()->each([=](const std::string& text) {
      if (value.empty() && text != "true") throw InputError(name + " takes no value");
      if (text.empty() || text.starts_with("--"))
        throw InputError(fmt::format("{} needs a value: {}", name, value));
      explained(fmt::format("{} {}", name, text), [&] { flag.read(text); });
    });
  }
}

std::string help_text(const Invocation& call, const Usage& usage, const std::string& commands) {
  CLI::App app;
  bind_flags(app, usage.flags);
  CLI::Formatter formatter;
  formatter.column_width(32);
  std::string text =
      fmt::format("Usage: {}{}{}{}\n\n{}\n{}", call.path, usage.arguments.empty() ? "" : " ", usage.arguments,
                  usage.flags.empty() ? "" : " [flags]", call.about, commands);
  if (!usage.flags.empty()) text += formatter.make_group("Flags", false, std::as_const(app).get_options());
  return usage.examples.empty() ? text : text + "\nExamples:\n  " + joined(usage.examples, "\n  ") + "\n";
}

// Null unless the word is one of the flags, and takes a value.
const Flag* flag_with_value(const Usage& usage, const std::string& word) {
  const auto flag = std::ranges::find(usage.flags, word, &Flag::name);
  return flag != usage.flags.end() && flag->takes_value() ? &*flag : nullptr;
}

std::string completions(Words typed, const Usage& usage, Words found) {
  const std::string word = typed.empty() ? "" : typed.back();
  if (!typed.empty()) typed.pop_back();
  if (usage.offers) found = usage.offers(typed);
  if (const Flag* flag = typed.empty() ? nullptr : flag_with_value(usage, typed.back())) {
    if (flag->name() != "--vary") found = flag->choices;  // That one takes parameters.
  } else if (word.starts_with('-')) {
    found = {"--help"};
    std::ranges::transform(usage.flags, std::inserter(found, found.begin()), &Flag::name);
  }
  std::string text;
  // Past an equals sign comes a value, often a file's name, which the shell knows better.
  for (const std::string& candidate : found)
    if (candidate.starts_with(word) && word.find('=') == word.npos) text += candidate + "\n";
  return text;
}

}  // namespace

Arguments read_arguments(const Invocation& call, const Usage& usage) {
  if (call.completing) throw Answer(completions(call.typed, usage, {}));
  CLI::App app;
  bind_flags(app, usage.flags);
  app.add_flag("-h,--help");
  try {
    Words reversed(call.typed.rbegin(), call.typed.rend());
    app.parse(reversed);
  } catch (const CLI::ArgumentMismatch&) {
    throw InputError(call.typed.back() + " needs a value");
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }

  Arguments arguments;
  Words names;
  for (const CLI::Option* option : app.get_options()) {
    names.push_back(option->get_name());
    if (option->count() > 0) arguments.uses[names.back()] = option->results();
  }
  for (const std::string& word : app.remaining()) {
    const std::string name = word.substr(0, word.find('='));
    if (word == "--") continue;
    if (word.size() < 2 || word[0] != '-' || read_number(word.substr(0, 2)))
      arguments.words.push_back(word);
    else if (name.starts_with("--") && usage.offers &&
             std::ranges::count(usage.offers(call.typed), name.substr(2) + "=") > 0)
      throw InputError(fmt::format("{} is a parameter, not a flag; write {}=VALUE", name, name.substr(2)));
    else
      throw InputError(fmt::format("unknown flag {}; {}", name, suggestion(name, names)));
  }
  if (arguments.has("--help"))
    throw Answer(help_text(call, usage, "") +
                 (usage.more_help ? "\n" + usage.more_help(arguments.words) : ""));
  if (usage.arguments.empty() && !arguments.words.empty())
    throw InputError(
        fmt::format("{} takes only flags, not {}; see its --help", call.path, excerpt(arguments.words[0])));
  return arguments;
}

int run_subcommand(const Invocation& call, const Usage& usage, const std::vector<Subcommand>& subcommands) {
  const Words names = names_of(subcommands);
  Words typed = call.typed;
  std::size_t at = 0;
  while (at < typed.size() && flag_with_value(usage, typed[at].substr(0, typed[at].find('='))))
    at += typed[at].find('=') == std::string::npos ? 2 : 1;
  if (call.completing && at + 1 >= typed.size()) throw Answer(completions(typed, usage, names));
  if (at >= typed.size())
    throw InputError(
        fmt::format("{0} needs a command: {1}; `{0} --help` says more", call.path, joined(names, ", ")));
  const std::string name = typed[at];
  typed.erase(typed.begin() + static_cast<std::ptrdiff_t>(at));
  std::string list = "\nCommands:\n";
  for (const auto& [known, run, about] : subcommands) {
    if (known == name) return run({call.path + " " + name, about, typed, call.completing});
    list += fmt::format("  {:10}{}\n", known, about.substr(0, about.find('\n')));
  }
  if (call.completing) return 0;
  if (name == "--help" || name == "-h" || name == "help") throw Answer(help_text(call, usage, list));
  throw InputError(
      fmt::format("{} has no command {}; {}", call.path, excerpt(name), suggestion(name, names)));
}

int run_program(const Command& command, Invocation call, int argc, const char* const* argv) {
  system::prepare_process();
  try {
    const Words args = system::arguments(argc, argv);
    for (std::size_t i = 1; i < args.size(); ++i) {
      const bool follows_name =
          i > 1 && !args[i - 1].empty() && call.typed.back().find('=') == std::string::npos;
      if (follows_name && args[i] == "=" && i + 1 < args.size())
        call.typed.back() += "=" + args[++i];
      else
        call.typed.push_back(plain_argument(args[i]));
    }
    try {
      if (call.typed != Words{"--version"}) return command(call);
      print(fmt::format("sojourn {} ({} MPI)\n", SOJOURN_VERSION, Cluster::available() ? "with" : "without"));
    } catch (const Answer& answer) {
      print(answer.text);
    }
    return 0;
  } catch (const std::exception& error) {
    say("error", error.what());
    return dynamic_cast<const InputError*>(&error) ? 2 : 1;
  } catch (...) {
    say("error", "the model threw something that is not a std::exception");
    return 1;
  }
}

void say(std::string_view kind, std::string_view text) {
  system::write_error(fmt::format("{}{}{}\n", kind, kind.empty() ? "" : ": ", printable(text)));
}

}  // namespace sojourn::detail
