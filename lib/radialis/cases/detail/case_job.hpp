#pragma once

#include "radialis/cases/case_solver.hpp"
#include "radialis/cases/detail/case_data.hpp"
#include "radialis/cases/detail/formula_field.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/pde/transport_solver.hpp"

namespace radialis::detail {

/// The solvers of another back end. Each takes all nodes, and returns the values at all.
template <Real T>
struct CaseSolvers {
  std::function<CaseSolution<T>(const BoundaryValueProblem<T>&, const DomainNodes<T>&,
                                const CollocationOptions<T>&)>
      steady;
  std::function<CaseSolution<T>(const TransportProblem<T>&, const DomainNodes<T>&, const T& dt,
                                const T& end_time, const TransportOptions<T>&)>
      transport;
  /// From the part of a field that an observer sees here.
  std::function<NodalField<T>(const NodalField<T>&)> whole;
};

/// One solve of a case on given nodes: its formulas as the callables that solvers take.
template <Real T>
class CaseJob {
 public:
  [[nodiscard]] FormulaField<T> field(const StatedFormula& origin,
                                      const std::vector<Formula>& formulas,
                                      const std::vector<std::string>& extras = {}) const {
    return {data.variables, origin, formulas, extras};
  }

  /// One whose values may be infinite or NaN, since a solver tries it on values of its own. If that
  /// solver fails, the last such point is named.
  [[nodiscard]] FormulaField<T> watched(const StatedFormula& origin, const Formula& formula,
                                        const std::vector<std::string>& extras) {
    return on_watch.emplace_back(field(origin, {formula}, extras));
  }

  /// The gradient of the formula by the variables `of`, which are among the `extras`, as a function
  /// of the place, the time and all the extras. It may be infinite or NaN.
  [[nodiscard]] VectorCallable<T, Point<T>, T, Vector<T>> gradient(
      const StatedFormula& origin, const Formula& formula, const std::vector<std::string>& of,
      const std::vector<std::string>& extras) const;

  /// Of the place alone, at `t = 0`. It may have the normal of the boundary.
  [[nodiscard]] Function<T> function(const StatedFormula& origin, const Formula& formula) const;
  [[nodiscard]] TransportCondition<T> condition(const CaseCondition& given) const;
  /// The conditions that apply to the labels of the nodes.
  [[nodiscard]] std::map<std::string, const CaseCondition*> conditions() const;
  [[nodiscard]] std::map<std::string, TransportCondition<T>> timed_conditions() const;

  // Of an equation with a `TransportForm`. The forcing is its source, if that is free of `u`.
  [[nodiscard]] Flow<T> flow() const;
  [[nodiscard]] ScalarField<T> forcing() const;

  /// The operators that the equation's `rate` needs, and that formula of their values.
  struct OperatorForm {
    std::vector<DifferentialOperator<T>> operators;
    std::vector<std::string> variables;
    Formula rate;
  };
  [[nodiscard]] OperatorForm operator_form() const;

  [[nodiscard]] std::optional<Kernel<T>> kernel() const {
    if (run.kernel.empty()) return std::nullopt;
    return parse_kernel<T>(run.kernel);
  }

  /// Sets the probes of the `solution`, from what evaluates it anywhere.
  void probe(CaseSolution<T>& solution,
             const std::function<Vector<T>(const PointSet<T>&)>& evaluate) const;

  const CaseData& data;
  CaseRun run;
  const Domain<T>& domain;
  DomainNodes<T> nodes;
  const CaseSolvers<T>* solvers;
  std::vector<FormulaField<T>> on_watch;
};

// They fill in the values, the degree, the estimate, and what only they can know of the rest.
template <Real T>
CaseSolution<T> solve_steady_case(CaseJob<T>& job);
template <Real T>
CaseSolution<T> solve_case_in_time(CaseJob<T>& job, const CaseControls<T>& controls);

}  // namespace radialis::detail
