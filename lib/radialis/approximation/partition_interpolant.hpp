#pragma once

#include <memory>
#include <optional>

#include "radialis/geometry/point_set.hpp"
#include "radialis/kernels/polyharmonic.hpp"
#include "radialis/numeric/differential_operator.hpp"

namespace radialis {

template <Real T>
struct PartitionOptions {
  Kernel<T> kernel = thin_plate<T>();
  /// Of the polynomials; -1 for none. By default the least that the kernel needs.
  std::optional<int> degree;
  /// The nodes of a patch. By default `patch_size`.
  std::optional<int> neighbours;
  /// Added to the diagonal of each kernel block.
  T smoothing = 0;
};

/// The default number of nodes in a patch, among so many `nodes`.
int patch_size(int dimension, int degree, Index nodes);

/// A partition of unity (Wendland 2005):
///
///     s = sum_k w_k s_k / sum_k w_k,
///
/// where `s_k` interpolates the nodes nearest to a cell, and the weight `w_k` is positive on the
/// cell and vanishes a little beyond it. A cell is halved until its patch holds every node under
/// its weight, so `s` interpolates, and the cells follow the density of the nodes. The outer cells
/// reach to infinity, so every point is covered. Where the nearest nodes lie along a line or to one
/// side, the patch also takes nodes that surround its cell.
///
/// The weights have as many continuous derivatives as the degree, from 2 to 8, and so has `s` if
/// the kernel does. Time and memory are in proportion to the nodes. Patches overlap more with each
/// dimension, and beyond five the constructor may refuse their number.
template <Real T>
class PartitionInterpolant {
 public:
  /// `values` has a row per node. Its columns share each patch's factorisation.
  PartitionInterpolant(const PointSet<T>& nodes, const Matrix<T>& values,
                       const PartitionOptions<T>& options = {});

  /// `s(x)`, for the first column of values.
  T operator()(const Point<T>& x) const;

  /// `(L s)(x)`: a row per point, a column per column of values. Throws `InvalidInput` if the
  /// weights lack the derivatives.
  [[nodiscard]] Matrix<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

  [[nodiscard]] Index patch_count() const;

 private:
  struct Parts;
  std::shared_ptr<const Parts> parts_;
};

}  // namespace radialis
