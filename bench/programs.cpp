// Runs other programs: the peers, and `sojourn` itself.
#include <fmt/format.h>

#include <cstdio>
#include <filesystem>
#include <sstream>

#include "measure.hpp"
#include "sojourn/error.hpp"
#include "sojourn/text/quoting.hpp"

namespace bench {
namespace {

std::string output_of(const std::string& line) {
  std::FILE* pipe = popen(line.c_str(), "r");
  std::string text;
  for (int c = 0; pipe && (c = std::fgetc(pipe)) != EOF;) text += static_cast<char>(c);
  if (!pipe || pclose(pipe) != 0) throw sojourn::Error("this failed: " + line + "\n" + text);
  return text;
}

// A file beside this program, quoted for the shell.
std::string beside_us(const std::string& name) {
  const auto path = std::filesystem::read_symlink("/proc/self/exe").replace_filename(name);
  if (!std::filesystem::exists(path))
    throw sojourn::Error(path.string() + " is missing: scripts/bench builds it");
  return sojourn::detail::shell_word(path.string());
}

// A peer takes a workload, a number of units and a seed, and prints its totals.
Contender peer(const std::string& program, const std::string& workload, int units) {
  return fresh_runs([=](std::uint64_t seed) {
    Totals lap;
    std::istringstream(output_of(fmt::format("{} {} {} {}", program, workload, units, seed))) >> lap.units >>
        lap.events >> lap.sum >> lap.seconds;
    return lap;
  });
}

double number_after(const std::string& json, std::size_t start, const std::string& key) {
  return std::stod(json.substr(json.find('"' + key + "\":", start) + key.size() + 3, 30));
}

}  // namespace

Contender command(const std::string& arguments, const std::string& metric, const std::string& count) {
  return fresh_runs([=](std::uint64_t seed) {
    const std::string output = output_of(fmt::format("{} run {} --seed {} --threads 1 --format json 2>&1",
                                                     beside_us("sojourn"), arguments, seed));
    const auto mean_of = [&](const std::string& name) {
      return number_after(output, output.find('"' + name + "\":{"), "mean");
    };
    const double units = mean_of(count) * number_after(output, 0, "reps");
    std::string events = output.substr(0, output.rfind(" events in "));
    events.erase(0, events.find_last_not_of("0123456789,") + 1);
    std::erase(events, ',');
    return Totals{units, std::stod(events), units * mean_of(metric)};
  });
}

Contender systemc(const std::string& workload, int units) {
  return peer("SC_COPYRIGHT_MESSAGE=DISABLE " + beside_us("peer-systemc"), workload, units);
}

Contender simpy(const std::string& workload, int units) {
  return peer("/usr/bin/python3 " + beside_us("peer_simpy.py"), workload, units);
}

}  // namespace bench
