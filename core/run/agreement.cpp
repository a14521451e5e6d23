// A rank that fails answers the next roll call of the others, wherever that is.
#include "core/run/agreement.hpp"

#include <array>
#include <limits>
#include <optional>

namespace slackwater {
namespace {

// No InputError, so that nothing on the way adds to its message.
struct PeerFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

std::optional<std::string> first_failure(const Peers& peers, const InputError* own) {
  constexpr std::int64_t none = std::numeric_limits<std::int64_t>::min();
  std::array<std::int64_t, 2> first{none, -peers.rank()};  // negated, so that the least cell and rank win
  if (own != nullptr) {
    const auto* placed = dynamic_cast<const ErrorAtCell*>(own);
    first[0] = placed != nullptr ? -placed->cell : 1;
  }
  peers.reduce<keep_greater<decltype(first)>>(&first);
  if (first[0] == none) return {};
  const std::string said = own != nullptr && first[1] == -peers.rank() ? own->what() : "";
  const std::vector<char> heard = peers.concatenated(std::vector<char>(said.begin(), said.end()));
  return std::string(heard.begin(), heard.end());
}

}  // namespace

void roll_call(const Peers& peers) {
  if (const auto failure = first_failure(peers, nullptr)) throw PeerFailure(*failure);
}

void fail_together(const Peers& peers, const std::function<void()>& work) {
  try {
    work();
    roll_call(peers);
  } catch (const PeerFailure& failure) {
    throw InputError(failure.what());
  } catch (const InputError& error) {
    throw InputError(first_failure(peers, &error).value_or(""));
  }
}

}  // namespace slackwater
