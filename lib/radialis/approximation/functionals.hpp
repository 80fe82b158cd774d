#pragma once

#include <span>
#include <vector>

#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/differential_operator.hpp"

namespace radialis {

/// A list of linear functionals `lambda_i f = (L_i f)(x_i)`: values, normal derivatives, Robin
/// conditions and the like. Points may repeat, with different operators.
template <Real T>
class Functionals {
 public:
  /// The same operator at every point. A `PointSet` thus stands for its point values.
  Functionals(PointSet<T> points,  // NOLINT(google-explicit-constructor)
              DifferentialOperator<T> op = DifferentialOperator<T>::identity());

  [[nodiscard]] Index size() const { return points_.size(); }
  [[nodiscard]] int dimension() const { return points_.dimension(); }
  [[nodiscard]] const PointSet<T>& points() const { return points_; }

  /// `L_i`.
  [[nodiscard]] const DifferentialOperator<T>& op(Index i) const { return operators_[kind(i)]; }
  void set_op(Index i, const DifferentialOperator<T>& op);

  /// Functionals of the same kind have the same operator.
  [[nodiscard]] int kind(Index i) const { return kinds_.empty() ? 0 : kinds_[i]; }

  /// Whether `lambda_i` is the value at `x_i`.
  [[nodiscard]] bool is_value(Index i) const { return first_is_identity_ && kind(i) == 0; }
  /// Whether all are known to be values.
  [[nodiscard]] bool all_values() const { return first_is_identity_ && kinds_.empty(); }

  [[nodiscard]] Functionals subset(std::span<const int> indices) const;

  /// The same, each with a smoothing of its own. Interpolants and stencils add it to the common
  /// one.
  [[nodiscard]] Functionals with_smoothing(Vector<T> smoothing) &&;
  /// Empty if they have none.
  [[nodiscard]] const Vector<T>& smoothing() const { return smoothing_; }

  /// The same operators at as many other points.
  [[nodiscard]] Functionals placed_at(PointSet<T> points) &&;

  /// The same functionals in the coordinates `(x - centre) / length`, without their smoothing.
  [[nodiscard]] Functionals in_frame(const Point<T>& centre, const T& length) const;

  /// Divides each operator by the largest modulus of its coefficients, and returns the divisors.
  Vector<T> normalise();

 private:
  PointSet<T> points_;
  std::vector<DifferentialOperator<T>> operators_;
  std::vector<int> kinds_;  ///< Indices into `operators_`; empty if all are 0.
  bool first_is_identity_;
  Vector<T> smoothing_;
};

}  // namespace radialis
