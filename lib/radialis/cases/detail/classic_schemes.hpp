#pragma once

#include "radialis/cases/detail/case_job.hpp"
#include "radialis/cases/detail/case_methods.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/hermite_scheme.hpp"
#include "radialis/pde/local_scheme.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

// The methods `thesis`, `stated` and `local` of a case.

namespace radialis::detail {

/// The thesis takes departure points to be exact, and one Runge-Kutta step would change the last
/// of its digits. So the substeps double until two results agree.
template <Real T>
Flow<T> closely_traced(Flow<T> traced) {
  traced.departure = [plain = traced](const Point<T>& x, const T& t, const T& dt) -> Point<T> {
    constexpr int kMostSubsteps = 64;
    Point<T> last = x;
    for (int count = 1;; count *= 2) {
      PointSet<T> y = PointSet<T>::single(x);
      for (int k = 0; k < count; ++k)
        y = departure_points(plain, y, T(t - k * dt / count), T(dt / count));
      const T allowed = sqrt(epsilon<T>()) * max_norm(y[0] - x) + 4 * epsilon<T>() * max_norm(x);
      if ((count > 1 && max_norm(y[0] - last) <= allowed) || count == kMostSubsteps) return y[0];
      last = y[0];
    }
  };
  return traced;
}

/// For the schemes that know the domain by predicates, and ask for values beyond it.
template <Real T>
AdvectionDiffusion<T> classic_problem(const CaseJob<T>& job) {
  const Domain<T>& domain = job.domain;
  const auto given =
      std::make_shared<std::map<std::string, TransportCondition<T>>>(job.timed_conditions());
  std::erase_if(*given,
                [&](const auto& entry) { return job.data.condition_on(entry.first)->beta != 0; });
  const ScalarField<T> boundary = [given, &domain](const Point<T>& x, const T& t) -> T {
    const BoundaryPoint<T> part = domain.boundary_at(x);
    const TransportCondition<T>& condition = given->at(part.label);
    return condition.g(x, part.normal, t) / condition.alpha(x);
  };
  const PointSet<T> outer = job.nodes.boundary();
  std::set<std::vector<T>> on_boundary;
  for (Index i = 0; i < outer.size(); ++i) on_boundary.emplace(outer[i].begin(), outer[i].end());
  return {.flow = closely_traced(job.flow()),
          .diffusivity = constant_values<T>({job.data.equation.transport->diffusivity[0]},
                                            job.data.equation.residual.spot)[0],
          .forcing = job.forcing(),
          .boundary = boundary,
          .inflow = boundary,
          // Where there are no values, a way leaves the domain only by its own error.
          .inside =
              [given, &domain, margin = domain.resolution()](const Point<T>& x) {
                return domain.contains(x, margin) || !given->contains(domain.boundary_at(x).label);
              },
          .on_boundary =
              [on_boundary](const Point<T>& x) {
                return on_boundary.contains({x.begin(), x.end()});
              }};
}

/// From the `start`, for the times and with the observer and the checkpoints of `times`.
template <Real T>
CaseSolution<T> solve_by_classic_scheme(const CaseJob<T>& job, const NodalField<T>& start,
                                        const Run<T>& times) {
  const CaseRun& run = job.run;
  const AdvectionDiffusion<T> problem = classic_problem(job);
  CaseSolution<T> solution{start};
  const auto advance = [&](const auto& scheme) {
    Vector<T> least = start.values;
    Vector<T> greatest = least;
    int seen = 0;
    const StepObserver<T> each = [&](int step, const T& t, const Vector<T>& u) {
      least = least.cwiseMin(u);
      greatest = greatest.cwiseMax(u);
      ++seen;
      times.observer(step, t, {start.nodes, u});
    };
    solution.u.values =
        scheme.advance(start.values, times.dt, times.end_time, 0, each, times.checkpoints);
    if (seen < *run.steps) return;  // Their checkpoints do not hold the extremes.
    solution.minimum = least.minCoeff();
    solution.maximum = greatest.maxCoeff();
  };
  const auto with_space = [&](auto options) {
    options.kernel = job.kernel().value_or(options.kernel);
    options.degree = solution.degree = run.degree.value_or(options.kernel.least_degree());
    return options;
  };
  if (run.method == kLocalScheme) {
    LocalSchemeOptions<T> options{.kernel = job.kernel(), .neighbours = run.neighbours};
    options.degree = solution.degree = run.degree.value_or(options.degree);
    advance(LocalScheme<T>(start.nodes, problem, options));
  } else if (job.data.equation.transport->diffuses()) {
    const auto order =
        run.method == kStatedScheme ? Splitting::kAdvectFirst : Splitting::kDiffuseFirst;
    advance(HermiteScheme<T>(start.nodes, problem,
                             with_space(HermiteSchemeOptions<T>{.splitting = order})));
  } else {
    auto options = with_space(
        SemiLagrangianOptions<T>{.inside = problem.inside,
                                 .limiter = job.data.limiter ? Limiter::kStencil : Limiter::kNone});
    if (run.neighbours || run.global) options.neighbours = run.neighbours;
    advance(
        SemiLagrangian<T>(start.nodes, {problem.flow, problem.forcing, problem.inflow}, options));
  }
  return solution;
}

}  // namespace radialis::detail
