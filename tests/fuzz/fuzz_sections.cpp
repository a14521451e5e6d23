// Any bytes, read as a table of cross-sections, give a valid reach or an InputError.
#include <cstdint>
#include <cstdlib>

#include "tests/sections/guarantees.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace slackwater;
  if (!test::broken_guarantee(std::string(data, data + size), SectionFormat::csv).empty()) std::abort();
  return 0;
}
