#pragma once

#include "radialis/geometry/vector_callable.hpp"
#include "radialis/pde/boundary_value_solver.hpp"

namespace radialis {

/// `G(x, u, du/dn) = 0`, or any `BoundaryCondition`.
template <Real T>
class NonlinearCondition {
 public:
  NonlinearCondition(BoundaryCondition<T> linear)  // NOLINT(google-explicit-constructor)
      : linear_(std::move(linear)) {}

  template <class Residual>
  requires std::is_invocable_r_v < T, Residual&, const Point<T>
  &, const T&,
      const T& > NonlinearCondition(Residual g)
      : residual_(std::move(g)) {}  // NOLINT(google-explicit-constructor)

  [[nodiscard]] const std::optional<BoundaryCondition<T>>& linear() const { return linear_; }
  /// `G`, unless the condition is linear.
  T operator()(const Point<T>& x, const T& u, const T& slope) const {
    return residual_(x, u, slope);
  }

  /// The derivatives of `G` by `u` and by `du/dn`, at `x` and those two. Optional, as the problem's
  /// are.
  VectorCallable<T, Point<T>, Vector<T>> slopes;

 private:
  std::optional<BoundaryCondition<T>> linear_;
  std::function<T(const Point<T>&, const T&, const T&)> residual_;
};

/// `F(x, L_0 u, L_1 u, ...) = 0` inside a domain, for operators of up to second order. Bratu's
/// equation is
///
///     .operators = {Op::identity(), Op::laplacian(2)},
///     .residual = [](const Point<T>& x, const Vector<T>& d) { return d[1] + 6 * exp(d[0]); }
///
/// The callables are called from one thread.
template <Real T>
struct NonlinearProblem {
  std::vector<DifferentialOperator<T>> operators;
  /// `F`. It must be smooth in its second argument.
  std::function<T(const Point<T>&, const Vector<T>&)> residual;
  std::map<std::string, NonlinearCondition<T>> boundary;
  /// Where there are several solutions, it decides which is found.
  Coefficient<T> guess = 0;
  /// The gradient of `F` in its second argument. Without it differences serve, which need `F` to be
  /// smooth on the scale of `u`, or of 1 where the guess is 0.
  VectorCallable<T, Point<T>, Vector<T>> slopes;
};

namespace detail {

template <Real T>
BoundaryValueSolution<T> solve_by_newton(const NonlinearProblem<T>& problem,
                                         const DomainNodes<T>& nodes,
                                         const CollocationOptions<T>& options);

}  // namespace detail

/// By Newton's method, damped by Deuflhard's (1974) test of monotonicity. Each step is a linear
/// problem, which any method solves, and the last one gives the estimate. Throws `NumericalFailure`
/// if it does not converge.
template <Real T>
BoundaryValueSolution<T> solve(const NonlinearProblem<T>& problem, const DomainNodes<T>& nodes,
                               const CollocationOptions<T>& options = {}) {
  return detail::solve_by_newton(problem, nodes, options);
}

}  // namespace radialis
