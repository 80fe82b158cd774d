#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/boundary_value_solver.hpp"
#include "radialis/pde/detail/defect.hpp"
#include "radialis/pde/detail/free_constant.hpp"
#include "radialis/pde/detail/steady_system.hpp"

namespace radialis {

template <Real T>
BoundaryValueSolution<T>::BoundaryValueSolution(const detail::SteadySystem<T>& system,
                                                const Vector<T>& data)
    : discretisation_(system.method()), offset_(system.mean().value_or(0)) {
  detail::Solved<T> solved = discretisation_->solve(data);
  require<NumericalFailure>(isfinite(max_norm(solved.values)),
                            "the solution overflows: scale the data");
  iterations_ = solved.iterations;
  unknowns_ = std::move(solved.unknowns);
  values_ = solved.values.array() + offset_;
  if (system.has_free_constant()) {
    detail::check_free_constant(solved.imbalance, system.mean().has_value(), system.is_closed());
  }
  if (system.doubt()) warn(*system.doubt());
  if (!system.estimates()) return;
  estimate_ = detail::estimate_or_infinity<T>([&]() -> T {
    return detail::kEstimateMargin * max_norm(system.errors(solved.values, data));
  });
  detail::warn_if_doubtful<T>(*estimate_, values_.minCoeff(), values_.maxCoeff(),
                              detail::kUnresolvedAdvice, kSteadyCaution);
}

template <Real T>
Vector<T> BoundaryValueSolution<T>::evaluate(const PointSet<T>& points,
                                             const DifferentialOperator<T>& op) const {
  Vector<T> values = discretisation_->evaluate(unknowns_, points, op);
  for (const auto& [alpha, coefficient] : op.terms()) {
    if (alpha.empty() && offset_ != 0) values.array() += coefficient * offset_;
  }
  return values;
}

template <Real T>
std::optional<T> BoundaryValueSolution<T>::condition() const {
  return discretisation_->condition();
}

template <Real T>
BoundaryValueSolver<T>::BoundaryValueSolver(const BoundaryValueProblem<T>& problem,
                                            const DomainNodes<T>& nodes,
                                            const CollocationOptions<T>& options)
    : size_(nodes.size()),
      system_(std::make_shared<const detail::SteadySystem<T>>(problem, nodes, options)) {}

template <Real T>
BoundaryValueSolution<T> BoundaryValueSolver<T>::solve(const Vector<T>& data) const {
  require(data.size() == size_, "there are {} values for {} nodes", data.size(), size_);
  require(isfinite(max_norm(data)), "the data hold an infinite or NaN value");
  return {*system_, data};
}

RADIALIS_INSTANTIATE_CLASS(BoundaryValueSolution)
RADIALIS_INSTANTIATE_CLASS(BoundaryValueSolver)

}  // namespace radialis
