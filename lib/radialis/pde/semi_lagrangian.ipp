#include "radialis/approximation/interpolant.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis {

template <Real T>
void check_semi_lagrangian(Index nodes, int dimension, const SemiLagrangianOptions<T>& options) {
  const int degree = options.degree.value_or(options.kernel.least_degree());
  require_enough_nodes(nodes, dimension, degree, "nodes");
  if (!options.neighbours) {
    require_memory(2 * array_bytes<T>(nodes, nodes),
                   fmt::format("the dense system of a global scheme on {} nodes", nodes),
                   "use local stencils (--neighbours) or fewer nodes");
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
  PointSet<T> departures;
  std::vector<int> inner;  ///< The nodes that depart from inside the domain.
  std::vector<int> inflowing;
  std::optional<StencilMatrix<T>> weights;  ///< At the inner departure points, for a local scheme.
  Matrix<T> basis;                          ///< There, for a global one.
};

template <Real T>
SemiLagrangian<T>::SemiLagrangian(PointSet<T> nodes, Advection<T> equation,
                                  SemiLagrangianOptions<T> options)
    : nodes_(std::move(nodes)), equation_(std::move(equation)), options_(std::move(options)) {
  check_semi_lagrangian(nodes_.size(), nodes_.dimension(), options_);
  if (!options_.inside) {
    // Rounding must not push a point that moves along a face out of the box.
    const Box<T> box = nodes_.bounding_box();
    const T margin = 64 * epsilon<T>() * std::max(max_norm(box.lower), max_norm(box.upper));
    options_.inside = [box, margin](const Point<T>& x) { return box.contains(x, margin); };
  }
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
  Upstream upstream{departure_points(equation_.flow, nodes_, t, dt, options_.runge_kutta_order)};
  Point<T> y;
  for (int i = 0; i < nodes_.size(); ++i) {
    y = upstream.departures[i];
    (options_.inside(y) ? upstream.inner : upstream.inflowing).push_back(i);
  }
  const PointSet<T> targets = upstream.departures.subset(upstream.inner);
  if (local_) {
    upstream.weights = local_->weights(targets);
  } else {
    upstream.basis = global_->basis(targets);
  }
  return upstream;
}

template <Real T>
Vector<T> SemiLagrangian<T>::step(const Upstream& upstream, const Vector<T>& u, const T& t,
                                  const T& dt) const {
  const Vector<T> interpolated =
      local_ ? *upstream.weights * u
             : Vector<T>(transposed_product(upstream.basis, global_->coefficients(u)));
  Vector<T> next(u.size());
  for (Index k = 0; k < interpolated.size(); ++k) next[upstream.inner[k]] = interpolated[k];
  for (const int i : upstream.inflowing) {
    next[i] = equation_.inflow ? equation_.inflow(upstream.departures[i], t - dt) : T(0);
  }
  if (equation_.forcing) {
    next += dt * sample([&](const Point<T>& x) { return equation_.forcing(x, t); }, nodes_);
  }
  return next;
}

template <Real T>
Vector<T> SemiLagrangian<T>::advance(Vector<T> u, const T& dt, const T& end_time,
                                     const T& start_time, const StepObserver<T>& observer) const {
  require(u.size() == nodes_.size(), "there are {} values for {} nodes", u.size(), nodes_.size());
  require(isfinite(u.sum()), "the initial values hold an infinite or NaN one");
  const int steps = step_count<T>(end_time - start_time, dt);
  std::optional<Upstream> upstream;
  for (int n = 1; n <= steps; ++n) {
    const T t = start_time + n * dt;
    if (!equation_.flow.steady) upstream.reset();
    if (!upstream) upstream = trace(t, dt);
    u = step(*upstream, u, t, dt);
    require<NumericalFailure>(
        isfinite(u.sum()),
        "the solution is infinite or NaN after step {}: the forcing or inflow "
        "is not finite, or the stencils are too small to be stable",
        n);
    if (observer) observer(n, t, u);
  }
  return u;
}

RADIALIS_INSTANTIATE_FUNCTION(check_semi_lagrangian)
RADIALIS_INSTANTIATE_CLASS(SemiLagrangian)

}  // namespace radialis
