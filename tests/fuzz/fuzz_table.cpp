// Fuzzes the table reader: any bytes give sound jobs, or an InputError of one printable line.
#include <cmath>
#include <cstdint>

#include "fuzzing.hpp"
#include "sojourn/input/trace.hpp"

namespace {

using namespace sojourn;

void read_as_trace(const InputFile& file, const TraceOptions& options) {
  Trace trace(file, options);
  double last = 0;
  while (const auto job = trace.next()) {
    require(std::isfinite(job->arrival) && job->arrival >= last, "arrivals are finite and in order");
    require(std::isfinite(job->service) && job->service >= 0, "service times are finite and not negative");
    last = job->arrival;
  }
}

void read_as_table(const InputFile& file, const TableFormat& format) {
  TableReader table(file, format);
  const std::size_t column = table.column(table.has_column("work") ? "work" : "1");
  while (table.next()) {
    require(is_utf8(table.text(column)), "a cell is UTF-8");
    require(std::isfinite(table.number(column)), "a number is finite");
  }
}

// The settings come from a hash of the input, so that a seed is a plain file and each bit of it counts.
TraceOptions options_for(std::string_view text) {
  std::uint64_t bits = 0;
  for (const char c : text) bits = (bits + static_cast<unsigned char>(c)) * 0x9E3779B97F4A7C15 >> 1;
  const auto pick = [&](std::initializer_list<const char*> choices) {
    const char* choice = choices.begin()[bits % choices.size()];
    bits /= choices.size();
    return choice;
  };
  TraceOptions options;
  (*pick({"", "", "gaps"}) ? options.interarrival : options.arrival) = pick({"", "1", "in", "1+2"});
  (*pick({"", "ends"}) ? options.departure : options.service) = pick({"", "2", "3", "work", "constant(1)"});
  options.sort = *pick({"", "yes"}) != 0;
  options.overnight = *pick({"", "yes"}) != 0;
  options.from_first = *pick({"", "yes"}) != 0;
  options.format = {pick({"auto", "auto", "auto", "comma", "space", "tab"}),
                    pick({"auto", "point", "comma"}),
                    pick({"auto", "dmy", "mdy", "ymd"}),
                    pick({"auto", "h:mm", "m:ss"}),
                    pick({"auto", "auto", "yes", "no"}),
                    *pick({"", "", "", "skip"}) != 0};
  return options;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(reinterpret_cast<const char*>(data), size);
  const InputFile file = InputFile::from_text(text);
  const TraceOptions options = options_for(text);
  may_refuse([&] { read_as_trace(file, {}); });
  may_refuse([&] { size % 4 ? read_as_trace(file, options) : read_as_table(file, options.format); });
  return 0;
}
