#include "radialis/approximation/detail/lagrange_preconditioner.hpp"

#include <numeric>

#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/geometry/detail/maximin_order.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/detail/large_matrix.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

/// Below the order from which LAPACK, and so the number of threads, would decide the rounding.
/// No stencil is larger.
constexpr Index kCoarseNodes = 300;

/// As many rows as there are columns, and independent: by Gram-Schmidt with pivoting.
std::vector<int> independent_rows(Matrix<double> a) {
  std::vector<int> rows(a.cols());
  for (int& row : rows) {
    a.rowwise().squaredNorm().maxCoeff(&row);
    const Vector<double> direction = a.row(row).normalized();
    const Vector<double> lengths = a * direction;
    a.noalias() -= lengths * direction.transpose();
  }
  return rows;
}

/// Finds the stencils and their Lagrange functions, for a range of ranks in the order at a time.
class LagrangeStencils {
 public:
  LagrangeStencils(const Functionals<double>& data, const StencilOptions<double>& space,
                   const std::vector<int>& order)
      : stencils_(data, space), order_(order), ranks_(order.size()), size_(space.neighbours) {
    for (int rank = 0; rank < std::ssize(order); ++rank) ranks_[order[rank]] = rank;
  }

  /// Fills a column of each matrix for each rank from `begin` to `end`.
  void solve(Index begin, Index end, Eigen::Ref<NeighbourTable> table,
             Eigen::Ref<Matrix<double>> functions) const {
    std::vector<int> nodes(order_.begin() + begin, order_.begin() + end);
    std::ranges::sort(nodes);  // The data's own order is kinder to the cache.
    table.row(0) = Eigen::Map<const Eigen::RowVectorXi>(nodes.data(), end - begin);
    const NeighbourSearch search = among_first(end);
    std::vector<int> failed;
    constexpr Index kBlock = 1 << 14;
    for_each_block(end - begin, kBlock, [&](Index first, Index last) {
      std::vector<int> columns(last - first);
      std::iota(columns.begin(), columns.end(), first);
      take_nearest(search, columns, 1, table);
      std::ranges::copy(fit(columns, table, functions), std::back_inserter(failed));
    });
    // Along a line, or on any other curve of low degree, the nearest nodes do not determine the
    // polynomials. Coarser ones reach beyond it, and the first of all are chosen to.
    for (Index count = begin; !failed.empty(); failed = fit(failed, table, functions)) {
      require<SingularMatrix>(count > 0, "the stencil of its preconditioner at a node is singular");
      count = count / 8 >= size_ ? count / 8 : 0;
      const Index kept = size_ - size_ / 3;
      count > 0 ? take_nearest(among_first(count), failed, kept, table)
                : take_first(failed, kept, table);
    }
  }

 private:
  [[nodiscard]] const PointSet<double>& points() const { return stencils_.data().points(); }

  [[nodiscard]] NeighbourSearch among_first(Index count) const {
    return NeighbourSearch(points().subset(std::span(order_).first(count)));
  }

  /// Fills a stencil from row `kept` on with the first of the `ranks` that may join it. False if
  /// they are too few.
  bool fill(std::span<const int> ranks, Index kept, std::span<int> stencil) const {
    const auto old = stencil.subspan(1, kept - 1);
    const int own = ranks_[stencil[0]];
    Index row = kept;
    for (const int rank : ranks) {
      if (rank >= own || std::ranges::find(old, order_[rank]) != old.end()) continue;
      stencil[row] = order_[rank];
      if (++row == size_) return true;
    }
    return false;
  }

  void take_nearest(const NeighbourSearch& search, std::vector<int> columns, Index kept,
                    Eigen::Ref<NeighbourTable> table) const {
    // Some of the nearest are finer than the node, or in its stencil already.
    for (Index count = size_ + size_ / 3; !columns.empty(); count *= 2) {
      count = std::min(count, search.size());
      std::vector<int> short_of_nodes;
      for_each_block(std::ssize(columns), block_length<double>(count), [&](Index from, Index to) {
        const std::vector<int> some(columns.begin() + from, columns.begin() + to);
        const Eigen::RowVectorXi nodes = table(0, some);
        const NeighbourTable near = search.nearest(
            points().subset(std::span(nodes.data(), nodes.size())), static_cast<int>(count));
        const auto fill_some = [&](Index begin, Index end) {
          std::vector<Index> left;
          for (Index k = begin; k < end; ++k) {
            const std::span<int> stencil(&table(0, some[k]), size_);
            if (!fill(std::span(&near(0, k), count), kept, stencil)) left.push_back(some[k]);
          }
          return left;
        };
        for (const Index column : failures_of(to - from, 1024, fill_some)) {
          short_of_nodes.push_back(static_cast<int>(column));
        }
      });
      columns = std::move(short_of_nodes);
    }
  }

  void take_first(const std::vector<int>& columns, Index kept,
                  Eigen::Ref<NeighbourTable> table) const {
    std::vector<int> ranks(size_);
    std::iota(ranks.begin(), ranks.end(), 0);
    for (const int column : columns) fill(ranks, kept, std::span(&table(0, column), size_));
  }

  /// Returns the columns that have no solution.
  std::vector<int> fit(const std::vector<int>& columns, const Eigen::Ref<NeighbourTable>& table,
                       Eigen::Ref<Matrix<double>> functions) const {
    const NeighbourTable some = table(Eigen::all, columns);
    const std::vector<int> centres(some.row(0).begin(), some.row(0).end());
    std::vector<Matrix<double>> z(1);
    z[0].setZero(size_, some.cols()).row(0).setOnes();
    // Any function will do that is roughly right, and annihilates the polynomials.
    constexpr int kLeastDigits = -1;
    for (const Index k : fit_in_lanes(stencils_, some, points().subset(centres), z, kLeastDigits)) {
      z[0](0, k) = 0;
    }
    std::vector<int> failed;
    for (Index k = 0; k < some.cols(); ++k) {
      if (z[0](0, k) > 0) {
        functions.col(columns[k]) = z[0].col(k) / sqrt(z[0](0, k));
      } else {
        failed.push_back(columns[k]);
      }
    }
    return failed;
  }

  Stencils<double> stencils_;
  const std::vector<int>& order_;
  std::vector<int> ranks_;
  Index size_;
};

/// Where the level that starts at this rank ends. Its nodes search one tree, in which few near
/// nodes may be finer than they: so their number and their spacing change little within it.
Index end_of_level(const MaximinOrder& maximin, Index begin) {
  constexpr Index kLeast = 1000;  // So few are quick whatever they find.
  const Index most = std::min(std::ssize(maximin.order), begin + std::max(kLeast, begin / 3));
  Index end = std::min(most, begin + kLeast);
  while (end < most && 2 * maximin.gaps[end] >= maximin.gaps[begin]) ++end;
  return end;
}

}  // namespace

LagrangePreconditioner::LagrangePreconditioner(const Functionals<double>& data,
                                               const StencilOptions<double>& space,
                                               const Matrix<double>& polynomials) {
  const MaximinOrder maximin(data.points(), independent_rows(polynomials));
  const Index coarse = std::min(data.size(), kCoarseNodes);
  coarse_nodes_.assign(maximin.order.begin(), maximin.order.begin() + coarse);
  coarse_.emplace(data.subset(coarse_nodes_), space.kernel, space.degree, space.smoothing);
  if (coarse == data.size()) return;
  stencils_ = large_matrix<int>(space.neighbours, data.size() - coarse);
  functions_ = large_matrix<double>(space.neighbours, data.size() - coarse);
  const LagrangeStencils solver(data, space, maximin.order);
  for (Index begin = coarse, end = 0; begin < data.size(); begin = end) {
    end = end_of_level(maximin, begin);
    solver.solve(begin, end, stencils_.middleCols(begin - coarse, end - begin),
                 functions_.middleCols(begin - coarse, end - begin));
  }
}

Vector<double> LagrangePreconditioner::operator()(const Vector<double>& residual) const {
  // Each part has sums of its own, so that no sum depends on the threads.
  constexpr Index kParts = 8;
  const Index length = functions_.cols() / kParts + 1;
  Matrix<double> parts = large_matrix<double>(residual.size(), kParts);
  parallel_for(kParts, 1, [&](Index part, Index /*end*/) {
    double* sums = parts.col(part).setZero().data();
    for (Index j = part * length; j < std::min((part + 1) * length, functions_.cols()); ++j) {
      const int* nodes = &stencils_(0, j);
      const double* z = &functions_(0, j);
      double amount = 0;
      for (Index k = 0; k < functions_.rows(); ++k) amount += z[k] * residual[nodes[k]];
      for (Index k = 0; k < functions_.rows(); ++k) sums[nodes[k]] += amount * z[k];
    }
  });
  Vector<double> result = parts.rowwise().sum();
  result(coarse_nodes_) += coarse_->kernel_coefficients(residual(coarse_nodes_)).col(0);
  return result;
}

}  // namespace radialis::detail
