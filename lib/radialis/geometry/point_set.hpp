#pragma once

#include <functional>
#include <initializer_list>
#include <span>
#include <string>

#include "radialis/numeric/matrix.hpp"

namespace radialis {

template <Real T>
using Point = Vector<T>;

/// The point with these coordinates: `point<T>({x, y})`.
template <Real T>
Point<T> point(std::initializer_list<T> coordinates) {
  return Eigen::Map<const Point<T>>(coordinates.begin(), static_cast<Index>(coordinates.size()));
}

/// `(x, y, ...)` to six digits, for messages.
template <Real T>
std::string describe_point(const Point<T>& x);

/// The box `[lower_1, upper_1] x ... x [lower_d, upper_d]`.
template <Real T>
struct Box {
  Point<T> lower;
  Point<T> upper;

  static Box cube(int dimension, const T& low = 0, const T& high = 1) {
    return {Point<T>::Constant(dimension, low), Point<T>::Constant(dimension, high)};
  }

  [[nodiscard]] int dimension() const { return static_cast<int>(lower.size()); }

  /// Whether `x` lies in the box widened by `margin` on every side.
  [[nodiscard]] bool contains(const Point<T>& x, const T& margin = 0) const {
    require(upper.size() == lower.size() && x.size() == lower.size(),
            "the corners of the box have {} and {} coordinates, the point {}", lower.size(),
            upper.size(), x.size());
    for (int axis = 0; axis < dimension(); ++axis) {
      if (!(x[axis] >= lower[axis] - margin && x[axis] <= upper[axis] + margin)) return false;
    }
    return true;
  }
};

/// An immutable list of points in `R^d`, with finite coordinates.
template <Real T>
class PointSet {
 public:
  /// One point per column.
  explicit PointSet(Matrix<T> coordinates);
  PointSet(int dimension, const std::vector<Point<T>>& points);
  /// `PointSet<double>{{0, 0}, {1, 0}, {0, 1}}` holds three points of the plane.
  PointSet(std::initializer_list<std::initializer_list<T>> points);

  /// The set of the one point `x`.
  static PointSet single(const Point<T>& x) { return PointSet(Matrix<T>(x)); }

  [[nodiscard]] int dimension() const { return static_cast<int>(coordinates_.rows()); }
  [[nodiscard]] Index size() const { return coordinates_.cols(); }
  [[nodiscard]] const Matrix<T>& coordinates() const { return coordinates_; }

  /// A view of point `i`.
  auto operator[](Index i) const { return coordinates_.col(i); }

  [[nodiscard]] PointSet subset(std::span<const int> indices) const;
  /// The points from `begin` up to, but not including, `end`.
  [[nodiscard]] PointSet slice(Index begin, Index end) const;
  /// These points followed by those of `other`.
  [[nodiscard]] PointSet joined(const PointSet& other) const;
  /// The smallest box that holds the points, of which there must be some.
  [[nodiscard]] Box<T> bounding_box() const;

 private:
  Matrix<T> coordinates_;
};

/// A function of position.
template <Real T>
using Function = std::function<T(const Point<T>&)>;

/// The values of `f` at the points. `f` is called from one thread.
template <Real T>
Vector<T> sample(const std::type_identity_t<Function<T>>& f, const PointSet<T>& points);

}  // namespace radialis
