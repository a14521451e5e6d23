#include "core/solver/standing.hpp"

#include <nlohmann/json.hpp>

namespace slackwater {

// These names are part of the checkpoint format.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Peak, value, cell)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Sum, value, lost)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LimitCount, steps, cell)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Standing, time, steps, rejected_steps, samples, wave, flow, slope,
                                   impedance, deepest, wish, retry, limited, first_volume, largest_volume,
                                   volume_error, gained, failure)

std::string to_json_line(const Standing& standing) { return nlohmann::json(standing).dump(); }

Standing standing_from_json(const std::string& line) { return nlohmann::json::parse(line).get<Standing>(); }

}  // namespace slackwater
