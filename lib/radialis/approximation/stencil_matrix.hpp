#pragma once

#include <memory>
#include <span>
#include <vector>

#include "radialis/numeric/matrix.hpp"

namespace radialis {
namespace detail {
class KeptRows;
}  // namespace detail

/// A sparse operator from nodal values to targets. Row `i` holds the stencil of target `i`, nearest
/// node first.
template <Real T>
class StencilMatrix {
 public:
  struct Row {
    std::span<const int> nodes;
    std::span<const T> weights;
  };

  /// A stencil that replaces a column of the constructor's tables, and may have another length.
  struct Irregular {
    Index row;
    std::vector<int> nodes;
    Vector<T> weights;
  };

  /// Column `i` of `nodes` and of `weights` is row `i`.
  StencilMatrix(Index node_count, Eigen::MatrixXi nodes, Matrix<T> weights,
                std::vector<Irregular> irregular = {});

  [[nodiscard]] Index rows() const { return nodes_.cols(); }
  [[nodiscard]] Index cols() const { return node_count_; }
  [[nodiscard]] Row row(Index i) const;

  /// The operator applied to nodal values, on all threads. In `Quad` and `Mpfr`, the second call
  /// keeps a copy of the weights in the form that the product takes.
  Vector<T> operator*(const Vector<T>& values) const;

  [[nodiscard]] SparseMatrix<T> to_sparse() const;

 private:
  Index node_count_;
  Eigen::MatrixXi nodes_;  ///< An irregular row starts with `-1 - its index in irregular_`.
  Matrix<T> weights_;
  std::vector<Irregular> irregular_;
  std::shared_ptr<detail::KeptRows> kept_;
};

}  // namespace radialis
