#include <set>

#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/approximation/detail/frame.hpp"
#include "radialis/approximation/detail/lane_plan.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// Moves stencils into the lanes of a batch, and their weights out. Without operators, the matrices
/// of weights come in holding data, and leave holding kernel coefficients.
template <Real T>
class LaneJob {
 public:
  using Operators = std::vector<DifferentialOperator<T>>;

  LaneJob(const LaneSteps& steps, const Stencils<T>& stencils, const NeighbourTable& table,
          const PointSet<T>& targets, const Operators& operators, int least_digits)
      : steps_(steps),
        least_digits_(least_digits),
        stencils_(stencils),
        data_(stencils.data()),
        options_(stencils.options()),
        table_(table),
        targets_(targets),
        operators_(operators),
        basis_(stencils.tangent_dimension(), *options_.degree),
        derivatives_(derivatives_in_table()),
        value_plan_(plan_for({})),
        hermite_plan_(derivatives_.empty() ? std::nullopt : plan_for(derivatives_)) {}

  /// Solves the stencils from `begin` to `end`, and returns those that failed.
  std::vector<Index> run(Index begin, Index end, std::vector<Matrix<T>>& weights) const {
    // Stencils of values alone are cheaper, and must not depend on what shares their batch.
    std::vector<Index> plain;
    std::vector<Index> hermite;
    for (Index i = begin; i < end; ++i) (all_values(i) ? plain : hermite).push_back(i);
    std::vector<Index> failed;
    solve(plain, value_plan_ ? &*value_plan_ : nullptr, weights, failed);
    solve(hermite, hermite_plan_ ? &*hermite_plan_ : nullptr, weights, failed);
    std::ranges::sort(failed);
    return failed;
  }

 private:
  using Offsets = typename Metric<T>::Offsets;

  /// A plan has one smoothing for all nodes.
  [[nodiscard]] std::optional<LanePlan> plan_for(const std::vector<MultiIndex>& derivatives) const {
    if (data_.smoothing().size() > 0) return std::nullopt;
    return plan_lanes(options_, basis_, derivatives, operators_);
  }

  [[nodiscard]] std::span<const int> stencil(Index i) const {
    return {&table_(0, i), static_cast<std::size_t>(table_.rows())};
  }

  [[nodiscard]] bool all_values(Index i) const {
    return derivatives_.empty() ||
           std::ranges::all_of(stencil(i), [&](int node) { return data_.is_value(node); });
  }

  /// Ascending, so that the value comes first. None if all data are values.
  [[nodiscard]] std::vector<MultiIndex> derivatives_in_table() const {
    std::set<MultiIndex> found;
    for (Index k = 0; k < table_.size() && !data_.all_values(); ++k) {
      if (data_.is_value(table_(k))) continue;
      found.insert(MultiIndex());
      for (const auto& term : data_.op(table_(k)).terms()) found.insert(term.alpha);
    }
    return {found.begin(), found.end()};
  }

  /// Without a plan the generic code assembles each lane.
  void solve(std::span<const Index> targets, const LanePlan* plan, std::vector<Matrix<T>>& weights,
             std::vector<Index>& failed) const {
    if (targets.empty()) return;
    LaneBatch batch(steps_, plan, basis_.dimension(), static_cast<int>(table_.rows()),
                    static_cast<int>(basis_.size()), static_cast<int>(weights.size()));
    set_limits(batch);
    Matrix<T> buffer(batch.d, Wide<T> ? batch.n : 0);
    const std::vector<Offsets> offsets = places_of_offsets(batch, buffer);
    std::vector<Frame<T>> frames;
    while (!targets.empty()) {
      const auto now = targets.first(std::min(batch.lanes, std::ssize(targets)));
      targets = targets.subspan(now.size());
      const Index used = std::ssize(now);
      frames.clear();
      for (Index lane = 0; lane < used; ++lane) {
        plan != nullptr ? load_nodes(now[lane], lane, offsets[lane], batch)
                        : frames.push_back(load_polynomials(now[lane], lane, batch));
      }
      if (operators_.empty()) {
        std::fill(batch.record(batch.n, 0), batch.record(batch.n + batch.q, 0), 0.0);
      }
      fill_spare_lanes(batch.records.get(), (batch.n + batch.q) * batch.width, used);
      prefetch_nodes(targets.first(std::min(batch.lanes, std::ssize(targets))));
      if (plan != nullptr) steps_.assemble_polynomials(*plan, batch);
      steps_.factor_polynomials(batch);
      if (plan != nullptr) {
        steps_.assemble_kernel(*plan, batch);
      } else {
        for (Index lane = 0; lane < used; ++lane) load_kernel(now[lane], lane, frames[lane], batch);
        fill_spare_lanes(batch.kernel.get(), LaneBatch::row_start(batch.n + batch.q), used);
      }
      if (operators_.empty()) {
        solve_for_data(now, plan, frames, batch, weights, failed);
        continue;
      }
      steps_.solve(batch);
      for (Index lane = 0; lane < used; ++lane) {
        if ((batch.failures >> lane & 1U) != 0) failed.push_back(now[lane]);
        store_weights(now[lane], lane, batch, frames.empty() ? nullptr : &frames[lane], weights);
      }
    }
  }

  /// Once all but the right-hand sides is assembled.
  void solve_for_data(std::span<const Index> now, const LanePlan* plan,
                      const std::vector<Frame<T>>& frames, LaneBatch& batch,
                      std::vector<Matrix<T>>& data, std::vector<Index>& failed) const {
    const auto get = [&](const double* pack, Index lane) {
      T x = 0;
      join(pack + lane, steps_.lanes, steps_.words, 0, x);
      return x;
    };
    std::vector<T> kernel_factors(now.size(), T(1));
    for (Index lane = 0; lane < std::ssize(now); ++lane) {
      if (plan == nullptr) {
        kernel_factors[lane] = frames[lane].kernel_factor;
      } else if (plan->scale_free_power > 0) {
        kernel_factors[lane] = integer_power<T>(
            get(batch.scratch.get(), lane) * options_.kernel.scale(), plan->scale_free_power);
      }
      for (Index k = 0; k < batch.q; ++k) {
        for (Index row = 0; row < batch.n; ++row) {
          const int node = batch.order[lane * batch.n + row];
          T value = data[k](node, now[lane]);
          if (plan == nullptr) value /= frames[lane].divisors[node];
          if (batch.coefficients > 0) value *= get(batch.record(row, batch.width - 1), lane);
          put(value, batch.kernel_entry(batch.n + k, row), lane);
        }
      }
    }
    for (Index k = 0; k < batch.q; ++k) {
      fill_spare_lanes(batch.kernel_entry(batch.n + k, 0), batch.n, std::ssize(now));
    }
    steps_.solve(batch);
    for (Index lane = 0; lane < std::ssize(now); ++lane) {
      if ((batch.failures >> lane & 1U) != 0) {
        failed.push_back(now[lane]);
        continue;
      }
      store_weights(now[lane], lane, batch, frames.empty() ? nullptr : &frames[lane], data);
      for (Matrix<T>& each : data) each.col(now[lane]) *= kernel_factors[lane];
    }
  }

  /// Short of where the generic solver refuses the nodes, or warns. Both only estimate the
  /// condition number, so near that point they can still differ.
  void set_limits(LaneBatch& batch) const {
    const double rounding = std::exp2(1 - precision_bits<T>());
    batch.least_polynomial_pivot = 670 * std::sqrt(rounding);
    batch.most_condition = std::pow(10.0, -least_digits_) / (3 * rounding);
  }

  /// Spare lanes repeat the first, so that they compute on ordinary numbers.
  void fill_spare_lanes(double* packs, Index count, Index used) const {
    for (Index word = 0; word < count * steps_.words && used < steps_.lanes; ++word) {
      double* lanes = packs + word * steps_.lanes;
      std::fill(lanes + used, lanes + steps_.lanes, lanes[0]);
    }
  }

  /// While a batch is solved, the cache can fetch the nodes of the next.
  [[gnu::always_inline]] void prefetch_nodes(std::span<const Index> targets) const {
    const T* x = data_.points().coordinates().data();
    const Index d = data_.dimension();
    constexpr Index kCachedBytes = 1 << 20;
    if (data_.size() * d * Index{sizeof(T)} <= kCachedBytes) return;
    for (const Index i : targets) {
      for (const int node : stencil(i)) __builtin_prefetch(x + node * d, 0, 2);
    }
  }

  void put(const T& x, double* pack, Index lane) const {
    split(x, steps_.words, pack + lane, steps_.lanes);
  }

  /// Where the metric writes each lane's offsets: a `double` in its place, others in `buffer`. Made
  /// once, since copying a fresh one would wait for all of the last lane's stores.
  static std::vector<Offsets> places_of_offsets(const LaneBatch& batch, Matrix<T>& buffer) {
    std::vector<Offsets> places(batch.lanes, {buffer.data(), batch.d, 1});
    if constexpr (std::same_as<T, double>) {
      for (Index lane = 0; lane < batch.lanes; ++lane) {
        places[lane] = {batch.record(0, batch.m) + lane, batch.width * batch.lanes, batch.lanes};
      }
    }
    return places;
  }

  void load_nodes(Index i, Index lane, const Offsets& offsets, LaneBatch& batch) const {
    stencils_.metric().offsets(data_.points(), stencil(i), targets_[i].data(), offsets);
    for (Index k = 0; k < batch.n && Wide<T>; ++k) {
      for (Index axis = 0; axis < batch.d; ++axis) {
        put(offsets.first[k * batch.d + axis], batch.record(k, batch.m + axis), lane);
      }
    }
    for (Index k = 0; k < batch.n && batch.coefficients > 0; ++k) {
      const auto& terms = data_.op(table_(k, i)).terms();
      auto term = terms.begin();
      for (Index c = 0; c < batch.coefficients; ++c) {
        const bool present = term != terms.end() && term->alpha == derivatives_[c];
        put(present ? term++->coefficient : zero_, batch.record(k, batch.m + batch.d + c), lane);
      }
    }
  }

  [[nodiscard]] Functionals<T> target_in(const Frame<T>& frame, Index i, Index op) const {
    return frame.map(
        {PointSet<T>::single(stencils_.metric().chart_origin(targets_[i])), operators_[op]});
  }

  Frame<T> load_polynomials(Index i, Index lane, LaneBatch& batch) const {
    Frame<T> frame(stencils_.local_data(stencil(i), targets_[i]), options_.kernel, basis_.degree());
    const auto put_rows = [&](Index first, const Matrix<T>& p) {
      for (Index row = 0; row < p.rows(); ++row) {
        for (Index k = 0; k < batch.m; ++k) put(p(row, k), batch.record(first + row, k), lane);
      }
    };
    put_rows(0, polynomial_matrix(basis_, frame.functionals));
    for (Index k = 0; k < std::ssize(operators_); ++k) {
      put_rows(batch.n + k, polynomial_matrix(basis_, target_in(frame, i, k)));
    }
    return frame;
  }

  void load_kernel(Index i, Index lane, const Frame<T>& frame, LaneBatch& batch) const {
    const int* order = &batch.order[lane * batch.n];
    const auto put_row = [&](Index row, const T* entries) {
      for (Index k = 0; k < std::min(row + 1, batch.n); ++k) {
        put(entries[order[k]], batch.kernel_entry(row, k), lane);
      }
    };
    Matrix<T> a = kernel_matrix(frame.kernel, frame.functionals, frame.functionals);
    for (Index k = 0; k < batch.n; ++k) a(k, k) += frame.diagonal_shift(options_.smoothing, k);
    for (Index row = 0; row < batch.n; ++row) put_row(row, &a(0, order[row]));
    for (Index k = 0; k < std::ssize(operators_); ++k) {
      put_row(batch.n + k,
              kernel_matrix(frame.kernel, frame.functionals, target_in(frame, i, k)).data());
    }
  }

  void store_weights(Index i, Index lane, const LaneBatch& batch, const Frame<T>* frame,
                     std::vector<Matrix<T>>& weights) const {
    const Index n = batch.n;
    const Index step = batch.pack_size;
    const int* order = &batch.order[lane * n];
    for (Index k = 0; k < batch.q; ++k) {
      const double* in = batch.kernel_entry(n + k, 0) + lane;
      T* out = &weights[k](0, i);
#pragma GCC unroll 4
      for (Index row = 0; row < n; ++row) {
        join(in + row * step, steps_.lanes, steps_.words, 0, out[order[row]]);
      }
      for (Index node = 0; node < n && frame != nullptr; ++node) out[node] /= frame->divisors[node];
    }
  }

  LaneSteps steps_;
  int least_digits_;
  const Stencils<T>& stencils_;
  const Functionals<T>& data_;
  const StencilOptions<T>& options_;
  const NeighbourTable& table_;
  const PointSet<T>& targets_;
  const Operators& operators_;
  PolynomialBasis basis_;
  std::vector<MultiIndex> derivatives_;
  std::optional<LanePlan> value_plan_;
  std::optional<LanePlan> hermite_plan_;
  T zero_ = 0;
};

template <Real T>
std::vector<Index> run_lane_job(const Stencils<T>& stencils, const NeighbourTable& table,
                                const PointSet<T>& targets,
                                const std::vector<DifferentialOperator<T>>& operators,
                                std::vector<Matrix<T>>& weights, int least_digits) {
  if constexpr (Wide<T> || std::same_as<T, double>) {
    LaneSteps steps{};
    if constexpr (Wide<T>) {
      if (words_for<T>() == 0) return all_indices(targets.size());
      steps = multiword_lane_steps(words_for<T>());
    } else {
      steps = double_lane_steps();
    }
    const LaneJob<T> job(steps, stencils, table, targets, operators, least_digits);
    // Many full batches of lanes, to repay the workspace of a task.
    constexpr Index kStencilsPerTask = Wide<T> ? 64 : 512;
    return failures_of(targets.size(), kStencilsPerTask,
                       [&](Index begin, Index end) { return job.run(begin, end, weights); });
  } else {
    return all_indices(targets.size());
  }
}

template <Real T>
std::vector<Index> solve_in_lanes(const Stencils<T>& stencils, const NeighbourTable& table,
                                  const PointSet<T>& targets,
                                  const std::vector<DifferentialOperator<T>>& operators,
                                  std::vector<Matrix<T>>& weights) {
  return run_lane_job(stencils, table, targets, operators, weights, kDoubtfulDigits);
}

template <Real T>
std::vector<Index> fit_in_lanes(const Stencils<T>& stencils, const NeighbourTable& table,
                                const PointSet<T>& centres, std::vector<Matrix<T>>& data,
                                int least_digits) {
  return run_lane_job<T>(stencils, table, centres, {}, data, least_digits);
}

RADIALIS_INSTANTIATE_FUNCTION(solve_in_lanes)
RADIALIS_INSTANTIATE_FUNCTION(fit_in_lanes)

}  // namespace radialis::detail
