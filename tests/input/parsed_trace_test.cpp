// A trace is parsed once, however many runs read it.
#include <chrono>
#include <filesystem>
#include <fstream>

#include "reading.hpp"
#include "sojourn/text/model_unit.hpp"

using namespace sojourn;

TEST_CASE("a trace is parsed again only if its file, its options or the model's unit has changed") {
  const std::string path = "parsed_trace_test.csv";
  const auto now = std::filesystem::file_time_type::clock::now();
  const auto write = [&](const char* text, int hours_ago) {
    std::ofstream(path) << text;
    std::filesystem::last_write_time(path, now - std::chrono::hours(hours_ago));
  };
  const InputFile file(path);
  write("9:00,0:01:30\n", 2);
  CHECK(jobs_in(file) == "0/90");
  CHECK(jobs_in(file, {.arrivals_only = true}) == "0/0");
  {
    const sojourn::detail::ModelUnit minutes("minute");
    const sojourn::detail::InputLog log;
    CHECK(jobs_in(file) == "0/1.5");
    CHECK(log.notes().paths.contains(path));
  }
  write("9:00,0:01:40\n", 2);  // With its size and time the same, it would show only if it were parsed again.
  CHECK(jobs_in(InputFile(path)) == "0/90");
  write("9:00,0:01:40\n", 1);
  CHECK(jobs_in(file) == "0/100");
  std::filesystem::remove(path);
}

TEST_CASE("a long trace is the same when it is read again, and its fault comes at the same job") {
  constexpr int rows = 300'000;
  std::string text;
  for (int i = 0; i < rows; ++i) text += fmt::format("{} {}\n", 2 * i, i % 7);
  for (const bool spoiled : {false, true}) {
    const InputFile file =
        InputFile::from_text(spoiled ? text.substr(0, text.find("\n280000 ")) + "x" : text);
    for (int reading = 0; reading < 2; ++reading) {
      Trace trace(file);
      int right = 0;
      const auto read = [&] {
        while (const auto job = trace.next()) right += job->arrival == 2 * right && job->service == right % 7;
      };
      if (spoiled)
        CHECK_THROWS_WITH_AS(read(), doctest::Contains("line 140000"), InputError);
      else
        read();
      CHECK(right == (spoiled ? 1 << 17 : rows));
    }
  }
}
