#pragma once

#include "radialis/kernels/detail/far_field.hpp"

namespace radialis::detail {

/// Why fast sums do not take this kernel in this dimension, as a clause; empty if they do.
std::string obstacle_to_fast_sums(const Kernel<double>& kernel, int dimension);

/// The largest `f.size_at` from a quarter of the `extent` up to all of it; if the kernel has a
/// shorter scale, from a quarter of that.
double kernel_magnitude(const DirectSum& f, double extent);

/// The work of a `FastSum`, whose terms err by less than the `accuracy`. If a costly kernel is used
/// often and there is room, it keeps the terms of the near field.
class TreeSum {
 public:
  /// There must be a source and a target. Sums that exist together each take a `share` of the room.
  TreeSum(DirectSum f, const PointSet<double>& sources, const PointSet<double>& targets,
          double accuracy, int uses, double share = 1);
  TreeSum(const TreeSum&) = delete;
  TreeSum& operator=(const TreeSum&) = delete;

  [[nodiscard]] Vector<double> operator()(const Vector<double>& weights) const;

  [[nodiscard]] const PairTree& tree() const { return tree_; }

 private:
  /// Some targets of one cell.
  struct NearTask {
    int cell;
    PairTree::Range targets;
    Matrix<double> entries;  ///< Of their near sources, if they are kept.
  };

  void keep_entries(double room);
  void add_near(std::size_t level, const Vector<double>& weights, Vector<double>& sums) const;

  TranslationTable table_;
  bool keeps_entries_;
  PairTree tree_;
  FarField far_;
  std::vector<std::vector<NearTask>> near_tasks_;  ///< By level.
};

}  // namespace radialis::detail
