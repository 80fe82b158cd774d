#include "radialis/approximation/stencil_matrix.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

/// `sum_k weights[k] values[nodes[k]]`, in four partial sums to hide the latency of addition.
template <Real T>
T gathered_dot(std::span<const int> nodes, std::span<const T> weights, const T* values) {
  std::array<T, 4> sums{};
  std::size_t k = 0;
  for (; k + 4 <= nodes.size(); k += 4) {
    sums[0] += weights[k] * values[nodes[k]];
    sums[1] += weights[k + 1] * values[nodes[k + 1]];
    sums[2] += weights[k + 2] * values[nodes[k + 2]];
    sums[3] += weights[k + 3] * values[nodes[k + 3]];
  }
  for (; k < nodes.size(); ++k) sums[0] += weights[k] * values[nodes[k]];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/// Asks the cache for the tables far ahead of stencil `i`, and for the values under the rim of a
/// nearer one, which earlier stencils are least likely to have fetched. It halves a large product.
template <Real T>
[[gnu::always_inline]] inline void prefetch_ahead_of(Index i, const Eigen::MatrixXi& nodes,
                                                     const Matrix<T>& weights,
                                                     const Vector<T>& values) {
  // Too near, and a line comes late; too far, and it is evicted before its use.
  constexpr Index kEntriesAhead = 1024;
  constexpr Index kEntriesPerLine = 8;  // Of `double`, in 64 bytes.
  // Short stencils pass sooner, so their values are asked for more stencils ahead.
  constexpr Index kShort = 40, kShortAhead = 24;
  constexpr Index kLong = 256, kLongAhead = 4;
  static_assert(kShort * kShortAhead <= kEntriesAhead && kLong * kLongAhead <= kEntriesAhead,
                "`near` must not pass `far`, whose check keeps both within the table");
  const Index length = nodes.rows();
  const Index far = i * length + kEntriesAhead;
  // The rim is the last two entries. The first may be no node, but the mark of an irregular row.
  if (far + length > nodes.size() || length < 3 || length > kLong) return;
  for (Index k = far; k < far + length; k += kEntriesPerLine) {
    __builtin_prefetch(weights.data() + k);
    __builtin_prefetch(nodes.data() + k);
  }
  const Index near = i + (length <= kShort ? kShortAhead : kLongAhead);
  __builtin_prefetch(values.data() + nodes(length - 1, near));
  __builtin_prefetch(values.data() + nodes(length - 2, near));
}

}  // namespace detail

template <Real T>
StencilMatrix<T>::StencilMatrix(Index node_count, Eigen::MatrixXi nodes, Matrix<T> weights,
                                std::vector<Irregular> irregular)
    : node_count_(node_count),
      nodes_(std::move(nodes)),
      weights_(std::move(weights)),
      irregular_(std::move(irregular)) {
  require(nodes_.rows() > 0 && nodes_.rows() == weights_.rows() && rows() == weights_.cols(),
          "the tables of nodes and weights must have one shape, with at least one row");
  for (int k = 0; k < std::ssize(irregular_); ++k) {
    const Irregular& stencil = irregular_[k];
    require(stencil.row >= 0 && stencil.row < rows() &&
                std::ssize(stencil.nodes) == stencil.weights.size(),
            "irregular stencil {} does not fit the operator", k);
    nodes_(0, stencil.row) = -1 - k;
  }
}

template <Real T>
inline typename StencilMatrix<T>::Row StencilMatrix<T>::row(Index i) const {
  if (const int first = nodes_(0, i); first < 0) {
    const Irregular& stencil = irregular_[-1 - first];
    return {stencil.nodes, {stencil.weights.data(), stencil.nodes.size()}};
  }
  const auto length = static_cast<std::size_t>(nodes_.rows());
  return {{&nodes_(0, i), length}, {&weights_(0, i), length}};
}

template <Real T>
Vector<T> StencilMatrix<T>::operator*(const Vector<T>& values) const {
  require(values.size() == cols(), "there are {} values for {} nodes", values.size(), cols());
  Vector<T> result(rows());
  // A task must repay its handing out, which fewer rows do in software arithmetic.
  constexpr Index kRowsPerTask = std::floating_point<T> ? 2048 : 64;
  parallel_for(rows(), kRowsPerTask, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      detail::prefetch_ahead_of(i, nodes_, weights_, values);
      const Row stencil = row(i);
      result[i] = detail::gathered_dot(stencil.nodes, stencil.weights, values.data());
    }
  });
  return result;
}

template <Real T>
SparseMatrix<T> StencilMatrix<T>::to_sparse() const {
  Eigen::VectorXi per_node = Eigen::VectorXi::Zero(cols());
  for (Index i = 0; i < rows(); ++i) {
    for (const int node : row(i).nodes) ++per_node[node];
  }
  SparseMatrix<T> matrix(rows(), cols());
  matrix.reserve(per_node);
  for (Index i = 0; i < rows(); ++i) {
    const Row stencil = row(i);
    for (std::size_t k = 0; k < stencil.nodes.size(); ++k) {
      matrix.insert(i, stencil.nodes[k]) = stencil.weights[k];
    }
  }
  matrix.makeCompressed();
  return matrix;
}

RADIALIS_INSTANTIATE_CLASS(StencilMatrix)

}  // namespace radialis
