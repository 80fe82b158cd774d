#include <mutex>

#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/large_matrix.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

template <Real T>
struct SolvedStencil {
  std::vector<int> nodes;
  Matrix<T> weights;  ///< A column per operator.
  T condition;
};

/// The generic solver, on the given nodes.
template <Real T>
SolvedStencil<T> solve_stencil(const Stencils<T>& stencils, std::vector<int> nodes,
                               const Point<T>& target,
                               const std::vector<DifferentialOperator<T>>& operators) {
  const StencilOptions<T>& options = stencils.options();
  const GramSystem<T> system(stencils.local_data(nodes, target), options.kernel, options.degree,
                             options.smoothing);
  Functionals<T> targets(PointSet<T>(target.replicate(1, operators.size())), operators[0]);
  for (Index k = 1; k < targets.size(); ++k) targets.set_op(k, operators[k]);
  return {std::move(nodes), system.weights(targets), system.condition()};
}

/// The `nearest` nodes but one: `node`, which a repeated one may precede, or failing it the last.
inline std::vector<int> without_node(std::span<const int> nearest, Index node) {
  std::vector<int> rest(nearest.begin(), nearest.end());
  rest.erase(std::find(rest.begin(), rest.end() - 1, node));
  return rest;
}

/// The generic solver, on more and more nodes until they are unisolvent. Errors name the place.
template <Real T>
SolvedStencil<T> solve_growing_stencil(const Stencils<T>& stencils, std::vector<int> nodes,
                                       const Point<T>& target,
                                       const std::vector<DifferentialOperator<T>>& operators,
                                       std::optional<int> skip, Index own_node) {
  const auto at_target = [&](const Error& error) {
    return Message(
        fmt::format("in the stencil of {} nodes at {}, ", nodes.size(), describe_point(target)),
        error.message());
  };
  const Index most =
      std::min(stencils.data().size() - skip.value_or(0), largest_grown_size(std::ssize(nodes)));
  while (true) {
    try {
      return solve_stencil(stencils, nodes, target, operators);
    } catch (const SingularMatrix& error) {
      throw SingularMatrix(at_target(error));
    } catch (const NotUnisolvent& error) {
      const Index size = std::ssize(nodes);
      if (!skip || size >= most) throw NotUnisolvent(at_target(error));
      const auto count = static_cast<int>(std::min(size + 1 + size / 4, most)) + *skip;
      const NeighbourTable more = stencils.nearest(PointSet<T>::single(target), count);
      nodes.assign(more.data(), more.data() + count);
      if (*skip > 0) nodes = without_node(nodes, own_node);
    }
  }
}

/// A polyharmonic stencil looks the same at every spacing, so its polynomials alone make it
/// converge.
template <Real T>
void warn_if_degree_is_too_low(const StencilOptions<T>& options, int order) {
  if (order == 0 || *options.degree >= order) return;
  if (!options.kernel.function().polyharmonic_power()) return;
  warn(fmt::format(
      "the degree {} is below the order {} of the operator, so these stencils do not converge as "
      "the nodes get closer: take a degree of at least {}",
      *options.degree, order, order));
}

/// Collects, from all threads, the stencils that grew or are ill-conditioned.
template <Real T>
class StencilExceptions {
 public:
  void note(Index target, const SolvedStencil<T>& stencil, bool grew) {
    const bool doubtful = digits_left(stencil.condition) < kDoubtfulDigits;
    if (!grew && !doubtful) return;
    const std::scoped_lock lock(mutex_);
    if (grew) grown_.emplace(target, stencil);
    if (doubtful) worst_ = std::max(worst_, std::pair(stencil.condition, target));
  }

  void report(const PointSet<T>& targets, Index size, bool of_growth) const {
    if (of_growth && !grown_.empty()) {
      warn(fmt::format(
          "{} of {} stencils were not unisolvent with {} neighbours, and grew: the first, at {}, "
          "to {} nodes",
          grown_.size(), targets.size(), size, describe_point<T>(targets[grown_.begin()->first]),
          grown_.begin()->second.nodes.size()));
    }
    if (worst_.first > 0) {
      warn_message(condition_message(
          worst_.first, "the stencil at " + describe_point<T>(targets[worst_.second])));
    }
  }

  [[nodiscard]] std::vector<typename StencilMatrix<T>::Irregular> grown_rows(Index op) const {
    std::vector<typename StencilMatrix<T>::Irregular> rows;
    rows.reserve(grown_.size());
    for (const auto& [target, stencil] : grown_) {
      rows.push_back({target, stencil.nodes, stencil.weights.col(op)});
    }
    return rows;
  }

 private:
  std::mutex mutex_;
  std::map<Index, SolvedStencil<T>> grown_;
  std::pair<T, Index> worst_{0, 0};
};

}  // namespace detail

template <Real T>
Stencils<T>::Stencils(Functionals<T> data, StencilOptions<T> options)
    : Stencils(std::move(data), std::move(options), nullptr) {}

template <Real T>
Stencils<T>::Stencils(Functionals<T> data, StencilOptions<T> options,
                      detail::SharedMetric<T> metric)
    : data_(std::move(data)),
      options_(std::move(options)),
      metric_(detail::or_euclidean(std::move(metric), data_.points())),
      search_(metric_->embedded(data_.points())) {
  using detail::LocalSpace, detail::StencilUse;
  options_.degree = LocalSpace<T>::of(options_, StencilUse::kInterpolation)
                        .stencils(data_.dimension(), data_.size())
                        .degree;
  require(options_.smoothing >= 0 && isfinite(options_.smoothing),
          "the smoothing must be 0 or positive, not {}", to_double(options_.smoothing));
  options_.kernel.warn_if_unsuited(data_.dimension(), *options_.degree);
}

template <Real T>
Functionals<T> Stencils<T>::local_data(std::span<const int> nodes, const Point<T>& target) const {
  Functionals<T> local = data_.subset(nodes);
  require(target.size() == data_.dimension(), "the target has {} coordinates, the nodes {}",
          target.size(), data_.dimension());
  return std::move(local).placed_at(metric_->chart(data_.points(), nodes, target));
}

template <Real T>
void Stencils<T>::require_room(Index targets, Index operators) const {
  const Index size = options_.neighbours;
  // The weights with their nodes, and each thread's systems: one per lane, of at most 8.
  require_memory((array_bytes<T>(size, targets) + array_bytes<float>(size, targets)) * operators +
                     array_bytes<T>(size, 8 * size) * thread_count(),
                 fmt::format("an operator of {} stencils with {} nodes each", targets, size),
                 "use fewer neighbours or fewer points");
}

template <Real T>
StencilMatrix<T> Stencils<T>::weights(const PointSet<T>& targets, const Operator& op) const {
  return std::move(weights_of_each(targets, {op}).front());
}

template <Real T>
std::vector<StencilMatrix<T>> Stencils<T>::weights_of_each(
    const PointSet<T>& targets, const std::vector<Operator>& operators) const {
  require_room(targets.size(), std::ssize(operators));
  return solve(nearest(targets, options_.neighbours), targets, operators, 0);
}

template <Real T>
std::vector<StencilMatrix<T>> Stencils<T>::weights_on(
    NeighbourTable table, const PointSet<T>& targets,
    const std::vector<Operator>& operators) const {
  require(table.cols() == targets.size(), "there are {} stencils for {} targets", table.cols(),
          targets.size());
  require(targets.dimension() == data_.dimension(), "the targets have {} coordinates, the nodes {}",
          targets.dimension(), data_.dimension());
  require_enough_nodes(table.rows(), data_.dimension(), *options_.degree, "neighbours");
  require(table.size() == 0 || (table.minCoeff() >= 0 && table.maxCoeff() < data_.size()),
          "a stencil names a node that is not among the {}", data_.size());
  return solve(std::move(table), targets, operators, std::nullopt);
}

template <Real T>
StencilMatrix<T> Stencils<T>::leave_one_out() const {
  require_room(data_.size(), 2);
  const int size = options_.neighbours;
  const NeighbourTable all = nearest(data_.points(), size + 1);
  NeighbourTable table(size, all.cols());
  for (Index i = 0; i < all.cols(); ++i) {
    std::ranges::copy(detail::without_node(std::span(&all(0, i), all.rows()), i), &table(0, i));
  }
  return std::move(solve(std::move(table), data_.points(), {Operator::identity()}, 1).front());
}

template <Real T>
std::vector<StencilMatrix<T>> Stencils<T>::solve(NeighbourTable table, const PointSet<T>& targets,
                                                 const std::vector<Operator>& operators,
                                                 std::optional<int> skip) const {
  require(!operators.empty(), "there is no operator to find weights for");
  int order = 0;
  for (const Operator& op : operators) {
    op.require_dimension(data_.dimension());
    order = std::max(order, op.order());
  }
  detail::warn_if_degree_is_too_low(options_, order);
  const Index size = table.rows();
  std::vector<Matrix<T>> tables(operators.size());
  for (Matrix<T>& each : tables) each = detail::large_matrix<T>(size, targets.size());

  std::vector<Index> pending;
  if (options_.solver == StencilSolver::kGeneric) {
    pending = detail::all_indices(targets.size());
  } else if constexpr (std::same_as<T, double>) {
    pending = detail::solve_in_lanes(*this, table, targets, operators, tables);
  } else {
    pending = detail::solve_in_place(*this, table, targets, operators, tables);
  }

  detail::StencilExceptions<T> exceptions;
  parallel_for(std::ssize(pending), 4, [&](Index begin, Index end) {
    for (const Index i : std::span(pending).subspan(begin, end - begin)) {
      const auto stencil = detail::solve_growing_stencil<T>(
          *this, {table.col(i).begin(), table.col(i).end()}, targets[i], operators, skip, i);
      exceptions.note(i, stencil, stencil.weights.rows() > size);
      for (Index k = 0; k < std::ssize(tables); ++k) {
        tables[k].col(i) = stencil.weights.col(k).head(size);
      }
    }
  });
  exceptions.report(targets, size, options_.warn_of_growth);

  std::vector<StencilMatrix<T>> result;
  const Index last = std::ssize(tables) - 1;
  for (Index k = 0; k < last; ++k) {
    result.emplace_back(data_.size(), table, std::move(tables[k]), exceptions.grown_rows(k));
  }
  result.emplace_back(data_.size(), std::move(table), std::move(tables[last]),
                      exceptions.grown_rows(last));
  return result;
}

RADIALIS_INSTANTIATE_CLASS(Stencils)

}  // namespace radialis
