#include "radialis/approximation/stencil_matrix.hpp"
#include "radialis/numeric/detail/gathered_dot.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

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
      irregular_(std::move(irregular)),
      kept_(detail::kept_rows_for<T>()) {
  require(nodes_.rows() > 0 && nodes_.rows() == weights_.rows() && rows() == weights_.cols(),
          "the tables of nodes and weights must have one shape, with at least one row");
  const auto require_nodes = [&](std::span<const int> stencil) {
    // Either an index or its distance below the last is negative if it names no node. Unlike a
    // maximum, an OR of those is quick on the oldest vectors.
    const auto last = static_cast<unsigned>(std::min<Index>(node_count_, Index{1} << 31) - 1);
    const auto signs = [last](unsigned node) { return node | (last - node); };
    constexpr std::size_t kRun = 16;
    std::array<unsigned, kRun> any{};
    std::size_t k = 0;
    for (; k + kRun <= stencil.size(); k += kRun) {
      for (std::size_t i = 0; i < kRun; ++i) any[i] |= signs(stencil[k + i]);
    }
    for (; k < stencil.size(); ++k) any[0] |= signs(stencil[k]);
    if (std::ranges::max(any) >> 31 == 0) return;
    throw InvalidInput(fmt::format("a stencil names the node {}, which is not among the {}",
                                   std::ranges::max(stencil, {}, signs), node_count_));
  };
  require(node_count_ >= 0, "an operator cannot act on {} nodes", node_count_);
  for (const Irregular& stencil : irregular_) {
    require(stencil.row >= 0 && stencil.row < rows() &&
                std::ssize(stencil.nodes) == stencil.weights.size(),
            "the irregular stencil of row {} does not fit the operator", stencil.row);
    require_nodes(stencil.nodes);
    nodes_.col(stencil.row).setZero();
  }
  require_nodes({nodes_.data(), static_cast<std::size_t>(nodes_.size())});
  for (int k = 0; k < std::ssize(irregular_); ++k) nodes_(0, irregular_[k].row) = -1 - k;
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
  const auto weighted_row = [&](Index i) -> detail::WeightedRow<T> {
    if (!detail::Wide<T>) detail::prefetch_ahead_of(i, nodes_, weights_, values);
    const Row stencil = row(i);
    return {stencil.weights.data(), std::ssize(stencil.nodes), stencil.nodes.data()};
  };
  return detail::gathered_dots(rows(), weighted_row, values, kept_.get());
}

template <Real T>
SparseMatrix<T> StencilMatrix<T>::to_sparse() const {
  Index entries = 0;
  for (Index i = 0; i < rows(); ++i) entries += std::ssize(row(i).nodes);
  require(std::max(entries, cols()) < std::numeric_limits<int>::max(),
          "a sparse matrix takes under 2^31 entries and columns, not {} and {}: convert the "
          "operator in parts",
          entries, cols());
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
