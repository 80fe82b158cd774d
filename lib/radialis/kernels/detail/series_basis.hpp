#pragma once

#include "radialis/geometry/detail/pair_tree.hpp"
#include "radialis/kernels/detail/summation_loops.hpp"

namespace radialis::detail {

/// The products `T_alpha` of Chebyshev polynomials up to a total degree, on a cube. Those of a cube
/// are combinations of those of each of its halves, so series move between the two without error.
class SeriesBasis {
 public:
  SeriesBasis(int dimension, int degree);

  [[nodiscard]] const SeriesLayout& layout() const { return layout_; }
  [[nodiscard]] Index size() const { return std::ssize(exponents_); }
  [[nodiscard]] const std::vector<Triple>& exponents() const { return exponents_; }
  [[nodiscard]] int index(const Triple& alpha) const;

  /// Turns the moments of a child into those that it adds to its parent. `side` is as in a
  /// `PairTree::Cell`.
  void to_parent(int side, std::span<double> moments) const;
  /// Restates a parent's series in the coordinates of a child.
  void to_child(int side, std::span<double> series) const;

 private:
  SeriesLayout layout_;
  std::vector<Triple> exponents_;
  Eigen::MatrixXi run_starts_;
  /// For each axis, the indices of the polynomials that differ only along it, by rising degree.
  std::vector<std::vector<std::vector<int>>> lines_;
  /// For the lower and the upper half: `T_k((x -+ 1) / 2) = sum_j H(k, j) T_j(x)`.
  std::array<Matrix<double>, 2> halves_;
  std::array<Matrix<double>, 2> transposed_halves_;
};

/// The Chebyshev coefficients of `x p(x)`, for each column `p`. The highest degree is dropped.
Matrix<double> times_variable(const Matrix<double>& coefficients);

}  // namespace radialis::detail
