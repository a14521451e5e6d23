// Any bytes give a case whose resolved form reads back, or an InputError.
#include <cstdint>
#include <optional>

#include "slackwater/case.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace slackwater;
  const std::string text(data, data + size);
  // Tables have their own target, and this one must not wander through the file system.
  if (text.find("file") != std::string::npos || text.find("\\u") != std::string::npos) return 0;
  std::optional<Case> setup;
  try {
    setup = Case::from_json(text, ".", {"domain.cells=7"});
  } catch (const InputError&) {
    return 0;
  }
  Case::from_json(setup->resolved());
  return 0;
}
