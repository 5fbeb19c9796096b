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
[[noreturn]] void answer(const std::string& text) {
  print(text);
  throw CLI::Success();
}

// Word processors turn two hyphens into one dash. What follows an `=` may be a file's name, and is left
// alone.
std::string plain_argument(std::string_view typed) {
  const std::string_view unquoted = typed.find('=') == typed.npos ? typed : without_curly_quotes(typed);
  const std::string_view head = unquoted.substr(0, unquoted.find('='));
  const std::string plain = with_plain_signs(unquoted), name = with_plain_signs(head);
  if (plain.starts_with('-') && plain.find(' ') != plain.npos && unquoted.find(' ') == unquoted.npos)
    throw InputError(fmt::format("'{}' has a no-break space in it; type a plain space there", typed));
  const std::size_t letter = name.find_first_not_of('-');
  if (name != head && letter > 0 && letter != name.npos && name[letter] >= 'a' && name[letter] <= 'z')
    return "--" + name.substr(letter).append(unquoted.substr(head.size()));
  return std::string(unquoted);
}

void bind_flag(CLI::App& app, const Flag& flag) {
  const std::string name = flag.name(), value = flag.usage.substr(name.size() + flag.takes_value());
  CLI::Option* option = flag.takes_value() ? app.add_option(name) : app.add_flag(name);
  option->type_name(value)->description(flag.help)->take_all();
  option->each([=](const std::string& text) {
    if (value.empty() && text != "true") throw InputError(name + " takes no value");
    if (text.empty() || text.starts_with("--")) throw InputError(name + " needs a value: " + value);
    explained(name + " " + text, [&] { flag.read(text); });
  });
}

std::string help_text(const CLI::App& app, const Invocation& call, const Usage& usage) {
  CLI::Formatter formatter;
  formatter.column_width(32);
  const std::string takes = usage.arguments.empty() ? "" : " " + usage.arguments;
  return fmt::format("Usage: {}{} [flags]\n\n{}\n{}{}", call.path, takes, call.about,
                     formatter.make_groups(&app, CLI::AppFormatMode::Normal),
                     usage.examples.empty() ? "" : "\nExamples:\n  " + joined(usage.examples, "\n  ") + "\n");
}

// A line for each word that the last of those typed may become.
std::string completions(Words typed, const Usage& usage, const Words& flags) {
  const std::string word = typed.back();
  typed.pop_back();
  Words found = word.starts_with('-') ? flags : usage.offers ? usage.offers(typed) : Words();
  const auto flag = std::ranges::find(usage.flags, typed.empty() ? "" : typed.back(), &Flag::name);
  // --vary takes parameters.
  if (flag != usage.flags.end() && flag->takes_value() && flag->name() != "--vary") found = flag->choices;
  // Past an equals sign comes a value, often a file's name, which the shell knows better.
  std::erase_if(found,
                [&](const auto& one) { return !one.starts_with(word) || word.find('=') != word.npos; });
  return found.empty() ? "" : joined(found, "\n") + "\n";
}

}  // namespace

std::string Invocation::command() const {
  std::string text = path;
  for (const std::string& word : typed) text += " " + shell_word(word);
  return text;
}

Arguments read_arguments(const Invocation& call, const Usage& usage) {
  CLI::App app;
  app.allow_extras()->set_help_flag();
  app.option_defaults()->group("Flags");
  for (const Flag& flag : usage.flags) bind_flag(app, flag);
  app.add_flag("-h,--help")->description("print this");
  Words names;
  for (const CLI::Option* option : app.get_options()) names.push_back(option->get_name());
  if (call.completing) answer(call.typed.empty() ? "" : completions(call.typed, usage, names));
  try {
    app.parse(Words(call.typed.rbegin(), call.typed.rend()));
  } catch (const CLI::ArgumentMismatch&) {
    throw InputError(call.typed.back() + " needs a value");
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }

  Arguments arguments;
  for (const std::string& name : names)
    if (app.count(name) > 0) arguments.uses[name] = app[name]->results();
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
    answer(help_text(app, call, usage) + (usage.more_help ? "\n" + usage.more_help(arguments.words) : ""));
  if (usage.arguments.empty() && !arguments.words.empty())
    throw InputError(fmt::format("{} takes only flags, not {}", call.path, excerpt(arguments.words[0])));
  return arguments;
}

int run_subcommand(Invocation call, Usage usage, const std::vector<Subcommand>& subcommands) {
  const std::string name = call.typed.empty() ? "" : call.typed.front();
  const bool finished = !call.completing || call.typed.size() > 1;
  call.about += "\n\nCommands:";
  for (const auto& [known, run, about] : subcommands) {
    if (known == name && finished)
      return run(
          {call.path + " " + name, about, {call.typed.begin() + 1, call.typed.end()}, call.completing});
    call.about += fmt::format("\n  {:10}{}", known, about.substr(0, about.find('\n')));
  }
  if (call.completing && finished) return 0;
  call.typed = {name == "help" ? "--help" : name};
  usage.offers = [&](const Words& /*words*/) { return names_of(subcommands); };
  read_arguments(call, usage);  // It may be asked for help, or to complete the name.
  const std::string lack = name.empty() ? " needs a command (see --help)" : " has no command " + name;
  throw InputError(call.path + lack + "; " + suggestion(name, names_of(subcommands)));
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
    if (call.typed != Words{"--version"}) return command(call);
    answer(fmt::format("sojourn {} ({} MPI)\n", SOJOURN_VERSION, Cluster::available() ? "with" : "without"));
  } catch (const CLI::Success&) {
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
