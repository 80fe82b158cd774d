#include "radialis/numeric/detail/multigrid.hpp"

#include <algorithm>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

/// A level this small is factored, which costs less than one cycle on a large fine level.
constexpr Index kCoarsestOrder = 600;
/// Of a row's most negative entry. Lower, and aggregates span a whole wide stencil.
constexpr double kStrongShare = 0.3;
/// The usual `4 / (3 rho)`, since the scaled couplings have a spectral radius of at most 2.
constexpr double kJacobiDamping = 2.0 / 3;
/// The weights differ from 1 only next to the boundary, so a few sweeps reach all that matter.
constexpr int kWeightSweeps = 2;
constexpr int kNoAggregate = -1;

/// The moduli of each row's strong negative entries, scaled to sum to 1. A row that its diagonal
/// dominates, such as a Dirichlet condition, needs no coarse correction and stays empty.
CompressedRows strong_couplings(const CompressedRows& a) {
  CompressedRows strong(a.rows(), a.cols());
  strong.reserve(8 * a.rows());
  for (Index i = 0; i < a.rows(); ++i) {
    strong.startVec(i);
    double sum = 0;
    double least = 0;
    for (CompressedRows::InnerIterator entry(a, i); entry; ++entry) {
      sum += entry.value();
      if (entry.col() != i) least = std::min(least, entry.value());
    }
    if (least == 0 || 2 * sum > a.coeff(i, i)) continue;
    const Index first = strong.data().size();
    for (CompressedRows::InnerIterator entry(a, i); entry; ++entry) {
      if (entry.col() != i && entry.value() <= kStrongShare * least) {
        strong.insertBack(i, entry.col()) = entry.value();
      }
    }
    Eigen::Map<Vector<double>> row(strong.valuePtr() + first, strong.data().size() - first);
    row /= row.sum();
  }
  strong.finalize();
  return strong;
}

/// Numbers each unknown with its aggregate, and returns how many there are.
int form_aggregates(const CompressedRows& strong, std::vector<int>& aggregate) {
  const auto coupled = [&](Index i) { return strong.innerVector(i).nonZeros() > 0; };
  aggregate.assign(strong.rows(), kNoAggregate);
  int count = 0;
  for (Index i = 0; i < strong.rows(); ++i) {
    bool untouched = coupled(i) && aggregate[i] == kNoAggregate;
    for (CompressedRows::InnerIterator link(strong, i); link && untouched; ++link) {
      untouched = aggregate[link.col()] == kNoAggregate;
    }
    if (!untouched) continue;
    for (CompressedRows::InnerIterator link(strong, i); link; ++link) {
      if (coupled(link.col())) aggregate[link.col()] = count;
    }
    aggregate[i] = count++;
  }
  // Whatever is left has a strong neighbour in an aggregate, and joins the strongest.
  const std::vector<int> cores = aggregate;
  for (Index i = 0; i < strong.rows(); ++i) {
    if (cores[i] != kNoAggregate) continue;
    double strongest = 0;
    for (CompressedRows::InnerIterator link(strong, i); link; ++link) {
      if (cores[link.col()] == kNoAggregate || link.value() <= strongest) continue;
      strongest = link.value();
      aggregate[i] = cores[link.col()];
    }
  }
  return count;
}

/// The aggregates' indicator functions after a step of damped Jacobi on the strong couplings.
CompressedRows smoothed_prolongation(const CompressedRows& a) {
  const CompressedRows strong = strong_couplings(a);
  std::vector<int> aggregate;
  CompressedRows prolongation(a.rows(), form_aggregates(strong, aggregate));
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(strong.nonZeros() + a.rows());
  for (int i = 0; i < a.rows(); ++i) {
    if (aggregate[i] == kNoAggregate) continue;
    entries.emplace_back(i, aggregate[i], 1 - kJacobiDamping);
    for (CompressedRows::InnerIterator link(strong, i); link; ++link) {
      const int target = aggregate[link.col()];
      if (target != kNoAggregate) entries.emplace_back(i, target, kJacobiDamping * link.value());
    }
  }
  prolongation.setFromTriplets(entries.begin(), entries.end());
  return prolongation;
}

}  // namespace

Vector<double> multiply_rows(const CompressedRows& a, const Vector<double>& x) {
  Vector<double> y(a.rows());
  parallel_for(a.rows(), 8192, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      double sum = 0;
      for (CompressedRows::InnerIterator entry(a, i); entry; ++entry) {
        sum += entry.value() * x[entry.col()];
      }
      y[i] = sum;
    }
  });
  return y;
}

IncompleteLu::IncompleteLu(const CompressedRows& a)
    : pattern_(&a), factors_(a.valuePtr(), a.valuePtr() + a.nonZeros()), diagonal_(a.rows()) {
  const int* start = a.outerIndexPtr();
  const int* column = a.innerIndexPtr();
  std::vector<int> position(a.rows(), -1);
  for (int i = 0; i < a.rows(); ++i) {
    for (int p = start[i]; p < start[i + 1]; ++p) position[column[p]] = p;
    diagonal_[i] = position[i];
    require(diagonal_[i] >= 0,
            "row {} has no diagonal entry, which the iterative solver needs: use a direct one", i);
    for (int p = start[i]; p < diagonal_[i]; ++p) {
      const int k = column[p];
      const double multiplier = factors_[p] /= factors_[diagonal_[k]];
      for (int q = diagonal_[k] + 1; q < start[k + 1]; ++q) {
        if (const int at = position[column[q]]; at >= 0) factors_[at] -= multiplier * factors_[q];
      }
    }
    double largest = 0;
    for (int p = start[i]; p < start[i + 1]; ++p) {
      position[column[p]] = -1;
      largest = std::max(largest, abs(a.valuePtr()[p]));
    }
    // A tiny pivot would make the smoother explode; a wrong one only costs GMRES an iteration.
    if (abs(factors_[diagonal_[i]]) < largest / 100) factors_[diagonal_[i]] = largest;
  }
}

Vector<double> IncompleteLu::solve(Vector<double> b) const {
  const int* start = pattern_->outerIndexPtr();
  const int* column = pattern_->innerIndexPtr();
  for (Index i = 0; i < b.size(); ++i) {
    double sum = b[i];
    for (int p = start[i]; p < diagonal_[i]; ++p) sum -= factors_[p] * b[column[p]];
    b[i] = sum;
  }
  for (Index i = b.size() - 1; i >= 0; --i) {
    double sum = b[i];
    for (int p = start[i + 1] - 1; p > diagonal_[i]; --p) sum -= factors_[p] * b[column[p]];
    b[i] = sum / factors_[diagonal_[i]];
  }
  return b;
}

Vector<double> IncompleteLu::solve_transposed(Vector<double> b) const {
  const int* start = pattern_->outerIndexPtr();
  const int* column = pattern_->innerIndexPtr();
  for (Index i = 0; i < b.size(); ++i) {
    const double value = b[i] /= factors_[diagonal_[i]];
    for (int p = diagonal_[i] + 1; p < start[i + 1]; ++p) b[column[p]] -= factors_[p] * value;
  }
  for (Index i = b.size() - 1; i >= 0; --i) {
    for (int p = start[i]; p < diagonal_[i]; ++p) b[column[p]] -= factors_[p] * b[i];
  }
  return b;
}

/// Weights of the equations with which the smooth modes of `A^T` are those of `A`. They are 1 for a
/// symmetric matrix. Without them a Neumann row would count for a wrong share of the flux, and the
/// iterations would grow with the number of levels.
Vector<double> Multigrid::Level::equation_weights() const {
  const Vector<double> constant = prolongation * Vector<double>::Ones(prolongation.cols());
  Vector<double> weights = (constant.array() > 0).cast<double>();
  const Vector<double> goal = multiply_rows(matrix, weights);
  for (int sweep = 0; sweep < kWeightSweeps; ++sweep) {
    weights += smoother->solve_transposed(goal - matrix.transpose() * weights);
  }
  return weights;
}

Multigrid::Multigrid(CompressedRows& a, bool coarsen) {
  levels_.emplace_back().matrix.swap(a);
  while (true) {
    Level& level = levels_.back();
    if (coarsen && level.matrix.rows() <= kCoarsestOrder) {
      coarsest_.emplace(SparseMatrix<double>(level.matrix));
      return;
    }
    level.smoother.emplace(level.matrix);
    if (!coarsen) return;
    level.prolongation = smoothed_prolongation(level.matrix);
    const Index order = level.prolongation.cols();
    // A level that hardly shrinks costs as much as this one, and corrects little.
    if (order == 0 || 3 * order > 2 * level.matrix.rows()) return;
    level.restriction = level.prolongation.transpose();
    const Vector<double> weights = level.equation_weights();
    for (Index p = 0; p < level.restriction.nonZeros(); ++p) {
      level.restriction.valuePtr()[p] *= weights[level.restriction.innerIndexPtr()[p]];
    }
    const CompressedRows restricted = level.restriction * level.matrix;
    levels_.emplace_back().matrix = restricted * level.prolongation;
  }
}

Vector<double> Multigrid::cycle(const Vector<double>& b, std::size_t depth) const {
  const Level& level = levels_[depth];
  if (!level.smoother) return coarsest_->solve(b);
  Vector<double> x = level.smoother->solve(b);
  if (depth + 1 == levels_.size()) return x;
  const Vector<double> residual = b - multiply_rows(level.matrix, x);
  x += multiply_rows(level.prolongation,
                     cycle(multiply_rows(level.restriction, residual), depth + 1));
  return x + level.smoother->solve(b - multiply_rows(level.matrix, x));
}

}  // namespace radialis::detail
