#include "radialis/approximation/interpolant.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis {

template <Real T>
void check_semi_lagrangian(Index nodes, int dimension, const SemiLagrangianOptions<T>& options) {
  const int degree = options.degree.value_or(options.kernel.least_degree());
  require_enough_nodes(nodes, dimension, degree, "nodes");
  if (!options.neighbours) {
    require_memory(
        2 * array_bytes<T>(nodes, nodes),
        fmt::format("the dense system of a global scheme on {} nodes", nodes),
        Message("use local stencils (", Remedy{Setting::kNeighbours}, ") or fewer nodes"));
    return;
  }
  const Index size = *options.neighbours;
  require_enough_nodes(size, dimension, degree, "neighbours");
  require(size <= nodes, "stencils of {} neighbours need as many nodes, but there are only {}",
          size, nodes);
  require_memory(array_bytes<T>(nodes, size + 6 * dimension) + array_bytes<float>(nodes, size),
                 fmt::format("a scheme with {} neighbours on {} nodes", size, nodes),
                 "use fewer neighbours or fewer nodes");
}

template <Real T>
struct SemiLagrangian<T>::Upstream {
  detail::SplitDepartures<T> departures;
  std::optional<StencilMatrix<T>> weights;  ///< At the inner departure points, for a local scheme.
  Matrix<T> basis;                          ///< There, for a global one.
  NeighbourTable nearest;                   ///< To them, for `Limiter::kNearest`.
};

template <Real T>
SemiLagrangian<T>::SemiLagrangian(PointSet<T> nodes, Advection<T> equation,
                                  SemiLagrangianOptions<T> options)
    : nodes_(std::move(nodes)), equation_(std::move(equation)), options_(std::move(options)) {
  check_semi_lagrangian(nodes_.size(), nodes_.dimension(), options_);
  if (!options_.inside) options_.inside = detail::in_bounding_box(nodes_, +1);
  if (options_.neighbours) {
    local_.emplace(nodes_, StencilOptions<T>{.kernel = options_.kernel,
                                             .degree = options_.degree,
                                             .neighbours = *options_.neighbours,
                                             .solver = options_.solver});
  } else {
    global_ = global_system<T>(nodes_, {.kernel = options_.kernel, .degree = options_.degree});
  }
}

template <Real T>
typename SemiLagrangian<T>::Upstream SemiLagrangian<T>::trace(const T& t, const T& dt) const {
  Upstream upstream{{departure_points(equation_.flow, nodes_, t, dt, options_.runge_kutta_order),
                     options_.inside}};
  const PointSet<T> targets = upstream.departures.inner_points();
  if (local_) {
    upstream.weights = local_->weights(targets);
  } else {
    upstream.basis = global_->basis(targets);
  }
  if (options_.limiter == Limiter::kNearest) {
    const Index corners = Index{1} << std::min(nodes_.dimension(), 30);
    const auto count =
        static_cast<int>(std::min<Index>(corners, options_.neighbours.value_or(nodes_.size())));
    upstream.nearest =
        (local_ ? local_->search() : NeighbourSearch(nodes_)).nearest(targets, count);
  }
  return upstream;
}

template <Real T>
Vector<T> SemiLagrangian<T>::interpolate(const Upstream& upstream, const Vector<T>& u) const {
  Vector<T> values = local_
                         ? *upstream.weights * u
                         : Vector<T>(transposed_product(upstream.basis, global_->coefficients(u)));
  if (options_.limiter == Limiter::kNone) return values;
  if (options_.limiter == Limiter::kStencil && !local_) {
    const auto range = std::minmax_element(u.data(), u.data() + u.size());
    for (T& value : values) value = std::clamp(value, *range.first, *range.second);
    return values;
  }
  parallel_for(values.size(), 2048, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      const std::span<const int> bounding =
          options_.limiter == Limiter::kStencil
              ? upstream.weights->row(k).nodes
              : std::span<const int>(&upstream.nearest(0, k), upstream.nearest.rows());
      const auto range = std::minmax_element(bounding.begin(), bounding.end(),
                                             [&](int i, int j) { return u[i] < u[j]; });
      values[k] = std::clamp(values[k], u[*range.first], u[*range.second]);
    }
  });
  return values;
}

template <Real T>
Vector<T> SemiLagrangian<T>::advance(Vector<T> u, const T& dt, const T& end_time,
                                     const T& start_time, const StepObserver<T>& observer) const {
  require(u.size() == nodes_.size(), "there are {} values for {} nodes", u.size(), nodes_.size());
  const int steps = step_count<T>(end_time - start_time, dt);
  const std::string cause =
      local_ ? fmt::format(
                   "interpolation on {} neighbours amplifies. Use more neighbours, a lower degree "
                   "or the limiter, and do not extrapolate beyond the nodes",
                   *options_.neighbours)
             : "the global interpolant amplifies. Use the limiter, a less flat kernel or more even "
               "nodes, and do not extrapolate beyond them";
  BlowUpCheck<T> check(u, cause, options_.growth_limit);
  std::optional<Upstream> upstream;
  for (int n = 1; n <= steps; ++n) {
    const T t = start_time + n * dt;
    if (!equation_.flow.steady) upstream.reset();
    if (!upstream) upstream = trace(t, dt);
    u = upstream->departures.merge(interpolate(*upstream, u), equation_.inflow, t - dt, check);
    if (equation_.forcing) {
      const Vector<T> f =
          sample([&](const Point<T>& x) { return equation_.forcing(x, t); }, nodes_);
      check.allow_increase(dt * max_norm(f));
      u += dt * f;
    }
    check.check(n, t, nodes_, u);
    if (observer) observer(n, t, u);
  }
  return u;
}

template <Real T>
Vector<T> SemiLagrangian<T>::solve(const Function<T>& initial, const T& dt, const T& end_time,
                                   const T& start_time, const StepObserver<T>& observer) const {
  require(static_cast<bool>(initial), "the initial function is missing");
  return advance(sample(initial, nodes_), dt, end_time, start_time, observer);
}

template <Real T>
Matrix<T> SemiLagrangian<T>::step_matrix(const T& t, const T& dt) const {
  const Index n = nodes_.size();
  require_memory(2 * array_bytes<T>(n, n), fmt::format("the matrix of a step on {} nodes", n),
                 "use fewer nodes");
  const Upstream upstream = trace(t, dt);
  const std::vector<int>& inner = upstream.departures.inner();
  const Matrix<T> dense =
      local_ ? Matrix<T>() : global_->weights(upstream.departures.inner_points());
  Matrix<T> matrix = Matrix<T>::Zero(n, n);
  for (Index k = 0; k < std::ssize(inner); ++k) {
    if (local_) {
      const auto row = upstream.weights->row(k);
      for (std::size_t j = 0; j < row.nodes.size(); ++j) {
        matrix(inner[k], row.nodes[j]) = row.weights[j];
      }
    } else {
      for (Index j = 0; j < n; ++j) matrix(inner[k], j) = dense(j, k);
    }
  }
  return matrix;
}

RADIALIS_INSTANTIATE_FUNCTION(check_semi_lagrangian)
RADIALIS_INSTANTIATE_CLASS(SemiLagrangian)

}  // namespace radialis
