#pragma once

#include <optional>
#include <string>
#include <vector>

#include "radialis/approximation/axis_map.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/detail/extent.hpp"

namespace radialis {

/// From this many nodes on, a sparse system can be faster than a dense one.
inline constexpr Index kLeastSparseNodes = 3000;

template <Real T>
struct DataFitOptions {
  Kernel<T> kernel = thin_plate<T>();
  /// Of the polynomials; -1 for none. By default the least that the kernel needs.
  std::optional<int> degree;
  /// The size of a stencil; none for one global system.
  std::optional<int> neighbours;
  /// Added to the diagonal of the kernel block.
  T smoothing = 0;
  AxisOptions<T> axes;
  /// Values are clamped to these.
  std::optional<T> least;
  std::optional<T> greatest;
  StencilChoice stencils = StencilChoice::kSurrounding;
  /// Whether the global system of a compact kernel is sparse. By default it is from 3,000 nodes on,
  /// if the scale is below a quarter of their extent.
  std::optional<bool> sparse;
  /// Whether to warn of a fit or a result that is useless.
  bool check = true;
  /// For messages: a name per column of values, and the line of each node in its file.
  std::vector<std::string> value_names;
  std::vector<std::size_t> lines;
  /// As in `InterpolantOptions`. A solver that is named also rules out a sparse system.
  GlobalSolver solver = GlobalSolver::kAutomatic;
  double tolerance = kDefaultFitTolerance;
  /// Whether to fit by a partition of unity. `neighbours` is then the size of its patches.
  bool partition = false;

  [[nodiscard]] int degree_or_default() const { return degree.value_or(kernel.least_degree()); }

  [[nodiscard]] InterpolantOptions<T> global() const {
    return {kernel, degree_or_default(), smoothing, solver, tolerance};
  }

  [[nodiscard]] bool is_sparse_on(const PointSet<T>& flat_nodes) const {
    if (partition || solver != GlobalSolver::kAutomatic) return false;
    // The sparse system takes all monomials, and on a circle those of degree 2 are dependent.
    if (neighbours || (degree_or_default() > 1 && (axes.wraps().array() > T(0)).any()))
      return false;
    return sparse.value_or(kernel.properties().compact && flat_nodes.size() >= kLeastSparseNodes &&
                           4 * kernel.scale() < detail::extent_of(flat_nodes));
  }
};

namespace detail {

/// The entries of `lines` at the `rows`, if it has any.
inline std::vector<std::size_t> lines_of(const std::vector<int>& rows,
                                         const std::vector<std::size_t>& lines) {
  std::vector<std::size_t> some(lines.empty() ? 0 : rows.size());
  for (std::size_t k = 0; k < some.size(); ++k) some[k] = lines[rows[k]];
  return some;
}

}  // namespace detail
}  // namespace radialis
