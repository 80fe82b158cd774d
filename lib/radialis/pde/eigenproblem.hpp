#pragma once

#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/collocation.hpp"

namespace radialis {

/// `L u = lambda w(x) u` inside a domain, for a second-order `L`, with a condition whose data are 0
/// for each label of the boundary.
template <Real T>
struct Eigenproblem {
  VariableOperator<T> op;
  Coefficient<T> weight = 1;
  std::map<std::string, BoundaryCondition<T>> boundary;
  /// The eigenvalues nearest to this are found.
  T shift = 0;
};

/// By rising distance from the shift.
template <Real T>
struct Eigenmodes {
  /// The real parts.
  Vector<T> values;
  /// Collocation is not symmetric, so a double eigenvalue may split into a pair with imaginary
  /// parts of the size of the error.
  Vector<T> imaginary_parts;
  /// A column of nodal values each, whose largest is 1. Those of a pair span its plane.
  Matrix<T> modes;
  /// Of the error of each eigenvalue. Empty if the options ask for none.
  Vector<T> estimates;
};

/// The `count` eigenvalues nearest to the shift, by inverse iteration on one factorisation, with
/// any method and in any precision. It warns if an estimate exceeds `kDoubtfulPercent`.
template <Real T>
Eigenmodes<T> eigenmodes(const Eigenproblem<T>& problem, const DomainNodes<T>& nodes, int count,
                         const CollocationOptions<T>& options = {});

}  // namespace radialis
