// Reads CPU quotas. The files are described in Linux's manual page cgroups(7), and in its documents
// admin-guide/cgroup-v2 and scheduler/sched-bwc. Other systems lack the files, and so have no quota.
#include "sojourn/system/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

namespace sojourn::detail::system {
namespace {

// A group without a quota has "max" in version 2, and -1 in version 1.
std::optional<double> quota_of_group(const std::string& folder) {
  double quota = 0, period = 0;
  std::ifstream(folder + "/cpu.max") >> quota >> period;
  std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
  std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  return quota > 0 && period > 0 ? std::optional(quota / period) : std::nullopt;
}

}  // namespace

std::optional<double> cpu_quota(const std::string& root) {
  std::optional<double> least;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(groups, id, ':') &&
                                           std::getline(groups, controllers, ':') &&
                                           std::getline(groups, group);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    const std::string top = root + (controllers.empty() ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
    // The quota of any group above ours binds too. A container may see only its own group, as the top one.
    for (std::size_t end = group.size(); end != std::string::npos; end = group.rfind('/')) {
      group.resize(end);
      if (const auto quota = quota_of_group(top + group)) least = std::min(*quota, least.value_or(*quota));
    }
  }
  return least;
}

unsigned available_cores(const std::string& root) {
  double cores = std::max(std::thread::hardware_concurrency(), 1U);
#ifdef CPU_COUNT  // On Linux, that number takes no heed of the cores that we are bound to.
  if (cpu_set_t bound; ::sched_getaffinity(0, sizeof bound, &bound) == 0) cores = CPU_COUNT(&bound);
#endif
  return static_cast<unsigned>(std::ceil(std::min(cores, cpu_quota(root).value_or(cores))));
}

}  // namespace sojourn::detail::system
