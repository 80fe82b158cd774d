#pragma once

#include <span>
#include <vector>

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/geometry/detail/patch_cover.hpp"

namespace radialis::detail {

/// `d^alpha` of each monomial, at each column of `x`: a row per point.
template <Real T>
Matrix<T> monomial_table(const PolynomialBasis& basis, const Matrix<T>& x,
                         const MultiIndex& alpha = {}) {
  Matrix<T> table = Matrix<T>::Ones(x.cols(), basis.size());
  for (Index k = 0; k < basis.size(); ++k) {
    for (int axis = 0; axis < basis.dimension(); ++axis) {
      const int power = basis.exponents()[k][axis];
      const int order = axis < std::ssize(alpha) ? alpha[axis] : 0;
      for (int i = 0; i < order; ++i) table.col(k) *= T(power - i);
      for (int i = order; i < power; ++i) table.col(k).array() *= x.row(axis).transpose().array();
    }
  }
  return table;
}

/// The nodes of a patch: the nearest, and if those lie along a line or to one side of its box, as
/// few surrounding ones as determine the `polynomials` well throughout the box.
std::vector<int> patch_nodes(const PatchCover& cover, Index patch, const PointSet<double>& nodes,
                             const NeighbourSearch& search, const PolynomialBasis& polynomials);

/// Those that lie closest together: the nearest, or if its box holds none of them, the neighbours
/// of the first.
std::vector<int> one_sided_nodes(const PatchCover& cover, Index patch,
                                 const std::function<Point<double>(int)>& node,
                                 const NeighbourSearch& search);

}  // namespace radialis::detail
