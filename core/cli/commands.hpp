// The commands of the program. Each returns its exit code.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/run/ranks.hpp"

namespace slackwater {

struct Arguments {
  std::string input;
  std::string output;
  std::vector<std::string> overrides;
  int threads = 0;
  bool restart = false;
  bool fresh = false;
  bool json = false;
  bool quiet = false;
  std::string time;
  bool gauges = false;
  bool sections = false;
  bool balance = false;
  bool maxima = false;
  std::string map;
  std::optional<double> least_depth;
  bool overwrite = false;
  std::optional<std::size_t> member;
  bool quick = false;
  std::string only;  // "line" or "plane"; empty for both
};

int run_command(const Arguments& arguments, const Ranks& ranks);
int check_command(const Arguments& arguments);
int export_command(const Arguments& arguments);
int bench_command(const Arguments& arguments, const Ranks& ranks);
int info_command(const Arguments& arguments, const Ranks& ranks);
int cases_command(const Arguments& arguments);

}  // namespace slackwater
