#include <mutex>

#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/low_degree.hpp"
#include "radialis/approximation/detail/stencil_job.hpp"
#include "radialis/approximation/detail/stencil_job_surrounding.hpp"
#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/large_matrix.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
StencilJob<T>::StencilJob(const Stencils<T>& stencils, const PointSet<T>& targets,
                          const Operators& operators, std::span<const int> omitted)
    : stencils_(stencils), targets_(targets), operators_(operators), omitted_(omitted) {
  require(!operators.empty(), "there is no operator to find weights for");
  for (const auto& op : operators) op.require_dimension(stencils.tangent_dimension());
}

template <Real T>
std::vector<StencilMatrix<T>> StencilJob<T>::solve_given(NeighbourTable table) {
  solve_or_throw(solve_fast(std::move(table)), false);
  return finish();
}

template <Real T>
std::vector<StencilMatrix<T>> StencilJob<T>::solve_nearest(NeighbourTable table) {
  std::vector<Index> pending = solve_fast(std::move(table));
  const StencilOptions<T>& options = stencils_.options();
  // Without linear polynomials no weight grows with the distance. Other data than values are those
  // of a boundary, whose stencils are one-sided by right.
  const bool surrounds = options.choice == StencilChoice::kSurrounding && *options.degree >= 1 &&
                         stencils_.data().all_values();
  if (surrounds) {
    pending = solve_if_possible(pending);
    pending = surround(heavy_targets(pending), pending);
  }
  solve_or_throw(pending, true);
  if (surrounds) {  // Those that were left to grow may have become heavy on the way.
    std::erase_if(pending, [&](Index i) { return !(heaviness(i) > 1); });
    surround(pending, {});
  }
  return finish();
}

template <Real T>
std::vector<Index> StencilJob<T>::solve_fast(NeighbourTable table) {
  table_ = std::move(table);
  weights_.resize(operators_.size());
  for (Matrix<T>& each : weights_) each = large_matrix<T>(table_.rows(), targets_.size());
  if (stencils_.options().solver == StencilSolver::kGeneric) return all_indices(targets_.size());
  return words_for<T>() > 0 ? solve_in_lanes(stencils_, table_, targets_, operators_, weights_)
                            : solve_in_place(stencils_, table_, targets_, operators_, weights_);
}

template <Real T>
auto StencilJob<T>::solve_generic(Index i, std::vector<int> nodes) const -> Solved {
  const StencilOptions<T>& options = stencils_.options();
  const Point<T> target = targets_[i];
  const GramSystem<T> system(stencils_.local_data(nodes, target), options.kernel, options.degree,
                             options.smoothing);
  const Point<T> origin = stencils_.metric().chart_origin(target);
  Functionals<T> targets(PointSet<T>(origin.replicate(1, operators_.size())), operators_[0]);
  for (Index k = 1; k < targets.size(); ++k) targets.set_op(k, operators_[k]);
  return {std::move(nodes), system.weights(targets), system.condition()};
}

template <Real T>
std::vector<int> StencilJob<T>::nearest_nodes(Index i, Index count) const {
  const int spare = omitted_.empty() ? 0 : 1;
  const NeighbourTable found =
      stencils_.nearest(targets_.slice(i, i + 1), static_cast<int>(count) + spare);
  const std::vector<int> nodes(found.data(), found.data() + found.size());
  return omitted_.empty() ? nodes : without_node(nodes, omitted_[i]);
}

/// On more and more nodes, until they are unisolvent. Errors name the place.
template <Real T>
auto StencilJob<T>::solve_growing(Index i, std::vector<int> nodes, Index most_nodes) const
    -> Solved {
  const auto at_target = [&](const Error& error) {
    return Message(fmt::format("in the stencil of {} nodes at {}, ", nodes.size(),
                               describe_point<T>(targets_[i])),
                   error.message());
  };
  const Index most = std::min(stencils_.data().size() - (omitted_.empty() ? 0 : 1), most_nodes);
  for (bool grew = false;; grew = true) {
    try {
      Solved solved = solve_generic(i, nodes);
      solved.grew = grew;
      return solved;
    } catch (const SingularMatrix& error) {
      throw SingularMatrix(at_target(error));
    } catch (const NotUnisolvent& error) {
      const Index size = std::ssize(nodes);
      if (size >= most) throw NotUnisolvent(at_target(error));
      nodes = nearest_nodes(i, std::min(size + 1 + size / 4, most));
    }
  }
}

template <Real T>
void StencilJob<T>::solve_or_throw(const std::vector<Index>& pending, bool may_grow) {
  const Index most = may_grow ? largest_grown_size(table_.rows()) : 0;
  std::mutex mutex;
  parallel_for(std::ssize(pending), kGenericSolvesPerTask, [&](Index begin, Index end) {
    for (const Index i : std::span(pending).subspan(begin, end - begin)) {
      Solved solved = solve_growing(i, nodes_of(i), most);
      const std::scoped_lock lock(mutex);
      store(i, std::move(solved));
    }
  });
}

template <Real T>
std::vector<int> StencilJob<T>::nodes_of(Index i) const {
  return {table_.col(i).begin(), table_.col(i).end()};
}

template <Real T>
Matrix<T> StencilJob<T>::weights_of(Index i) const {
  if (const auto found = exceptions_.find(i); found != exceptions_.end())
    return found->second.weights;
  Matrix<T> weights(table_.rows(), std::ssize(weights_));
  for (Index k = 0; k < weights.cols(); ++k) weights.col(k) = weights_[k].col(i);
  return weights;
}

template <Real T>
void StencilJob<T>::store(Index i, Solved solved) {
  const Index size = table_.rows();
  std::copy_n(solved.nodes.begin(), size, &table_(0, i));
  for (Index k = 0; k < std::ssize(weights_); ++k) {
    weights_[k].col(i) = solved.weights.col(k).head(size);
  }
  exceptions_.erase(i);
  if (std::ssize(solved.nodes) != size || digits_left(solved.condition) < kDoubtfulDigits) {
    exceptions_.emplace(i, std::move(solved));
  }
}

template <Real T>
void StencilJob<T>::report() const {
  const StencilOptions<T>& options = stencils_.options();
  int order = 0;
  for (const auto& op : operators_) order = std::max(order, op.order());
  warn_if_degree_is_too_low(options, order);
  StencilTally::Counts counts{.stencils = targets_.size(), .neighbours = table_.rows()};
  std::pair<T, Index> worst{0, 0};
  for (const auto& [i, solved] : exceptions_) {
    if (solved.grew && options.warn_of_growth && ++counts.grown == 1) {
      counts.first_grown =
          fmt::format("at {}, to {} nodes", describe_point<T>(targets_[i]), solved.nodes.size());
    }
    worst = std::max(worst, std::pair(solved.condition, i));
  }
  if (worst.first > 0 && digits_left(worst.first) < kDoubtfulDigits) {
    counts.lost_digits = to_double<T>(log10(worst.first));
    counts.worst = condition_message(worst.first,
                                     "the stencil at " + describe_point<T>(targets_[worst.second]));
  }
  StencilTally tally;
  tally.add(counts);
  tally.report();
}

template <Real T>
std::vector<StencilMatrix<T>> StencilJob<T>::finish() {
  report();
  std::vector<StencilMatrix<T>> result;
  for (Index k = 0; k < std::ssize(weights_); ++k) {
    std::vector<typename StencilMatrix<T>::Irregular> rows;
    for (const auto& [i, solved] : exceptions_) {
      if (std::ssize(solved.nodes) == table_.rows()) continue;
      rows.push_back({i, solved.nodes, solved.weights.col(k)});
    }
    const bool last = k + 1 == std::ssize(weights_);
    result.emplace_back(stencils_.data().size(), last ? std::move(table_) : NeighbourTable(table_),
                        std::move(weights_[k]), std::move(rows));
  }
  return result;
}

RADIALIS_INSTANTIATE_CLASS(StencilJob)

}  // namespace radialis::detail
