#pragma once

#include <map>
#include <string>

#include "radialis/approximation/functionals.hpp"
#include "radialis/approximation/variable_operator.hpp"
#include "radialis/geometry/domain.hpp"

namespace radialis {

template <class Source, class T>
concept BoundarySource = std::convertible_to<Source, Coefficient<T>> ||
    (std::is_invocable_r_v<T, Source, const Point<T>&, const Point<T>&>);

/// A constant, a function `g(x)`, or a function `g(x, n)` of the outward unit normal too.
template <Real T>
class BoundaryData {
 public:
  template <BoundarySource<T> Source>
  BoundaryData(Source source) {  // NOLINT(google-explicit-constructor)
    if constexpr (std::convertible_to<Source, Coefficient<T>>) {
      function_ = [g = Coefficient<T>(std::move(source))](const Point<T>& x,
                                                          const Point<T>& /*n*/) { return g(x); };
    } else {
      function_ = std::move(source);
    }
  }

  T operator()(const Point<T>& x, const Point<T>& normal) const { return function_(x, normal); }

 private:
  std::function<T(const Point<T>&, const Point<T>&)> function_;
};

/// `alpha u + beta du/dn = g`, for the outward normal `n`.
template <Real T>
struct BoundaryCondition {
  Coefficient<T> alpha = 1;
  Coefficient<T> beta = 0;
  BoundaryData<T> g = 0;
};

/// `u = g`.
template <Real T>
BoundaryCondition<T> dirichlet(BoundaryData<T> g) {
  return {1, 0, std::move(g)};
}

/// `du/dn = g`.
template <Real T>
BoundaryCondition<T> neumann(BoundaryData<T> g) {
  return {0, 1, std::move(g)};
}

/// `alpha u + beta du/dn = g`.
template <Real T>
BoundaryCondition<T> robin(Coefficient<T> alpha, Coefficient<T> beta, BoundaryData<T> g) {
  return {std::move(alpha), std::move(beta), std::move(g)};
}

/// `L u = f` inside a domain, for a second-order `L`, with a condition for each label of its
/// boundary. The callables are called from one thread.
template <Real T>
class BoundaryValueProblem {
 public:
  VariableOperator<T> op;
  Coefficient<T> source = 0;
  std::map<std::string, BoundaryCondition<T>> boundary;

  /// Throws `InvalidInput` if a boundary has no condition or a condition no boundary, if `L` is not
  /// of second order, or if nothing fixes the constant, as in a pure Neumann problem.
  void check(const DomainNodes<T>& nodes) const;

  /// The left-hand sides, a functional per node.
  [[nodiscard]] Functionals<T> functionals(const DomainNodes<T>& nodes) const;

  /// Values inside, and the left-hand sides on the boundary: the data of Hermite stencils.
  [[nodiscard]] Functionals<T> boundary_functionals(const DomainNodes<T>& nodes) const;

  /// The right-hand sides: `f` inside, and `g` on the boundary.
  [[nodiscard]] Vector<T> data(const DomainNodes<T>& nodes) const;
};

}  // namespace radialis
