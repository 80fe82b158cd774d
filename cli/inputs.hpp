#pragma once

#include "cli/options.hpp"
#include "radialis/geometry/point_set.hpp"
#include "radialis/io/column_choice.hpp"
#include "radialis/kernels/kernel.hpp"

namespace radialis::cli {

/// The tables of a command, and which of their columns play which part.
struct Inputs {
  /// Reads the nodes, and the points if `at` names a file. With `value_names`, even if there are
  /// none, the nodes come with values. If they are `on_globe`, the longitude is the first axis.
  Inputs(const TableOptions& options, const std::string& at, bool on_globe,
         const std::optional<std::vector<std::string>>& value_names = std::nullopt);

  [[nodiscard]] int dimension() const { return static_cast<int>(coordinates.size()); }
  /// From the header of either table; otherwise `x, y, z` or `x1, x2, ...`.
  [[nodiscard]] std::vector<std::string> axis_names() const;
  [[nodiscard]] std::string value_name(std::size_t k) const;
  /// The axes in the order that the table of points has them.
  [[nodiscard]] std::vector<int> printing_order() const;
  /// The line of each of these rows of the nodes.
  [[nodiscard]] std::vector<std::size_t> lines(const std::vector<int>& rows) const;

  /// Refuses an impossible longitude or latitude by its line: of the nodes from these `rows`, or of
  /// the points.
  void check_nodes(const PointSet<double>& nodes, const std::vector<int>& rows) const;
  void check_points(const PointSet<double>& places) const;

  bool geographic;
  TextTable table;
  std::optional<TextTable> points;
  ColumnList coordinates;
  ColumnList values;
  ColumnList point_coordinates;
};

/// Refuses `--out FILE.vtu` for points that VTK cannot hold.
void require_vtk_dimension(const OutputOptions& output, int dimension);

/// Warns of numbers that look like markers, and of longitudes that jump by 360 between neighbours.
/// `rows` are the nodes' own in the table, and `wraps` says which axes are periodic.
void warn_of_odd_samples(const Inputs& inputs, const PointSet<double>& nodes,
                         const Matrix<double>& values, const std::vector<int>& rows,
                         const std::vector<bool>& wraps);

/// Warns if points lie so far outside the nodes that their units or columns are probably wrong.
void warn_if_far(const Inputs& inputs, const PointSet<double>& nodes,
                 const PointSet<double>& points, const std::vector<bool>& wraps);

/// Warns of a point that a decaying kernel reaches from no node. The `nodes` and the `points` are
/// where the kernel sees them, and the same points `as_given` are for the message.
void warn_if_out_of_reach(const Kernel<double>& kernel, const PointSet<double>& nodes,
                          const PointSet<double>& points, const PointSet<double>& as_given);

template <Real T>
PointSet<double> in_double(const PointSet<T>& points) {
  return PointSet<double>(points.coordinates().template cast<double>());
}

}  // namespace radialis::cli
