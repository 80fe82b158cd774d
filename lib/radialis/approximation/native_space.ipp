#include "radialis/approximation/detail/values.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/native_space.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// `global_system`, if the kernel has a native space with these polynomials and in this dimension.
template <Real T>
GramSystem<T> native_system(const Functionals<T>& data, const InterpolantOptions<T>& options) {
  const Kernel<T>& kernel = options.kernel;
  require(options.degree.value_or(kernel.least_degree()) >= kernel.least_degree(),
          "the native space of the kernel {} needs polynomials of degree {} or more",
          kernel.properties().name, kernel.least_degree());
  require(data.dimension() <= kernel.properties().max_dimension,
          "the kernel {} is positive definite only up to dimension {}, so it has no native space "
          "in dimension {}",
          kernel.properties().name, kernel.properties().max_dimension, data.dimension());
  return global_system(data, options);
}

}  // namespace detail

template <Real T>
PowerFunction<T>::PowerFunction(const Functionals<T>& data, const InterpolantOptions<T>& options)
    : system_(detail::native_system(data, options)),
      frame_(data, options.kernel, system_.degree()),
      kernel_block_(kernel_matrix(frame_.kernel, frame_.functionals, frame_.functionals)) {}

template <Real T>
Vector<T> PowerFunction<T>::evaluate(const PointSet<T>& points,
                                     const DifferentialOperator<T>& op) const {
  const DifferentialOperator<T> local = op.in_units_of(frame_.radius);
  const T at_origin = KernelDerivative<T>(
      frame_.kernel, local * local.adjoint())(Point<T>::Zero(points.dimension()));
  const T largest_entry = max_norm(kernel_block_);
  const T& factor = frame_.finite_kernel_factor();
  Vector<T> power(points.size());
  Index lost = 0;
  for_each_block(points.size(), block_length<T>(3 * system_.size()), [&](Index begin, Index end) {
    const Functionals<T> targets(points.slice(begin, end), op);
    Matrix<T> w = system_.weights(targets);
    for (Index k = 0; k < w.cols(); ++k) w.col(k).array() *= frame_.divisors.array();
    const Matrix<T> terms =
        transposed_product(kernel_block_, w) -
        kernel_matrix(frame_.kernel, frame_.functionals, frame_.map(targets)) * T(2);
    for (Index k = 0; k < w.cols(); ++k) {
      const T squared = at_origin + w.col(k).dot(terms.col(k));
      const T rounding = epsilon<T>() * (abs(at_origin) + largest_entry * w.col(k).squaredNorm());
      // Next to a node the value is small by right, and there one weight holds all but 1%.
      const bool near_node = 100 * (w.col(k).cwiseAbs().sum() - max_norm(w.col(k))) < 1;
      // Below 30 roundings of its square, the power function has less than two digits.
      if (squared < 30 * rounding && !near_node) ++lost;
      power[begin + k] = squared > 0 ? T(sqrt(squared / factor)) : T(0);
    }
  });
  if (lost > 0) {
    warn_message(
        Message(fmt::format("at {} of {} points the power function is too small for {} digits",
                            lost, points.size(), precision_digits<T>()),
                " to resolve: try a higher ", Remedy{Setting::kPrecision}));
  }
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
