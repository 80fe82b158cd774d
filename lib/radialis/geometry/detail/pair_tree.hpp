#pragma once

#include <array>
#include <functional>
#include <vector>

#include "radialis/geometry/point_set.hpp"

namespace radialis::detail {

/// A place on a lattice, or the exponents of a monomial. Axes beyond the dimension have 0.
using Triple = std::array<int, 3>;

/// What a sum between two separated cells costs by expansions, counted in pairs of points.
struct FarCosts {
  /// For cells of this width. It is asked at most once per width.
  std::function<double(double width)> typical;
  /// For a target cell that lies `offset` cells from the source cell.
  std::function<double(double width, const Triple& offset)> at;
  /// Of preparing a level, in units of `typical`.
  double preparation;
};

/// Cubic cells over sources and targets in up to three dimensions, and a division of all pairs of a
/// target and a source among pairs of cells of one size: *far* ones, which do not touch, and *near*
/// ones, which are summed directly.
///
/// Two cells that touch are halved while that is cheaper than a direct sum. So a cell with few
/// points is halved if it lies beside one with many, and cells of unequal size never interact.
/// Exchanging the sources and the targets mirrors the division.
struct PairTree {
  struct Range {
    int begin = 0;
    int end = 0;
    [[nodiscard]] int size() const { return end - begin; }
  };
  struct Cell {
    std::array<double, 3> centre{};
    Range sources{};
    Range targets{};
    Range children{};  ///< In the next level. They hold all of the cell's points, if there are any.
    int side = 0;      ///< Bit `k` is set if it is its parent's upper half along axis `k`.
    Range near{};      ///< Its partners as a target, in the lists of its level.
    Range far{};
  };
  struct Level {
    double width;
    std::vector<Cell> cells;
    std::vector<int> near;  ///< Source cells.
    std::vector<int> far;

    /// Of the target cell from the source cell, in cells.
    [[nodiscard]] Triple offset(const Cell& target, const Cell& source) const;
  };
  /// Points in the order of the cells.
  struct Sorted {
    Matrix<double> x;
    std::vector<int> original;
  };

  /// There must be a source and a target.
  PairTree(const PointSet<double>& given_sources, const PointSet<double>& given_targets,
           const FarCosts& costs);

  Sorted sources;
  Sorted targets;
  std::vector<Level> levels;
};

}  // namespace radialis::detail
