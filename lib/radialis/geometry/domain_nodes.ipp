#include <fmt/ranges.h>

#include <set>

#include "radialis/geometry/detail/sphere_metric.hpp"
#include "radialis/geometry/domain_nodes.hpp"
#include "radialis/geometry/sphere_spacing.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
DomainNodes<T>::DomainNodes(const PointSet<T>& interior, const PointSet<T>& boundary,
                            Matrix<T> normals, std::vector<std::string> labels, Point<T> periods)
    : points_(interior.joined(boundary)),
      normals_(std::move(normals)),
      labels_(std::move(labels)),
      periods_(std::move(periods)) {
  if (periods_.size() == 0) periods_ = Point<T>::Zero(dimension());
  require(periods_.size() == dimension() && periods_.minCoeff() >= 0 && isfinite(periods_.sum()),
          "each of the {} axes needs a finite period, or 0 if it does not wrap", dimension());
  require(
      interior.size() > 0 && (boundary.size() > 0 || periods_.minCoeff() > 0),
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
DomainNodes<T>::DomainNodes(PointSet<T> points)
    : points_(std::move(points)), normals_(dimension(), 0), periods_(Point<T>::Zero(dimension())) {}

template <Real T>
DomainNodes<T> DomainNodes<T>::on_sphere(const PointSet<T>& points) {
  require(points.size() > 0, "there are no nodes");
  DomainNodes nodes(onto_sphere(points));
  detail::require_whole_sphere(
      PointSet<double>(nodes.points().coordinates().template cast<double>()));
  nodes.on_sphere_ = true;
  return nodes;
}

template <Real T>
detail::SharedMetric<T> DomainNodes<T>::metric() const {
  if (on_sphere_) return std::make_shared<const detail::SphereMetric<T>>();
  if (!is_periodic()) return nullptr;
  return std::make_shared<const detail::PeriodicMetric<T>>(points_, periods_);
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
    require(!own.empty(), "there is a condition on '{}', but the domain has no boundary", label);
    require(own.contains(label), "there is a condition on '{}', but the boundaries are: {}", label,
            fmt::join(own, ", "));
  }
  for (const std::string& label : own) {
    require(std::ranges::find(labels, label) != labels.end(),
            "the boundary '{}' has no condition: give it one", label);
  }
}

RADIALIS_INSTANTIATE_CLASS(DomainNodes)

}  // namespace radialis
