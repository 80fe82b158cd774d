#pragma once

#include <string>
#include <vector>

#include "radialis/geometry/detail/metric.hpp"
#include "radialis/geometry/point_set.hpp"

namespace radialis {

/// The nodes of a domain: those inside first, then those on its boundary.
template <Real T>
class DomainNodes {
 public:
  /// Each boundary node has an outward normal, a column of `normals` of any length, and a label.
  /// `periods` is empty, or has the period of each axis that wraps and 0 for the others.
  DomainNodes(const PointSet<T>& interior, const PointSet<T>& boundary, Matrix<T> normals,
              std::vector<std::string> labels, Point<T> periods = {});
  /// Nodes of `Domain::sphere`, by `onto_sphere`.
  static DomainNodes on_sphere(const PointSet<T>& points);

  [[nodiscard]] const PointSet<T>& points() const { return points_; }
  [[nodiscard]] int dimension() const { return points_.dimension(); }
  /// That of the domain itself: on the sphere, 2.
  [[nodiscard]] int intrinsic_dimension() const { return on_sphere_ ? 2 : dimension(); }
  [[nodiscard]] Index size() const { return points_.size(); }
  [[nodiscard]] Index interior_count() const { return size() - normals_.cols(); }
  [[nodiscard]] PointSet<T> interior() const { return points_.slice(0, interior_count()); }
  [[nodiscard]] PointSet<T> boundary() const { return points_.slice(interior_count(), size()); }

  /// The unit normal and the label of node `i`, from `interior_count()` on.
  [[nodiscard]] Point<T> normal(Index i) const { return normals_.col(on_boundary(i)); }
  [[nodiscard]] const std::string& label(Index i) const { return labels_[on_boundary(i)]; }

  /// An entry per axis.
  [[nodiscard]] const Point<T>& periods() const { return periods_; }
  [[nodiscard]] bool is_periodic() const { return max_norm(periods_) > 0; }
  [[nodiscard]] bool is_on_sphere() const { return on_sphere_; }
  /// Null if offsets are plain differences.
  [[nodiscard]] detail::SharedMetric<T> metric() const;

  /// Throws `InvalidInput` unless these are the labels of the boundary: each of them, and no other.
  void require_conditions_on(const std::vector<std::string>& labels) const;

 private:
  /// Without a boundary.
  explicit DomainNodes(PointSet<T> points);
  [[nodiscard]] Index on_boundary(Index i) const;

  PointSet<T> points_;
  Matrix<T> normals_;
  std::vector<std::string> labels_;
  Point<T> periods_;
  bool on_sphere_ = false;
};

}  // namespace radialis
