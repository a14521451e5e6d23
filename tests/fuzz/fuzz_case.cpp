// Any bytes give a case whose resolved form reads back, or an InputError.
#include <cstdint>
#include <optional>

#include "slackwater/case.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace slackwater;
  const std::string text(data, data + size);
  // Tables have their own target, and this one must not wander through the file system.
  for (const char* word : {"file", "raster", "\\u"}) {
    if (text.find(word) != std::string::npos) return 0;
  }
  // As a small line, and as a small plane.
  for (const std::vector<std::string>& domain :
       {std::vector<std::string>{"domain.cells=7"},
        {"domain.x=[0, 60]", "domain.y=[0, 40]", "domain.cells=[6, 4]"}}) {
    std::optional<Case> setup;
    try {
      setup = Case::from_json(text, ".", domain);
    } catch (const InputError&) {
      continue;
    }
    Case::from_json(setup->resolved());
  }
  return 0;
}
