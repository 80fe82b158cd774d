#pragma once

#include "radialis/geometry/detail/pair_tree.hpp"
#include "radialis/kernels/detail/direct_sum.hpp"

namespace radialis::detail {

/// A function `f = L Phi` between two cells that do not touch, as a double Chebyshev series:
///
///     f(x - y) = sum K(alpha, beta) T_alpha(x) T_beta(y),
///
/// in the coordinates of each cell. So `K` takes the moments of the sources to a series about the
/// targets. Its entries fall off geometrically in `|alpha| + |beta|`, and only those that matter
/// are kept.
struct Translation {
  /// The target cell lies `offset` cells from the source cell. The series errs by less than the
  /// `accuracy`, or by rounding. Throws `NumericalFailure` if it does not converge.
  Translation(const DirectSum& f, double width, const Triple& offset, double accuracy);

  /// About the cycles that one product takes, with its moves of data.
  [[nodiscard]] double cycles() const;

  /// Of both the rows and the columns, which are the same by symmetry.
  std::vector<Triple> exponents;
  StripMatrix matrix;
};

/// A signed permutation of the axes that takes `L` to `+-L`. It relates the translations of two
/// offsets, so that for a radial function 16 serve all 316 offsets in space.
struct AxisSymmetry {
  /// The identity comes first.
  static std::vector<AxisSymmetry> of(const DifferentialOperator<double>& op, int dimension);

  /// Axis `k` of the image is `signs[k]` times axis `axes[k]` of `x`.
  [[nodiscard]] Triple image(const Triple& x) const;
  /// `T_alpha(image(x))` is `+-T_gamma(x)`: this is `gamma`, and `parity` the sign. The same holds
  /// for monomials.
  [[nodiscard]] Triple pulled_back(const Triple& alpha) const;
  [[nodiscard]] int parity(const Triple& alpha) const;

  Triple axes{0, 1, 2};
  Triple signs{1, 1, 1};
  int factor = 1;  ///< `f(x) = factor f(image(x))`.
};

}  // namespace radialis::detail
