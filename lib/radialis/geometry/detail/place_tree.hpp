#pragma once

#include <vector>

#include "radialis/geometry/detail/region.hpp"

namespace radialis::detail {

/// A k-d tree that grows. It halves its cells, so its depth owes nothing to the order of insertion.
class PlaceTree {
 public:
  explicit PlaceTree(const Region& region)
      : lower_(region.lower), upper_(region.upper), cells_(1) {}

  /// Adds a place of the region's bounding box that differs from all the others.
  void insert(const Place& x) {
    Place lower = lower_;
    Place upper = upper_;
    int at = 0;
    while (cells_[at].children != 0) {
      const Cell& cell = cells_[at];
      const bool high = x[cell.axis] >= cell.middle;
      (high ? lower : upper)[cell.axis] = cell.middle;
      at = cell.children + (high ? 1 : 0);
    }
    cells_[at].entries.push_back({x, size_++});
    if (cells_[at].entries.size() > kBucket) split(at, lower, upper);
  }

  /// Whether no place is nearer to `x` than `radius`.
  [[nodiscard]] bool is_clear(const Place& x, double radius, int at = 0) const {
    while (cells_[at].children != 0) {
      const Cell& cell = cells_[at];
      const double beyond = x[cell.axis] - cell.middle;
      at = cell.children + (beyond >= 0 ? 1 : 0);
      if (abs(beyond) >= radius) continue;
      if (!is_clear(x, radius, at)) return false;
      at = cell.children + (beyond >= 0 ? 0 : 1);
    }
    for (const Entry& entry : cells_[at].entries) {
      if ((entry.x - x).squaredNorm() < radius * radius) return false;
    }
    return true;
  }

  /// Appends the places' numbers of insertion cell by cell, so that neighbours stay close.
  void list(std::vector<int>& numbers, int at = 0) const {
    for (const Entry& entry : cells_[at].entries) numbers.push_back(entry.number);
    if (cells_[at].children == 0) return;
    list(numbers, cells_[at].children);
    list(numbers, cells_[at].children + 1);
  }

 private:
  /// Larger buckets scan more far places, and smaller ones deepen the tree.
  static constexpr std::size_t kBucket = 15;

  struct Entry {
    Place x;
    int number;
  };

  struct Cell {
    int children = 0;  ///< The first of two; 0 for a leaf.
    int axis = 0;
    double middle = 0;
    std::vector<Entry> entries;
  };

  void split(int at, const Place& lower, const Place& upper) {
    Cell parent{.children = static_cast<int>(cells_.size())};
    (upper - lower).maxCoeff(&parent.axis);
    parent.middle = (lower[parent.axis] + upper[parent.axis]) / 2;
    cells_.resize(cells_.size() + 2);
    for (const Entry& entry : cells_[at].entries) {
      const bool high = entry.x[parent.axis] >= parent.middle;
      cells_[parent.children + (high ? 1 : 0)].entries.push_back(entry);
    }
    cells_[at] = std::move(parent);
  }

  Place lower_;
  Place upper_;
  std::vector<Cell> cells_;
  int size_ = 0;
};

}  // namespace radialis::detail
