// Dates and clock times, as seconds since 1970 in UTC. A time without a zone is taken as UTC.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace slackwater {

// How to read 01/02/2024. A year that comes first, or a month's name, leaves no doubt.
enum class DateOrder { year_first_only, day_first, month_first };

std::optional<double> parse_date(std::string_view text, DateOrder order);
// "06:30", "6:30:15.5 pm", or elapsed time such as "36:00:00".
std::optional<double> parse_clock(std::string_view text);
// As "2024-02-01 06:30:00".
std::string format_date(double seconds);

}  // namespace slackwater
