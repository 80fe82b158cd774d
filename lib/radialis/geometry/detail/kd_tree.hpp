#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

// Plain data for the SIMD code, which is compiled once per instruction set.

namespace radialis::detail {

/// A k-d tree. Each cell is cut at the middle of the longest side of its points' bounding box,
/// which keeps cells compact where the points cluster.
struct KdTree {
  struct Cell {
    int begin;  ///< Its points, by their place in the columns.
    int end;
    int right;  ///< The second child, or 0 for a leaf. The first child is the next cell.
    int axis;
    double cut;  ///< The first child lies below it; the second does not.
  };

  /// A few vectors: larger leaves scan more far nodes, and smaller ones branch more.
  static constexpr int kLeafSize = 32;
  /// Entries after each column, so that a vector may be read from any place in it.
  static constexpr int kPadding = 8;

  /// `points` holds `count` points, one after the other.
  KdTree(const double* points, int dimensions, int count);

  /// The points' coordinates along `axis`, leaf by leaf. Column `dimension` holds their indices.
  [[nodiscard]] double* column(int axis) const {
    return columns.get() + axis * (std::ptrdiff_t{size} + kPadding);
  }
  [[nodiscard]] int index(int place) const { return static_cast<int>(column(dimension)[place]); }

  /// The least and the greatest coordinate of the cell's points, axis by axis.
  [[nodiscard]] const double* box(int cell) const {
    return &boxes[std::size_t{2} * dimension * cell];
  }

  [[nodiscard]] double squared_distance(int place, const double* x) const {
    double sum = 0;
    for (int axis = 0; axis < dimension; ++axis) {
      const double gap = column(axis)[place] - x[axis];
      sum += gap * gap;
    }
    return sum;
  }

  [[nodiscard]] double squared_distance_to_box(int cell, const double* x) const {
    double sum = 0;
    for (int axis = 0; axis < dimension; ++axis) {
      const double gap =
          std::clamp(x[axis], box(cell)[2 * axis], box(cell)[2 * axis + 1]) - x[axis];
      sum += gap * gap;
    }
    return sum;
  }

  int dimension;
  int size;
  std::unique_ptr<double[]> columns;
  std::vector<Cell> cells;
  std::vector<double> boxes;
};

/// Fills `tree.cells` and `tree.boxes`, and reorders the columns to match.
void divide_cells(KdTree& tree);

/// For the targets at the places from `begin` to `end`, writes the `count` nearest nodes to
/// `table + count * index`. False if a distance overflows.
bool find_nearest(const KdTree& nodes, const KdTree& targets, int begin, int end, int count,
                  int* table);

/// The searches behind `NeighbourSearch::surrounding` and `closest_pairs`.
std::vector<int> find_surrounding(const KdTree& nodes, const double* target, int count,
                                  double shadow, int omitted, double clearance);
std::vector<std::pair<int, int>> find_closest_pairs(const KdTree& nodes, int count, double within);

}  // namespace radialis::detail
