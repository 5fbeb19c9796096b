// Writes a plan down: as commands that run it, and as the identity that a journal keeps.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "sojourn/study/journal/study_identity.hpp"
#include "sojourn/study/plan.hpp"
#include "sojourn/text/lists.hpp"
#include "sojourn/text/numbers.hpp"
#include "sojourn/text/quoting.hpp"

namespace sojourn::detail {

static std::string with_assignments(std::string command, const Assignments& assignments) {
  for (const auto& [name, text] : assignments) command += " " + shell_word(fmt::format("{}={}", name, text));
  return command;
}

std::string Plan::command() const {
  if (!study.named_scenarios.empty()) return "";
  return with_assignments(program, fixed) +
         flags_text(study,
                    {Effect::choice, Effect::measures, Effect::search, Effect::streams, Effect::limit});
}

std::string Plan::scenario_command(Study alone, std::uint64_t scenario) const {
  alone.scenarios.clear();
  alone.vary.clear();
  const Assignments own = grid.parameters(scenario, {});
  Assignments others = fixed;
  std::erase_if(others, [&](const auto& set) {
    return std::ranges::count(own, set.first, &Assignments::value_type::first) > 0;
  });
  const std::string text = with_assignments(program, grid.parameters(scenario, others));
  return text + flags_text(alone, {Effect::choice, Effect::measures, Effect::streams, Effect::limit});
}

std::string Plan::replay_command(const Work& work) const {
  const PlannedScenario& planned = scenario(work.scenario);
  std::string text = program;
  for (const Parameter& parameter : planned.parameters.list())
    if (parameter.given && parameter.name != "warmup")
      text += " " + shell_word(parameter.name + "=" + parameter.text);
  if (work.warmup > 0 || planned.parameters.given("warmup")) text += " warmup=" + number_text(work.warmup);
  if (work.piece > 0) text += " until=" + number_text(work.warmup + pieces_in_run * work.piece);
  if (work.piece == 0 && (!planned.setup.has_end || study.terminating)) text += " --terminating";
  return text + replay_flags + " --replication ";
}

std::string Plan::identity() const {
  std::vector<std::string> lines{fmt::format("model {}", model.name),
                                 flags_text(study, {Effect::streams}).substr(1),
                                 fmt::format("--replication {}", study.replication),
                                 counted(grid.size(), searches() ? "point" : "scenario")};
  if (searches()) lines.push_back("--vary " + joined(study.vary, " --vary "));
  if (const std::string measures = flags_text(study, {Effect::measures}); !measures.empty())
    lines.push_back(measures.substr(1));
  std::set<std::string> files;
  for (const std::uint64_t point : checked) {
    const Parameters& parameters = scenario(point).parameters;
    for (const Parameter& parameter : parameters.list())
      lines.push_back(parameter.name + "=" + parameter.text +
                      std::string(parameter.given ? "" : default_mark));
    for (const InputFile& file : parameters.files())
      if (files.insert(file.path()).second)
        lines.push_back(fmt::format("{} with the fingerprint {}", file.name(), file.fingerprint()));
  }
  return identity_text(lines);
}

}  // namespace sojourn::detail
