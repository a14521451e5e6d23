// Runs a case of the plane without any file, and looks at its water.
#pragma once

#include "core/plane/problem.hpp"
#include "tests/support/support.hpp"

namespace slackwater::test::flow {

using Map = std::function<double(double x, double y)>;

// Fails the test if the run stops short, takes over `most_steps` to a time, or does not close its balance.
class Basin {
 public:
  explicit Basin(const Json& setup, std::int64_t most_steps = 200'000);

  Basin& run_to(double time);
  // Through the case's frames.
  Basin& run();

  const Grid& grid() const { return problem_.grid; }
  const MemberState& state() const { return simulation_.state(0); }
  std::int64_t attempts() const { return state().steps + state().rejected_steps; }
  // A term of the balance, such as "volume" or "west".
  double balance(const std::string& term);

  // North row first.
  Vector operator[](const std::string& variable) const { return simulation_.read(0, variable); }
  const Vector& bed() const { return problem_.members[0].fields.bed; }
  Vector at_centres(const Map& map) const;
  double at(const std::string& variable, double x, double y) const;
  // The greatest size of a variable, over the cells of the domain for which `where` is not 0.
  double largest(const std::string& variable, const Map& where = {}) const;

  // All samples so far.
  Vector gauge(const std::string& name, const std::string& variable) const;
  Vector section(const std::string& name) const;

 private:
  Vector column_of_samples(std::size_t column) const;

  Case case_;
  const plane::PlaneProblem& problem_;
  Simulation simulation_;
  std::int64_t most_steps_;
  Vector samples_;
};

// A field as a case writes it, from values with the north row first.
Json rows_of(const Vector& values, int columns);
// A raster with its south-west corner at the origin. NaN becomes NODATA.
Json raster_of(const Folder& folder, const Vector& values, int columns, double cell_width = 1);

class BothSchemes : public testing::TestWithParam<std::string> {
 protected:
  static Json in_scheme(const std::string& text, const Settings& settings = {}) {
    return with(parse(text, settings), {"scheme=" + GetParam()});
  }
  static bool is_implicit() { return GetParam() == "imex2"; }
};

// NOLINTBEGIN(bugprone-macro-parentheses): it names a type
#define FOR_BOTH_SCHEMES(Suite)                                        \
  using Suite = BothSchemes;                                           \
  INSTANTIATE_TEST_SUITE_P(, Suite, testing::Values("exex2", "imex2"), \
                           [](const auto& scheme) { return scheme.param; })
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace slackwater::test::flow
