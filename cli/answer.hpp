#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "radialis/geometry/point_set.hpp"
#include "radialis/io/figure.hpp"
#include "radialis/numeric/decimal.hpp"

namespace radialis::cli {

/// A column of output. Its entries stay numbers until they are written, since millions of them
/// would take several times the memory as text.
struct Column {
  enum class Role {
    kLiteral,     ///< Written as it is: a label, an index or a bound.
    kCoordinate,  ///< Never rounded so far that two points might merge.
    kResult,      ///< What `--precision auto` watches and `--digits` rounds.
  };

  std::string name;
  Role role;
  std::function<std::string(Index row)> text;
  std::function<double(Index row)> number;
  /// Whether `text` is just the shortest decimal of `number`, which can be written faster.
  bool plain = false;
};

/// What a subcommand found, in a form that no longer depends on the scalar type. Its functions must
/// be called with the digits of `Mpfr` set as they were when it was made.
struct Answer {
  Index rows = 0;
  std::vector<Column> columns;
  /// How large the results would be without cancellation. Zero is told from noise against it.
  double magnitude = 0;
  /// Rows whose results no precision would settle. `--precision auto` prints three digits of them.
  std::vector<Index> estimates;

  /// For VTK: where each row lies, and the sides of the grid that they form, if they do.
  std::vector<Column> places;
  std::vector<int> grid;
  /// Whether they are longitudes and latitudes, which VTK gets as points of the unit sphere.
  bool geographic = false;

  /// For Matrix Market: if set, each row is a row index, a column index and an entry.
  std::optional<std::pair<Index, Index>> sparse_shape;

  std::function<Figure()> figure;
};

/// A column for the entries `entry(row)`.
template <Real T>
Column real_column(std::string name, Column::Role role, std::function<T(Index)> entry) {
  return {std::move(name), role, [entry](Index row) { return to_string(entry(row)); },
          [entry](Index row) { return to_double(entry(row)); }, std::same_as<T, double>};
}

/// A column per coordinate.
template <Real T>
std::vector<Column> coordinate_columns(const std::vector<std::string>& names,
                                       const std::shared_ptr<const PointSet<T>>& points) {
  std::vector<Column> columns;
  columns.reserve(names.size());
  for (int axis = 0; axis < points->dimension(); ++axis) {
    columns.push_back(
        real_column<T>(names[axis], Column::Role::kCoordinate,
                       [points, axis](Index row) { return points->coordinates()(axis, row); }));
  }
  return columns;
}

Column literal_column(std::string name, std::vector<std::string> entries);
Column index_column(std::string name, std::vector<int> entries);

/// A decimal to `digits` significant digits; any other text as it is.
std::string rounded_text(const std::string& text, int digits);

/// Rounds the results to `digits` significant digits.
void round_answer(Answer& answer, int digits);

/// Writes the answer and its figure where the options say.
void write_answer(const Answer& answer, const OutputOptions& options);

}  // namespace radialis::cli
