#pragma once

#include "radialis/io/column_choice.hpp"

namespace radialis::cli {

/// Orders the `columns` of the points as the `coordinates` of the nodes, whose names are not all
/// the same. Names that mean the same, as `lat` and `latitude` do, go together, and the rest go by
/// position. It warns of that.
ColumnList paired_columns(const TextTable& nodes, const ColumnList& coordinates,
                          const TextTable& points, const ColumnList& columns);

}  // namespace radialis::cli
