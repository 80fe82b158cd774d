#pragma once

#include <string>
#include <vector>

#include "radialis/approximation/detail/bending.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/geometry/detail/metric.hpp"

namespace radialis {

/// What distances along the axes mean. Each member is empty, or has an entry per axis.
template <Real T>
struct AxisOptions {
  /// Each coordinate is divided by its own. A kernel's scale and the smoothing are in those units.
  Vector<T> scales;
  /// In the coordinates as given; 0 for an axis that does not wrap.
  Vector<T> periods;
  /// For messages.
  std::vector<std::string> names;
  /// Whether the two coordinates are longitude and latitude, in degrees. They then take no scales
  /// or periods. Lengths are in degrees of arc, derivatives are eastward and northward per degree
  /// of arc, and the Laplacian is the Laplace-Beltrami operator.
  bool geographic = false;

  /// The `periods`, or that of the longitude.
  [[nodiscard]] Vector<T> wraps() const { return geographic ? point<T>({T(360), T(0)}) : periods; }
};

/// The extent of the nodes along each axis, or on a periodic one their shortest arc; 1 where it is
/// 0.
template <Real T>
Vector<T> axis_ranges(const PointSet<T>& nodes,
                      const std::type_identity_t<Vector<T>>& periods = {});

/// Restates points and operators in the coordinates where a kernel is radial.
///
/// *Flat* coordinates are scaled, wrapped, and without the axes along which all nodes agree. Local
/// methods work there, under `metric`. For a global system each periodic axis is then *bent* into a
/// circle of its length, on which a kernel stays positive definite if it is so in the dimension
/// that this adds. With no option and no constant axis, both are the coordinates as given.
///
/// Geographic coordinates are flat once the longitudes are wrapped onto their shortest arc, and are
/// bent into a sphere on which a degree has the length 1.
template <Real T>
class AxisMap {
 public:
  using Operator = DifferentialOperator<T>;

  /// Constant axes are left out if polynomials of this `degree` could not be fitted with them.
  AxisMap(const PointSet<T>& nodes, AxisOptions<T> options, int degree);

  [[nodiscard]] bool periodic() const { return !circles_.empty(); }
  [[nodiscard]] bool geographic() const { return options_.geographic; }
  /// The axes that are left, by their places as given.
  [[nodiscard]] const std::vector<int>& kept() const { return kept_; }
  /// Of those, in flat coordinates.
  [[nodiscard]] const Vector<T>& periods() const { return periods_; }
  [[nodiscard]] std::string name(int axis) const;

  /// If the axes are geographic, throws as `from_geographic` does.
  void require_places(const PointSet<T>& points) const;
  /// Warns of each constant axis, and of `points` that lie elsewhere along it.
  void warn_of_constant_axes() const;
  void warn_if_off_the_nodes(const PointSet<T>& points) const;

  [[nodiscard]] PointSet<T> flat(const PointSet<T>& points) const;
  /// Throws `InvalidInput` if all its terms differentiate along axes that are left out.
  [[nodiscard]] Operator flat(const Operator& op) const;
  /// For `Stencils` and `MovingLeastSquares`.
  [[nodiscard]] detail::SharedMetric<T> metric(const PointSet<T>& flat_nodes) const;

  [[nodiscard]] PointSet<T> bent(const PointSet<T>& flat_points) const;
  /// On a circle, these are the trigonometric polynomials of the degree, and on the sphere the
  /// spherical harmonics.
  [[nodiscard]] PolynomialBasis bent_polynomials(int degree) const;
  /// `global_system` on the bent nodes.
  [[nodiscard]] GramSystem<T> system(const PointSet<T>& flat_nodes,
                                     const InterpolantOptions<T>& options) const;

  /// A derivative in bent coordinates, and its coefficient at each point.
  using Term = detail::BentTerm<T>;
  /// The chain rule: `flat_op` as a sum of those.
  [[nodiscard]] std::vector<Term> bent_terms(const PointSet<T>& flat_points,
                                             const Operator& flat_op) const;
  /// The same as targets of that system.
  [[nodiscard]] Functionals<T> bent_targets(const PointSet<T>& flat_points,
                                            const Operator& flat_op) const;

  /// The nodes that repeat no earlier one, a whole number of periods away or at a pole; a warning
  /// names the others by their `lines`, if given. Throws `InvalidInput` if their `values`, of which
  /// there may be no column, differ.
  [[nodiscard]] std::vector<int> distinct_nodes(const PointSet<T>& nodes, const Matrix<T>& values,
                                                const std::vector<std::size_t>& lines = {}) const;

 private:
  [[nodiscard]] T scale(int axis) const;
  [[nodiscard]] T radius(int flat_axis) const { return periods_[flat_axis] / (2 * pi<T>()); }

  AxisOptions<T> options_;
  Point<T> origin_;
  std::vector<int> constant_;
  std::vector<int> kept_;
  Vector<T> periods_;
  std::vector<int> circles_;  ///< The flat axes that wrap. Their sines follow all flat axes.
};

namespace detail {

/// `the nodes on lines 4 and 14`, or without `lines`, `the nodes 2 and 12`.
inline std::string describe_pair(Index first, Index second, const std::vector<std::size_t>& lines) {
  return lines.empty() ? fmt::format("the nodes {} and {}", first, second)
                       : fmt::format("the nodes on lines {} and {}", lines[first], lines[second]);
}

}  // namespace detail
}  // namespace radialis
