#include "radialis/approximation/detail/local_weights.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/detail/bdf2_stepper.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/local_scheme.hpp"

namespace radialis {

template <Real T>
LocalScheme<T>::LocalScheme(PointSet<T> nodes, AdvectionDiffusion<T> equation,
                            LocalSchemeOptions<T> options)
    : problem_(nodes, nodes.bounding_box(), std::move(equation)),
      options_(std::move(options)),
      stencils_(nodes, detail::bdf2_stencils(options_, nodes.dimension(), nodes.size())) {
  const Index n = nodes.size();
  const int size = stencil_options().neighbours;
  // P, the Laplacian, the damping and the system in two layouts, and a preconditioner on all
  // levels.
  require_memory(8 * (array_bytes<T>(n, size) + array_bytes<float>(n, size)),
                 fmt::format("the local scheme with {} neighbours on {} nodes", size, n),
                 "use fewer neighbours or fewer nodes");
}

template <Real T>
Vector<T> LocalScheme<T>::advance(Vector<T> u, const T& dt, const T& end_time, const T& start_time,
                                  const StepObserver<T>& observer,
                                  const Checkpoints& checkpoints) const {
  const detail::LocalWeights<T> weights(stencils_);
  std::optional<detail::Damping<T>> damping;
  if (options_.damping.value_or(!options_.neighbours)) {
    const auto fits = detail::damping_stencils(nodes().bounding_box(), nodes().dimension(),
                                               options_.degree, nodes().size());
    damping.emplace(detail::LocalWeights<T>(Stencils<T>(nodes(), fits)), nodes(),
                    nodes().dimension(), detail::serial_map<T>);
  }
  detail::Bdf2Stepper<T> stepper(problem_, options_, stencil_options(), weights,
                                 detail::stencil_interpolator(stencils_, Limiter::kNone),
                                 detail::serial_solver<T>, std::move(damping));
  const detail::Run<T> run{dt, end_time, start_time, detail::observing_values(observer),
                           checkpoints};
  return detail::run_steps<T>(stepper, {nodes(), std::move(u)}, run).u.values;
}

template <Real T>
Vector<T> LocalScheme<T>::solve(const Function<T>& initial, const T& dt, const T& end_time,
                                const T& start_time, const StepObserver<T>& observer,
                                const Checkpoints& checkpoints) const {
  return advance(detail::sample_initial(initial, nodes()), dt, end_time, start_time, observer,
                 checkpoints);
}

RADIALIS_INSTANTIATE_CLASS(LocalScheme)

}  // namespace radialis
