#pragma once

#include <memory>

#include "radialis/geometry/point_set.hpp"
#include "radialis/kernels/kernel.hpp"
#include "radialis/numeric/differential_operator.hpp"

namespace radialis {
namespace detail {
class TreeSum;
}  // namespace detail

struct FastSumOptions {
  /// The error of one term of weight 1, over `FastSum::magnitude`. At worst, rounding adds 1e-13
  /// in the plane and 3e-12 in space.
  double tolerance = 1e-10;
  /// About how many sums will follow. The more, the more preparation pays.
  int uses = 1;
};

/// The sums `sum_j c_j (L Phi)(x_i - y_j)` over sources `y_j`, at targets `x_i`, in time about
/// proportional to the number of both. It takes one to three dimensions, and any radial kernel that
/// is analytic away from the origin.
///
/// It is a fast multipole method that knows the kernel only by its values (after Fong and Darve
/// 2009): between boxes that do not touch, `L Phi` is replaced by its Chebyshev series. No result
/// depends on the number of threads; within the tolerance, each depends on the other targets.
class FastSum {
 public:
  /// Throws `InvalidInput` for a kernel or a dimension that it does not take.
  FastSum(const Kernel<double>& kernel, const PointSet<double>& sources,
          const PointSet<double>& targets,
          const DifferentialOperator<double>& op = DifferentialOperator<double>::identity(),
          const FastSumOptions& options = {});

  /// A row per target, for `weights` with a row per source. An entry errs by at most
  /// `tolerance magnitude |c|_1`, and typically by less than `tolerance magnitude |c|_2`.
  [[nodiscard]] Matrix<double> operator()(const Matrix<double>& weights) const;

  /// The size of `L Phi` over the extent of all points, away from any singularity at the origin.
  [[nodiscard]] double magnitude() const { return magnitude_; }

 private:
  double magnitude_ = 0;
  std::shared_ptr<const detail::TreeSum> sum_;
};

}  // namespace radialis
