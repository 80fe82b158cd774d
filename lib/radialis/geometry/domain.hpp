#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "radialis/geometry/detail/region.hpp"
#include "radialis/geometry/point_set.hpp"

namespace radialis {

/// The nodes of a domain: those inside first, then those on its boundary.
template <Real T>
class DomainNodes {
 public:
  /// Each boundary node has an outward normal, a column of `normals` of any length, and a label.
  DomainNodes(const PointSet<T>& interior, const PointSet<T>& boundary, Matrix<T> normals,
              std::vector<std::string> labels);

  [[nodiscard]] const PointSet<T>& points() const { return points_; }
  [[nodiscard]] int dimension() const { return points_.dimension(); }
  [[nodiscard]] Index size() const { return points_.size(); }
  [[nodiscard]] Index interior_count() const { return size() - normals_.cols(); }
  [[nodiscard]] PointSet<T> interior() const { return points_.slice(0, interior_count()); }
  [[nodiscard]] PointSet<T> boundary() const { return points_.slice(interior_count(), size()); }

  /// The unit normal and the label of node `i`, from `interior_count()` on.
  [[nodiscard]] Point<T> normal(Index i) const { return normals_.col(on_boundary(i)); }
  [[nodiscard]] const std::string& label(Index i) const { return labels_[on_boundary(i)]; }

  /// Throws `InvalidInput` unless these are the labels of the boundary: each of them, and no other.
  void require_conditions_on(const std::vector<std::string>& labels) const;

 private:
  [[nodiscard]] Index on_boundary(Index i) const;

  PointSet<T> points_;
  Matrix<T> normals_;
  std::vector<std::string> labels_;
};

/// A bounded set of the plane or of space, whose boundary is made of labelled parts:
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
  /// `bottom` and `top` along y, `back` and `front` along z.
  static Domain box(const Box<T>& box, std::vector<std::string> labels = {});
  static Domain ball(const Point<T>& centre, const T& radius, const std::string& label = "sphere");
  /// The vertices run either way round. Takes one label for all edges, or one each; edge `k` starts
  /// at vertex `k`.
  static Domain polygon(const PointSet<T>& vertices, std::vector<std::string> labels = {"edge"});

  /// The union.
  Domain operator+(const Domain& other) const { return combined(other, false); }
  /// The difference. What `other` cuts keeps its labels.
  Domain operator-(const Domain& other) const { return combined(other, true); }

  [[nodiscard]] int dimension() const { return region_.dimension; }
  /// Decided in `double`; a point of the boundary may fall either way.
  [[nodiscard]] bool contains(const Point<T>& x) const;

  /// Nodes about `spacing` apart.
  [[nodiscard]] DomainNodes<T> fill(const T& spacing, std::uint64_t seed = 1) const;
  /// Nodes about `spacing(x)` apart. It should change by less than a third from node to node.
  [[nodiscard]] DomainNodes<T> fill_graded(const Function<T>& spacing,
                                           std::uint64_t seed = 1) const;
  /// Exactly `count` nodes, whose spacing is constant or in proportion to `grading(x)`.
  [[nodiscard]] DomainNodes<T> fill_count(Index count, const Function<T>& grading = {},
                                          std::uint64_t seed = 1) const;

 private:
  /// A face of `region_` in the working precision: a plane, or with a radius a sphere.
  struct Surface {
    Point<T> origin;
    Point<T> normal;
    T radius;
    std::string label;
  };

  Domain(detail::Region region, std::vector<Surface> surfaces, std::vector<std::string> labels);
  [[nodiscard]] Domain combined(const Domain& other, bool subtract) const;
  [[nodiscard]] DomainNodes<T> filled(const Function<T>& spacing, std::optional<Index> count,
                                      std::uint64_t seed) const;

  detail::Region region_;
  std::vector<Surface> surfaces_;
};

}  // namespace radialis
