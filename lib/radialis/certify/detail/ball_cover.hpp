#pragma once

#include <functional>
#include <optional>

#include "radialis/certify/jet.hpp"

namespace radialis::certify::detail {

/// Shows with Taylor forms that functions are positive on intervals, within one budget of work.
class BallCover {
 public:
  struct Function {
    /// `length` Taylor coefficients at every point of a ball.
    std::function<Jet(const Ball& at, int length)> jet;
    /// The order of the Taylor form at a point.
    std::function<int(const Rational& at)> order = [](const Rational&) { return 8; };
    /// How far the function may lie from the one that `jet` expands.
    Ball error;
  };

  /// Works from left to right, and returns the first point found at which `f < 0`.
  std::optional<Rational> cover(const Function& f, const Rational& low, const Rational& high,
                                int depth = 0);

  /// Counts one step of other work. False if the budget is spent.
  bool spend() {
    if (++examined_ >= kMaxIntervals) complete_ = false;
    return !exhausted();
  }
  [[nodiscard]] bool exhausted() const { return examined_ >= kMaxIntervals; }
  /// Whether all that it was given is covered, unless it found a negative value.
  [[nodiscard]] bool complete() const { return complete_; }
  [[nodiscard]] int intervals() const { return intervals_; }

 private:
  /// Near a double zero the bisection would never end.
  static constexpr int kMaxIntervals = 20000;

  int examined_ = 0;
  int intervals_ = 0;
  bool complete_ = true;
};

}  // namespace radialis::certify::detail
