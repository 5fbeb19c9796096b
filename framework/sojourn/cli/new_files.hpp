// The files of a new project. Its name fills in the model's `name`. @Type@ stands for the model's class, and
// @header@ for the one of sojourn's headers that the model includes.
#pragma once

#include <string>
#include <vector>

namespace sojourn::detail {

struct NamedText {
  std::string name, text;
};

/// The file of each bundled model, under the model's name.
std::vector<NamedText> bundled_models();

inline constexpr auto starter_model =
    R"file(// Customers arrive at random, wait for a server, are served, and leave.
#pragma once

#include <sojourn/sojourn.hpp>

using namespace sojourn;

struct @Type@ : Model {
  static constexpr auto name = "";
  static constexpr auto about = "Customers wait for a server";

  // Each parameter can be set or varied on the command line.
  int count = param("servers", 1, "servers on duty", {.min = 1});
  Distribution interarrival = param("interarrival", Exponential{2.0}, "time between customers", {.min = 0});
  Distribution service = param("service", Exponential{1.5}, "time with a server", {.min = 0});

  // Each component reports its own statistics.
  Resource& servers = sim.add<Resource>("servers", count);
  Tally& wait = sim.add<Tally>("wait", "time from arrival to departure");

  Process customer() {
    const Time arrived = sim.now();
    const Time work = sim.draw(service);
    co_await servers.use(work);
    wait.add(sim.now() - arrived);
  }

  Process arrivals() {
    for (;;) {
      co_await sim.hold(interarrival);
      sim.spawn("customers", customer(), {.label = "customer", .own_stream = true});
    }
  }

  void start() override { sim.spawn("arrivals", arrivals()); }
};
)file";

inline constexpr auto starter_test = R"file(// Holds the model to a case whose answer is known.
#include <cstdio>

#include "model.hpp"

int main() {
  // One server with exponential times is the M/M/1 queue, whose long-run wait is 1 / (mu - lambda).
  const double exact = 1 / (1.0 - 0.5);
  const Results results = run_study<@Type@>(
      {.params = {"servers=1", "interarrival=exponential(2)", "service=exponential(1)"}, .confidence = 0.999});
  const Estimate& wait = results.scenarios.front().metric("wait");
  std::printf("wait is from %.3f to %.3f, and should be %.3f\n", wait.low, wait.high, exact);
  return wait.low <= exact && exact <= wait.high ? 0 : 1;
}
)file";

inline constexpr auto copied_model_test =
    R"file(// Holds the model to the identities and exact values that it states, if any. Add a case whose answer you know.
#include <cstdio>

#include "model.hpp"

int main() {
  const Scenario run = run_study<@Type@>({.reps = 16, .max_events = 20'000'000}).scenarios.front();
  bool sound = true;
  for (const Check& check : run.checks) {
    std::printf("%s: %g against %g\n", check.words.c_str(), check.left, check.right);
    sound &= check.holds;
  }
  // The study itself finds an estimate that is further from theory() than chance can explain.
  for (const Finding& finding : run.findings) {
    std::printf("%s\n", finding.text.c_str());
    sound &= finding.kind != Finding::Kind::theory;
  }
  return sound ? 0 : 1;
}
)file";

inline constexpr auto project_main = R"file(// The model as a program. Run it with --help.
#include "model.hpp"

int main(int argc, char** argv) { return sojourn::main<@Type@>(argc, argv); }
)file";

inline constexpr auto project_cmake = R"file(cmake_minimum_required(VERSION 3.25)
# GCC miscompiles some coroutines, so Clang is used unless you name a compiler.
find_program(CLANG NAMES clang++-19 clang++ NAMES_PER_DIR)
if(CLANG AND NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX} AND NOT CMAKE_TOOLCHAIN_FILE)
  set(CMAKE_CXX_COMPILER ${CLANG})
endif()
project(@Type@ CXX)
# A model that is not optimized runs many times slower. For a debugger, pass -DCMAKE_BUILD_TYPE=Debug.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(sojourn 2 REQUIRED)
# A missing co_await or co_return is only a warning unless it is made an error.
add_compile_options(-Wall -Werror=return-type -Werror=unused-result)

add_executable(model main.cpp)
target_link_libraries(model PRIVATE sojourn::sojourn)
# The framework's headers are compiled once, so that a change to the model is quick to rebuild.
target_precompile_headers(model PRIVATE <@header@>)

# The test is built when ctest runs it.
enable_testing()
add_executable(model_test EXCLUDE_FROM_ALL test.cpp)
target_link_libraries(model_test PRIVATE sojourn::sojourn)
target_precompile_headers(model_test REUSE_FROM model)
add_custom_target(check COMMAND model_test)
add_test(NAME model_test COMMAND ${CMAKE_COMMAND} --build ${CMAKE_BINARY_DIR} --target check)
)file";

}  // namespace sojourn::detail
