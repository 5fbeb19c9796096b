// Measures resident memory, each time in a fresh copy of this process.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>

#include "models.hpp"
#include "part.hpp"
#include "sojourn/error.hpp"

namespace bench {
namespace {

double resident_bytes() {
  double size = 0, resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE));
}

// The frame pool keeps what it has taken, so one measurement would hide the next.
double in_a_child(const std::function<double()>& work) {
  int ends[2];
  if (pipe(ends) != 0) throw sojourn::Error("cannot make a pipe");
  double result = 0;
  const pid_t child = fork();
  if (child == 0) {
    result = work();
    _exit(write(ends[1], &result, sizeof result) == sizeof result ? 0 : 1);
  }
  close(ends[1]);
  const bool answered = child > 0 && read(ends[0], &result, sizeof result) == sizeof result;
  close(ends[0]);
  waitpid(child, nullptr, 0);
  if (!answered) throw sojourn::Error("the measurement of memory died; is there enough of it?");
  return result;
}

// The most that has been resident. Linux gives it in KiB.
double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

double bytes_for_each_process() {
  const double before = resident_bytes();
  const Contender model = hold(CalendarKind::sliced, 1'000'000, Holds::exponential);
  model(1);
  return (resident_bytes() - before) / 1e6;
}

double growth_over_a_run() {
  const Contender model = mmc(CalendarKind::sliced);
  model(1e6 / 7.2);
  const double before = resident_bytes();
  model(5e7 / 7.2);
  return resident_bytes() - before;
}

double bytes_for_each_resource() {
  const double before = resident_bytes();
  study_of_resources(1);
  return (peak_bytes() - before) / many_resources;
}

Row footprint(const std::string& name, const std::string& about, double (*work)()) {
  return {name, about, [work](int /*laps*/) { return Figures{in_a_child(work)}; }};
}

}  // namespace

Part memory_part() {
  return {
      "memory",
      "Resident memory",
      {{"Bytes"}},
      {footprint("bytes", "For each of a million processes that hold", bytes_for_each_process),
       footprint("resource-bytes", "For each resource of `resources`, at the peak", bytes_for_each_resource),
       footprint("flat", "What `mmc` gains from 1 to 50 million customers", growth_over_a_run)}};
}

}  // namespace bench
