#include "radialis/kernels/fast_sum.hpp"

#include "radialis/geometry/detail/extent.hpp"
#include "radialis/kernels/detail/tree_sum.hpp"

namespace radialis {

FastSum::FastSum(const Kernel<double>& kernel, const PointSet<double>& sources,
                 const PointSet<double>& targets, const DifferentialOperator<double>& op,
                 const FastSumOptions& options) {
  require(targets.dimension() == sources.dimension(),
          "the targets have {} coordinates, the sources {}", targets.dimension(),
          sources.dimension());
  const std::string obstacle = detail::obstacle_to_fast_sums(kernel, sources.dimension());
  require(obstacle.empty(), "{}", obstacle);
  require(sources.size() > 0 && targets.size() > 0, "a fast sum needs a source and a target");
  require(options.tolerance > 0 && options.tolerance < 1,
          "the tolerance must lie between 0 and 1, not {}", options.tolerance);
  require(options.uses >= 1, "a fast sum has at least one use, not {}", options.uses);
  detail::DirectSum f(kernel, op, sources.dimension());
  const double extent = detail::extent_of(sources.joined(targets));
  require(isfinite(extent), "the points lie too far apart for a fast sum");
  magnitude_ = detail::kernel_magnitude(f, std::isnormal(extent) ? extent : kernel.scale());
  sum_ = std::make_shared<const detail::TreeSum>(std::move(f), sources, targets,
                                                 options.tolerance * magnitude_, options.uses);
}

Matrix<double> FastSum::operator()(const Matrix<double>& weights) const {
  const Index sources = sum_->tree().sources.x.cols();
  require(weights.rows() == sources, "there are {} weights for {} sources", weights.rows(),
          sources);
  require(weights.allFinite(), "the weights hold an infinite or NaN value");
  Matrix<double> sums(sum_->tree().targets.x.cols(), weights.cols());
  for (Index k = 0; k < weights.cols(); ++k) sums.col(k) = (*sum_)(weights.col(k));
  require<NumericalFailure>(sums.allFinite(), "the sums overflow: scale the weights down");
  return sums;
}

}  // namespace radialis
