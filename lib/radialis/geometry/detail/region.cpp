#include "radialis/geometry/detail/region.hpp"

#include <Eigen/Geometry>

#include "radialis/geometry/detail/polygon_index.hpp"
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

Place Face::nearest(const Place& x) const {
  if (radius > 0)
    return origin + radius * (x == origin ? Place::UnitX() : (x - origin).normalized());
  Place y = origin;
  for (const Place& edge : {first_edge, second_edge}) {
    if (edge.isZero(0)) continue;
    y += std::clamp((x - origin).dot(edge) / edge.squaredNorm(), 0.0, 1.0) * edge;
  }
  return y;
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
  region.contains = [index = std::make_shared<const PolygonIndex>(vertices)](const Place& x) {
    return index->contains(x);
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

Place Region::wrapped(Place x) const {
  for (int axis = 0; axis < dimension; ++axis) {
    const double period = periods[axis];
    if (period > 0) x[axis] -= period * std::floor((x[axis] - lower[axis]) / period);
  }
  return x;
}

double Region::resolution() const {
  return resolution_of((upper - lower).norm(), (upper + lower).norm());
}

Place Region::outward(const Face& face, const Place& x) const {
  const Place normal = face.normal(x);
  const Place probe = resolution() * normal;
  return normal * (static_cast<int>(holds(x - probe)) - static_cast<int>(holds(x + probe)));
}

std::pair<int, Place> Region::nearest_face(const Place& x) const {
  std::pair<int, Place> best{-1, Place::Zero()};
  double least = infinity<double>();
  for (int k = 0; k < std::ssize(faces); ++k) {
    const Face& face = faces[k];
    const Place y = face.nearest(x);
    const double distance = (y - x).norm();
    if (distance >= least) continue;
    // At a corner the probes would graze the next face, so they are also tried beside it.
    const Place middle = face.radius > 0 ? y : face.at(dimension, 0.5, 0.5);
    for (const double inset : {0.0, 16 * resolution()}) {
      const Place normal = outward(face, y + inset * (middle - y).normalized());
      if (normal.isZero(0)) continue;
      best = {k, normal};
      least = distance;
    }
  }
  return best;
}

}  // namespace radialis::detail
