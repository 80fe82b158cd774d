#include "radialis/approximation/detail/values.hpp"
#include "radialis/approximation/native_space.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

template <Real T>
void require_native_space(const Kernel<T>& kernel, int dimension, int degree) {
  require(degree >= kernel.least_degree(),
          "the native space of the kernel {} needs polynomials of degree {} or more",
          kernel.properties().name, kernel.least_degree());
  require(dimension <= kernel.properties().max_dimension,
          "the kernel {} is positive definite only up to dimension {}, so it has no native space "
          "in dimension {}",
          kernel.properties().name, kernel.properties().max_dimension, dimension);
}

template <Real T>
void warn_of_lost_variances(Index lost, Index points, std::string_view what) {
  if (lost == 0) return;
  warn_message(Message(fmt::format("at {} of {} points {} is too small for {} digits", lost, points,
                                   what, precision_digits<T>()),
                       " to resolve: try a higher ", Remedy{Setting::kPrecision}));
}

template <Real T>
GramSystem<T> native_system(const Functionals<T>& data, const InterpolantOptions<T>& options) {
  require(data.smoothing().size() == 0, "this takes one smoothing for all the data");
  require_native_space(options.kernel, data.dimension(),
                       options.degree.value_or(options.kernel.least_degree()));
  return global_system(data, options);
}

RADIALIS_INSTANTIATE_FUNCTION(require_native_space)
RADIALIS_INSTANTIATE_FUNCTION(warn_of_lost_variances)

}  // namespace detail

template <Real T>
PowerFunction<T>::PowerFunction(const Functionals<T>& data, const InterpolantOptions<T>& options)
    : system_(detail::native_system(data, options)), smoothing_(options.smoothing) {}

template <Real T>
Vector<T> PowerFunction<T>::evaluate(const PointSet<T>& points,
                                     const DifferentialOperator<T>& op) const {
  Vector<T> power(points.size());
  Index lost = 0;
  for_each_block(points.size(), detail::targets_per_solve(system_), [&](Index begin, Index end) {
    const Functionals<T> targets(points.slice(begin, end), op);
    auto squares = system_.error_variances(targets);
    lost += squares.lost;
    if (smoothing_ > 0) {
      squares.values -= smoothing_ * system_.weights(targets).colwise().squaredNorm().transpose();
    }
    for (Index k = 0; k < targets.size(); ++k) {
      power[begin + k] = sqrt(std::max<T>(squares.values[k], 0));
    }
  });
  detail::warn_of_lost_variances<T>(lost, points.size(), "the power function");
  return power;
}

template <Real T>
Vector<T> native_norm(const std::type_identity_t<Functionals<T>>& data,
                      const std::type_identity_t<Matrix<T>>& values,
                      const InterpolantOptions<T>& options) {
  detail::require_values(values, data.size());
  const Matrix<T> c = detail::native_system(data, options).kernel_coefficients(values);
  Vector<T> norms(values.cols());
  for (Index j = 0; j < values.cols(); ++j) {
    // A c + p = f - smoothing c, and c annihilates p.
    const T squared = c.col(j).dot(values.col(j)) - options.smoothing * c.col(j).squaredNorm();
    norms[j] = squared > 0 ? T(sqrt(squared)) : T(0);
  }
  return norms;
}

RADIALIS_INSTANTIATE_CLASS(PowerFunction)
RADIALIS_INSTANTIATE_FUNCTION(native_norm)

}  // namespace radialis
