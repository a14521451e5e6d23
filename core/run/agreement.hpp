// Makes an input error that only some ranks meet the same error on all, without a hang.
#pragma once

#include <cstdint>
#include <functional>

#include "kernels/base/peers.hpp"
#include "slackwater/errors.hpp"

namespace slackwater {

// Of several, that of the least cell counts: one rank would have met it first.
struct ErrorAtCell : InputError {
  ErrorAtCell(const InputError& error, std::int64_t at) : InputError(error), cell(at) {}
  std::int64_t cell;
};

// If `work` throws an InputError on any rank, this throws the same one on all.
// Within `work`, `roll_call` must come before every other call that waits for the peers.
void fail_together(const Peers& peers, const std::function<void()>& work);
// Leaves that work if another rank has failed in it since the last call.
void roll_call(const Peers& peers);

}  // namespace slackwater
