// Poses and solves the cases without time.

#include "radialis/cases/detail/case_job.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/adaptive_solver.hpp"
#include "radialis/pde/nonlinear_problem.hpp"

namespace radialis::detail {

template <Real T>
BoundaryCondition<T> steady_condition(const CaseJob<T>& job, const CaseCondition& given) {
  const TransportCondition<T> timed = job.condition(given);
  return {timed.alpha, timed.beta,
          [g = timed.g](const Point<T>& x, const Point<T>& normal) { return g(x, normal, 0); }};
}

/// Of an eigenproblem, for `lambda = 0`.
template <Real T>
BoundaryValueProblem<T> linear_problem(const CaseJob<T>& job) {
  const StatedFormula& origin = job.data.equation.residual;
  const auto form = job.operator_form();
  const Formula left = form.rate.with("lambda", 0);
  Formula rest = left;
  BoundaryValueProblem<T> problem;
  for (std::size_t k = 0; k < form.operators.size(); ++k) {
    const Coefficient<T> factor = job.function(origin, left.derivative(form.variables[k]));
    problem.op = problem.op + factor * form.operators[k];
    rest = rest.with(form.variables[k], 0);
  }
  problem.source = job.function(origin, -rest);
  for (const auto& [label, given] : job.conditions()) {
    problem.boundary[label] = steady_condition(job, *given);
  }
  return problem;
}

template <Real T>
NonlinearProblem<T> nonlinear_problem(CaseJob<T>& job) {
  const CaseData& data = job.data;
  const auto form = job.operator_form();
  const auto residual = [f = job.watched(data.equation.residual, form.rate, form.variables)](
                            const Point<T>& x, const Vector<T>& d) {
    return f.unchecked(x, 0, {d.data(), d.data() + d.size()}).result(0);
  };
  NonlinearProblem<T> problem{form.operators, residual};
  problem.slopes =
      [f = job.gradient(data.equation.residual, form.rate, form.variables, form.variables)](
          const Point<T>& x, const Vector<T>& d) { return f(x, 0, d); };
  if (data.initial) problem.guess = job.function(*data.initial, data.initial->formula);
  std::vector<std::string> extras = data.variables.normals;
  extras.insert(extras.end(), {"u", "u_n"});
  for (const auto& [label, given] : job.conditions()) {
    if (given->is_linear) {
      problem.boundary.emplace(label, steady_condition(job, *given));
      continue;
    }
    const auto arguments = [&domain = job.domain](const Point<T>& x, const T& u, const T& slope) {
      Vector<T> values(x.size() + 2);
      values << domain.boundary_at(x).normal, u, slope;
      return values;
    };
    const StatedFormula& origin = given->residual;
    NonlinearCondition<T> condition([arguments, g = job.watched(origin, origin.formula, extras)](
                                        const Point<T>& x, const T& u, const T& slope) {
      const Vector<T> d = arguments(x, u, slope);
      return g.unchecked(x, 0, {d.data(), d.data() + d.size()}).result(0);
    });
    condition.slopes = [arguments, g = job.gradient(origin, origin.formula, {"u", "u_n"}, extras)](
                           const Point<T>& x, const Vector<T>& d) {
      return g(x, 0, arguments(x, d[0], d[1]));
    };
    problem.boundary.emplace(label, condition);
  }
  return problem;
}

template <Real T>
CaseSolution<T> solve_eigenproblem(const CaseJob<T>& job, const CollocationOptions<T>& options) {
  const CaseData& data = job.data;
  const BoundaryValueProblem<T> linear = linear_problem(job);
  const Formula weight = -data.equation.rate.derivative("lambda").derivative("u");
  const Eigenproblem<T> problem{linear.op, job.function(data.equation.residual, weight),
                                linear.boundary,
                                data.shift ? constant_value<T>(*data.shift) : T(0)};
  const Eigenmodes<T> found = eigenmodes(problem, job.nodes, data.eigenvalues, options);
  CaseSolution<T> solution{.u = {job.nodes.points(), found.modes.col(0)}, .modes = found};
  if (options.estimate) solution.estimate = max_norm(found.estimates);
  return solution;
}

template <Real T>
CaseSolution<T> solve_steady_case(CaseJob<T>& job) {
  const CaseData& data = job.data;
  CollocationOptions<T> options{.method = parse_method(job.run.method),
                                .kernel = job.kernel(),
                                .neighbours = job.run.neighbours,
                                .estimate = data.estimate};
  options.degree = job.run.degree.value_or(options.degree);
  if (data.mean) options.mean = constant_value<T>(*data.mean);
  const auto from = [&](const BoundaryValueSolution<T>& u) {
    CaseSolution<T> solution{.u = {job.nodes.points(), u.values()}, .estimate = u.estimate()};
    job.probe(solution, [&](const PointSet<T>& points) { return u.evaluate(points); });
    return solution;
  };
  CaseSolution<T> solution = [&] {
    if (data.equation.has_eigenvalue) return solve_eigenproblem(job, options);
    if (!data.is_linear()) return from(solve(nonlinear_problem(job), job.nodes, options));
    const BoundaryValueProblem<T> problem = linear_problem(job);
    if (job.solvers) return job.solvers->steady(problem, job.nodes, options);
    if (!data.grades_nodes()) return from(solve(problem, job.nodes, options));
    const AdaptedSolution<T> adapted =
        solve_to_tolerance(problem, job.domain, constant_value<T>(*data.tolerance),
                           {.collocation = options,
                            .first_nodes = job.run.nodes,
                            .seed = static_cast<std::uint64_t>(job.run.seed)});
    job.nodes = adapted.nodes;
    return from(adapted.solution);
  }();
  solution.degree = options.degree;
  if (!solution.modes) {
    solution.minimum = solution.u.values.minCoeff();
    solution.maximum = solution.u.values.maxCoeff();
  }
  return solution;
}

RADIALIS_INSTANTIATE_FUNCTION(solve_steady_case)

}  // namespace radialis::detail
