#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/global_system.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/detail/advection_stepper.hpp"
#include "radialis/pde/detail/faces.hpp"
#include "radialis/pde/detail/limiting.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis {
namespace detail {

/// Interpolation on all `nodes` by their `system`, and then the limiter. It refers to both.
template <Real T>
Interpolator<T> global_interpolator(const GramSystem<T>& system, const PointSet<T>& nodes,
                                    Limiter limiter) {
  return [&system, &nodes, limiter](const Departures<T>& departures) -> Interpolation<T> {
    const PointSet<T> targets = departures.inner_points();
    const Index corners = corner_count(nodes.dimension(), nodes.size());
    NeighbourTable nearest;
    if (limiter == Limiter::kNearest) {
      nearest = NeighbourSearch(nodes).nearest(targets, corners);
    }
    return [&system, basis = system.basis(targets), nearest, limiter, corners](const Vector<T>& u) {
      Vector<T> values = transposed_product(basis, system.coefficients(u));
      if (limiter == Limiter::kNone) return values;
      ValueRange<T> range{u.minCoeff(), u.maxCoeff()};
      for (Index k = 0; k < values.size(); ++k) {
        if (limiter == Limiter::kNearest) {
          range = ValueRange<T>::of(u, std::span(&nearest(0, k), nearest.rows()), limiter, corners);
        }
        values[k] = range.clip(values[k]);
      }
      return values;
    };
  };
}

}  // namespace detail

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
  const Index size = detail::stencil_size(detail::StencilUse::kInterpolation, options.neighbours,
                                          dimension, degree, nodes);
  // The weights with their nodes, and the copies of the points in the searches and the step.
  require_memory(array_bytes<T>(nodes, size + 6 * dimension) + array_bytes<float>(nodes, size),
                 fmt::format("a scheme with {} neighbours on {} nodes", size, nodes),
                 "use fewer neighbours or fewer nodes");
}

template <Real T>
SemiLagrangian<T>::SemiLagrangian(PointSet<T> nodes, Advection<T> equation,
                                  SemiLagrangianOptions<T> options)
    : nodes_(std::move(nodes)), equation_(std::move(equation)), options_(std::move(options)) {
  check_semi_lagrangian(nodes_.size(), nodes_.dimension(), options_);
  if (!options_.inside) options_.inside = detail::within(nodes_.bounding_box());
  if (options_.neighbours) {
    local_.emplace(nodes_, detail::advection_stencils(options_, nodes_.dimension(), nodes_.size()));
  } else {
    global_ = global_system<T>(nodes_, {.kernel = options_.kernel, .degree = options_.degree});
  }
}

template <Real T>
Vector<T> SemiLagrangian<T>::advance(Vector<T> u, const T& dt, const T& end_time,
                                     const T& start_time, const StepObserver<T>& observer,
                                     const Checkpoints& checkpoints) const {
  detail::AdvectionStepper<T> stepper(
      equation_, options_,
      local_ ? detail::stencil_interpolator(*local_, options_.limiter)
             : detail::global_interpolator(*global_, nodes_, options_.limiter));
  const detail::Run<T> run{dt, end_time, start_time, detail::observing_values(observer),
                           checkpoints};
  return detail::run_steps<T>(stepper, {nodes_, std::move(u)}, run).u.values;
}

template <Real T>
Vector<T> SemiLagrangian<T>::solve(const Function<T>& initial, const T& dt, const T& end_time,
                                   const T& start_time, const StepObserver<T>& observer,
                                   const Checkpoints& checkpoints) const {
  return advance(detail::sample_initial(initial, nodes_), dt, end_time, start_time, observer,
                 checkpoints);
}

template <Real T>
Matrix<T> SemiLagrangian<T>::step_matrix(const T& t, const T& dt) const {
  const Index n = nodes_.size();
  require_memory(2 * array_bytes<T>(n, n), fmt::format("the matrix of a step on {} nodes", n),
                 "use fewer nodes");
  const detail::Departures<T> departures(
      nodes_, {equation_.flow, options_.runge_kutta_order, options_.inside}, t, dt);
  const std::vector<int>& inner = departures.inner();
  Matrix<T> matrix = Matrix<T>::Zero(n, n);
  if (global_) {
    const Matrix<T> weights = global_->weights(departures.inner_points());
    for (Index k = 0; k < weights.cols(); ++k) matrix.row(inner[k]) = weights.col(k);
    return matrix;
  }
  const StencilMatrix<T> weights = local_->weights(departures.inner_points());
  for (Index k = 0; k < weights.rows(); ++k) {
    const auto row = weights.row(k);
    for (std::size_t j = 0; j < row.nodes.size(); ++j) {
      matrix(inner[k], row.nodes[j]) = row.weights[j];
    }
  }
  return matrix;
}

RADIALIS_INSTANTIATE_FUNCTION(check_semi_lagrangian)
RADIALIS_INSTANTIATE_CLASS(SemiLagrangian)

}  // namespace radialis
