#pragma once

#include <vector>

#include "radialis/geometry/point_set.hpp"
#include "radialis/io/column_choice.hpp"

namespace radialis {

/// Nodes and their values, from a table.
template <Real T>
struct Samples {
  PointSet<T> nodes;
  Matrix<T> values;       ///< A row per node, a column per column of values.
  std::vector<int> rows;  ///< The row of the table that each node came from.
};

/// What becomes of rows that have the same coordinates.
enum class RepeatedNodes {
  kMerge,  ///< The first stays, with a warning. If their values differ, that is an error.
  kKeep,   ///< All stay, as smoothing allows.
};

/// The samples in those columns; `values` may be empty. Rows with a missing entry are left out, and
/// nodes a million times closer than is typical are kept; a warning names the lines of both.
/// Throws `InvalidInput`, naming the file, line and column.
template <Real T>
Samples<T> read_samples(const TextTable& table, const ColumnList& coordinates,
                        const ColumnList& values, RepeatedNodes repeated = RepeatedNodes::kMerge);

/// A point for every row, in order. Throws `InvalidInput` if a coordinate is missing.
template <Real T>
PointSet<T> read_points(const TextTable& table, const ColumnList& coordinates);

}  // namespace radialis
