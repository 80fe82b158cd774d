#include "radialis/kernels/kernel.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
Kernel<T>::Kernel(std::shared_ptr<const RadialFunction<T>> function, const T& scale)
    : function_(std::move(function)), scale_(scale) {
  require(function_ != nullptr, "a kernel needs a radial function");
  require(scale > 0 && isfinite(scale), "a kernel's scale must be positive and finite, not {}",
          to_double(scale));
}

template <Real T>
Kernel<T> Kernel<T>::with_scale(const T& scale) const {
  return Kernel(function_, scale);
}

template <Real T>
T Kernel<T>::derivative(int j, const T& r) const {
  require(j >= 0 && j <= 100, "a derivative cannot have order {}: the orders are 0 to 100", j);
  require(r >= 0 && isfinite(r), "a kernel takes a distance, which cannot be {}", to_double(r));
  if (r == 0) require_smoothness(2 * j);
  T value = function_->derivative(j, r / scale_) / integer_power(scale_, 2 * j);
  require<NumericalFailure>(isfinite(value),
                            "the kernel {} overflows at r = {}: use another scale or more digits",
                            properties().name, to_double(r));
  return value;
}

template <Real T>
void Kernel<T>::require_smoothness(int order) const {
  require(order <= properties().smoothness,
          "the kernel {} has no derivative of order {} at r = 0, where it is only C^{}: choose a "
          "smoother kernel",
          properties().name, order, properties().smoothness);
}

template <Real T>
void Kernel<T>::warn_if_unsuited(int dimension, int degree) const {
  const KernelProperties& known = properties();
  if (known.max_dimension == 0) {
    warn(fmt::format(
        "the kernel {} is not known to be positive definite in any dimension, so its system may be "
        "singular",
        known.name));
  } else if (dimension > known.max_dimension) {
    warn(fmt::format(
        "the kernel {} is positive definite only up to dimension {}, so in dimension {} its system "
        "may be singular",
        known.name, known.max_dimension, dimension));
  }
  if (degree < least_degree()) {
    warn(
        fmt::format("the kernel {} needs polynomials of degree {}, so with degree {} its system "
                    "may be singular",
                    known.name, least_degree(), degree));
  }
}

RADIALIS_INSTANTIATE_CLASS(Kernel)

}  // namespace radialis
