#include <fmt/ranges.h>

#include "radialis/approximation/axis_map.hpp"
#include "radialis/cases/detail/node_table.hpp"
#include "radialis/geometry/sphere.hpp"
#include "radialis/io/geographic_table.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/io/table_file.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// Those that are named as the coordinates are, with or without a unit; or else all that hold data.
inline ColumnList coordinate_columns(const TextTable& table, const CaseVariables& variables) {
  const ColumnList all = data_columns(table);
  std::map<int, std::size_t> named;
  for (const std::size_t column : all) {
    std::string name = table.names()[column].substr(0, table.names()[column].find_first_of(" ([/"));
    for (char& c : name) c = static_cast<char>(std::tolower(c & 0xff));
    if (const auto axis = variables.axis_of(name)) {
      require(named.emplace(*axis, column).second, "{} has two columns for {}", table.source(),
              name);
    } else if (CaseVariables(3).axis_of(name)) {
      for (std::size_t row = 0; row < table.rows(); ++row) {
        require(table.cell(row, column) == table.cell(0, column),
                "{} varies in {}, which is no coordinate of the domain", table.source(), name);
      }
    }
  }
  ColumnList columns;
  for (const auto& entry : named) columns.push_back(entry.second);
  if (columns.empty()) columns = all;
  require(std::ssize(columns) == variables.dimension(),
          "{} has {} columns of numbers, and the domain {} coordinates: name their columns {}",
          table.source(), all.size(), variables.dimension(),
          fmt::join(variables.coordinates, ", "));
  return columns;
}

/// How finely a table is written. Its numbers have a fixed count of decimals or of significant
/// digits, less any zeros at their ends.
class TableRounding {
 public:
  TableRounding(const TextTable& table, const ColumnList& columns, const std::vector<int>& rows) {
    for (const int row : rows) {
      for (const std::size_t column : columns) include(table.number(row, column).value_or(""));
    }
  }

  /// Half a unit in the last place of a number of this `size`, and a little more.
  [[nodiscard]] double at(double size) const {
    const double leading = size > 0 ? floor(log10(size)) : -infinity<double>();
    return 0.6 * pow(10.0, std::max<double>(leading + 1 - digits_, -decimals_));
  }

 private:
  void include(std::string_view number) {
    const std::size_t mark = std::min(number.find_first_of("eE"), number.size());
    const int exponent =
        mark < number.size() ? std::atoi(std::string(number.substr(mark + 1)).c_str()) : 0;
    number = number.substr(0, mark);
    const std::size_t point = std::min(number.find('.'), mark - 1);
    decimals_ = std::max(decimals_, static_cast<int>(mark - 1 - point) - exponent);
    number.remove_prefix(std::min(number.find_first_of("123456789"), mark));
    digits_ = std::max<int>(digits_, number.size() - std::ranges::count(number, '.'));
  }

  /// With fewer, the numbers are rather exact than rounded.
  int digits_ = 3;
  int decimals_ = 3;
};

/// The point of the boundary within about `margin` of `x`, along its normal.
template <Real T>
Point<T> moved_onto_boundary(const Domain<T>& domain, const Point<T>& x, const T& margin) {
  if (domain.contains(x, domain.resolution()) && domain.near_boundary(x, domain.resolution()))
    return x;
  const Point<T> reach = 2 * margin * domain.boundary_at(x).normal;
  Point<T> inside = x - reach;
  Point<T> outside = x + reach;
  if (!domain.contains(inside) || domain.contains(outside)) return x;  // At a corner.
  for (int k = 0; k < std::numeric_limits<double>::digits; ++k) {
    const Point<T> middle = (inside + outside) / T(2);
    (domain.contains(middle) ? inside : outside) = middle;
  }
  return inside;
}

/// Unit vectors, or longitudes and latitudes if the columns have those names or are just two.
template <Real T>
PointSet<T> sphere_points(const TextTable& table, const CaseVariables& variables) {
  const ColumnList all = data_columns(table);
  ColumnList columns = geographic_columns(table, all);
  if (columns.empty() && all.size() == 2) {
    columns = all;
    put_longitude_first(table, columns);
  }
  if (columns.empty()) columns = coordinate_columns(table, variables);
  const Samples<T> samples = read_samples<T>(table, columns, {});
  const PointSet<T>& x = samples.nodes;
  std::vector<std::size_t> lines;
  for (int i = 0; i < x.size(); ++i) {
    lines.push_back(table.line(samples.rows[i]));
    if (columns.size() == 2 || is_nearly_unit<T>(x[i].squaredNorm())) continue;
    throw InvalidInput(fmt::format("{}, line {}: the node {} is not on the unit sphere",
                                   table.source(), lines.back(), describe_point<T>(x[i])));
  }
  if (columns.size() == 3) return x;
  require_degrees(table, columns, PointSet<double>(x.coordinates().template cast<double>()),
                  samples.rows);
  const AxisMap<T> axes(x, {.geographic = true}, 1);
  return from_geographic(x.subset(axes.distinct_nodes(x, samples.values, lines)));
}

template <Real T>
DomainNodes<T> nodes_from_table(const CaseData& data, const Domain<T>& domain,
                                const std::filesystem::path& path) {
  std::error_code unknown;
  require(!std::filesystem::is_other(path, unknown), "a table of nodes must be a regular file");
  const TextTable table = read_table(path);
  if (domain.is_sphere()) return DomainNodes<T>::on_sphere(sphere_points<T>(table, data.variables));
  const ColumnList columns = coordinate_columns(table, data.variables);
  const Samples<T> samples = read_samples<T>(table, columns, {});
  const TableRounding rounding(table, columns, samples.rows);
  const Box<T>& box = domain.bounding_box();
  std::vector<int> inner;
  std::vector<Point<T>> outer;
  Matrix<T> normals(domain.dimension(), samples.nodes.size());
  std::vector<std::string> labels;
  for (int i = 0; i < samples.nodes.size(); ++i) {
    const Point<T> x = samples.nodes[i];
    // A table of short numbers in small units is not that coarse.
    const T margin =
        std::clamp<T>(T(rounding.at(to_double(max_norm(x)))), domain.resolution(),
                      std::max<T>(domain.resolution(), max_norm(box.upper - box.lower) / 1000));
    const auto refuse = [&](std::string_view fault) {
      return InvalidInput(fmt::format("{}, line {}: the node {} {}", table.source(),
                                      table.line(samples.rows[i]), describe_point(x), fault));
    };
    if (!domain.contains(x, margin)) {
      throw refuse(fmt::format("lies outside the domain, by more than {:.1g}", to_double(margin)));
    }
    for (int axis = 0; axis < domain.dimension(); ++axis) {
      if (domain.periods()[axis] == 0) continue;
      if (x[axis] < box.lower[axis] - margin || x[axis] > box.upper[axis] - margin) {
        throw refuse("lies outside one period, to which its upper end does not belong");
      }
    }
    if (!domain.near_boundary(x, margin)) {
      inner.push_back(i);
      continue;
    }
    outer.push_back(moved_onto_boundary(domain, x, margin));
    const BoundaryPoint<T> part = domain.boundary_at(outer.back());
    normals.col(labels.size()) = part.normal;
    labels.push_back(part.label);
  }
  const DomainNodes<T> even = domain.fill_count(std::clamp<Index>(samples.nodes.size(), 500, 5000));
  for (Index i = even.interior_count(); i < even.size(); ++i) {
    require(!data.condition_on(even.label(i)) || std::ranges::count(labels, even.label(i)) > 0,
            "no node of {} lies on the boundary '{}', to within the table's digits", table.source(),
            even.label(i));
  }
  return {samples.nodes.subset(inner), PointSet<T>(domain.dimension(), outer),
          normals.leftCols(outer.size()), labels, domain.periods()};
}

RADIALIS_INSTANTIATE_FUNCTION(nodes_from_table)

}  // namespace radialis::detail
