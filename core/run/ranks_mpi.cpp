#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <thread>

#include "core/run/mpi_pieces.hpp"
#include "core/run/ranks.hpp"
#include "core/run/stopwatch.hpp"

namespace slackwater {
namespace {

// A rank that fails leaves the others in any call, so ranks end on a communicator of their own.
MPI_Comm ending = MPI_COMM_NULL;

// It sleeps, since the root may take minutes over the result.
template <class Test>
bool comes_true_within(double seconds, const Test& test) {
  for (const Stopwatch waited; !test(); std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    if (waited.seconds() >= seconds) return false;
  }
  return true;
}

// Whether a rank below `end` has claimed the report.
bool is_claimed_below(int end) {
  for (int rank = 0; rank < end; ++rank) {
    int found = 0;
    MPI_Iprobe(rank, 0, ending, &found, MPI_STATUS_IGNORE);
    if (found != 0) return true;
  }
  return false;
}

// Returns once it falls to this rank to report. It yields to an earlier claim, and to one of a lower rank
// that crosses its own. Whoever reports then ends this process.
void claim_report(int rank, int size) {
  constexpr double crossing_seconds = 0.25;
  const auto yield = [] { std::this_thread::sleep_for(std::chrono::seconds(30)); };
  if (is_claimed_below(size)) return yield();
  std::vector<MPI_Request> claims(size);
  for (int other = 0; other < size; ++other) {
    if (other != rank) MPI_Isend(nullptr, 0, MPI_BYTE, other, 0, ending, &claims[other]);
  }
  // No rank has a claim from itself, but looking for one lets MPI send the root's.
  if (comes_true_within(crossing_seconds, [&] { return is_claimed_below(rank + 1); })) yield();
}

}  // namespace

bool Ranks::built_with_mpi() { return true; }

std::string Ranks::library_version() {
  char text[MPI_MAX_LIBRARY_VERSION_STRING] = {};
  int length = 0;
  MPI_Get_library_version(text, &length);
  return {text, std::strcspn(text, ",\n")};
}

Ranks Ranks::launched() {
  Ranks ranks;
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"}) {
    ranks.started_ = ranks.started_ || std::getenv(variable) != nullptr;
  }
  if (!ranks.started_) return ranks;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &ranks.rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks.size_);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &ranks.on_node_);
  MPI_Comm_free(&node);
  MPI_Comm_dup(MPI_COMM_WORLD, &ending);
  return ranks;
}

void Ranks::greatest(std::vector<double>& values) const {
  if (size_ > 1)
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX,
                  MPI_COMM_WORLD);
}

int Ranks::finish(int exit_code, const std::function<void()>& report) const {
  if (!started_) {
    if (report) report();
    return exit_code;
  }
  // Ranks that meet the same fault do so at about the same time.
  constexpr double patience_seconds = 0.5;
  struct {
    int precedence, exit_code;
  } first{report ? rank_ : size_ + rank_, exit_code};
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_2INT, MPI_MINLOC, ending, &request);
  const auto all_have_ended = [&] {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  };
  if (!comes_true_within(report ? patience_seconds : HUGE_VAL, all_have_ended)) {
    claim_report(rank_, size_);
    report();
    MPI_Abort(MPI_COMM_WORLD, exit_code);
  }
  if (first.precedence == rank_) report();
  MPI_Finalize();
  return first.exit_code;
}

void Ranks::send(const void* data, std::size_t bytes) {
  const std::uint64_t count = bytes;
  MPI_Send(&count, 1, MPI_UINT64_T, 0, 0, MPI_COMM_WORLD);
  for (std::size_t done = 0; done < bytes; done += piece_bytes) {
    MPI_Send(static_cast<const char*>(data) + done, piece(done, bytes), MPI_BYTE, 0, 0, MPI_COMM_WORLD);
  }
}

std::size_t Ranks::incoming_bytes(int from) {
  std::uint64_t count = 0;
  MPI_Recv(&count, 1, MPI_UINT64_T, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return count;
}

void Ranks::receive(int from, void* data, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes; done += piece_bytes) {
    MPI_Recv(static_cast<char*>(data) + done, piece(done, bytes), MPI_BYTE, from, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
  }
}

}  // namespace slackwater
