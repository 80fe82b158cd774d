#include "radialis/io/detail/dates.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>

#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

constexpr long long kSecondsPerDay = 86'400;

/// Reads a date and a time from left to right.
class DateScanner {
 public:
  DateScanner(std::string_view text, DateOrder order) : rest_(text), order_(order) {}

  std::optional<std::string> scan() {
    const bool time_alone = rest_.find_first_not_of("0123456789") == rest_.find(':');
    std::optional<long long> seconds = time_alone ? 0 : date();
    if (seconds && (time_alone || take(", ") || take("T") || take(" "))) {
      const std::optional<long long> since_midnight = time();
      if (!since_midnight) return std::nullopt;
      *seconds += *since_midnight;
    }
    if (!seconds || !rest_.empty()) return std::nullopt;
    // Six digits of a second still fit the integer.
    constexpr long long kTicks = 1'000'000;
    const long long ticks = *seconds * kTicks + microseconds_;
    if (ticks % (kSecondsPerDay * kTicks) == 0) return std::to_string(*seconds / kSecondsPerDay);
    return fmt::format("{}/{}", ticks, kSecondsPerDay * kTicks);
  }

 private:
  struct Digits {
    int value = 0;
    int count = 0;
  };

  bool take(std::string_view start) {
    if (!same_but_for_case(rest_.substr(0, start.size()), start)) return false;
    rest_.remove_prefix(start.size());
    return true;
  }

  Digits digits(int most) {
    Digits found;
    for (; found.count < most && !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9';
         ++found.count) {
      found.value = 10 * found.value + (rest_[0] - '0');
      rest_.remove_prefix(1);
    }
    return found;
  }

  /// From 1; 0 if no English name of a month follows.
  int month_name() {
    constexpr std::array<std::string_view, 12> kMonths{
        "january", "february", "march",     "april",   "may",      "june",
        "july",    "august",   "september", "october", "november", "december"};
    for (int k = 0; k < std::ssize(kMonths); ++k) {
      if (take(kMonths[k]) || take(kMonths[k].substr(0, 3))) return k + 1;
    }
    return 0;
  }

  static std::optional<long long> midnight(const Digits& year, int month, int day) {
    const std::chrono::year_month_day date{std::chrono::year(year.value), std::chrono::month(month),
                                           std::chrono::day(day)};
    if (year.count != 4 || month > 12 || day > 31 || !date.ok()) return std::nullopt;
    return std::chrono::sys_days(date).time_since_epoch().count() * kSecondsPerDay;
  }

  /// With no day, a month could be a fraction or a number of Fortran's, unless its year is a likely
  /// one.
  static std::optional<long long> month_start(const Digits& year, const Digits& month) {
    if (month.count != 2 || year.value < 1800 || year.value > 2200) return std::nullopt;
    return midnight(year, month.value, 1);
  }

  std::optional<long long> date() {
    if (const int month = month_name(); month > 0) {  // Mar 4, 2021, or March 2021
      if (!take(" ") && !take("-")) return std::nullopt;
      const Digits next = digits(4);
      if (next.count == 4) return midnight(next, month, 1);
      return take(", ") || take(" ") ? midnight(digits(4), month, next.value) : std::nullopt;
    }
    const Digits first = digits(4);
    const std::string_view gap = rest_.substr(0, 1);
    if (first.count == 0 || gap.find_first_of("-/. ") != 0) return std::nullopt;
    rest_.remove_prefix(1);
    if (const int month = month_name(); month > 0) {  // 4 Mar 2021
      return take(gap) ? midnight(digits(4), month, first.value) : std::nullopt;
    }
    const Digits second = digits(4);
    if (gap == " " || second.count == 0) return std::nullopt;
    if (!take(gap)) {
      if (gap == "." || !rest_.empty()) return std::nullopt;
      return first.count == 4 ? (gap == "-" ? month_start(first, second) : std::nullopt)
                              : month_start(second, first);
    }
    if (first.count == 4) return midnight(first, second.value, digits(2).value);
    // Nobody writes the month first with dots.
    const bool day_first = gap == "." || order_ == DateOrder::kDayFirst;
    return midnight(digits(4), (day_first ? second : first).value,
                    (day_first ? first : second).value);
  }

  /// In seconds, less the offset of its zone.
  std::optional<long long> time() {
    const auto sixtieths = [&] {
      const Digits part = digits(2);
      return part.count == 2 && part.value < 60 ? std::optional(part.value) : std::nullopt;
    };
    Digits hour = digits(2);
    const std::optional<int> minute = hour.count > 0 && take(":") ? sixtieths() : std::nullopt;
    const std::optional<int> second = take(":") ? sixtieths() : 0;
    if (!minute || !second || hour.value > 24) return std::nullopt;
    if (take(".")) {
      const Digits fraction = digits(6);
      microseconds_ = fraction.value;
      for (int k = fraction.count; k < 6; ++k) microseconds_ *= 10;
      digits(3);
    }
    take(" ");
    if (const bool late = take("pm"); late || take("am")) {
      if (hour.value > 12) return std::nullopt;
      hour.value = hour.value % 12 + (late ? 12 : 0);
    }
    int zone = 0;
    if (const int sign = take("+") ? 1 : take("-") ? -1 : 0; sign != 0) {
      const Digits hours = digits(2);
      if (hours.count != 2) return std::nullopt;
      take(":");
      zone = sign * (60 * hours.value + digits(2).value);
    } else if (!take("Z")) {
      take("UTC");
    }
    return 60LL * (60 * hour.value + *minute - zone) + *second;
  }

  std::string_view rest_;
  DateOrder order_;
  long long microseconds_ = 0;
};

}  // namespace

std::optional<std::string> plain_date(std::string_view field, DateOrder order) {
  return DateScanner(field, order).scan();
}

bool spells_date(std::string_view field) {
  return plain_date(field, DateOrder::kDayFirst) || plain_date(field, DateOrder::kMonthFirst);
}

}  // namespace radialis::detail
