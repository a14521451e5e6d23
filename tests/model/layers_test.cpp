// The rules of docs/architecture.md that a compiler does not hold.
#include <sstream>

#include "core/run/reader.hpp"
#include "tests/support/support.hpp"

namespace slackwater::test {
namespace {

TEST(Layers, AFolderIncludesOnlyThoseBelowIt) {
  const std::map<std::string, Settings> below{
      {"kernels/base", {}},
      {"kernels/physics", {"kernels/base"}},
      {"kernels/line", {"kernels/base", "kernels/physics"}},
      {"kernels/plane", {"kernels/base", "kernels/physics"}},
      {"core/include", {}},
      {"core/input", {}},
      {"core/raster", {"core/input"}},
      {"core/sections", {"core/input"}},
      {"core/store", {"kernels/base", "core/input", "core/raster"}},
      {"core/run", {"kernels/base", "core/input", "core/store"}},
      {"core/line",
       {"kernels/base", "kernels/physics", "kernels/line", "core/input", "core/sections", "core/store",
        "core/run"}},
      {"core/plane",
       {"kernels/base", "kernels/physics", "kernels/plane", "core/input", "core/raster", "core/store",
        "core/run"}},
      {"core/api",
       {"kernels/base", "core/input", "core/raster", "core/store", "core/run", "core/line", "core/plane"}},
      {"core/cli",
       {"kernels/base", "core/input", "core/store", "core/run", "core/raster", "core/line", "core/plane",
        "core/api"}}};
  const std::string lead = "#include \"";
  int includes = 0;
  for (const char* top : {"core", "kernels"}) {
    for (const auto& entry : fs::recursive_directory_iterator(project_file(top))) {
      const std::string extension = entry.path().extension();
      if (extension != ".cpp" && extension != ".hpp") continue;
      const std::string layer = top / *entry.path().lexically_relative(project_file(top)).begin();
      ASSERT_EQ(below.count(layer), 1U) << entry.path() << " is in no layer";
      std::istringstream lines(read_file(entry.path()));
      for (std::string line; std::getline(lines, line);) {
        if (line.rfind(lead, 0) != 0) continue;
        const fs::path included = line.substr(lead.size());
        const std::string folder = *included.begin() / *std::next(included.begin());
        if (folder == layer || *included.begin() == "slackwater" || folder == "core/version.hpp\"") continue;
        ++includes;
        EXPECT_THAT(below.at(layer), testing::Contains(folder)) << entry.path();
      }
    }
  }
  EXPECT_GT(includes, 50);
}

TEST(Keys, EachThatClaimsADigestOfItsValuesHasOne) {
  LineProblem blank;
  Values values(blank, "");
  const Settings claimed = keys_of(blank, values).fingerprinted_by_value();
  const Digests digests = fingerprint_of(load(shipped("estuary")).problem(), 1).values;
  EXPECT_GT(claimed.size(), 20U);
  for (const std::string& path : claimed)
    EXPECT_GT(digests.count(path) + digests.count(path.substr(0, path.find('.'))), 0U) << path;
}

}  // namespace
}  // namespace slackwater::test
