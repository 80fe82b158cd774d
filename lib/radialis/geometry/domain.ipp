#include "radialis/geometry/detail/cells.hpp"
#include "radialis/geometry/detail/face_labels.hpp"
#include "radialis/geometry/detail/filling.hpp"
#include "radialis/geometry/detail/margin.hpp"
#include "radialis/geometry/domain.hpp"
#include "radialis/geometry/sphere_nodes.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

template <Real T>
Place to_place(const Point<T>& x) {
  require(x.size() == 2 || x.size() == 3, "a domain other than a box has 2 or 3 dimensions, not {}",
          x.size());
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
Domain<T>::Domain(detail::Region region, Box<T> bounds, std::vector<Surface> surfaces,
                  std::vector<std::string> labels)
    : region_(std::move(region)),
      bounds_(std::move(bounds)),
      periods_(Point<T>::Zero(dimension())),
      surfaces_(std::move(surfaces)) {
  require(labels.size() == 1 || labels.size() == surfaces_.size(),
          "the shape takes 1 label or {}, not {}", surfaces_.size(), labels.size());
  for (std::size_t k = 0; k < surfaces_.size(); ++k) surfaces_[k].label = labels[k % labels.size()];
}

template <Real T>
Domain<T> Domain<T>::box(const Box<T>& box, std::vector<std::string> labels) {
  const int dimension = box.dimension();
  require(box.upper.size() == dimension, "the corners of the box have {} and {} coordinates",
          dimension, box.upper.size());
  require(dimension >= 1, "a box needs at least one dimension");
  for (int axis = 0; axis < dimension; ++axis) {
    require(box.lower[axis] < box.upper[axis] && isfinite(box.upper[axis] - box.lower[axis]),
            "the box is empty or not finite: along axis {} it runs from {} to {}", axis,
            to_double(box.lower[axis]), to_double(box.upper[axis]));
  }
  detail::Region region;
  if (dimension == 2 || dimension == 3) {
    region =
        detail::Region::box(dimension, detail::to_place(box.lower), detail::to_place(box.upper));
  }
  if (labels.empty()) labels = detail::face_labels(dimension);
  std::vector<Surface> surfaces(2 * dimension);
  for (int k = 0; k < 2 * dimension; ++k) {
    surfaces[k] = {k % 2 == 0 ? box.lower : box.upper, Point<T>::Unit(dimension, k / 2), T(0)};
  }
  Domain result(std::move(region), box, std::move(surfaces), std::move(labels));
  result.is_box_ = true;
  return result;
}

template <Real T>
Domain<T> Domain<T>::ball(const Point<T>& centre, const T& radius, const std::string& label) {
  return {detail::Region::ball(centre.size(), detail::to_place(centre), to_double(radius)),
          {centre.array() - radius, centre.array() + radius},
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
  return {detail::Region::polygon(places), vertices.bounding_box(), std::move(surfaces),
          std::move(labels)};
}

template <Real T>
Domain<T> Domain<T>::sphere() {
  Domain result({}, Box<T>::cube(3, -1, 1), {}, {});
  result.is_sphere_ = true;
  return result;
}

template <Real T>
Domain<T> Domain<T>::combined(const Domain& other, bool subtract) const {
  require(!is_sphere_ && !other.is_sphere_, "the sphere cannot be combined with another shape");
  require(dimension() == other.dimension(), "domains of dimensions {} and {} cannot be combined",
          dimension(), other.dimension());
  require(has_region(), "only domains of 2 or 3 dimensions can be combined, not of {}",
          dimension());
  for (int axis = 0; axis < dimension(); ++axis) {
    const bool clear = subtract && other.bounds_.lower[axis] > bounds_.lower[axis] &&
                       other.bounds_.upper[axis] < bounds_.upper[axis];
    require(other.periods_[axis] == 0 && (periods_[axis] == 0 || clear),
            "axis {} is periodic, so a shape can only be cut out of the box, clear of its seam",
            axis);
  }
  Domain result = *this;
  result.region_ = region_.combined(other.region_, subtract);
  result.is_box_ = false;
  if (!subtract) {
    result.bounds_ = {bounds_.lower.cwiseMin(other.bounds_.lower),
                      bounds_.upper.cwiseMax(other.bounds_.upper)};
  }
  for (const Surface& surface : other.surfaces_) result.surfaces_.push_back(surface);
  return result;
}

template <Real T>
Domain<T> Domain<T>::periodic(const std::vector<int>& axes) const {
  require(is_box_, "only a box can be periodic: make it so first, and then cut shapes out of it");
  Domain result = *this;
  for (const int axis : axes) {
    require(axis >= 0 && axis < dimension(), "the box has the axes 0 to {}, and no axis {} to wrap",
            dimension() - 1, axis);
    result.periods_[axis] = bounds_.upper[axis] - bounds_.lower[axis];
    if (has_region()) result.region_.periods[axis] = region_.upper[axis] - region_.lower[axis];
  }
  return result;
}

template <Real T>
void Domain<T>::require_point(const Point<T>& x) const {
  require(x.size() == dimension(), "the point has {} coordinates, the domain {}", x.size(),
          dimension());
}

template <Real T>
Point<T> Domain<T>::wrapped(Point<T> x) const {
  require_point(x);
  if (is_sphere_) return detail::unit_vector(std::move(x));
  for (int axis = 0; axis < dimension(); ++axis) {
    const T& period = periods_[axis];
    if (period > 0) x[axis] -= period * floor((x[axis] - bounds_.lower[axis]) / period);
  }
  return x;
}

template <Real T>
T Domain<T>::resolution() const {
  return T(
      detail::resolution_of(to_double<T>(sqrt((bounds_.upper - bounds_.lower).squaredNorm())),
                            to_double<T>(sqrt((bounds_.upper + bounds_.lower).squaredNorm()))));
}

template <Real T>
bool Domain<T>::contains(const Point<T>& x) const {
  require_point(x);
  return has_region() ? region_.holds(detail::to_place(x)) : contains(x, 0);
}

template <Real T>
bool Domain<T>::contains(const Point<T>& x, const T& margin) const {
  require_point(x);
  if (is_sphere_) return abs(sqrt(x.squaredNorm()) - 1) <= std::max(margin, resolution());
  if (!is_box_) {
    return detail::nearly_inside([this](const Point<T>& y) { return contains(y); }, x, margin);
  }
  for (int axis = 0; axis < dimension(); ++axis) {
    if (periods_[axis] > 0) continue;
    if (!(x[axis] >= bounds_.lower[axis] - margin && x[axis] <= bounds_.upper[axis] + margin)) {
      return false;
    }
  }
  return true;
}

template <Real T>
bool Domain<T>::near_boundary(const Point<T>& x, const T& margin) const {
  if (is_sphere_) return false;
  return detail::nearly_inside([this](const Point<T>& y) { return !contains(y); }, x, margin);
}

template <Real T>
BoundaryPoint<T> Domain<T>::boundary_at(const Point<T>& x) const {
  require_point(x);
  require(!is_sphere_, "the sphere has no boundary");
  if (is_box_) {
    int nearest = -1;
    const auto gap = [&](int k) -> T { return abs(x[k / 2] - surfaces_[k].origin[k / 2]); };
    for (int k = 0; k < 2 * dimension(); ++k) {
      if (periods_[k / 2] == 0 && (nearest < 0 || gap(k) < gap(nearest))) nearest = k;
    }
    require(nearest >= 0, "the box is periodic along every axis, and so has no boundary");
    const Surface& face = surfaces_[nearest];
    return {T(nearest % 2 == 0 ? -1 : 1) * face.normal, face.label};
  }
  const Point<T> y = wrapped(x);
  const auto [face, outward] = region_.nearest_face(detail::to_place(y));
  if (face < 0) throw InvalidInput("the domain has no boundary near " + describe_point(x));
  return {surfaces_[face].normal_at(y, outward), surfaces_[face].label};
}

template <Real T>
Point<T> Domain<T>::Surface::normal_at(const Point<T>& x, const detail::Place& side) const {
  Point<T> n = radius > 0 ? Point<T>(x - origin) : normal;
  n /= sqrt(n.squaredNorm());
  if (detail::to_place(n).dot(side) < 0) n *= T(-1);
  return n;
}

template <Real T>
DomainNodes<T> Domain<T>::fill(const T& spacing, std::uint64_t seed) const {
  if (is_sphere_) {
    require(10'000 * spacing > 1 && spacing < 2,
            "on the unit sphere a spacing lies between 0.0001 and 2, not at {}",
            to_double(spacing));
    return fill_count(static_cast<Index>(T(4 * pi<T>() / square(spacing))), {}, seed);
  }
  if (!has_region()) {
    const detail::Cells<T> cells(bounds_, periods_, spacing);
    return detail::with_faces(*this, cells.jittered_centres(seed), cells.face_nodes());
  }
  return filled([&](const Point<T>& /*x*/) { return spacing; }, std::nullopt, seed);
}

template <Real T>
DomainNodes<T> Domain<T>::fill_graded(const Function<T>& spacing, std::uint64_t seed) const {
  require(static_cast<bool>(spacing), "the spacing is an empty function");
  if (dimension() == 1) return detail::graded_interval(*this, spacing);
  return filled(spacing, std::nullopt, seed);
}

template <Real T>
DomainNodes<T> Domain<T>::fill_count(Index count, const Function<T>& grading,
                                     std::uint64_t seed) const {
  if (has_region() || grading) return filled(grading, count, seed);
  if (is_sphere_) {
    return DomainNodes<T>::on_sphere(turned_at_random(fibonacci_nodes<T>(count), seed));
  }
  const auto cells = detail::Cells<T>::of_at_most(count, bounds_, periods_);
  const PointSet<T> inner = cells.jittered_centres(seed);
  const PointSet<T> faces = cells.face_nodes();
  return detail::with_faces(
      *this, inner.joined(cells.some_corners(count - inner.size() - faces.size(), seed)), faces);
}

template <Real T>
DomainNodes<T> Domain<T>::filled(const Function<T>& spacing, std::optional<Index> count,
                                 std::uint64_t seed) const {
  const int d = dimension();
  require(!is_sphere_, "nodes cannot be graded on the sphere: place your own");
  require(has_region(), "nodes cannot be graded this way in dimension {}: place your own", d);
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
    const Point<T> normal = surface.normal_at(x, node.normal);
    const Point<T> offset = x - surface.origin;
    const T along = offset.dot(normal);
    // The normal of a hole points to its centre.
    const T height =
        surface.radius > 0 && along < 0 ? T(along + surface.radius) : T(along - surface.radius);
    boundary.col(labels.size()) = x - height * normal;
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
          std::move(labels), periods_};
}

RADIALIS_INSTANTIATE_CLASS(Domain)

}  // namespace radialis
