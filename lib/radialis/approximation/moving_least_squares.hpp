#pragma once

#include <optional>
#include <vector>

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/approximation/stencil_matrix.hpp"
#include "radialis/geometry/detail/metric.hpp"
#include "radialis/geometry/detail/supports.hpp"
#include "radialis/kernels/kernel.hpp"

namespace radialis {
namespace detail {
template <Real T>
struct CoveringNodes;
}

/// The window `(1 - r^2)_+^4 / (1 + r^2 / core^2)^decay`, which is `C^3`. With a core of half a
/// spacing the nearest nodes dominate, as stable collocation needs, while the far ones still weigh
/// enough to determine a high degree.
template <Real T>
Kernel<T> peaked_window(int decay, const T& core);

/// Three methods that fit a polynomial about each point. With equal windows their values agree.
enum class LocalFit {
  /// Moving least squares (Lancaster and Salkauskas 1981), by QR. Derivatives are the true ones of
  /// the shape functions.
  kMls,
  /// The reproducing kernel particle method (Liu, Jun and Zhang 1995): the window times the node's
  /// volume, corrected through the moment matrix. Derivatives are the true ones.
  kRkpm,
  /// Generalised finite differences (Liszka and Orkisz 1980): the derivatives of the fitted
  /// polynomial, with the windows held fixed.
  kGfdm,
};

template <Real T>
struct MovingLeastSquaresOptions {
  LocalFit method = LocalFit::kMls;
  /// Of the polynomials. Degree 0 is Shepard's method.
  int degree = 2;
  /// Each node lies in the supports of at least this many. By default three per monomial.
  std::optional<int> neighbours;
  /// The radius of each node's support, in place of `neighbours`.
  Vector<T> radii;
  /// A compactly supported function; its scale is ignored. By default a `peaked_window` with a
  /// core of about half a spacing.
  std::optional<Kernel<T>> window;
  /// For RKPM, the volume of each node. By default they are equal.
  Vector<T> volumes;
};

/// The shape functions `phi_i(x) = W_i(x) p(x_i) . G(x)^-1 p(x)`, with the moment matrix
/// `G = sum_i W_i p(x_i) p(x_i)^T` and the windows `W_i(x) = W(|x - x_i| / rho_i)`.
///
/// They reproduce the polynomials `p`, and do not interpolate. The basis is shifted to the point
/// of evaluation and scaled to the nodes about it, so `G` is as well conditioned at every spacing.
template <Real T>
class MovingLeastSquares {
 public:
  using Operator = DifferentialOperator<T>;

  explicit MovingLeastSquares(PointSet<T> nodes, MovingLeastSquaresOptions<T> options = {});
  MovingLeastSquares(PointSet<T> nodes, MovingLeastSquaresOptions<T> options,
                     detail::SharedMetric<T> metric);

  /// Shepard's (1968) partition of unity `phi_i = W_i / sum_j W_j`.
  static MovingLeastSquares shepard(PointSet<T> nodes, std::optional<int> neighbours = {});

  [[nodiscard]] const PointSet<T>& nodes() const { return nodes_; }
  /// As given, with the radii and the window filled in.
  [[nodiscard]] const MovingLeastSquaresOptions<T>& options() const { return options_; }

  /// Row `k` holds `(L phi_i)(x_k)` for the nodes `i` whose supports cover target `k`. Throws
  /// `NotUnisolvent`, naming the target, if none does or if they do not determine the polynomials.
  [[nodiscard]] StencilMatrix<T> weights(const PointSet<T>& targets,
                                         const Operator& op = Operator::identity()) const;

  /// The same for several operators, on one factorisation per target.
  [[nodiscard]] std::vector<StencilMatrix<T>> weights_of_each(
      const PointSet<T>& targets, const std::vector<Operator>& operators) const;

  /// `G(x)` for the monomials in `(y - centre) / length`.
  [[nodiscard]] Matrix<T> moment_matrix(const Point<T>& x, const Point<T>& centre,
                                        const T& length) const;

 private:
  [[nodiscard]] std::vector<StencilMatrix<T>> weights_in_frames(
      const PointSet<T>& targets, const std::vector<Operator>& operators) const;
  [[nodiscard]] detail::CoveringNodes<T> covering(const Point<T>& x) const;

  PointSet<T> nodes_;
  detail::SharedMetric<T> metric_;
  PolynomialBasis basis_;
  MovingLeastSquaresOptions<T> options_;
  detail::Supports supports_;
};

}  // namespace radialis
