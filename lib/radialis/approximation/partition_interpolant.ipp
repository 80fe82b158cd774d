#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/low_degree.hpp"
#include "radialis/approximation/detail/patch_blend.hpp"
#include "radialis/approximation/detail/values.hpp"
#include "radialis/approximation/partition_interpolant.hpp"
#include "radialis/geometry/detail/spatial_order.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

/// An order in which neighbours follow each other, for the cache.
template <Real T>
std::vector<int> nearby_order(const PointSet<T>& points) {
  if constexpr (std::same_as<T, double>) {
    if (points.size() > 0) return spatial_order(points);
  }
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

}  // namespace detail

template <Real T>
struct PartitionInterpolant<T>::Parts {
  Parts(const PointSet<T>& nodes, const Matrix<T>& values, const StencilOptions<T>& given,
        const std::vector<int>& order)
      : space(given),
        units(values),
        fits(nodes.subset(order), units.divided(values(order, Eigen::all)), space),
        // Beyond 8, the coefficients of the weights would cancel too many digits.
        smoothness(std::clamp(*space.degree, 2, 8)) {}

  StencilOptions<T> space;
  detail::ValueUnits<T> units;
  detail::PatchFits<T> fits;
  int smoothness;
};

template <Real T>
PartitionInterpolant<T>::PartitionInterpolant(const PointSet<T>& nodes, const Matrix<T>& values,
                                              const PartitionOptions<T>& options) {
  StencilOptions<T> space = detail::LocalSpace<T>::of(options, detail::StencilUse::kPartition)
                                .stencils(nodes.dimension(), nodes.size());
  detail::require_values(values, nodes.size());
  require(options.smoothing >= 0 && isfinite(options.smoothing),
          "the smoothing must be 0 or positive, not {}", to_double(options.smoothing));
  space.smoothing = options.smoothing;
  parts_ = std::make_shared<const Parts>(nodes, values, space, detail::nearby_order(nodes));
}

template <Real T>
T PartitionInterpolant<T>::operator()(const Point<T>& x) const {
  return evaluate(PointSet<T>::single(x))(0, 0);
}

template <Real T>
Matrix<T> PartitionInterpolant<T>::evaluate(const PointSet<T>& points,
                                            const DifferentialOperator<T>& op) const {
  require(op.order() <= parts_->smoothness,
          "this partition of unity has derivatives up to order {}, not {}: it has as many as its "
          "degree, from 2 to 8",
          parts_->smoothness, op.order());
  detail::warn_if_degree_is_too_low(parts_->space, op.order());
  const detail::Frame<T>& frame = parts_->fits.frame();
  const PointSet<T> x = frame.map({points, op}).points();
  const detail::PatchBlend<T> blend(parts_->fits, op.in_units_of(frame.radius), parts_->smoothness);
  const std::vector<int> order = detail::nearby_order(x);
  Matrix<T> result(points.size(), parts_->fits.columns());
  // Enough that most patches get all their points at once.
  parallel_for(x.size(), std::floating_point<T> ? 4096 : 64, [&](Index begin, Index end) {
    const auto rows = std::span(order).subspan(begin, end - begin);
    const Matrix<T> block = blend(x.subset(rows));
    for (Index k = 0; k < block.rows(); ++k) result.row(rows[k]) = block.row(k);
  });
  result = parts_->units.restored(std::move(result));
  require<NumericalFailure>(isfinite(max_norm(result)),
                            "the interpolant overflows: a point lies too far from the nodes");
  return result;
}

template <Real T>
Index PartitionInterpolant<T>::patch_count() const {
  return parts_->fits.cover().size();
}

RADIALIS_INSTANTIATE_CLASS(PartitionInterpolant)

}  // namespace radialis
