#include "radialis/geometry/detail/gaps.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/collocation_system.hpp"
#include "radialis/pde/detail/convection.hpp"
#include "radialis/pde/detail/defect.hpp"
#include "radialis/pde/detail/free_constant.hpp"
#include "radialis/pde/detail/posed_problem.hpp"
#include "radialis/pde/detail/steady_system.hpp"

namespace radialis::detail {

template <Real T>
SteadySystem<T>::SteadySystem(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                              const CollocationOptions<T>& options)
    : closed_(nodes.interior_count() == nodes.size()),
      estimates_(options.estimate),
      mean_(options.mean) {
  const Backend backend;
  const auto posed = PosedProblem<T>::on(problem, nodes, backend);
  posed.require_second_order();
  check_collocation(options.method, options.degree, options.neighbours, nodes.intrinsic_dimension(),
                    nodes.size());
  require(options.solver != LinearSolver::kIterative ||
              (std::same_as<T, double> && is_local(options.method)),
          "the iterative solver serves the local methods in double: use the direct one");
  free_constant_ = !posed.is_anchored();
  require_use_for(mean_, free_constant_);
  method_ = discretise(problem, nodes, options);
  doubt_ =
      bridged_gap(nodes, stencil_size(StencilUse::kCollocation, options.neighbours,
                                      nodes.intrinsic_dimension(), std::max(options.degree, 2)));
  if (!estimates_) return;
  try {
    if (is_local(options.method)) {
      prepare_defect(problem, nodes, options);
      if (Convection<T>(problem.op, nodes).dominates())
        prepare_finer(problem, nodes, options.degree);
    } else {
      prepare_coarser(problem, nodes, options);
    }
  } catch (const Error& error) {
    obstacle_ = error.message();
  }
}

template <Real T>
void SteadySystem<T>::prepare_defect(const BoundaryValueProblem<T>& problem,
                                     const DomainNodes<T>& nodes,
                                     const CollocationOptions<T>& options) {
  finer_rows_ = with_defect_stencils<T>(nodes.intrinsic_dimension(), options.degree, nodes.size(),
                                        [&](const StencilOptions<T>& space) {
                                          return PosedProblem<T>::on(problem, nodes, Backend())
                                              .rows(defect_weights(nodes, space, options));
                                        });
}

template <Real T>
void SteadySystem<T>::prepare_finer(const BoundaryValueProblem<T>& problem,
                                    const DomainNodes<T>& nodes, int degree) {
  const auto method = with_defect_stencils<T>(
      nodes.intrinsic_dimension(), degree, nodes.size(), [&](const StencilOptions<T>& space) {
        return discretise(problem, nodes, {Method::kHermiteRbfFd, *space.degree, space.kernel});
      });
  second_ = [method](const Vector<T>& data) { return method->solve(data).values; };
}

template <Real T>
SharedDiscretisation<T> SteadySystem<T>::discretise(const BoundaryValueProblem<T>& problem,
                                                    const DomainNodes<T>& nodes,
                                                    const CollocationOptions<T>& options) const {
  return free_constant_ ? collocate_up_to_constant(problem, nodes, options)
                        : collocate(problem, nodes, options);
}

template <Real T>
void SteadySystem<T>::prepare_coarser(const BoundaryValueProblem<T>& problem,
                                      const DomainNodes<T>& nodes,
                                      const CollocationOptions<T>& options) {
  // Without every fifth node the error is a few times larger. An interval keeps both its ends.
  constexpr int kEvery = 5;
  std::vector<int> kept = indices_between(0, nodes.size());
  std::erase_if(kept, [&](int i) {
    return i % kEvery == kEvery - 1 &&
           (nodes.intrinsic_dimension() > 1 || i < nodes.interior_count());
  });
  const auto part = PartOfProblem<T>::of(problem, nodes, kept);
  second_ = [kept, points = nodes.points(),
             method = discretise(part.problem, part.nodes, options)](const Vector<T>& data) {
    return method->evaluate(method->solve(data(kept)).unknowns, points,
                            DifferentialOperator<T>::identity());
  };
}

template <Real T>
Vector<T> SteadySystem<T>::defect(const Vector<T>& values, const Vector<T>& data) const {
  if (obstacle_) throw NumericalFailure(*obstacle_);
  return data - row_products(finer_rows_, values);
}

template <Real T>
Vector<T> SteadySystem<T>::errors(const Vector<T>& values, const Vector<T>& data) const {
  if (obstacle_) throw NumericalFailure(*obstacle_);
  Vector<T> errors;
  if (!finer_rows_.empty()) errors = method_->solve(defect(values, data)).values;
  if (!second_) return errors;
  Vector<T> difference = second_(data) - values;
  return max_norm(errors) > max_norm(difference) ? errors : difference;
}

template <Real T>
Vector<T> SteadySystem<T>::local_errors(const Vector<T>& values, const Vector<T>& data) const {
  Vector<T> errors = defect(values, data).cwiseAbs();
  for (Index i = 0; i < errors.size(); ++i) errors[i] /= row_length<T>(finer_rows_[i]);
  return errors;
}

RADIALIS_INSTANTIATE_CLASS(SteadySystem)

}  // namespace radialis::detail
