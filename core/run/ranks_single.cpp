// Ranks in a build without MPI: one process owns every member, so nothing is ever sent.
#include "core/run/ranks.hpp"

namespace slackwater {

bool Ranks::built_with_mpi() { return false; }
std::string Ranks::library_version() { return ""; }
Ranks Ranks::launched() { return {}; }
const Peers& Ranks::peers() const { return Peers::alone(); }
void Ranks::greatest(std::vector<double>& /*values*/) const {}
int Ranks::finish(int exit_code, const std::function<void()>& report) const {
  if (report) report();
  return exit_code;
}
void Ranks::send(const void* /*data*/, std::size_t /*bytes*/) {}
std::size_t Ranks::incoming_bytes(int /*from*/) { return 0; }
void Ranks::receive(int /*from*/, void* /*data*/, std::size_t /*bytes*/) {}

}  // namespace slackwater
