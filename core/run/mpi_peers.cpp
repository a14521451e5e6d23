// The ranks of MPI as the peers of one grid.
#include "core/run/mpi_pieces.hpp"
// Open MPI's extensions need mpi.h first.
#if defined(OPEN_MPI) && __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <map>
#include <numeric>

#include "core/run/ranks.hpp"
#include "kernels/base/runtime.hpp"

namespace slackwater {
namespace {

bool mpi_reaches_devices() {
  if (const char* choice = std::getenv("SLACKWATER_GPU_AWARE_MPI"); choice != nullptr && *choice != 0)
    return std::strcmp(choice, "1") == 0;
  [[maybe_unused]] const std::string backend = runtime_info().backend;
#ifdef MPIX_CUDA_AWARE_SUPPORT
  if (backend == "Cuda") return MPIX_Query_cuda_support() == 1;
#endif
#ifdef MPIX_ROCM_AWARE_SUPPORT
  if (backend == "HIP") return MPIX_Query_rocm_support() == 1;
#endif
  return false;
}

// Only the thread that started MPI may use it.
class MpiPeers final : public Peers {
 public:
  MpiPeers() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Op_create(merge_all, /*commute=*/1, &operation_);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  bool takes_device_memory() const override {
    static const bool takes = mpi_reaches_devices();
    return takes;
  }

  void exchange(const std::vector<Message>& sent, const std::vector<Message>& received) const override {
    const auto post = [&](const std::vector<Message>& messages, auto start) {
      for (const Message& message : messages) {
        for (std::size_t done = 0; done < message.bytes; done += piece_bytes) {
          start(static_cast<char*>(message.data) + done, piece(done, message.bytes), MPI_BYTE, message.peer,
                exchange_tag, MPI_COMM_WORLD, &requests_.emplace_back());
        }
      }
    };
    requests_.clear();
    post(received, MPI_Irecv);
    post(sent, MPI_Isend);
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  }

 private:
  static constexpr int exchange_tag = 1;

  // MPI gives an operation no context.
  static inline Merge present_merge = nullptr;
  static inline std::size_t present_bytes = 0;

  // NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes the signature.
  static void merge_all(void* other, void* into, int* count, MPI_Datatype* /*type*/) {
    for (std::size_t at = 0; at < *count * present_bytes; at += present_bytes)
      present_merge(static_cast<char*>(into) + at, static_cast<const char*>(other) + at);
  }

  // So that MPI never cuts a value in two.
  MPI_Datatype type_of(std::size_t bytes) const {
    const auto [entry, is_new] = types_.try_emplace(bytes);
    if (is_new) {
      MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &entry->second);
      MPI_Type_commit(&entry->second);
    }
    return entry->second;
  }

  void reduce_bytes(void* values, std::size_t count, std::size_t bytes_each, Merge merge) const override {
    present_merge = merge;
    present_bytes = bytes_each;
    const std::size_t most = piece_bytes / bytes_each;
    for (std::size_t done = 0; done < count; done += most) {
      MPI_Allreduce(MPI_IN_PLACE, static_cast<char*>(values) + done * bytes_each,
                    static_cast<int>(std::min(most, count - done)), type_of(bytes_each), operation_,
                    MPI_COMM_WORLD);
    }
  }

  std::vector<char> concatenated_bytes(const void* own, std::size_t bytes) const override {
    const std::uint64_t own_size = bytes;
    std::vector<std::uint64_t> starts(size_ + 1);
    MPI_Allgather(&own_size, 1, MPI_UINT64_T, &starts[1], 1, MPI_UINT64_T, MPI_COMM_WORLD);
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<char> all(starts.back());
    std::copy_n(static_cast<const char*>(own), bytes, all.data() + starts[rank_]);
    std::vector<int> counts(size_);
    std::vector<int> offsets(size_);
    for (std::uint64_t done = 0; done < all.size(); done += piece_bytes) {
      const auto in_piece = [&](std::uint64_t at) {
        return static_cast<int>(std::clamp<std::uint64_t>(at, done, done + piece_bytes) - done);
      };
      for (int rank = 0; rank < size_; ++rank) {
        offsets[rank] = in_piece(starts[rank]);
        counts[rank] = in_piece(starts[rank + 1]) - offsets[rank];
      }
      MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, &all[done], counts.data(), offsets.data(), MPI_BYTE,
                     MPI_COMM_WORLD);
    }
    return all;
  }

  int rank_ = 0, size_ = 1;
  MPI_Op operation_ = MPI_OP_NULL;
  mutable std::map<std::size_t, MPI_Datatype> types_;
  mutable std::vector<MPI_Request> requests_;
};

}  // namespace

const Peers& Ranks::peers() const {
  if (size_ == 1) return Peers::alone();
  static const MpiPeers all;
  return all;
}

}  // namespace slackwater
