#pragma once

#include <functional>
#include <span>
#include <vector>

#include "radialis/geometry/neighbours.hpp"

namespace radialis::detail {

/// Boxes that cover all space, and overlap. Each is a cell of a tree over the nodes, widened on
/// every side, and without end where the cell lies on the nodes' bounding box. A cell is halved
/// until all nodes in its box are among those nearest to its centre.
class PatchCover {
 public:
  /// By this share of its side. Wider boxes blend more gently, but need more cells.
  static constexpr double kWidening = 0.15;

  /// Each patch has the `size` nearest nodes. Throws `InvalidInput` if the patches far outnumber
  /// the nodes.
  PatchCover(const PointSet<double>& nodes, const NeighbourSearch& search, int size);

  [[nodiscard]] Index size() const { return std::ssize(cells_); }
  [[nodiscard]] Point<double> centre(Index patch) const {
    return (cells_[patch].lower + cells_[patch].upper) / 2;
  }
  [[nodiscard]] const Box<double>& cell(Index patch) const { return cells_[patch]; }
  /// The widened cell, whose bounds may be infinite.
  [[nodiscard]] Box<double> support(Index patch) const;
  /// The part of that within the nodes' bounding box.
  [[nodiscard]] Box<double> inner_support(Index patch) const { return widened(cells_[patch]); }
  [[nodiscard]] std::span<const int> nearest(Index patch) const {
    return std::span(nearest_).subspan(patch * patch_size_, patch_size_);
  }
  /// Whether some box holds more nodes than its patch, because they coincide.
  [[nodiscard]] bool crowded() const { return crowded_; }

  /// Calls `visit(patch, members)` with the indices of the `points` in its box, and of some nearby.
  /// The patches come in one fixed order.
  void for_each_patch(const Matrix<double>& points,
                      const std::function<void(Index, std::span<const int>)>& visit) const;

 private:
  struct Node {
    int axis = -1;           ///< A leaf has none.
    int first = 0;           ///< Its patch, or else the first of its two children.
    double lower_reach = 0;  ///< Where the boxes of the lower child end,
    double upper_reach = 0;  ///< and those of the upper begin.
  };
  struct Pending;

  [[nodiscard]] Box<double> widened(const Box<double>& cell) const;
  /// Makes leaves of those that are small enough, and returns the others.
  std::vector<Pending> settle(std::vector<Pending> pending, const PointSet<double>& nodes,
                              const NeighbourSearch& search);
  void find_reaches();

  Box<double> bounds_;
  Index patch_size_;
  std::vector<Node> tree_;
  std::vector<Box<double>> cells_;
  std::vector<int> nearest_;
  bool crowded_ = false;
};

}  // namespace radialis::detail
