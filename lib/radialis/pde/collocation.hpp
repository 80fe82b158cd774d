#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "radialis/kernels/kernel.hpp"
#include "radialis/numeric/iterative.hpp"
#include "radialis/pde/estimate.hpp"

namespace radialis {

/// The ways to discretise a boundary-value problem.
enum class Method {
  kRbfFd,         ///< Every node is an unknown, and has the equation or its boundary condition.
  kHermiteRbfFd,  ///< Interior nodes are unknowns; the stencils interpolate the boundary data.
  kMls,           ///< Collocation of the shape functions of moving least squares.
  kGfdm,          ///< Generalised finite differences.
  kKansa,         ///< Global unsymmetric collocation.
  kSymmetric,     ///< Global Hermite-Birkhoff collocation.
};

inline constexpr std::array kMethods{Method::kRbfFd, Method::kHermiteRbfFd, Method::kMls,
                                     Method::kGfdm,  Method::kKansa,        Method::kSymmetric};

/// `rbf-fd`, `hermite-rbf-fd`, `mls`, `gfdm`, `kansa` or `symmetric`.
std::string method_name(Method method);
Method parse_method(std::string_view name);

/// Whether the method's matrix is sparse.
constexpr bool is_local(Method method) {
  return method != Method::kKansa && method != Method::kSymmetric;
}

template <Real T>
struct CollocationOptions {
  Method method = Method::kRbfFd;
  /// Of the polynomials. A local method needs at least 2, and its order is about `degree - 1` or
  /// better.
  int degree = 4;
  /// By default `r^5`. For MLS and GFDM, the window.
  std::optional<Kernel<T>> kernel;
  /// The size of a stencil. By default twice the number of monomials and 4 more; for MLS and GFDM,
  /// three times.
  std::optional<int> neighbours;
  LinearSolver solver = LinearSolver::kAutomatic;
  IterativeOptions iterative;
  /// Whether to estimate the error, and to warn if that is large: see `kSteadyCaution`.
  bool estimate = true;
  /// Of the solution over the domain, where any constant may be added to it. By default 0, with a
  /// warning that says so.
  std::optional<T> mean;
};

/// Throws `InvalidInput` if a second-order problem on so many nodes cannot be solved this way.
void check_collocation(Method method, int degree, std::optional<int> neighbours, int dimension,
                       Index nodes);

/// Throws `InvalidInput` unless the method serves elasticity: RBF-FD, MLS and GFDM do.
void check_elastic_method(Method method);

}  // namespace radialis
