#pragma once

#include <utility>
#include <vector>

#include "radialis/numeric/detail/gathered_dot.hpp"
#include "radialis/numeric/detail/sparse_solver.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/threads.hpp"
#include "radialis/pde/detail/backend.hpp"

namespace radialis::detail {

/// A row of a sparse matrix as it is assembled: columns, which count the unknowns of all processes,
/// with their entries.
template <Real T>
using SparseRow = std::vector<std::pair<Index, T>>;

/// The rows of this process.
template <Real T>
using SparseRows = std::vector<SparseRow<T>>;

/// The entry in `column`, which from now on is stored even if it is zero.
template <Real T>
T& entry_at(SparseRow<T>& row, Index column) {
  const auto found = std::ranges::find(row, column, &std::pair<Index, T>::first);
  return (found != row.end() ? *found : row.emplace_back(column, 0)).second;
}

template <Real T>
T row_length(const SparseRow<T>& row) {
  T sum = 0;
  for (const auto& entry : row) sum += square(entry.second);
  return sqrt(sum);
}

/// The product of one process's `rows` with `x`.
template <Real T>
Vector<T> row_products(const SparseRows<T>& rows, const Vector<T>& x) {
  Vector<T> y(rows.size());
  parallel_for(y.size(), kRowsPerChunk, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      T sum = 0;
      for (const auto& [column, entry] : rows[i]) sum += entry * x[column];
      y[i] = std::move(sum);
    }
  });
  return y;
}

/// Solves a system for a right-hand side, from a guess that may be empty.
template <Real T>
using SystemSolver = std::function<LinearSolution<T>(const Vector<T>& b, const Vector<T>& guess)>;

/// Sets that solver up for square `rows`. Each back end has its own.
template <Real T>
using SolverFactory = std::function<SystemSolver<T>(SparseRows<T> rows, const SolverPlan& plan)>;

/// A square matrix, as its products with a vector.
template <Real T>
struct SparseMap {
  LinearMap<T> apply;
  LinearMap<T> transposed;
};

/// Makes that of square `rows`. Each back end has its own.
template <Real T>
using MapFactory = std::function<SparseMap<T>(SparseRows<T> rows)>;

/// The GNU allocator keeps freed rows that lie below other blocks, and they would count twice.
void return_freed_memory();
/// That walks the whole heap, so it waits for this many rows: some tens of MB.
inline constexpr Index kRowsPerRelease = 1 << 15;

/// The matrix of one process's `rows`, which it frees.
template <Real T>
SparseMatrix<T> compressed(SparseRows<T> rows, Index columns) {
  Eigen::VectorXi lengths = Eigen::VectorXi::Zero(columns);
  Index entries = 0;
  for (const auto& row : rows) {
    entries += std::ssize(row);
    for (const auto& entry : row) ++lengths[entry.first];
  }
  require(entries < std::numeric_limits<int>::max(),
          "the sparse system has over 2^31 entries: use fewer nodes");
  SparseMatrix<T> a(std::ssize(rows), columns);
  a.reserve(lengths);
  for (Index i = 0; i < a.rows(); ++i) {
    for (auto& [column, entry] : rows[i]) a.insert(i, column) = std::move(entry);
  }
  a.makeCompressed();
  rows = SparseRows<T>();
  if (a.rows() >= kRowsPerRelease) return_freed_memory();
  return a;
}

/// The `SolverFactory` of one process.
template <Real T>
SystemSolver<T> serial_solver(SparseRows<T> rows, const SolverPlan& plan) {
  const Index size = std::ssize(rows);
  return [solver =
              std::make_shared<const SparseSolver<T>>(compressed<T>(std::move(rows), size), plan)](
             const Vector<T>& b, const Vector<T>& guess) { return solver->solve(b, guess); };
}

/// The `MapFactory` of one process.
template <Real T>
SparseMap<T> serial_map(SparseRows<T> rows) {
  const Index size = std::ssize(rows);
  // Each entry of a product is one thread's sum along a column, so both layouts are kept.
  const auto by_columns = [](SparseMatrix<T> matrix) -> LinearMap<T> {
    return
        [a = std::make_shared<const SparseMatrix<T>>(std::move(matrix)),
         kept = kept_rows_for<T>()](const Vector<T>& x) { return column_dots(*a, x, kept.get()); };
  };
  SparseMatrix<T> a = compressed<T>(std::move(rows), size);
  LinearMap<T> apply = by_columns(a.transpose());
  return {std::move(apply), by_columns(std::move(a))};
}

/// The solver of an implicit step, whose matrix is the `rows` plus a `diagonal`.
template <Real T>
SystemSolver<T> implicit_solver(SparseRows<T> rows, const Vector<T>& diagonal, Index first_column,
                                const SolverFactory<T>& make_solver, const Backend& backend) {
  T sum = 0;
  for (Index i = 0; i < diagonal.size(); ++i) {
    T& entry = entry_at<T>(rows[i], first_column + i);
    entry += diagonal[i];
    sum += abs(entry);
  }
  const double total = backend.sum(to_double(sum));
  return make_solver(std::move(rows),
                     SolverPlan::implicit_step(total / backend.count(diagonal.size())));
}

}  // namespace radialis::detail
