#include <fmt/ranges.h>

#include "radialis/cases/case_geometry.hpp"
#include "radialis/cases/detail/formula_field.hpp"
#include "radialis/cases/detail/sweep.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/io/table_file.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
Domain<T> domain_from(const CaseShape& shape) {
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

/// Those that are named as the coordinates are, or else all that hold data.
inline ColumnList coordinate_columns(const TextTable& table, const CaseVariables& variables) {
  ColumnList named;
  for (const std::string& name : variables.coordinates) {
    if (const auto column = table.find(name)) named.push_back(*column);
  }
  if (named.size() == variables.coordinates.size()) return named;
  ColumnList all = data_columns(table);
  require(all.size() == variables.coordinates.size(),
          "{} has {} columns of numbers, but the domain {} coordinates: name their columns {}",
          table.source(), all.size(), variables.dimension(),
          fmt::join(variables.coordinates, ", "));
  return all;
}

/// How far the rounding of a table's numbers may have moved a node off the boundary.
template <Real T>
T table_margin(const TextTable& table, const ColumnList& columns, const Domain<T>& domain) {
  constexpr int kFewestDigits = 6;  // With fewer, the numbers are taken to be exact.
  int digits = kFewestDigits;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const std::size_t column : columns) {
      std::string_view cell = table.cell(row, column);
      cell = cell.substr(0, cell.find_first_of("eEdD"));
      cell.remove_prefix(std::min(cell.find_first_of("123456789"), cell.size()));
      digits = std::max<int>(digits, std::ranges::count_if(cell, [](char c) { return c >= '0'; }));
    }
  }
  const Box<T>& box = domain.bounding_box();
  const T size = max_norm(box.upper - box.lower);
  return std::max<T>(domain.resolution(), size * integer_power(T(10), 1 - digits));
}

template <Real T>
DomainNodes<T> nodes_from_table(const CaseData& data, const Domain<T>& domain,
                                const std::filesystem::path& path) {
  std::error_code unknown;
  require(!std::filesystem::is_other(path, unknown), "a table of nodes must be a regular file");
  const TextTable table = read_table(path);
  const ColumnList columns = coordinate_columns(table, data.variables);
  const Samples<T> samples = read_samples<T>(table, columns, {});
  const T margin = table_margin(table, columns, domain);
  std::vector<int> inner;
  std::vector<int> outer;
  Matrix<T> normals(domain.dimension(), samples.nodes.size());
  std::vector<std::string> labels;
  for (int i = 0; i < samples.nodes.size(); ++i) {
    const Point<T> x = samples.nodes[i];
    const auto refuse = [&](std::string_view fault) {
      return InvalidInput(fmt::format("{}, line {}: the node {} {}", table.source(),
                                      table.line(samples.rows[i]), describe_point(x), fault));
    };
    if (!domain.contains(x, margin)) throw refuse("lies outside the domain");
    for (int axis = 0; axis < domain.dimension(); ++axis) {
      const Box<T>& box = domain.bounding_box();
      if (domain.periods()[axis] > 0 &&
          (x[axis] < box.lower[axis] - margin || x[axis] > box.upper[axis] - margin)) {
        throw refuse("lies outside one period, to which its upper end does not belong");
      }
    }
    if (!domain.near_boundary(x, margin)) {
      inner.push_back(i);
      continue;
    }
    const BoundaryPoint<T> part = domain.boundary_at(x);
    normals.col(outer.size()) = part.normal;
    labels.push_back(part.label);
    outer.push_back(i);
  }
  const DomainNodes<T> even = domain.fill_count(std::clamp<Index>(samples.nodes.size(), 500, 5000));
  for (Index i = even.interior_count(); i < even.size(); ++i) {
    require(!data.condition_on(even.label(i)) || std::ranges::count(labels, even.label(i)) > 0,
            "no node of {} lies on the boundary '{}', to within {:.1g}", table.source(),
            even.label(i), to_double(margin));
  }
  return {samples.nodes.subset(inner), samples.nodes.subset(outer), normals.leftCols(outer.size()),
          labels, domain.periods()};
}

template <Real T>
DomainNodes<T> nodes_of(const CaseData& data, const Domain<T>& domain, const CaseRun& run,
                        std::optional<Index> most) {
  const int d = domain.dimension();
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
