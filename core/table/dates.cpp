#include "core/table/dates.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <ctime>

#include "core/table/text.hpp"

namespace slackwater {
namespace {

// Reads lower-case text from the left.
class Scanner {
 public:
  struct Number {
    int value = 0;
    int digits = 0;
  };

  explicit Scanner(std::string_view text) : text_(text) {}

  bool done() const { return text_.empty(); }
  bool take(std::string_view word) {
    if (text_.substr(0, word.size()) != word) return false;
    text_.remove_prefix(word.size());
    return true;
  }
  bool skip(std::string_view characters) {
    const std::size_t count = std::min(text_.find_first_not_of(characters), text_.size());
    text_.remove_prefix(count);
    return count > 0;
  }
  Number number() {
    Number result;
    for (; !done() && text_.front() >= '0' && text_.front() <= '9' && result.digits < 9;
         text_.remove_prefix(1)) {
      result = {10 * result.value + (text_.front() - '0'), result.digits + 1};
    }
    return result;
  }
  // From 1; 0 if no month is named here.
  int month() {
    constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
    for (int i = 0; i < 12; ++i) {
      if (take(names[i]) || (i == 8 && take("sept")) || take(names[i].substr(0, 3))) return i + 1;
    }
    return 0;
  }

 private:
  std::string_view text_;
};

std::optional<double> zone_offset(Scanner& in) {
  in.skip(" ");
  static_cast<void>(in.take("z") || in.take("utc") || in.take("gmt"));
  if (in.done()) return 0;
  const int sign = in.take("-") ? -1 : 1;
  if (sign > 0 && !in.take("+")) return std::nullopt;
  const auto first = in.number();
  const int hours = first.digits == 4 ? first.value / 100 : first.value;
  const int minutes = in.take(":") ? in.number().value : first.digits == 4 ? first.value % 100 : 0;
  if (first.digits == 0 || hours > 14 || minutes > 59 || !in.done()) return std::nullopt;
  return sign * (3600 * hours + 60 * minutes);
}

std::optional<double> clock_of(Scanner& in, int latest_hour) {
  auto hours = in.number();
  if (hours.digits == 0 || hours.value > latest_hour || !in.take(":")) return std::nullopt;
  const auto minutes = in.number();
  const bool has_seconds = in.take(":");
  const auto seconds = has_seconds ? in.number() : Scanner::Number{0, 2};
  const auto fraction = has_seconds && (in.take(".") || in.take(",")) ? in.number() : Scanner::Number{};
  if (minutes.digits != 2 || minutes.value > 59 || seconds.digits != 2 || seconds.value > 60)
    return std::nullopt;
  in.skip(" \u202F");
  const bool afternoon = in.take("pm") || in.take("p.m.");
  if (afternoon || in.take("am") || in.take("a.m.")) {
    if (hours.value > 12) return std::nullopt;
    hours.value = hours.value % 12 + (afternoon ? 12 : 0);
  }
  const auto offset = zone_offset(in);
  if (!offset) return std::nullopt;
  return 3600.0 * hours.value + 60 * minutes.value + seconds.value +
         fraction.value / std::pow(10.0, fraction.digits) - *offset;
}

std::optional<double> midnight(Scanner::Number year, int month, int day) {
  if ((year.digits != 2 && year.digits != 4) || month < 1 || month > 12 || day < 1 || day > 31)
    return std::nullopt;
  std::tm date{};
  date.tm_year = year.digits == 4 ? year.value - 1900 : year.value + (year.value < 70 ? 100 : 0);
  date.tm_mon = month - 1;
  date.tm_mday = day;
  const std::time_t seconds = timegm(&date);
  if (date.tm_mday != day) return std::nullopt;  // such as 30 February
  return static_cast<double>(seconds);
}

std::optional<double> day_of(Scanner& in, DateOrder order) {
  std::array<Scanner::Number, 3> part;
  int named = -1;
  for (int i = 0; i < 3; ++i) {
    if (i > 0 && !in.skip(named < 0 && i == 2 ? "-/." : "-/., ")) return std::nullopt;
    const int month = i < 2 && named < 0 ? in.month() : 0;
    part[i] = month > 0 ? Scanner::Number{month, 2} : in.number();
    if (month > 0) named = i;
    if (part[i].digits == 0) return std::nullopt;
  }
  if (part[0].digits == 4) return midnight(part[0], part[1].value, part[2].value);
  if (named < 0 && order == DateOrder::year_first_only) return std::nullopt;
  const bool month_first = named < 0 ? order == DateOrder::month_first : named == 0;
  return midnight(part[2], part[month_first ? 0 : 1].value, part[month_first ? 1 : 0].value);
}

constexpr std::size_t longest_date = 64;

}  // namespace

std::optional<double> parse_date(std::string_view text, DateOrder order) {
  if (text.size() > longest_date) return std::nullopt;
  const std::string plain = lower(text);
  Scanner in(plain);
  const auto day = day_of(in, order);
  if (!day || in.done()) return day;
  if (!in.skip("t_, ")) return std::nullopt;
  const auto clock = clock_of(in, 24);
  return clock ? std::optional(*day + *clock) : std::nullopt;
}

std::optional<double> parse_clock(std::string_view text) {
  // In "06:30:00,24" the comma is far more likely a separator.
  if (text.size() > longest_date || text.find(',') != std::string_view::npos) return std::nullopt;
  const std::string plain = lower(text);
  Scanner in(plain);
  return clock_of(in, 1'000'000);
}

std::string format_date(double seconds) {
  const auto whole = static_cast<std::time_t>(std::floor(seconds));
  std::tm date{};
  gmtime_r(&whole, &date);
  const double fraction = seconds - std::floor(seconds);
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}{}", date.tm_year + 1900, date.tm_mon + 1,
                     date.tm_mday, date.tm_hour, date.tm_min, date.tm_sec,
                     fraction > 0 ? fmt::format("{:.6f}", fraction).substr(1) : "");
}

}  // namespace slackwater
