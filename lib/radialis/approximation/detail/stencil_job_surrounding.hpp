#pragma once

// The members of `StencilJob` that replace lopsided stencils. Only stencil_job.ipp includes them.

#include <mutex>

#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/stencil_job.hpp"
#include "radialis/approximation/detail/surrounding.hpp"
#include "radialis/numeric/condition.hpp"

namespace radialis::detail {

/// The largest factor by which a column's sum of moduli exceeds that of the `other` weights.
template <Real T>
T heaviness_beside(const Matrix<T>& weights, const Matrix<T>& other) {
  T factor = 0;
  for (Index k = 0; k < weights.cols(); ++k) {
    const T sum = other.col(k).cwiseAbs().sum();
    if (sum > 0) factor = std::max<T>(factor, weights.col(k).cwiseAbs().sum() / sum);
  }
  return factor;
}

template <Real T>
auto StencilJob<T>::try_generic(Index i, std::vector<int> nodes, Index most_nodes) const
    -> std::optional<Solved> {
  try {
    return solve_growing(i, std::move(nodes), most_nodes);
  } catch (const SingularMatrix&) {
    return std::nullopt;
  } catch (const NotUnisolvent&) {
    return std::nullopt;
  }
}

template <Real T>
std::vector<Index> StencilJob<T>::solve_if_possible(const std::vector<Index>& pending) {
  const PolynomialBasis basis(stencils_.tangent_dimension(), *stencils_.options().degree);
  // Growth up to this size mends the faces of a grid, and still gives a local stencil.
  const Index most =
      std::min(4 * table_.rows(), stencils_.data().size() - (omitted_.empty() ? 0 : 1));
  std::mutex mutex;
  return failures_of(std::ssize(pending), kGenericSolvesPerTask, [&](Index begin, Index end) {
    std::vector<Index> failed;
    for (const Index i : std::span(pending).subspan(begin, end - begin)) {
      const auto determined = [&](const std::vector<int>& nodes) {
        return determines(basis, offsets_of(i, nodes));
      };
      std::optional<Solved> solved;
      if (determined(nodes_of(i)) || determined(nearest_nodes(i, most))) {
        solved = try_generic(i, nodes_of(i), largest_grown_size(table_.rows()));
      }
      const std::scoped_lock lock(mutex);
      solved ? store(i, std::move(*solved)) : failed.push_back(i);
    }
    return failed;
  });
}

template <Real T>
Matrix<double> StencilJob<T>::offsets_of(Index i, const std::vector<int>& nodes) const {
  Matrix<T> x(stencils_.tangent_dimension(), std::ssize(nodes));
  stencils_.metric().offsets(stencils_.data().points(), nodes, targets_[i].data(),
                             {x.data(), x.rows(), 1});
  const T length = max_norm(x);
  if (length > 0) x /= length;
  return x.template cast<double>();
}

template <Real T>
T StencilJob<T>::heaviness(Index i) const {
  const int d = stencils_.tangent_dimension();
  const auto grown = exceptions_.find(i);
  T most = 0;
  for (std::size_t k = 0; k < operators_.size(); ++k) {
    T limit = 0;
    for (const auto& term : operators_[k].terms()) {
      const int order = total_degree(term.alpha);
      T part = abs(term.coefficient) * T(heavy_weights(d, *stencils_.options().degree, order));
      if (order > 0) {
        Point<T> farthest(d);
        stencils_.metric().offsets(stencils_.data().points(), {&table_(table_.rows() - 1, i), 1},
                                   targets_[i].data(), {farthest.data(), d, 1});
        part /= integer_power<T>(sqrt(farthest.squaredNorm()), order);
      }
      limit = std::max(limit, part);
    }
    const T sum = grown == exceptions_.end() ? weights_[k].col(i).cwiseAbs().sum()
                                             : grown->second.weights.col(k).cwiseAbs().sum();
    if (limit > 0) most = std::max<T>(most, sum / limit);
  }
  return most;
}

template <Real T>
std::vector<Index> StencilJob<T>::heavy_targets(const std::vector<Index>& failed) const {
  constexpr Index kSumsPerTask = 4096;
  return failures_of(targets_.size(), kSumsPerTask, [&](Index begin, Index end) {
    std::vector<Index> found;
    for (Index i = begin; i < end; ++i) {
      if (std::ranges::binary_search(failed, i) || heaviness(i) > 1) found.push_back(i);
    }
    return found;
  });
}

template <Real T>
std::vector<Index> StencilJob<T>::surround(const std::vector<Index>& heavy,
                                           const std::vector<Index>& failed) {
  const PolynomialBasis basis(stencils_.tangent_dimension(), *stencils_.options().degree);
  std::vector<std::optional<std::vector<int>>> others(heavy.size());
  parallel_for(std::ssize(heavy), 16, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      const Index i = heavy[k];
      const StencilSite site{
          stencils_.search(), stencils_.metric().embedded(targets_.slice(i, i + 1))[0],
          omitted_.empty() ? -1 : omitted_[i],
          [&](const std::vector<int>& nodes) { return offsets_of(i, nodes); },
          [&](int node) {
            const NeighbourTable near = stencils_.nearest(
                stencils_.data().points().slice(node, node + 1), static_cast<int>(table_.rows()));
            return std::vector<int>(near.data(), near.data() + near.size());
          }};
      others[k] = surrounding_stencil(site, nodes_of(i), basis,
                                      !std::ranges::binary_search(failed, i) && heaviness(i) > 4);
    }
  });

  std::vector<int> moved;
  std::vector<std::vector<int>> stencils;
  for (std::size_t k = 0; k < heavy.size(); ++k) {
    if (!others[k]) continue;
    moved.push_back(static_cast<int>(heavy[k]));
    stencils.push_back(std::move(*others[k]));
  }
  if (moved.empty()) return failed;
  const PointSet<T> targets = targets_.subset(moved);
  std::vector<std::optional<Solved>> solved =
      StencilJob(stencils_, targets, operators_).solve_each(std::move(stencils), table_.rows());

  std::vector<Index> mended;
  for (std::size_t k = 0; k < moved.size(); ++k) {
    const Index i = moved[k];
    if (!solved[k]) continue;
    // A stencil that reaches farther must repay that, and far more if it has few digits left.
    const int least_gain = digits_left(solved[k]->condition) < kDoubtfulDigits ? 100 : 2;
    if (!std::ranges::binary_search(failed, i) &&
        !(heaviness_beside(weights_of(i), solved[k]->weights) > least_gain))
      continue;
    store(i, std::move(*solved[k]));
    mended.push_back(i);
  }
  std::vector<Index> left;
  std::ranges::set_difference(failed, mended, std::back_inserter(left));
  return left;
}

template <Real T>
auto StencilJob<T>::solve_each(std::vector<std::vector<int>> stencils, Index usual_size)
    -> std::vector<std::optional<Solved>> {
  NeighbourTable table(usual_size, targets_.size());
  for (Index i = 0; i < table.cols(); ++i)
    std::copy_n(stencils[i].begin(), usual_size, &table(0, i));
  const std::vector<Index> pending = solve_fast(std::move(table));
  std::vector<std::optional<Solved>> solved(stencils.size());
  parallel_for(targets_.size(), 16, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const bool done =
          std::ssize(stencils[i]) == usual_size && !std::ranges::binary_search(pending, i);
      solved[i] = done ? Solved{std::move(stencils[i]), weights_of(i), 1}
                       : try_generic(i, std::move(stencils[i]), 0);
    }
  });
  return solved;
}

}  // namespace radialis::detail
