// The two kinds of program: that of one model, and that of all the commands.
#include "sojourn/cli/main.hpp"

#include <algorithm>

#include "sojourn/cli/commands.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::detail {
namespace {

constexpr auto about_run = "Runs the model, and prints each metric with its confidence interval.";

int any_command(Invocation call, const Models& models) {
  const std::vector<Subcommand> commands{
      {"list", [&](const Invocation& c) { return list_command(c, models); }, "Names the bundled models."},
      {"describe", [&](const Invocation& c) { return describe_command(c, models); },
       "Shows a model's parameters, metrics and streams, or how to write distributions."},
      {"run", [&](const Invocation& c) { return run_command(c, models, false); }, about_run},
      {"fit", fit_command,
       "Fits distributions to a column of a file, and prints the best as a parameter takes it.\n"
       "With arrival=COLUMN it fits the gaps between arrivals, or with --every gives their rates."},
      {"rng", rng_command, "Draws from, inspects and audits the random number engines."},
      {"new", new_command,
       "Starts a project with a model of your own.\n"
       "The folder PATH must be new or empty. It prints the commands that build, run and test the project."}};
  const std::string first = call.typed.empty() ? "" : call.typed.front();
  if (std::ranges::count(models, first, &ModelType::name) > std::ranges::count(names_of(commands), first))
    throw InputError("there is no command " + first + "; did you mean `sojourn run " + first + "`?");
  call.completing = first == "complete";
  if (call.completing) call.typed.erase(call.typed.begin());
  bool version = false;
  const Usage usage{
      "COMMAND",
      {{"--version", &version, "print the release, and whether it has MPI"}},
      {"sojourn run ssq", "sojourn run msq servers=5 'service=exponential(8)' --precision wait=1%",
       "sojourn run msq --vary servers=4:6 --reps 20 --compare --report msq.html",
       "sojourn run msq --vary servers=4:12 --minimize servers --subject-to 'delay<=0.1'",
       "sojourn run ssq-trace trace=jobs.csv arrival=time service=seconds"}};
  return run_subcommand(call, usage, commands);
}

}  // namespace

int program_main(const Models& models, int argc, const char* const* argv) {
  const std::string started_as = argc > 0 ? argv[0] : "sojourn";
  const std::string file = started_as.substr(started_as.find_last_of("/\\") + 1);
  return run_program([&](const Invocation& call) { return any_command(call, models); },
                     {file == "sojourn" || file == "sojourn.exe" ? "sojourn" : shell_word(started_as),
                      "Process-oriented discrete-event simulation. After a command, --help says more."},
                     argc, argv);
}

int model_main(const ModelType& model, int argc, const char* const* argv) {
  return run_program([&](const Invocation& call) { return run_command(call, {model}, true); },
                     {shell_word(argc > 0 ? argv[0] : model.name), about_run}, argc, argv);
}

}  // namespace sojourn::detail
