#include "radialis/io/geographic_table.hpp"

#include <set>

#include "radialis/geometry/sphere.hpp"

namespace radialis {
namespace {

/// Its runs of letters, in lower case.
std::vector<std::string> words_of_name(const std::string& name) {
  std::vector<std::string> words(1);
  for (const char c : name) {
    if (std::isalpha(c & 0xff) != 0) {
      words.back() += static_cast<char>(std::tolower(c & 0xff));
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

/// Positive if the name suggests a longitude, and negative if a latitude.
int eastward_hint(const std::string& name) {
  int hint = 0;
  for (const std::string& word : words_of_name(name)) {
    const auto has = [&](const char* part) {
      return word.starts_with(part) || word.ends_with(part);
    };
    if (has("lon") || has("long") || has("longitude") || has("lng")) hint += 1;
    if (has("lat") || has("latitude")) hint -= 1;
  }
  if (hint != 0) return hint;
  const std::string meaning = meaning_of_name(name);
  if (meaning == "x" || meaning == "easting") return 1;
  return meaning == "y" || meaning == "northing" ? -1 : 0;
}

void refuse_other_units(const TextTable& table, std::size_t column) {
  static const std::set<std::string> others{"rad", "radian", "radians", "w", "west", "s", "south"};
  const std::vector<std::string> words = words_of_name(table.names()[column]);
  require(std::none_of(words.begin() + 1, words.end(),
                       [](const std::string& word) { return others.contains(word); }),
          "{}, {}: places must be in degrees east and north. Convert them, and rename the column",
          table.source(), table.describe_column(column));
}

bool seem_radians(const PointSet<double>& places) {
  constexpr Index kEnough = 10;
  if (places.size() < kEnough) return false;
  const Box<double> box = places.bounding_box();
  const Point<double> sides = box.upper - box.lower;
  return box.lower[0] > -3.15 && box.upper[0] < 6.29 && sides[0] > 5 && sides[0] < 6.29 &&
         box.lower[1] > -1.58 && box.upper[1] < 1.58 && sides[1] > 2;
}

}  // namespace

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

bool put_longitude_first(const TextTable& table, ColumnList& columns) {
  require(columns.size() == 2,
          "a place has a longitude and a latitude, but the coordinates of {} are {}",
          table.source(), describe_columns(table, columns));
  const int hint =
      eastward_hint(table.names()[columns[0]]) - eastward_hint(table.names()[columns[1]]);
  if (hint < 0) std::swap(columns[0], columns[1]);
  return hint != 0;
}

void require_degrees(const TextTable& table, const ColumnList& columns,
                     const PointSet<double>& places, std::span<const int> rows) {
  require(columns.size() == 2 && places.dimension() == 2 &&
              (rows.empty() || std::ssize(rows) == places.size()),
          "each place needs a row, and two columns");
  for (const std::size_t column : columns) refuse_other_units(table, column);
  if (seem_radians(places)) {
    warn(fmt::format("{}: the places are read as degrees, but would just fill the globe as radians",
                     table.source()));
  }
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
