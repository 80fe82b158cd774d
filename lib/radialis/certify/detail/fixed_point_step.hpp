#pragma once

#include "radialis/certify/steady_step.hpp"

namespace radialis::certify::detail {

/// A step whose sums are taken exactly, in fixed point, with the radii kept apart. Each time it
/// uses only as many words of its weights as the values still have accurate. That is five times as
/// fast as ball by ball. It refers to the step, whose weights must be finite.
class FixedPointStep {
 public:
  /// Starts from `u`. See `advance` for the `norm`.
  FixedPointStep(const SteadyStep& step, std::vector<Ball> u, const std::optional<Rational>& norm);

  void take();
  [[nodiscard]] const std::vector<Ball>& values() const { return u_; }

 private:
  /// Numbers below `2^exponent`, by sign and modulus, cut off after so many words.
  struct Numbers {
    Numbers(Index count, int top, int length);
    void set(Index k, const Ball& x);
    /// The leading `count` words of number `k`, the lowest first.
    [[nodiscard]] const mp_limb_t* leading(Index k, int count) const {
      return &digits[(k + 1) * words - count];
    }

    int exponent;
    int words;
    std::vector<mp_limb_t> digits;
    std::vector<char> negative;
  };

  [[nodiscard]] Ball row_sum(Index i, const Numbers& values) const;

  const SteadyStep& step_;
  std::vector<Index> starts_;  ///< Of each row among the weights, and then their end.
  Numbers weights_;
  std::vector<double> moduli_;  ///< Bounds on the weights, over `2^exponent`.
  std::vector<Ball> radii_;     ///< The largest of each row.
  std::optional<Ball> norm_;
  std::vector<Ball> u_;
  Ball
      distance_;  ///< Of the exact values from the midpoints, in the 2-norm, if there is a `norm_`.
};

}  // namespace radialis::certify::detail
