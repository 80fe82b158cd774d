#pragma once

#include <span>

#include "radialis/geometry/point_set.hpp"
#include "radialis/io/column_choice.hpp"

namespace radialis {

/// Of the `candidates`, the column whose name means longitude and the one whose name means
/// latitude. None unless both are there. Throws `InvalidInput` if two mean the same.
ColumnList geographic_columns(const TextTable& table, const ColumnList& candidates);

/// Swaps the two `columns` if a name, such as `station_lat` or `y`, says that the latitude comes
/// first. Returns whether the names tell which is which.
bool put_longitude_first(const TextTable& table, ColumnList& columns);

/// Throws as `from_geographic` does, but names the line and the column. The `places` were read from
/// these `columns` and `rows`, by default all. It also refuses a name that states radians, west or
/// south, and warns of places that fill the globe if taken as radians.
void require_degrees(const TextTable& table, const ColumnList& columns,
                     const PointSet<double>& places, std::span<const int> rows = {});

}  // namespace radialis
