#pragma once

#include "radialis/approximation/functionals.hpp"
#include "radialis/kernels/detail/tree_sum.hpp"

namespace radialis::detail {

/// The functionals of a list that share an operator.
struct FunctionalGroup {
  /// None if there are more than `most`.
  static std::vector<FunctionalGroup> of(const Functionals<double>& functionals, Index most);

  DifferentialOperator<double> op;
  std::vector<int> rows;
};

/// The product with `kernel_matrix(kernel, targets, sources)`: a sum for each pair of groups.
class FunctionalSums {
 public:
  /// Each pair of groups has its own tree, so they must be few.
  static constexpr Index kMostGroups = 4;

  /// The `tolerance` is as for a `FastSum` over the `extent`; with 0 the sums are direct.
  FunctionalSums(const Kernel<double>& kernel, const Functionals<double>& targets,
                 const Functionals<double>& sources, double extent, double tolerance, int uses);

  [[nodiscard]] Vector<double> operator()(const Vector<double>& weights) const;

 private:
  using Block = std::function<Vector<double>(const Vector<double>&)>;

  Index rows_;
  std::vector<FunctionalGroup> targets_;
  std::vector<FunctionalGroup> sources_;
  std::vector<Block> blocks_;  ///< Row by row.
};

}  // namespace radialis::detail
