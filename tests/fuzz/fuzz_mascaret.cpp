// Any bytes, read as a MASCARET file, give a valid reach or an InputError.
#include <cstdint>
#include <cstdlib>

#include "tests/sections/guarantees.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace slackwater;
  if (!test::broken_guarantee(std::string(data, data + size), SectionFormat::mascaret).empty()) std::abort();
  return 0;
}
