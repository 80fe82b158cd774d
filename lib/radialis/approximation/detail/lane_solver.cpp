#include "radialis/approximation/detail/fast_solvers.hpp"

#include "radialis/approximation/detail/frame.hpp"
#include "radialis/approximation/detail/lane_batch.hpp"
#include "radialis/approximation/gram_matrix.hpp"

namespace radialis::detail {
namespace {

using Operators = std::vector<DifferentialOperator<double>>;

/// Moves stencils into the lanes of a batch, and their weights out.
class LaneJob {
 public:
  LaneJob(const Stencils<double>& stencils, const NeighbourTable& table,
          const PointSet<double>& targets, const Operators& operators)
      : stencils_(stencils),
        data_(stencils.data()),
        options_(stencils.options()),
        table_(table),
        targets_(targets),
        operators_(operators),
        basis_(data_.dimension(), *options_.degree),
        plan_(plan_polyharmonic(options_, data_.dimension(), operators)) {}

  /// Solves the stencils from `begin` to `end`, and returns those that failed.
  std::vector<Index> run(Index begin, Index end, std::vector<Matrix<double>>& weights) const {
    LaneBatch batch(data_.dimension(), static_cast<int>(table_.rows()),
                    static_cast<int>(basis_.size()), static_cast<int>(operators_.size()));
    std::vector<Index> failed;
    std::vector<Vector<double>> divisors(batch.lanes);
    for (Index first = begin; first < end; first += batch.lanes) {
      const Index used = std::min(batch.lanes, end - first);
      // Spare lanes repeat the last stencil, so that they compute on ordinary numbers.
      for (Index lane = 0; lane < batch.lanes; ++lane) {
        load_offsets(first + std::min(lane, used - 1), lane, batch);
      }
      prefetch_nodes(first + used, std::min(first + 2 * batch.lanes, end));
      if (plan_) assemble_polyharmonic(*plan_, batch);
      for (Index lane = 0; lane < batch.lanes; ++lane) {
        const Index i = first + std::min(lane, used - 1);
        divisors[lane] = planned(i) ? Vector<double>() : assemble_lane(i, lane, batch);
      }
      const std::uint32_t failures = solve_batch(batch);
      for (Index lane = 0; lane < used; ++lane) {
        if ((failures >> lane & 1U) != 0) failed.push_back(first + lane);
        store_weights(first + lane, lane, batch, divisors[lane], weights);
      }
    }
    return failed;
  }

 private:
  [[nodiscard]] std::span<const int> stencil(Index i) const {
    return {&table_(0, i), static_cast<std::size_t>(table_.rows())};
  }

  [[nodiscard]] bool planned(Index i) const {
    return plan_ && (data_.all_values() || std::ranges::all_of(stencil(i), [&](int node) {
                       return data_.is_value(node);
                     }));
  }

  /// While a batch is solved, the cache can fetch the nodes of the next.
  [[gnu::always_inline]] void prefetch_nodes(Index begin, Index end) const {
    const double* x = data_.points().coordinates().data();
    const Index d = data_.dimension();
    for (Index k = begin * table_.rows(); k < end * table_.rows(); ++k) {
      __builtin_prefetch(x + table_(k) * d, 0, 2);
    }
  }

  void load_offsets(Index i, Index lane, LaneBatch& batch) const {
    stencils_.metric().offsets(data_.points(), stencil(i), targets_[i].data(),
                               {batch.offsets.get() + lane, batch.lanes, batch.n * batch.lanes});
  }

  /// Assembles one lane with the generic code: any kernel, any functionals. Returns the divisors
  /// of its frame.
  Vector<double> assemble_lane(Index i, Index lane, LaneBatch& batch) const {
    const Frame<double> frame(stencils_.local_data(stencil(i), targets_[i]), options_.kernel,
                              basis_.degree());
    const auto put = [&](double* array, Index first, const auto& entries) {
      for (Index k = 0; k < entries.size(); ++k) {
        array[(first + k) * batch.lanes + lane] = entries[k];
      }
    };
    Matrix<double> a = kernel_matrix(frame.kernel, frame.functionals, frame.functionals);
    for (Index row = 0; row < batch.n; ++row) {
      a(row, row) += frame.diagonal_shift(options_.smoothing, row);
      put(batch.kernel.get(), LaneBatch::row_start(row), a.col(row).head(row + 1));
    }
    put(batch.polynomials.get(), 0, polynomial_matrix(basis_, frame.functionals).reshaped());
    for (Index k = 0; k < batch.q; ++k) {
      const Functionals<double> target = frame.map({targets_.slice(i, i + 1), operators_[k]});
      const Index column = k * (batch.n + batch.m);
      put(batch.right.get(), column, kernel_matrix(frame.kernel, frame.functionals, target).col(0));
      put(batch.right.get(), column + batch.n, polynomial_matrix(basis_, target).row(0));
    }
    return frame.divisors;
  }

  static void store_weights(Index i, Index lane, const LaneBatch& batch,
                            const Vector<double>& divisors, std::vector<Matrix<double>>& weights) {
    for (Index k = 0; k < batch.q; ++k) {
      const double* in = batch.right.get() + k * (batch.n + batch.m) * batch.lanes + lane;
      double* out = &weights[k](0, i);
      for (Index node = 0; node < batch.n; ++node) out[node] = in[node * batch.lanes];
      for (Index node = 0; node < divisors.size(); ++node) out[node] /= divisors[node];
    }
  }

  const Stencils<double>& stencils_;
  const Functionals<double>& data_;
  const StencilOptions<double>& options_;
  const NeighbourTable& table_;
  const PointSet<double>& targets_;
  const Operators& operators_;
  PolynomialBasis basis_;
  std::optional<LanePlan> plan_;
};

}  // namespace

LaneBatch::LaneBatch(int dimension, int nodes, int monomials, int sides)
    : lanes(lane_count()),
      d(dimension),
      n(nodes),
      m(monomials),
      q(sides),
      offsets(hwy::AllocateAligned<double>(lanes * n * d)),
      kernel(hwy::AllocateAligned<double>(lanes * row_start(n))),
      polynomials(hwy::AllocateAligned<double>(lanes * (n * m + 1))),
      right(hwy::AllocateAligned<double>(lanes * (n + m) * q)),
      scratch(hwy::AllocateAligned<double>(lanes * ((m + kMostRows + 2) * n + m))) {
  if (!offsets || !kernel || !polynomials || !right || !scratch) throw std::bad_alloc();
}

std::vector<Index> solve_in_lanes(const Stencils<double>& stencils, const NeighbourTable& table,
                                  const PointSet<double>& targets, const Operators& operators,
                                  std::vector<Matrix<double>>& weights) {
  const LaneJob job(stencils, table, targets, operators);
  // Many full batches of lanes, to repay the workspace of a task.
  constexpr Index kStencilsPerTask = 512;
  return failures_of(targets.size(), kStencilsPerTask,
                     [&](Index begin, Index end) { return job.run(begin, end, weights); });
}

}  // namespace radialis::detail
