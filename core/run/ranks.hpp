// The processes that share a run. Without MPI, or outside mpirun, there is one.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "kernels/base/peers.hpp"

namespace slackwater {

class Ranks {
 public:
  static bool built_with_mpi();
  // Empty without MPI.
  static std::string library_version();
  // Starts MPI only under a launcher, since starting it alone is slow.
  static Ranks launched();
  // Throws InputError if a launcher started several ranks, and each would run alone.
  void require_joined() const;

  int rank() const { return rank_; }
  int size() const { return size_; }
  // The ranks that share this one's memory, itself included.
  int on_node() const { return on_node_; }
  bool is_root() const { return rank_ == 0; }
  // All the ranks, for a grid that they split.
  const Peers& peers() const;

  // Replaces each value by its greatest on any rank.
  void greatest(std::vector<double>& values) const;

  // Runs `make` on the owner of a member, with its index there. The root gets the result.
  template <class Make>
  auto collect(int member, const Make& make) const {
    const int owner = member % size_;
    decltype(make(0)) values;
    if (owner == rank_) values = make(member / size_);
    if (owner != 0 && owner == rank_) send(values.data(), values.size() * sizeof(values[0]));
    if (owner != 0 && is_root()) {
      const std::size_t bytes = incoming_bytes(owner);
      values.resize(bytes / sizeof(values[0]));
      receive(owner, values.data(), bytes);
    }
    return values;
  }

  // The last call on every rank. `report` is empty unless this rank has failed, and of the ranks that have,
  // one runs it. Returns the exit code of that rank, or else of the root.
  // If others go on without the rank that failed, this ends them all, and does not return.
  int finish(int exit_code, const std::function<void()>& report) const;

 private:
  static void send(const void* data, std::size_t bytes);
  static std::size_t incoming_bytes(int from);
  static void receive(int from, void* data, std::size_t bytes);

  int rank_ = 0;
  int size_ = 1;
  int on_node_ = 1;
  bool started_ = false;
};

}  // namespace slackwater
