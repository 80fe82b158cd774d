#include "radialis/io/geographic_table.hpp"

#include "radialis/geometry/sphere.hpp"

namespace radialis {

ColumnList geographic_columns(const TextTable& table, const ColumnList& candidates) {
  ColumnList columns;
  for (const std::string_view meaning : {"longitude", "latitude"}) {
    ColumnList named = candidates;
    std::erase_if(named,
                  [&](std::size_t j) { return meaning_of_name(table.names()[j]) != meaning; });
    if (named.empty()) return {};
    require(named.size() == 1, "{}: each of {} may be the {}", table.source(),
            describe_columns(table, named), meaning);
    columns.push_back(named.front());
  }
  return columns;
}

void put_longitude_first(const TextTable& table, ColumnList& columns) {
  require(columns.size() == 2,
          "a place has a longitude and a latitude, but the coordinates of {} are {}",
          table.source(), describe_columns(table, columns));
  if (meaning_of_name(table.names()[columns[0]]) == "latitude" ||
      meaning_of_name(table.names()[columns[1]]) == "longitude") {
    std::swap(columns[0], columns[1]);
  }
}

void require_degrees(const TextTable& table, const ColumnList& columns,
                     const PointSet<double>& places, std::span<const int> rows) {
  require(columns.size() == 2 && places.dimension() == 2 &&
              (rows.empty() || std::ssize(rows) == places.size()),
          "each place needs a row, and two columns");
  for (Index i = 0; i < places.size(); ++i) {
    for (const int axis : {1, 0}) {
      const std::string fault = detail::objection_to_degrees(axis, places[i][axis]);
      if (fault.empty()) continue;
      throw InvalidInput(fmt::format(
          "{}, line {}, {}: {}. Check the unit, and that columns without those names are in the "
          "order longitude, latitude",
          table.source(), table.line(rows.empty() ? i : rows[i]),
          table.describe_column(columns[axis]), fault));
    }
  }
}

}  // namespace radialis
