#pragma once

#include <vector>

#include "radialis/certify/dense.hpp"
#include "radialis/certify/progress.hpp"

namespace radialis::certify {

/// A step `u -> S u + g` that is the same at all times, whatever scheme it comes from.
struct SteadyStep {
  /// The new value of one unknown: `source` plus the sum of `weights[k] u[columns[k]]`.
  struct Row {
    std::vector<int> columns;
    std::vector<Ball> weights;
    Ball source;
  };

  /// The step with this square matrix, and no source.
  static SteadyStep of_matrix(const BallMatrix& s);
  /// Throws `InvalidInput` unless each weight has a column, and each column is an unknown.
  void check() const;
  /// `S`.
  [[nodiscard]] BallMatrix matrix() const;

  std::vector<Row> rows;
};

/// Encloses `u` after so many steps. The working precision counts from the largest value and the
/// largest weight. The radii grow as the powers of `|S|` do, even if those of `S` stay bounded, so
/// the weights and the precision need that many bits to spare. With a `norm` that `|S|_2` is known
/// not to exceed, as from `bound_norm`, they grow no faster than its powers.
std::vector<Ball> advance(const SteadyStep& step, std::vector<Ball> u, int steps,
                          const ProgressObserver& progress = {},
                          const std::optional<Rational>& norm = std::nullopt);

}  // namespace radialis::certify
