#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "radialis/geometry/detail/region.hpp"
#include "radialis/geometry/domain_nodes.hpp"

namespace radialis {

template <Real T>
struct BoundaryPoint {
  /// Outward, of unit length.
  Point<T> normal;
  std::string label;
};

/// The surface of the unit sphere; or a bounded set of the plane or of space, or a box of any
/// dimension, whose boundary is made of labelled parts:
///
///     const auto hole = Domain<T>::ball(centre, 1, "hole");
///     const auto plate = Domain<T>::box(Box<T>::cube(2, -4, 4)) - hole;
///     const DomainNodes<T> nodes = plate.fill(T(1) / 10);
///
/// Nodes are quasi-uniform and scattered, and the same for a seed in every precision. Those of the
/// boundary lie on it to the working precision, and never on a corner or an edge.
template <Real T>
class Domain {
 public:
  /// Takes one label for all faces, or one each. By default they are `left` and `right` along x,
  /// `bottom` and `top` along y, `back` and `front` along z, and then `lower4` and `upper4`, and so
  /// on.
  static Domain box(const Box<T>& box, std::vector<std::string> labels = {});
  static Domain ball(const Point<T>& centre, const T& radius, const std::string& label = "sphere");
  /// The vertices run either way round. Takes one label for all edges, or one each; edge `k` starts
  /// at vertex `k`.
  static Domain polygon(const PointSet<T>& vertices, std::vector<std::string> labels = {"edge"});
  /// Its points are unit vectors, and derivatives on it are tangential. It has no boundary. Its
  /// nodes are `fibonacci_nodes`, turned at random, and cannot be graded.
  static Domain sphere();

  /// The union.
  Domain operator+(const Domain& other) const { return combined(other, false); }
  /// The difference. What `other` cuts keeps its labels.
  Domain operator-(const Domain& other) const { return combined(other, true); }

  /// This box with the `axes`, counted from 0, wrapped around, so that it has no faces across them.
  /// Shapes that keep clear of the seams may then be cut out of it.
  [[nodiscard]] Domain periodic(const std::vector<int>& axes) const;

  [[nodiscard]] int dimension() const { return bounds_.dimension(); }
  /// That of the domain itself: on the sphere, 2.
  [[nodiscard]] int intrinsic_dimension() const { return is_sphere_ ? 2 : dimension(); }
  [[nodiscard]] const Box<T>& bounding_box() const { return bounds_; }
  [[nodiscard]] bool is_box() const { return is_box_; }
  [[nodiscard]] bool is_sphere() const { return is_sphere_; }
  /// Of each axis that wraps, and 0 for the others.
  [[nodiscard]] const Point<T>& periods() const { return periods_; }
  /// The image of `x` in the bounding box, along the axes that wrap; or on the sphere.
  [[nodiscard]] Point<T> wrapped(Point<T> x) const;
  /// The least length that the tests below resolve: about 1e-10 of the domain's size.
  [[nodiscard]] T resolution() const;

  /// Decided in `double`; a point of the boundary may fall either way.
  [[nodiscard]] bool contains(const Point<T>& x) const;
  /// Whether `x` lies in the domain widened by about `margin`.
  [[nodiscard]] bool contains(const Point<T>& x, const T& margin) const;
  /// Whether a point of the domain lies within about `margin` of its boundary.
  [[nodiscard]] bool near_boundary(const Point<T>& x, const T& margin) const;
  /// The part of the boundary on which `x` lies, or nearly so.
  [[nodiscard]] BoundaryPoint<T> boundary_at(const Point<T>& x) const;

  /// Nodes about `spacing` apart.
  [[nodiscard]] DomainNodes<T> fill(const T& spacing, std::uint64_t seed = 1) const;
  /// Nodes about `spacing(x)` apart. It should change by less than a third from node to node.
  /// Grading needs at most three dimensions.
  [[nodiscard]] DomainNodes<T> fill_graded(const Function<T>& spacing,
                                           std::uint64_t seed = 1) const;
  /// Exactly `count` nodes, whose spacing is constant or, in two or three dimensions, in proportion
  /// to `grading(x)`.
  [[nodiscard]] DomainNodes<T> fill_count(Index count, const Function<T>& grading = {},
                                          std::uint64_t seed = 1) const;

 private:
  /// A face of `region_` in the working precision: a plane, or with a radius a sphere.
  struct Surface {
    /// Of unit length, and pointing to that `side`.
    [[nodiscard]] Point<T> normal_at(const Point<T>& x, const detail::Place& side) const;

    Point<T> origin;
    Point<T> normal;
    T radius;
    std::string label;
  };

  Domain(detail::Region region, Box<T> bounds, std::vector<Surface> surfaces,
         std::vector<std::string> labels);
  /// The sphere has none. Nor have the boxes of other dimensions than two and three.
  [[nodiscard]] bool has_region() const { return region_.dimension > 0; }
  void require_point(const Point<T>& x) const;
  [[nodiscard]] Domain combined(const Domain& other, bool subtract) const;
  [[nodiscard]] DomainNodes<T> filled(const Function<T>& spacing, std::optional<Index> count,
                                      std::uint64_t seed) const;

  detail::Region region_;
  Box<T> bounds_;
  bool is_box_ = false;
  bool is_sphere_ = false;
  Point<T> periods_;
  std::vector<Surface> surfaces_;
};

namespace detail {

/// Throws `InvalidInput` unless the nodes are `on_sphere` just if the `domain` is that.
template <Real T>
void require_same_surface(const Domain<T>& domain, bool on_sphere) {
  require(domain.is_sphere() == on_sphere,
          "only one of the nodes and the domain is the sphere's: take the nodes from the domain");
}

}  // namespace detail
}  // namespace radialis
