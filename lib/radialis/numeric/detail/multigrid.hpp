#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "radialis/numeric/sparse_lu.hpp"

namespace radialis::detail {

using CompressedRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// `a x`, on all threads.
Vector<double> multiply_rows(const CompressedRows& a, const Vector<double>& x);

/// LU factors with the pattern of the matrix itself (Meijerink and van der Vorst 1977).
class IncompleteLu {
 public:
  /// `a` must store its whole diagonal, and outlive this object.
  explicit IncompleteLu(const CompressedRows& a);

  [[nodiscard]] Vector<double> solve(Vector<double> b) const;
  [[nodiscard]] Vector<double> solve_transposed(Vector<double> b) const;

 private:
  const CompressedRows* pattern_;
  std::vector<double> factors_;
  std::vector<int> diagonal_;  ///< Positions in `factors_`.
};

/// Algebraic multigrid by smoothed aggregation (Vanek, Mandel and Brezina 1996).
///
/// Meshfree stencils are wide and have entries of both signs. So only the strong negative entries
/// shape the prolongation, which keeps the coarse matrices sparse, and the smoother is ILU(0).
class Multigrid {
 public:
  /// Takes over `a`, whose diagonal should be positive. Without `coarsen` there is one level.
  Multigrid(CompressedRows& a, bool coarsen);
  Multigrid(const Multigrid&) = delete;
  Multigrid& operator=(const Multigrid&) = delete;

  [[nodiscard]] const CompressedRows& matrix() const { return levels_.front().matrix; }

  /// An approximation of `A^-1 b`, linear in `b`: one V-cycle from `depth` down.
  [[nodiscard]] Vector<double> cycle(const Vector<double>& b, std::size_t depth = 0) const;

 private:
  struct Level {
    [[nodiscard]] Vector<double> equation_weights() const;

    CompressedRows matrix;
    CompressedRows prolongation;  ///< From the next level.
    CompressedRows restriction;
    std::optional<IncompleteLu> smoother;
  };

  std::deque<Level> levels_;
  std::optional<SparseLu<double>> coarsest_;
};

}  // namespace radialis::detail
