// Fuzzes the distribution parser: any text gives a distribution that prints and parses back, or an
// InputError.
#include <cstdint>

#include "fuzzing.hpp"
#include "sojourn/random/parse.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sojourn;
  const ColumnLoader loader = [](const std::string&, const std::string&) {
    return std::vector<double>{3, 1, 4, 1.5};
  };
  std::string text;
  may_refuse([&] {
    const Distribution distribution = parse_distribution({reinterpret_cast<const char*>(data), size}, loader);
    const Support support = distribution.support();
    require(support.min <= support.max, "the support is an interval");
    text = distribution.text();
  });
  if (!text.empty())
    require(parse_distribution(text, loader).text() == text, "the text form reads back as itself");
  return 0;
}
