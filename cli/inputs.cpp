#include "cli/inputs.hpp"

#include <fmt/ranges.h>

#include <charconv>
#include <numeric>
#include <set>

#include "cli/column_names.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/geometry/sphere.hpp"
#include "radialis/io/geographic_table.hpp"
#include "radialis/io/markers.hpp"
#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::cli {
namespace {

ColumnList without(ColumnList columns, const ColumnList& removed) {
  std::erase_if(columns,
                [&](std::size_t j) { return std::ranges::find(removed, j) != removed.end(); });
  return columns;
}

/// The columns of the nodes that the header of the points names, if that leaves `spare` others.
ColumnList coordinates_named_by(const std::optional<TextTable>& points, const TextTable& table,
                                const ColumnList& candidates, std::size_t spare) {
  if (!points) return {};
  ColumnList named = matching_columns(table, *points, data_columns(*points));
  std::ranges::sort(named);
  const bool fits = without(named, candidates).empty() && named.size() + spare <= candidates.size();
  return fits ? named : ColumnList();
}

/// Says which columns are taken wherever the reader had to pass some over.
void warn_of_unused_columns(const Inputs& inputs) {
  const TextTable& table = inputs.table;
  ColumnList unused;
  for (std::size_t j = 0; j < table.columns(); ++j) {
    if (table.content(j) != TextTable::Content::kNothing) unused.push_back(j);
  }
  unused = without(without(unused, inputs.coordinates), inputs.values);
  if (unused.empty()) return;
  warn(fmt::format(
      "{}: the coordinates are taken from {}{}, and {} left out. To choose, give --coordinates",
      table.source(), describe_columns(table, inputs.coordinates),
      inputs.values.empty() ? "" : ", the values from " + describe_columns(table, inputs.values),
      describe_columns(table, unused) + (unused.size() == 1 ? " is" : " are")));
}

/// Unless the user `chose` their order, it warns of names that do not tell it.
void order_places(const TextTable& table, ColumnList& columns, bool chose) {
  if (put_longitude_first(table, columns) || chose || table.names()[columns[0]].empty()) return;
  warn(fmt::format("{}: {} are read as longitude, latitude. To be sure, name them lon and lat",
                   table.source(), describe_columns(table, columns)));
}

void choose_node_columns(Inputs& inputs, const std::vector<std::string>& coordinate_names,
                         const std::optional<std::vector<std::string>>& value_names) {
  const TextTable& table = inputs.table;
  ColumnList& coordinates = inputs.coordinates;
  ColumnList& values = inputs.values;
  coordinates = named_columns(table, coordinate_names);
  if (value_names) values = named_columns(table, *value_names);
  require(without(values, coordinates) == values,
          "{}: a column cannot be among both --coordinates and --values", table.source());
  const bool needs_value = value_names && values.empty();
  const ColumnList candidates = without(data_columns(table), values);
  if (coordinates.empty() && inputs.geographic) coordinates = geographic_columns(table, candidates);
  if (coordinates.empty()) {
    coordinates = coordinates_named_by(inputs.points, table, candidates, needs_value ? 1 : 0);
  }
  if (coordinates.empty()) {
    require(candidates.size() > (needs_value ? 1 : 0),
            "{} has {} column of numbers{}. To choose columns, give --coordinates", table.source(),
            candidates.empty() && values.empty() ? "no" : "only one",
            value_names ? ", but needs coordinates and then a value" : "");
    coordinates.assign(candidates.begin(), candidates.end() - (needs_value ? 1 : 0));
    require(values.empty() || values.front() < coordinates.front() ||
                values.front() > coordinates.back(),
            "{}: the columns {} stand on both sides of the values. Say which are the --coordinates",
            table.source(), describe_columns(table, coordinates));
  }
  if (needs_value) {
    values = without(candidates, coordinates);
    require(!values.empty(), "{} has no column of values beside the coordinates {}", table.source(),
            describe_columns(table, coordinates));
    require(values.size() == 1, "{} has the coordinates {}, and values in {}: choose with --values",
            table.source(), describe_columns(table, coordinates), describe_columns(table, values));
  }
  require(inputs.dimension() <= kMostDimensions,
          "{} has {} coordinates, and the limit is {}. Give each point a row of its own",
          table.source(), coordinates.size(), kMostDimensions);
  if (inputs.geographic) {
    require(coordinates.size() == 2,
            "--geographic takes a longitude and a latitude, but the coordinates of {} are {}. Name "
            "the two with --coordinates",
            table.source(), describe_columns(table, coordinates));
    order_places(table, coordinates, !coordinate_names.empty());
  }
  if (coordinate_names.empty()) warn_of_unused_columns(inputs);
}

ColumnList choose_point_columns(const Inputs& inputs) {
  const TextTable& points = *inputs.points;
  ColumnList columns = matching_columns(points, inputs.table, inputs.coordinates);
  if (columns.empty() && inputs.geographic)
    columns = geographic_columns(points, data_columns(points));
  if (!columns.empty()) return columns;
  columns = data_columns(points);
  require(columns.size() == inputs.coordinates.size(),
          "the nodes in {} have {} coordinate{} ({}), but the points in {} have {} ({}). To choose "
          "columns, give --coordinates, and the same names in both files",
          inputs.table.source(), inputs.dimension(), inputs.dimension() == 1 ? "" : "s",
          describe_columns(inputs.table, inputs.coordinates), points.source(), columns.size(),
          describe_columns(points, columns));
  if (inputs.geographic) {
    order_places(points, columns, false);
    if (inputs.coordinates[0] > inputs.coordinates[1] && columns[0] < columns[1]) {
      warn(
          fmt::format("{} has the latitude first, but {} is read as longitude, latitude. To be "
                      "sure, name its columns",
                      inputs.table.source(), points.source()));
    }
    return columns;
  }
  return paired_columns(inputs.table, inputs.coordinates, points, columns);
}

void warn_of_markers(const TextTable& table, std::size_t column, const Vector<double>& numbers,
                     const std::vector<int>& rows) {
  const std::vector<int> found =
      suspected_markers({numbers.data(), numbers.data() + numbers.size()});
  if (found.empty() || table.has_dates(column)) return;
  constexpr std::size_t kMostNamed = 5;
  std::vector<std::size_t> lines;
  std::set<double> markers;
  for (const int i : found) {
    if (lines.size() < kMostNamed) lines.push_back(table.line(rows[i]));
    if (markers.size() < kMostNamed) markers.insert(numbers[i]);
  }
  warn(fmt::format(
      "{}, line{} {}{}: {} has numbers far from its others, which are used as they are. If "
      "they mark missing values, give --missing {}",
      table.source(), found.size() == 1 ? "" : "s", fmt::join(lines, ", "),
      found.size() > kMostNamed ? ", ..." : "", table.describe_column(column),
      fmt::join(markers, ",")));
}

/// `8/2021` is a fraction to the reader, but a whole column of such is meant as months.
void warn_of_months(const TextTable& table, std::size_t column, const std::vector<int>& rows) {
  const auto is_month = [&](int row) {
    const std::string_view text = table.cell(row, column);
    int month = 0;
    int year = 0;
    const char* end = text.data() + text.size();
    const char* slash = std::from_chars(text.data(), end, month).ptr;
    return slash != end && *slash == '/' && std::from_chars(slash + 1, end, year).ptr == end &&
           month >= 1 && month <= 12 && year > 1800 && year < 2200;
  };
  if (table.has_dates(column) || !std::ranges::all_of(rows, is_month)) return;
  warn(fmt::format("{}: {} is read as fractions. If it holds months, write them as 2021-08",
                   table.source(), table.describe_column(column)));
}

/// Nodes on both sides of the meridian where the numbers jump leave a wide gap between.
void warn_of_seam(const TextTable& table, std::size_t column, Vector<double> longitudes) {
  std::sort(longitudes.begin(), longitudes.end());
  const double span = longitudes[longitudes.size() - 1] - longitudes[0];
  if (span <= 180 || span > 360) return;
  double gap = 0;
  for (Index i = 1; i < longitudes.size(); ++i)
    gap = std::max(gap, longitudes[i] - longitudes[i - 1]);
  if (gap < 90 || gap < 360 - span) return;
  const bool signed_range = longitudes[0] < 0;
  warn(fmt::format(
      "{}: the longitudes of {} straddle {}, and its two sides count as 360 degrees apart. "
      "Give --geographic, or write them {} in both files",
      table.source(), table.describe_column(column),
      signed_range ? "the date line" : "the prime meridian",
      signed_range ? "from 0 to 360" : "from -180 to 180"));
}

}  // namespace

Inputs::Inputs(const TableOptions& options, const std::string& at, bool on_globe,
               const std::optional<std::vector<std::string>>& value_names)
    : geographic(on_globe), table(options.read()) {
  if (!at.empty()) points = options.read_other(at, table.date_order());
  choose_node_columns(*this, options.coordinates, value_names);
  for (const std::size_t j : values) {
    require(!table.has_dates(j),
            "{}: {} has dates, which cannot be the values. Choose with --values", table.source(),
            table.describe_column(j));
  }
  std::vector<double> markers;
  markers.reserve(options.missing.size());
  for (const std::string& text : options.missing) markers.push_back(parse_real<double>(text));
  mark_missing(table, coordinates, values, markers);
  if (!points) return;
  point_coordinates = choose_point_columns(*this);
  for (int axis = 0; axis < dimension(); ++axis) {
    require(table.has_dates(coordinates[axis]) == points->has_dates(point_coordinates[axis]),
            "only one of {} of {} and {} of {} has dates. Write both as 2021-12-31",
            table.describe_column(coordinates[axis]), table.source(),
            points->describe_column(point_coordinates[axis]), points->source());
  }
  const bool guessed = value_names && value_names->empty() && options.coordinates.empty();
  if (guessed && points->find(table.names()[values.front()])) {
    warn(
        fmt::format("the values are taken from {} of {}, but {} has that column too. If it is a "
                    "coordinate, the values are missing; if not, give --values",
                    table.describe_column(values.front()), table.source(), points->source()));
  }
}

std::vector<std::string> Inputs::axis_names() const {
  std::vector<std::string> names;
  for (int axis = 0; axis < dimension(); ++axis) {
    std::string& name = names.emplace_back(table.names()[coordinates[axis]]);
    if (name.empty() && points) name = points->names()[point_coordinates[axis]];
    if (name.empty() && geographic) name = axis == 0 ? "longitude" : "latitude";
    if (name.empty()) {
      name = dimension() <= 3 ? std::string(1, "xyz"[axis]) : fmt::format("x{}", axis + 1);
    }
  }
  return names;
}

std::string Inputs::value_name(std::size_t k) const {
  const std::string& name = table.names()[values[k]];
  if (!name.empty()) return name;
  return values.size() == 1 ? "value" : fmt::format("value{}", k + 1);
}

std::vector<int> Inputs::printing_order() const {
  std::vector<int> axes(dimension());
  std::iota(axes.begin(), axes.end(), 0);
  if (points) std::ranges::sort(axes, {}, [&](int axis) { return point_coordinates[axis]; });
  return axes;
}

std::vector<std::size_t> Inputs::lines(const std::vector<int>& rows) const {
  std::vector<std::size_t> found(rows.size());
  std::ranges::transform(rows, found.begin(), [&](int row) { return table.line(row); });
  return found;
}

void Inputs::check_nodes(const PointSet<double>& nodes, const std::vector<int>& rows) const {
  if (geographic) require_degrees(table, coordinates, nodes, rows);
}

void Inputs::check_points(const PointSet<double>& places) const {
  if (geographic && points) require_degrees(*points, point_coordinates, places);
}

void require_vtk_dimension(const OutputOptions& output, int dimension) {
  require(output.format() != ".vtu" || dimension <= 3,
          "a VTK file holds at most 3 coordinates, and the nodes have {}: write CSV", dimension);
}

void warn_of_odd_samples(const Inputs& inputs, const PointSet<double>& nodes,
                         const Matrix<double>& values, const std::vector<int>& rows,
                         const std::vector<bool>& wraps) {
  for (Index k = 0; k < values.cols(); ++k)
    warn_of_markers(inputs.table, inputs.values[k], values.col(k), rows);
  for (int axis = 0; axis < inputs.dimension(); ++axis) {
    const std::size_t column = inputs.coordinates[axis];
    const Vector<double> x = nodes.coordinates().row(axis);
    warn_of_markers(inputs.table, column, x, rows);
    warn_of_months(inputs.table, column, rows);
    if (wraps[axis]) continue;
    const bool of_one_day =
        inputs.table.has_dates(column) && x.minCoeff() >= 0 && x.maxCoeff() <= 1;
    if (of_one_day && x.size() > 1 &&
        (x.head(x.size() - 1) - x.tail(x.size() - 1)).maxCoeff() > 0.5) {
      warn(fmt::format(
          "{}: the times of {} seem to pass midnight, but all count as of one day. Add their dates",
          inputs.table.source(), inputs.table.describe_column(column)));
    }
    if (meaning_of_name(inputs.table.names()[column]) == "longitude")
      warn_of_seam(inputs.table, column, x);
  }
}

void warn_if_far(const Inputs& inputs, const PointSet<double>& nodes,
                 const PointSet<double>& points, const std::vector<bool>& wraps) {
  if (!inputs.points) return;
  const auto placed = [&](const PointSet<double>& x) {
    return inputs.geographic ? from_geographic(x) : x;
  };
  const Box<double> around = placed(nodes).bounding_box();
  const PointSet<double> places = placed(points);
  const double size = (around.upper - around.lower).norm();
  if (size == 0) return;
  const auto near = [&](Index i) {
    if (inputs.geographic) {
      // Twice a continent's size is more than the globe has room for.
      constexpr double kLongChord = 0.7;
      const Point<double> nearest = places[i].cwiseMax(around.lower).cwiseMin(around.upper);
      return (places[i] - nearest).norm() <= std::min(2 * size, kLongChord);
    }
    for (int axis = 0; axis < around.dimension(); ++axis) {
      const double beyond =
          std::max(around.lower[axis] - places[i][axis], places[i][axis] - around.upper[axis]);
      if (!wraps[axis] && beyond > 2 * size) return false;
    }
    return true;
  };
  const Box<double> box = nodes.bounding_box();
  for (Index i = 0; i < points.size(); ++i) {
    if (near(i)) continue;
    warn(fmt::format(
        "{}, line {}: the point {} lies far outside the nodes, which span {} to {}. "
        "Check the units and the order of the columns",
        inputs.points->source(), inputs.points->line(i), describe_point<double>(points[i]),
        describe_point(box.lower), describe_point(box.upper)));
    return;
  }
}

void warn_if_out_of_reach(const Kernel<double>& kernel, const PointSet<double>& nodes,
                          const PointSet<double>& points, const PointSet<double>& as_given) {
  const NeighbourTable nearest = NeighbourSearch(nodes).nearest(points, 1);
  // Half the digits of `double`: the kernel then adds nothing that a plot or a reader would see.
  const double faint = 1e-8 * kernel(0);
  for (Index i = 0; i < points.size(); ++i) {
    const double distance = (points[i] - nodes[nearest(0, i)]).norm();
    if (distance < kernel.scale() || kernel(distance) > faint) continue;
    warn(
        fmt::format("the point {} lies {:.3g} from the nearest node, where a kernel of scale "
                    "{:.3g} has died out. Raise the scale, or leave it to be chosen",
                    describe_point<double>(as_given[i]), distance, kernel.scale()));
    return;
  }
}

}  // namespace radialis::cli
