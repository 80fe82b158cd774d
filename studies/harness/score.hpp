#pragma once

#include <string>

#include "radialis/io/table.hpp"

namespace radialis {

/// The numbers that a measurement must lie among. Its words come from its bounds, so that a line of
/// the scoreboard cannot show one test and apply another. NaN meets none.
class Criterion {
 public:
  static Criterion at_most(double bound);
  static Criterion below(double bound);
  static Criterion at_least(double bound);
  static Criterion above(double bound);
  static Criterion near(double target, double tolerance);
  static Criterion exactly(double count);
  /// At least the `predicted` order, less the slack of a fit to a few sizes.
  static Criterion order(double predicted, double slack = 0.25);

  [[nodiscard]] bool admits(double x) const { return least_ <= x && x <= greatest_; }
  /// A number that only just misses.
  [[nodiscard]] double near_miss() const;
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  Criterion(double least, double greatest, std::string text)
      : least_(least), greatest_(greatest), text_(std::move(text)) {}

  double least_;
  double greatest_;
  std::string text_;
};

enum class Verdict {
  kHolds,
  kDiffers,     ///< The source is wrong, and the run has shown why.
  kFallsShort,  ///< A miss that we know of, and cannot explain.
  kFails,       ///< The program exits with status 1.
};

const char* verdict_name(Verdict verdict);

/// What a line says if it misses its criterion. By default it fails.
struct Miss {
  static Miss falls_short(bool known = true) {
    return {known ? Verdict::kFallsShort : Verdict::kFails};
  }
  /// `shown` is the outcome of the measurement that demonstrates the `cause`.
  static Miss explained(std::string cause, bool shown) {
    return shown ? Miss{Verdict::kDiffers, std::move(cause)} : Miss();
  }

  Verdict verdict = Verdict::kFails;
  std::string cause;
};

/// A line of the scoreboard. A claim that starts with the name of a source counts for that source.
struct Score {
  /// NaN fails, whatever `miss` says.
  [[nodiscard]] Verdict verdict() const;

  std::string claim;
  Criterion criterion;
  Cell measured;  ///< Its exact text is the number that is tested.
  Miss miss;
};

/// `number`, shown as these words.
Cell shown_as(std::string words, double number);

/// As `std::max` and `std::min`, but a NaN on either side stays, so that the worst of many
/// measurements cannot hide one.
template <std::totally_ordered T>
T larger(const T& a, const std::type_identity_t<T>& b) {
  return a > b || a != a ? a : b;  // NOLINT(misc-redundant-expression)
}

template <std::totally_ordered T>
T smaller(const T& a, const std::type_identity_t<T>& b) {
  return a < b || a != a ? a : b;  // NOLINT(misc-redundant-expression)
}

}  // namespace radialis
