#include "radialis/geometry/detail/region.hpp"

#include <Eigen/Geometry>

#include "radialis/numeric/error.hpp"

namespace radialis::detail {

Place Face::at(int dimension, double s, double t) const {
  if (radius == 0) return origin + s * first_edge + t * second_edge;
  const double z = dimension == 2 ? 0 : 2 * t - 1;
  const double angle = 2 * pi<double>() * s;
  return origin + radius * Place(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z);
}

Place Face::normal(const Place& x) const {
  if (radius > 0) return (x - origin) / radius;
  return first_edge.cross(second_edge.isZero(0) ? Place::UnitZ() : second_edge).normalized();
}

bool Face::project(Place& x) const {
  if (radius > 0) {
    x = origin + radius * (x - origin).normalized();
    return true;
  }
  const auto within = [&](const Place& edge) {
    const double along = (x - origin).dot(edge);
    return along >= 0 && along <= edge.squaredNorm();
  };
  return within(first_edge) && within(second_edge);
}

Region Region::box(int dimension, const Place& lower, const Place& upper) {
  Region region{dimension, lower, upper};
  const auto edge = [&](int axis) -> Place { return (upper - lower)[axis] * Place::Unit(axis); };
  for (int axis = 0; axis < dimension; ++axis) {
    require(lower[axis] < upper[axis], "the box is empty: along axis {} it runs from {} to {}",
            axis, lower[axis], upper[axis]);
    Face face{lower, edge((axis + 1) % dimension)};
    if (dimension == 3) face.second_edge = edge((axis + 2) % 3);
    region.faces.push_back(face);
    face.origin[axis] = upper[axis];
    region.faces.push_back(face);
  }
  region.contains = [=](const Place& x) {
    return (x.array() >= lower.array() && x.array() <= upper.array()).all();
  };
  return region;
}

Region Region::ball(int dimension, const Place& centre, double radius) {
  require(radius > 0 && isfinite(radius), "a ball needs a positive radius, not {}", radius);
  const Place reach(radius, radius, dimension == 3 ? radius : 0);
  return {dimension,
          centre - reach,
          centre + reach,
          {Face{.origin = centre, .radius = radius}},
          [=](const Place& x) { return (x - centre).squaredNorm() <= radius * radius; }};
}

Region Region::polygon(const std::vector<Place>& vertices) {
  require(vertices.size() >= 3, "a polygon needs at least 3 vertices, not {}", vertices.size());
  Region region{2, vertices[0], vertices[0]};
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    const std::size_t next = (k + 1) % vertices.size();
    require(vertices[k] != vertices[next],
            "vertices {} and {} of the polygon coincide: give each once", k, next);
    region.faces.push_back({vertices[k], vertices[next] - vertices[k]});
    region.lower = region.lower.cwiseMin(vertices[k]);
    region.upper = region.upper.cwiseMax(vertices[k]);
  }
  // A ray from a point inside crosses an odd number of edges.
  region.contains = [=](const Place& x) {
    bool inside = false;
    const Place* a = &vertices.back();
    for (const Place& b : vertices) {
      if ((a->y() > x.y()) != (b.y() > x.y()) &&
          x.x() < a->x() + (x.y() - a->y()) * (b.x() - a->x()) / (b.y() - a->y())) {
        inside = !inside;
      }
      a = &b;
    }
    return inside;
  };
  return region;
}

Region Region::combined(const Region& other, bool subtract) const {
  require(dimension == other.dimension, "domains of dimensions {} and {} cannot be combined",
          dimension, other.dimension);
  Region region = *this;
  region.faces.insert(region.faces.end(), other.faces.begin(), other.faces.end());
  region.contains = [subtract, first = contains, second = other.contains](const Place& x) {
    return subtract ? first(x) && !second(x) : first(x) || second(x);
  };
  if (!subtract) {
    region.lower = lower.cwiseMin(other.lower);
    region.upper = upper.cwiseMax(other.upper);
  }
  return region;
}

double Region::resolution() const {
  // Far below any feature, and above the rounding of a region that lies far from the origin.
  return 1e-10 * (upper - lower).norm() + 1e-14 * (upper + lower).norm();
}

Place Region::outward(const Face& face, const Place& x) const {
  const Place normal = face.normal(x);
  const Place probe = resolution() * normal;
  return normal * (static_cast<int>(contains(x - probe)) - static_cast<int>(contains(x + probe)));
}

}  // namespace radialis::detail
