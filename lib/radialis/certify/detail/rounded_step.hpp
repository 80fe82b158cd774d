#pragma once

#include <vector>

namespace radialis::certify::detail {

/// A step's matrix in floating point, for guesses and for what bounds its own rounding.
struct RoundedStep {
  struct Entry {
    int column;
    double weight;
  };

  /// About `|S|_2`, from below, by the power method.
  [[nodiscard]] double guess_norm() const;
  /// About how many bits the radii of balls gain in so many steps, from the powers of `|S|`.
  [[nodiscard]] double guess_growth(int steps) const;

  std::vector<std::vector<Entry>> rows;
};

}  // namespace radialis::certify::detail
