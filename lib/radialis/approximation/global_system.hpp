#pragma once

#include <optional>

#include "radialis/approximation/global_solver.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/kernels/polyharmonic.hpp"

namespace radialis {

template <Real T>
struct InterpolantOptions {
  Kernel<T> kernel = thin_plate<T>();
  /// Of the polynomials; -1 for none. By default the least that the kernel needs.
  std::optional<int> degree;
  /// Added to the diagonal of the kernel block.
  T smoothing = 0;
  /// Only `Interpolant` has a choice. Whatever needs the factors of the system is dense.
  GlobalSolver solver = GlobalSolver::kAutomatic;
  /// For the fast solver: the largest residual at a node, over the range of that column of values.
  /// It asks for no less than four times their rounding. Derivatives count in units of the nodes'
  /// radius.
  double tolerance = kDefaultFitTolerance;
};

/// The dense system for these options, with the warnings that a user of it should see.
template <Real T>
GramSystem<T> global_system(const Functionals<T>& data, const InterpolantOptions<T>& options);

namespace detail {

/// The same with these polynomials, whatever the degree in the `options`.
template <Real T>
GramSystem<T> checked_system(PolynomialBasis polynomials, const Functionals<T>& data,
                             const InterpolantOptions<T>& options);

}  // namespace detail
}  // namespace radialis
