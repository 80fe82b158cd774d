#include "radialis/geometry/detail/cells.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/geometry/sphere_nodes.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis {
namespace detail {

/// Points of the `cells`' box in a `layout`: one per cell, or `count` if it has no cells.
template <Real T>
PointSet<T> spread(const Cells<T>& cells, Index count, Layout layout, std::uint64_t seed) {
  if (layout == Layout::kGrid) return cells.centres();
  if (layout == Layout::kJittered) return cells.jittered_centres(seed);
  const Box<T> box = cells.clear_of_faces();
  if (layout == Layout::kRandom) return random_nodes(box, count, seed);
  Matrix<T> x = halton_nodes(Box<T>::cube(box.dimension()), count).coordinates();
  Random random(seed);
  for (Index axis = 0; axis < x.rows(); ++axis) {
    const T shift = random.uniform<T>();
    for (Index i = 0; i < count; ++i) {
      const T along = x(axis, i) + shift;
      x(axis, i) = box.lower[axis] + (along - floor(along)) * (box.upper[axis] - box.lower[axis]);
    }
  }
  return PointSet<T>(std::move(x));
}

/// The boundary of `filled`, and in place of its inner nodes about as many in a `layout`.
template <Real T>
DomainNodes<T> respread(const Domain<T>& domain, const DomainNodes<T>& filled, Layout layout,
                        std::uint64_t seed) {
  const Box<T>& box = domain.bounding_box();
  const T volume = (box.upper - box.lower).prod();
  // The boundary's nodes take a strip of about half a spacing.
  const T share = T(filled.size() + filled.interior_count()) / 2;
  const T spacing = pow(estimated_volume(domain) / share, T(1) / domain.dimension());
  const Cells<T> cells(box, domain.periods(), spacing);
  const auto count = static_cast<Index>(volume / integer_power(spacing, domain.dimension()));
  const PointSet<T> candidates = spread(cells, count, layout, seed);
  std::vector<int> kept;
  for (int i = 0; i < candidates.size(); ++i) {
    const Point<T> x = candidates[i];
    if (domain.contains(x) && !domain.near_boundary(x, spacing / 4)) kept.push_back(i);
  }
  return with_boundary(domain, candidates.subset(kept), filled);
}

/// Before the seed turns them.
template <Real T>
PointSet<T> spread_on_sphere(Index count, Layout layout, std::uint64_t seed) {
  require(count >= 1, "cannot make {} nodes", count);
  const Box<T> unit = Box<T>::cube(2);
  if (layout == Layout::kHalton) return wrapped_on_sphere(halton_nodes(unit, count));
  if (layout == Layout::kRandom) return wrapped_on_sphere(random_nodes(unit, count, seed));
  if (layout == Layout::kGrid || layout == Layout::kIcosahedral) {
    const double parts = std::sqrt(static_cast<double>(count) / 10);
    return icosahedral_nodes<T>(static_cast<int>(std::clamp(std::round(parts), 1.0, 1e9)));
  }
  Matrix<T> x = fibonacci_nodes<T>(count).coordinates();
  const T reach = sqrt(4 * pi<T>() / T(count)) / 4;
  Random random(seed);
  for (Index i = 0; i < count && layout == Layout::kJittered; ++i) {
    const Matrix<T> plane = east_and_north<T>(x.col(i));
    for (const int axis : {0, 1}) x.col(i) += random.uniform<T>(-reach, reach) * plane.col(axis);
    x.col(i) = unit_vector<T>(x.col(i));
  }
  return PointSet<T>(std::move(x));
}

}  // namespace detail

template <Real T>
DomainNodes<T> place_nodes(const Domain<T>& domain, Index count, Layout layout,
                           std::uint64_t seed) {
  if (layout == Layout::kFill) return domain.fill_count(count, {}, seed);
  if (domain.is_sphere()) {
    return DomainNodes<T>::on_sphere(
        turned_at_random(detail::spread_on_sphere<T>(count, layout, seed), seed));
  }
  require(std::ranges::count(kLayouts, layout) > 0, "the layout {} is for the sphere alone",
          layout_name(layout));
  if (!domain.is_box()) {
    return detail::respread(domain, domain.fill_count(count, {}, seed), layout, seed);
  }
  const auto cells = detail::Cells<T>::of_at_most(count, domain.bounding_box(), domain.periods());
  const PointSet<T> faces = layout == Layout::kGrid ? cells.face_centres() : cells.face_nodes();
  return detail::with_faces(domain, detail::spread(cells, count - faces.size(), layout, seed),
                            faces);
}

template <Real T>
DomainNodes<T> classify_nodes(const Domain<T>& domain, const PointSet<T>& points) {
  if (domain.is_sphere()) return DomainNodes<T>::on_sphere(points);
  const T margin = domain.resolution();
  std::vector<int> inner;
  std::vector<int> outer;
  for (int i = 0; i < points.size(); ++i) {
    const Point<T> x = points[i];
    if (!domain.contains(x, margin)) {
      throw InvalidInput(
          fmt::format("node {}, at {}, lies outside the domain", i, describe_point(x)));
    }
    (domain.near_boundary(x, margin) ? outer : inner).push_back(i);
  }
  return detail::with_faces(domain, points.subset(inner), points.subset(outer));
}

RADIALIS_INSTANTIATE_FUNCTION(place_nodes)
RADIALIS_INSTANTIATE_FUNCTION(classify_nodes)

}  // namespace radialis
