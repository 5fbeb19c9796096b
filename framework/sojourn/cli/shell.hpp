// How a command reads what was typed. Parsing, help and completion all go by its one Usage.
//
// A command is a function. It declares its variables, calls `read_arguments`, and does its work. If the call
// only asks for help or for completions, `read_arguments` prints those and does not return.
#pragma once

#include <functional>
#include <map>

#include "sojourn/study/study_flags.hpp"
#include "sojourn/text/suggestions.hpp"

namespace sojourn::detail {

struct Invocation {
  std::string path;   ///< What stands before the arguments in a shell: "sojourn rng draw".
  std::string about;  ///< The first line stands by itself in a list of commands.
  Words typed;
  bool completing = false;  ///< scripts/completion.bash wants the words that the last may become.

  std::string command() const;  ///< All of it, quoted for a shell.
};

using Command = std::function<int(const Invocation&)>;

struct Subcommand {
  std::string name;
  Command run;
  std::string about;
};

struct Usage {
  std::string arguments;  ///< What it takes beside flags, such as "FILE [COLUMN]"; empty for nothing.
  std::vector<Flag> flags = {};
  Words examples = {};
  /// What follows its help; and the words other than flags that it takes. Each is given the words so far.
  std::function<std::string(const Words&)> more_help = {};
  std::function<Words(const Words&)> offers = {};
};

struct Arguments {
  Words words;                        ///< Those that are neither flags nor their values.
  std::map<std::string, Words> uses;  ///< The values of each flag that was used.

  bool has(const std::string& flag) const { return uses.contains(flag); }
  bool seed_from_clock() const { return has("--seed") && uses.at("--seed").back() == "clock"; }
};

/// Reads each flag into its variable. Every fault is an InputError that names the flag.
Arguments read_arguments(const Invocation& call, const Usage& usage);

/// Runs the subcommand that the call names. The usage is for the help.
int run_subcommand(Invocation call, Usage usage, const std::vector<Subcommand>& subcommands);

/// The whole of a program: gives the command's exit status, or says its error and gives 2 for bad input and 1
/// for any other.
int run_program(const Command& command, Invocation call, int argc, const char* const* argv);

/// Writes one line on standard error, such as "warning: text".
void say(std::string_view kind, std::string_view text);

}  // namespace sojourn::detail
