#include "radialis/geometry/convex_region.hpp"
#include "radialis/geometry/delaunay.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// The unit vector along the part of `v` that is orthogonal to the orthonormal `basis`, if more
/// than rounding is left of it.
template <Real T>
std::optional<Point<T>> orthogonal_direction(Point<T> v, const std::vector<Point<T>>& basis) {
  for (int pass = 0; pass < 2; ++pass) {
    for (const Point<T>& u : basis) v -= u * u.dot(v);
  }
  const T length = sqrt(v.squaredNorm());
  if (square(length) <= epsilon<T>()) return std::nullopt;
  return v / length;
}

/// The corners of the hull's facets, and points between the corners of the smaller facets.
template <Real T>
std::vector<Point<T>> hull_landmarks(const PointSet<T>& points,
                                     const std::vector<std::vector<int>>& facets) {
  // The pairs grow as the square of the corners, and every landmark costs an evaluation.
  constexpr std::size_t kMostPairedCorners = 8;
  constexpr std::size_t kFewPairs = 1000;  // These are cut into eighths, and more into halves.
  std::vector<std::pair<int, int>> pairs;
  for (const std::vector<int>& corners : facets) {
    for (const int i : corners) {
      for (const int j : corners) {
        if (i == j || (i < j && corners.size() <= kMostPairedCorners)) pairs.emplace_back(i, j);
      }
    }
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  const int parts = pairs.size() < kFewPairs ? 8 : 2;
  std::vector<Point<T>> landmarks;
  for (const auto& [i, j] : pairs) {
    for (int k = 1; k < (i == j ? 2 : parts); ++k) {
      landmarks.push_back(points[i] + (points[j] - points[i]) * T(T(k) / parts));
    }
  }
  return landmarks;
}

}  // namespace detail

template <Real T>
ConvexRegion<T> ConvexRegion<T>::box(const Box<T>& box) {
  const int d = box.dimension();
  require(d >= 1 && box.upper.size() == d, "the corners of a box need equally many coordinates");
  ConvexRegion region(box, (box.lower + box.upper) / T(2));
  region.is_box_ = true;
  region.normals_ = Matrix<T>::Zero(d, 2 * d);
  region.offsets_.resize(2 * d);
  for (int axis = 0; axis < d; ++axis) {
    const T width = box.upper[axis] - box.lower[axis];
    require(width > 0 && isfinite(width),
            "the box has no positive, finite width along coordinate {}: drop that coordinate",
            axis + 1);
    region.normals_(axis, axis) = 1;
    region.normals_(axis, d + axis) = -1;
    region.offsets_[axis] = region.offsets_[d + axis] = width / 2;
  }
  constexpr int kMostCornerAxes = 12;  // Beyond, the 2^d corners are too many to sample.
  for (int corner = 0; d <= kMostCornerAxes && corner < (1 << d); ++corner) {
    Point<T> x = box.lower;
    for (int axis = 0; axis < d; ++axis) {
      if ((corner >> axis) % 2 == 1) x[axis] = box.upper[axis];
    }
    region.landmarks_.push_back(std::move(x));
  }
  return region;
}

template <Real T>
ConvexRegion<T> ConvexRegion<T>::hull(const PointSet<T>& points) {
  require(points.dimension() <= kMaxHullDimension,
          "a convex hull has too many faces beyond dimension {}, and this is {}: use a box",
          kMaxHullDimension, points.dimension());
  const Box<T> bounds = points.bounding_box();
  Point<T> sum = Point<T>::Zero(points.dimension());
  for (Index i = 0; i < points.size(); ++i) sum += points[i] - bounds.lower;
  ConvexRegion region(bounds, bounds.lower + sum / T(points.size()));
  ConvexHull<T> centred = convex_hull(PointSet<T>(points.coordinates().colwise() - region.centre_));
  region.normals_ = std::move(centred.normals);
  region.offsets_ = std::move(centred.offsets);
  region.landmarks_ = detail::hull_landmarks(points, centred.facets);
  return region;
}

template <Real T>
ConvexRegion<T> ConvexRegion<T>::ball(const Point<T>& centre, const T& radius) {
  require(centre.size() >= 1 && radius > 0 && isfinite(radius),
          "a ball needs a centre and a positive, finite radius, not {}", to_double(radius));
  const Point<T> reach = Point<T>::Constant(centre.size(), radius);
  ConvexRegion region({centre - reach, centre + reach}, centre);
  region.radius_ = radius;
  return region;
}

template <Real T>
Vector<T> ConvexRegion<T>::slacks(const Point<T>& x) const {
  const Point<T> y = x - centre_;
  Vector<T> slack = offsets_;
  for (Index k = 0; k < slack.size(); ++k) slack[k] -= normals_.col(k).dot(y);
  return slack;
}

template <Real T>
T ConvexRegion<T>::reach(const Vector<T>& slack, const Point<T>& move) const {
  // A move along a facet leaves it by rounding, which must not stop the move.
  const T grazing = 64 * epsilon<T>() * max_norm(move);
  T t = 1;
  for (Index k = 0; k < slack.size(); ++k) {
    const T approach = normals_.col(k).dot(move);
    if (approach > grazing && t * approach > slack[k]) t = std::max<T>(0, slack[k] / approach);
  }
  return t;
}

template <Real T>
Point<T> ConvexRegion<T>::retract(const Point<T>& x) const {
  require(x.size() == dimension(), "the point has {} coordinates, the region {}", x.size(),
          dimension());
  if (is_box_) return x.cwiseMax(bounds_.lower).cwiseMin(bounds_.upper);
  const Point<T> y = x - centre_;
  const T t =
      radius_ ? T(*radius_ / std::max<T>(*radius_, sqrt(y.squaredNorm()))) : reach(offsets_, y);
  return t < 1 ? Point<T>(centre_ + y * t) : x;
}

template <Real T>
std::vector<Point<T>> ConvexRegion<T>::directions(const Vector<T>& slack) const {
  const int d = dimension();
  // A generous bound: a facet that is missed blocks the search, while one too many does not.
  const T rounding = 256 * epsilon<T>() * (max_norm(bounds_.lower) + max_norm(bounds_.upper));
  std::vector<Index> active;
  for (Index k = 0; k < slack.size() && std::ssize(active) < 2 * d; ++k) {
    if (slack[k] <= rounding) active.push_back(k);
  }
  // The faces to move in are where none of the active facets meet, where all do, where all but one
  // do, and at a corner of more than `d` facets, where any two do.
  std::vector<std::vector<Index>> faces{{}};
  if (!active.empty()) faces.push_back(active);
  for (std::size_t i = 0; i < active.size() && active.size() > 1; ++i) {
    faces.push_back(active);
    faces.back().erase(faces.back().begin() + i);
    for (std::size_t j = 0; j < i && std::ssize(active) > d; ++j) {
      faces.push_back({active[i], active[j]});
    }
  }
  std::vector<Point<T>> result;
  for (const std::vector<Index>& face : faces) {
    std::vector<Point<T>> basis;
    for (const Index k : face) {
      if (auto u = detail::orthogonal_direction<T>(normals_.col(k), basis)) basis.push_back(*u);
    }
    for (int axis = 0; axis < d; ++axis) {
      if (auto u = detail::orthogonal_direction<T>(Point<T>::Unit(d, axis), basis)) {
        basis.push_back(*u);
        result.push_back(*u);
      }
    }
  }
  return result;
}

template <Real T>
std::vector<Point<T>> ConvexRegion<T>::poll(const Point<T>& x, const T& step) const {
  // On a box or a ball, retraction is projection, which turns the axes along the boundary itself.
  const Vector<T> slack = is_box_ || radius_ ? Vector<T>() : slacks(retract(x));
  std::vector<Point<T>> points;
  for (const Point<T>& direction : directions(slack)) {
    for (const int sign : {1, -1}) {
      const Point<T> move = direction * T(sign * step);
      Point<T> y = retract(x + move * reach(slack, move));
      if (y != x) points.push_back(std::move(y));
    }
  }
  return points;
}

RADIALIS_INSTANTIATE_CLASS(ConvexRegion)

}  // namespace radialis
