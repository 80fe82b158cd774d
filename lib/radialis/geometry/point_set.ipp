#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// The matrix with one column per point of the range.
template <Real T, std::ranges::sized_range Points>
Matrix<T> as_columns(Index dimension, const Points& points) {
  require(dimension >= 1, "points need at least one coordinate");
  Matrix<T> columns(dimension, std::ssize(points));
  Index i = 0;
  for (const auto& x : points) {
    require(std::ssize(x) == dimension, "point {} has {} coordinates, not {}", i, x.size(),
            dimension);
    std::copy(x.begin(), x.end(), &columns(0, i++));
  }
  return columns;
}

}  // namespace detail

template <Real T>
std::string describe_point(const Point<T>& x) {
  std::string text;
  for (const T& coordinate : x) {
    text += fmt::format("{}{:.6g}", text.empty() ? "" : ", ", to_double(coordinate));
  }
  return "(" + text + ")";
}

template <Real T>
PointSet<T>::PointSet(Matrix<T> coordinates) : coordinates_(std::move(coordinates)) {
  require(dimension() >= 1, "points need at least one coordinate");
  for (Index i = 0; i < coordinates_.size(); ++i) {
    require(isfinite(coordinates_.data()[i]), "point {} has an infinite or NaN coordinate",
            i / dimension());
  }
}

template <Real T>
PointSet<T>::PointSet(int dimension, const std::vector<Point<T>>& points)
    : PointSet(detail::as_columns<T>(dimension, points)) {}

template <Real T>
PointSet<T>::PointSet(std::initializer_list<std::initializer_list<T>> points)
    : PointSet(detail::as_columns<T>(std::empty(points) ? 0 : points.begin()->size(), points)) {}

template <Real T>
PointSet<T> PointSet<T>::subset(std::span<const int> indices) const {
  Matrix<T> chosen(dimension(), std::ssize(indices));
  for (Index i = 0; i < chosen.cols(); ++i) {
    require(indices[i] >= 0 && indices[i] < size(), "there is no point {} among {}", indices[i],
            size());
    chosen.col(i) = coordinates_.col(indices[i]);
  }
  return PointSet(std::move(chosen));
}

template <Real T>
PointSet<T> PointSet<T>::slice(Index begin, Index end) const {
  require(0 <= begin && begin <= end && end <= size(), "there are no points {} to {} among {}",
          begin, end, size());
  return PointSet(Matrix<T>(coordinates_.middleCols(begin, end - begin)));
}

template <Real T>
PointSet<T> PointSet<T>::joined(const PointSet& other) const {
  require(other.dimension() == dimension(), "cannot join points of dimensions {} and {}",
          dimension(), other.dimension());
  Matrix<T> both(dimension(), size() + other.size());
  both.leftCols(size()) = coordinates_;
  both.rightCols(other.size()) = other.coordinates_;
  return PointSet(std::move(both));
}

template <Real T>
Box<T> PointSet<T>::bounding_box() const {
  require(size() > 0, "an empty set of points has no bounding box");
  Box<T> box{coordinates_.col(0), coordinates_.col(0)};
  for (int axis = 0; axis < dimension(); ++axis) {
    box.lower[axis] = coordinates_.row(axis).minCoeff();
    box.upper[axis] = coordinates_.row(axis).maxCoeff();
  }
  return box;
}

template <Real T>
Vector<T> sample(const std::type_identity_t<Function<T>>& f, const PointSet<T>& points) {
  Vector<T> values(points.size());
  Point<T> x;
  for (Index i = 0; i < points.size(); ++i) {
    x = points[i];
    values[i] = f(x);
  }
  return values;
}

RADIALIS_INSTANTIATE_CLASS(PointSet)
RADIALIS_INSTANTIATE_FUNCTION(describe_point)
RADIALIS_INSTANTIATE_FUNCTION(sample)

}  // namespace radialis
