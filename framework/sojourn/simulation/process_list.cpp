// Says what each process is doing. For those that are blocked, it adds to what the deadlock check says.
#include <map>
#include <utility>

#include "sojourn/simulation/simulation.hpp"
#include "sojourn/text/lists.hpp"

namespace sojourn {
namespace {

std::string activity(const detail::Fiber& fiber) {
  const detail::Scheduler& scheduler = *fiber.scheduler;
  if (scheduler.current && &scheduler.current->process() == &fiber) return "is running";
  if (fiber.wait && detail::Access::armed(*fiber.wait)) return "waits for " + detail::describe(*fiber.wait);
  if (fiber.holding && fiber.queue == detail::Alarm::Queue::calendar)
    return "waits for " + detail::time_text(fiber.time);
  return fiber.queue == detail::Alarm::Queue::none ? "waits for ever" : "is due to run";
}

}  // namespace

std::vector<std::string> Simulation::processes() const {
  std::map<std::uint64_t, std::string> waiting;
  for (const Blocked& entry : blocked()) waiting[entry.id] = entry.text();
  std::map<std::uint64_t, std::vector<std::string>> held;
  for (std::size_t i = 0; i < component_count(); ++i)
    for (const std::uint64_t id : component(i).holders()) held[id].push_back(component(i).name());

  std::vector<std::string> lines;
  for (const detail::Fiber* fiber = scheduler_.oldest(); fiber; fiber = fiber->newer) {
    std::string& line = lines.emplace_back(std::move(waiting[fiber->id]));
    if (line.empty()) line = detail::label_and_line(*fiber) + " " + activity(*fiber);
    if (held.contains(fiber->id)) line += "; holds " + detail::joined(held[fiber->id], " and ");
    const char* lead = "; called from ";
    for (const detail::Call* call = fiber->leaf->call; call; call = call->caller->call)
      line += std::exchange(lead, ", from ") + detail::to_string({call->file, call->line});
  }
  return lines;
}

}  // namespace sojourn
