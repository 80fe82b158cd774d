#include "harness/score.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();

std::string bound_text(double x) {
  return fmt::format("{:.9g}", x);
}

double number_in(const Cell& cell) {
  const std::string& text = cell.exact;
  if (!is_decimal(text) && text != "inf" && text != "-inf") return NAN;
  try {
    return parse_real<double>(text);
  } catch (const InvalidInput&) {
    return text.front() == '-' ? -kUnbounded : kUnbounded;
  }
}

}  // namespace

Criterion Criterion::at_most(double bound) {
  return {-kUnbounded, bound, "at most " + bound_text(bound)};
}

Criterion Criterion::below(double bound) {
  return {-kUnbounded, std::nextafter(bound, -kUnbounded), "below " + bound_text(bound)};
}

Criterion Criterion::at_least(double bound) {
  return {bound, kUnbounded, "at least " + bound_text(bound)};
}

Criterion Criterion::above(double bound) {
  return {std::nextafter(bound, kUnbounded), kUnbounded, "above " + bound_text(bound)};
}

Criterion Criterion::near(double target, double tolerance) {
  return {target - tolerance, target + tolerance,
          fmt::format("within {} of {}", bound_text(tolerance), bound_text(target))};
}

Criterion Criterion::exactly(double count) {
  return {count, count, "exactly " + bound_text(count)};
}

Criterion Criterion::order(double predicted, double slack) {
  return {predicted - slack, kUnbounded,
          fmt::format("at least {} - {}", bound_text(predicted), bound_text(slack))};
}

double Criterion::near_miss() const {
  return isfinite(least_) ? std::nextafter(least_, -kUnbounded)
                          : std::nextafter(greatest_, kUnbounded);
}

const char* verdict_name(Verdict verdict) {
  constexpr std::array kNames{"holds", "differs", "FALLS SHORT", "FAILS"};
  return kNames[static_cast<int>(verdict)];
}

Verdict Score::verdict() const {
  const double x = number_in(measured);
  if (isnan(x)) return Verdict::kFails;
  return criterion.admits(x) ? Verdict::kHolds : miss.verdict;
}

Cell shown_as(std::string words, double number) {
  Cell cell(std::move(words));
  cell.exact = to_string(number);
  return cell;
}

}  // namespace radialis
