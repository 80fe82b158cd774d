#include <fmt/ranges.h>

#include <set>

#include "radialis/geometry/detail/filling.hpp"
#include "radialis/geometry/domain.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

template <Real T>
Place to_place(const Point<T>& x) {
  require(x.size() == 2 || x.size() == 3, "a domain has 2 or 3 dimensions, not {}", x.size());
  Place place = Place::Zero();
  for (Index axis = 0; axis < x.size(); ++axis) place[axis] = to_double(x[axis]);
  require(place.allFinite(), "a point of a domain has an infinite or NaN coordinate");
  return place;
}

template <Real T>
Point<T> from_place(const Place& place, int dimension) {
  Point<T> x(dimension);
  for (int axis = 0; axis < dimension; ++axis) x[axis] = static_cast<T>(place[axis]);
  return x;
}

}  // namespace detail

template <Real T>
DomainNodes<T>::DomainNodes(const PointSet<T>& interior, const PointSet<T>& boundary,
                            Matrix<T> normals, std::vector<std::string> labels)
    : points_(interior.joined(boundary)), normals_(std::move(normals)), labels_(std::move(labels)) {
  require(
      interior.size() > 0 && boundary.size() > 0,
      "{} nodes lie inside the domain and {} on its boundary, but both need some: use more nodes",
      interior.size(), boundary.size());
  require(normals_.rows() == dimension() && normals_.cols() == boundary.size() &&
              std::ssize(labels_) == boundary.size(),
          "each of the {} boundary nodes needs a normal of {} entries, and a label",
          boundary.size(), dimension());
  for (Index k = 0; k < normals_.cols(); ++k) {
    const T length = sqrt(normals_.col(k).squaredNorm());
    require(length > 0 && isfinite(length), "the normal of boundary node {} is zero or not finite",
            k);
    normals_.col(k) /= length;
  }
}

template <Real T>
Index DomainNodes<T>::on_boundary(Index i) const {
  require(i >= interior_count() && i < size(), "node {} is not on the boundary", i);
  return i - interior_count();
}

template <Real T>
void DomainNodes<T>::require_conditions_on(const std::vector<std::string>& labels) const {
  const std::set<std::string> own(labels_.begin(), labels_.end());
  for (const std::string& label : labels) {
    require(own.contains(label), "there is a condition on '{}', but the boundaries are: {}", label,
            fmt::join(own, ", "));
  }
  for (const std::string& label : own) {
    require(std::ranges::find(labels, label) != labels.end(),
            "the boundary '{}' has no condition: give it one", label);
  }
}

template <Real T>
Domain<T>::Domain(detail::Region region, std::vector<Surface> surfaces,
                  std::vector<std::string> labels)
    : region_(std::move(region)), surfaces_(std::move(surfaces)) {
  require(labels.size() == 1 || labels.size() == surfaces_.size(),
          "the shape takes 1 label or {}, not {}", surfaces_.size(), labels.size());
  for (std::size_t k = 0; k < surfaces_.size(); ++k) surfaces_[k].label = labels[k % labels.size()];
}

template <Real T>
Domain<T> Domain<T>::box(const Box<T>& box, std::vector<std::string> labels) {
  const int dimension = box.dimension();
  require(box.upper.size() == dimension, "the corners of the box have {} and {} coordinates",
          dimension, box.upper.size());
  auto region =
      detail::Region::box(dimension, detail::to_place(box.lower), detail::to_place(box.upper));
  if (labels.empty()) {
    labels = {"left", "right", "bottom", "top", "back", "front"};
    labels.resize(2 * dimension);
  }
  std::vector<Surface> surfaces(2 * dimension);
  for (int k = 0; k < 2 * dimension; ++k) {
    surfaces[k] = {k % 2 == 0 ? box.lower : box.upper, Point<T>::Unit(dimension, k / 2), T(0)};
  }
  return {std::move(region), std::move(surfaces), std::move(labels)};
}

template <Real T>
Domain<T> Domain<T>::ball(const Point<T>& centre, const T& radius, const std::string& label) {
  return {detail::Region::ball(centre.size(), detail::to_place(centre), to_double(radius)),
          {Surface{centre, {}, radius}},
          {label}};
}

template <Real T>
Domain<T> Domain<T>::polygon(const PointSet<T>& vertices, std::vector<std::string> labels) {
  require(vertices.dimension() == 2, "a polygon's vertices have 2 coordinates, not {}",
          vertices.dimension());
  std::vector<detail::Place> places;
  std::vector<Surface> surfaces;
  for (Index k = 0; k < vertices.size(); ++k) {
    const Point<T> edge = vertices[(k + 1) % vertices.size()] - vertices[k];
    places.push_back(detail::to_place<T>(vertices[k]));
    surfaces.push_back({vertices[k], point<T>({edge[1], -edge[0]}), T(0)});
  }
  return {detail::Region::polygon(places), std::move(surfaces), std::move(labels)};
}

template <Real T>
Domain<T> Domain<T>::combined(const Domain& other, bool subtract) const {
  Domain result = *this;
  result.region_ = region_.combined(other.region_, subtract);
  for (const Surface& surface : other.surfaces_) result.surfaces_.push_back(surface);
  return result;
}

template <Real T>
bool Domain<T>::contains(const Point<T>& x) const {
  require(x.size() == dimension(), "the point has {} coordinates, the domain {}", x.size(),
          dimension());
  return region_.contains(detail::to_place(x));
}

template <Real T>
DomainNodes<T> Domain<T>::fill(const T& spacing, std::uint64_t seed) const {
  return filled([&](const Point<T>& /*x*/) { return spacing; }, std::nullopt, seed);
}

template <Real T>
DomainNodes<T> Domain<T>::fill_graded(const Function<T>& spacing, std::uint64_t seed) const {
  require(static_cast<bool>(spacing), "the spacing is an empty function");
  return filled(spacing, std::nullopt, seed);
}

template <Real T>
DomainNodes<T> Domain<T>::fill_count(Index count, const Function<T>& grading,
                                     std::uint64_t seed) const {
  return filled(grading, count, seed);
}

template <Real T>
DomainNodes<T> Domain<T>::filled(const Function<T>& spacing, std::optional<Index> count,
                                 std::uint64_t seed) const {
  const int d = dimension();
  const detail::Filling filling = detail::fill_region(
      region_,
      [&](const detail::Place& x) {
        return spacing ? to_double(spacing(detail::from_place<T>(x, d))) : 1;
      },
      count, seed);
  Matrix<T> interior(d, filling.interior.size());
  for (Index i = 0; i < interior.cols(); ++i) {
    interior.col(i) = detail::from_place<T>(filling.interior[i], d);
  }
  Matrix<T> boundary(d, filling.boundary.size());
  Matrix<T> normals(d, boundary.cols());
  std::vector<std::string> labels;
  for (const detail::BoundaryPlace& node : filling.boundary) {
    const Surface& surface = surfaces_[node.face];
    const Point<T> x = detail::from_place<T>(node.x, d);
    const Point<T> offset = x - surface.origin;
    Point<T> normal = surface.radius > 0 ? offset : surface.normal;
    normal /= sqrt(normal.squaredNorm());
    const T height = offset.dot(normal) - surface.radius;
    boundary.col(labels.size()) = x - height * normal;
    if (detail::to_place(normal).dot(node.normal) < 0) normal *= T(-1);
    normals.col(labels.size()) = normal;
    labels.push_back(surface.label);
  }
  for (std::size_t face = 0; face < surfaces_.size(); ++face) {
    const std::string& label = surfaces_[face].label;
    if (filling.bounds[face] && std::ranges::find(labels, label) == labels.end()) {
      warn(fmt::format("the boundary '{}' has no node: the spacing is too wide for it", label));
    }
  }
  return {PointSet<T>(std::move(interior)), PointSet<T>(std::move(boundary)), std::move(normals),
          std::move(labels)};
}

RADIALIS_INSTANTIATE_CLASS(DomainNodes)
RADIALIS_INSTANTIATE_CLASS(Domain)

}  // namespace radialis
