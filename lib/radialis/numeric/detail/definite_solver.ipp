#include <algorithm>
#include <numeric>
#include <utility>

#include "radialis/numeric/cholesky.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/conjugate_gradients.hpp"
#include "radialis/numeric/detail/definite_solver.hpp"
#include "radialis/numeric/detail/gathered_dot.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/random.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {

/// Row `j`, and those of lower rank with the largest entries in column `j`; ascending.
template <Real T>
std::vector<int> screening_rows(const SparseMatrix<T>& a, const std::vector<int>& rank, Index j) {
  // More rows save iterations, but each column of the factor costs their cube.
  constexpr std::size_t kMost = 30;
  std::vector<int> rows;
  for (int k = a.outerIndexPtr()[j]; k < a.outerIndexPtr()[j + 1]; ++k) {
    if (rank[a.innerIndexPtr()[k]] < rank[j]) rows.push_back(k);
  }
  if (rows.size() > kMost) {
    std::ranges::stable_sort(rows, [&](int k, int l) { return a.valuePtr()[k] > a.valuePtr()[l]; });
    rows.resize(kMost);
  }
  for (int& k : rows) k = a.innerIndexPtr()[k];
  rows.push_back(static_cast<int>(j));
  std::ranges::sort(rows);
  return rows;
}

/// The block of `a` on the ascending `rows` and the same columns.
template <Real T>
Matrix<T> principal_block(const SparseMatrix<T>& a, const std::vector<int>& rows) {
  const Index m = std::ssize(rows);
  Matrix<T> block(m, m);
  for (Index j = 0; j < m; ++j) {
    for (Index i = 0; i <= j; ++i) block(i, j) = block(j, i) = a.coeff(rows[i], rows[j]);
  }
  return block;
}

template <Real T>
SparseMatrix<T> matrix_of_columns(Index rows, Index n,
                                  const std::function<SparseColumn<T>(Index)>& column) {
  constexpr Index kChunk = 256;  // Columns that share a task and a buffer.
  SparseMatrix<T> a(rows, n);
  std::vector<SparseColumn<T>> chunks((n + kChunk - 1) / kChunk);
  parallel_for(n, kChunk, [&](Index begin, Index end) {
    SparseColumn<T>& entries = chunks[begin / kChunk];
    for (Index j = begin; j < end; ++j) {
      const SparseColumn<T> more = column(j);
      a.outerIndexPtr()[j + 1] = static_cast<int>(more.size());
      entries.insert(entries.end(), more.begin(), more.end());
    }
    entries.shrink_to_fit();
  });
  Index count = 0;
  for (Index j = 1; j <= n; ++j) {
    count += a.outerIndexPtr()[j];
    require(count <= std::numeric_limits<int>::max(),
            "a sparse matrix holds at most {} entries: use a smaller scale",
            std::numeric_limits<int>::max());
    a.outerIndexPtr()[j] = static_cast<int>(count);
  }
  a.resizeNonZeros(count);
  Index k = 0;
  for (SparseColumn<T>& chunk : chunks) {
    for (auto& [row, value] : std::exchange(chunk, {})) {
      a.innerIndexPtr()[k] = row;
      a.valuePtr()[k++] = std::move(value);
    }
  }
  return a;
}

template <Real T>
DefiniteSolver<T>::DefiniteSolver(const SparseMatrix<T>& a, std::string name)
    : a_(&a), name_(std::move(name)) {
  std::vector<int> rank(a.cols());
  std::iota(rank.begin(), rank.end(), 0);
  Random random(1);
  for (Index i = 1; i < a.cols(); ++i) std::swap(rank[i], rank[random.below(i + 1)]);
  factor_ = matrix_of_columns<T>(a.cols(), a.cols(), [&](Index j) {
    const std::vector<int> rows = screening_rows(a, rank, j);
    const Cholesky<T> block(principal_block(a, rows));
    require_definite(block.definite());
    require_solvable(block.condition(), name_);
    const Index own = std::ranges::find(rows, j) - rows.begin();
    const Matrix<T> g = block.solve(Vector<T>::Unit(std::ssize(rows), own));
    const T length = sqrt(g(own, 0));
    SparseColumn<T> column;
    for (Index i = 0; i < g.rows(); ++i) column.emplace_back(rows[i], g(i, 0) / length);
    return column;
  });
  transposed_factor_ = factor_.transpose();
}

template <Real T>
void DefiniteSolver<T>::require_definite(bool definite) const {
  if (definite) return;
  throw SingularMatrix(
      Message(name_,
              " is not positive definite at this precision: look for repeated nodes, "
              "or try a smaller scale or a higher ",
              Remedy{Setting::kPrecision}));
}

template <Real T>
Vector<T> DefiniteSolver<T>::solve(const Vector<T>& b, const T& tolerance) const {
  const T size = max_norm(b);
  if (size == 0) return Vector<T>::Zero(b.size());
  const std::array kept{kept_rows_for<T>(), kept_rows_for<T>(), kept_rows_for<T>()};
  ConjugateGradients<T> solver(
      [&](const Vector<T>& x) { return column_dots(*a_, x, kept[2].get()); },
      [&](const Vector<T>& residual) {
        const Vector<T> half = column_dots(factor_, residual, kept[0].get());
        return std::pair<Vector<T>, T>(column_dots(transposed_factor_, half, kept[1].get()),
                                       half.squaredNorm());
      },
      b / size);
  const T goal = square(tolerance) * solver.residual().squaredNorm();
  constexpr int kIterationsPerDigit = 200;  // A slower convergence counts as a stall.
  const int most = kIterationsPerDigit * precision_digits<T>();
  for (int iteration = 0; iteration < most; ++iteration) {
    require_definite(solver.step());
    if (solver.residual().squaredNorm() <= goal) return solver.x() * size;
  }
  throw NumericalFailure(fmt::format(
      "{} is too ill-conditioned for {} steps of conjugate gradients: use a smaller scale", name_,
      most));
}

template <Real T>
T DefiniteSolver<T>::condition() const {
  T norm = 0;
  for (Index j = 0; j < a_->cols(); ++j) {
    T sum = 0;
    for (typename SparseMatrix<T>::InnerIterator entry(*a_, j); entry; ++entry) {
      sum += abs(entry.value());
    }
    norm = std::max(norm, sum);
  }
  // An estimate needs few digits, and each costs iterations.
  const LinearMap<T> inverse = [&](const Vector<T>& b) { return solve(b, T(1) / 10000); };
  return norm * estimate_one_norm<T>(a_->cols(), inverse, inverse);
}

RADIALIS_INSTANTIATE_FUNCTION(matrix_of_columns)
RADIALIS_INSTANTIATE_CLASS(DefiniteSolver)

}  // namespace radialis::detail
