#pragma once

#include <span>
#include <utility>

#include "radialis/io/samples.hpp"

// The parts of `read_samples` that do not depend on the scalar type.

namespace radialis::detail {

/// Coordinates may be this large, and a set of nodes this many times smaller than 1. Neighbours are
/// found in `double`, where squared distances must neither overflow nor vanish.
inline constexpr int kMostCoordinateExponent = 100;

/// Throws `InvalidInput` with the cell's place and text, and then the `fault`.
[[noreturn]] void refuse_cell(const TextTable& table, std::size_t row, std::size_t column,
                              const Message& fault);

void warn_of_missing_rows(const TextTable& table, std::span<const int> rows);

/// Each pair is a row that stays and a later row that repeats it.
void warn_of_repeated_rows(const TextTable& table, std::span<const std::pair<int, int>> pairs);

struct NodeSpacing {
  explicit NodeSpacing(const PointSet<double>& nodes);

  Box<double> box;
  std::pair<int, int> closest{0, 0};
  double least = infinity<double>();  ///< Their distance, if it is suspiciously small.
  double typical = 0;                 ///< From a node to the nearest other.
};

/// Refuses nodes that span too little. Warns of two that all but coincide, and of coordinates so
/// large that a precision of `digits` blurs them. `rows` are the nodes' own.
void check_node_spacing(const TextTable& table, const NodeSpacing& spacing,
                        std::span<const int> rows, RepeatedNodes repeated, int digits);

}  // namespace radialis::detail
