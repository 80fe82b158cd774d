#include "radialis/cases/case_geometry.hpp"
#include "radialis/cases/detail/formula_field.hpp"
#include "radialis/cases/detail/node_table.hpp"
#include "radialis/cases/detail/sweep.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/geometry/sphere.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
Domain<T> domain_from(const CaseShape& shape) {
  if (shape.is_sphere()) return Domain<T>::sphere();
  if (shape.kind == CaseShape::Kind::kCombination) {
    Domain<T> whole = domain_from<T>(shape.parts[0]);
    for (const CaseShape& part : std::span(shape.parts).subspan(1)) {
      const Domain<T> other = domain_from<T>(part);
      whole = part.spot.blamed_for([&] { return part.subtracted ? whole - other : whole + other; });
    }
    return whole;
  }
  const Vector<T> numbers = constant_values<T>(shape.numbers, shape.spot);
  const int d = shape.dimension;
  return shape.spot.blamed_for([&] {
    if (shape.kind == CaseShape::Kind::kBall) {
      return Domain<T>::ball(numbers.head(d), numbers[d], shape.labels[0]);
    }
    const Matrix<T> pairs = Eigen::Map<const Matrix<T>>(numbers.data(), 2, numbers.size() / 2);
    if (shape.kind == CaseShape::Kind::kPolygon) {
      return Domain<T>::polygon(PointSet<T>(pairs), shape.labels);
    }
    return Domain<T>::box({pairs.row(0), pairs.row(1)}, shape.labels).periodic(shape.periodic);
  });
}

template <Real T>
Domain<T> domain_of(const CaseData& data) {
  return domain_from<T>(data.shape);
}

template <Real T>
DomainNodes<T> nodes_of(const CaseData& data, const Domain<T>& domain, const CaseRun& run,
                        std::optional<Index> most) {
  const int d = domain.intrinsic_dimension();
  return data.spot_of(data.table.find("nodes") ? "nodes" : "domain").blamed_for([&] {
    if (!run.table.empty()) return nodes_from_table(data, domain, run.table);
    const Index wanted = run.nodes.value_or(d == 1 ? 200 : 2000 * d);
    const Index count = std::min(wanted, most.value_or(wanted));
    if (run.layout != kLattice)
      return place_nodes(domain, count, parse_layout(run.layout), run.seed);
    const auto side = static_cast<int>(std::lround(std::pow(count, 1.0 / d)));
    return classify_nodes(domain, grid_nodes(domain.bounding_box(), std::vector<int>(d, side)));
  });
}

template <Real T>
PointSet<T> probes_of(const CaseData& data, const Domain<T>& domain) {
  std::vector<Point<T>> points;
  for (const auto& [coordinates, spot] : data.probes) {
    points.push_back(constant_values<T>(coordinates, spot));
    if (domain.is_sphere() && !is_nearly_unit<T>(points.back().squaredNorm())) {
      spot.refuse("the probe {} is not on the unit sphere", describe_point(points.back()));
    }
    if (!domain.contains(domain.wrapped(points.back()), domain.resolution())) {
      spot.refuse("the probe {} lies outside the domain", describe_point(points.back()));
    }
  }
  return {domain.dimension(), points};
}

RADIALIS_INSTANTIATE_FUNCTION(domain_of)
RADIALIS_INSTANTIATE_FUNCTION(nodes_of)
RADIALIS_INSTANTIATE_FUNCTION(probes_of)

}  // namespace radialis::detail
