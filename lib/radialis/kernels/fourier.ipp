#include "radialis/kernels/detail/closed_transforms.hpp"
#include "radialis/kernels/fourier.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/quadrature.hpp"

namespace radialis {
namespace detail {

/// `omega` for the kernel's function of unit scale, once the request is found to be valid.
template <Real T>
T unit_frequency(const Kernel<T>& kernel, int dimension, const T& omega) {
  require(kernel.function().factors().empty(),
          "the kernel {} is not radial: multiply the transforms of its factors in dimension 1",
          kernel.properties().name);
  require(dimension >= 1 && dimension <= 1000,
          "a transform's dimension must be from 1 to 1000, not {}", dimension);
  require(omega >= 0 && isfinite(omega * kernel.scale()), "a frequency cannot be {}",
          to_double(omega));
  return omega * kernel.scale();
}

template <Real T>
T rescaled_transform(const Kernel<T>& kernel, int dimension, const T& unit) {
  T value = unit * integer_power(kernel.scale(), dimension);
  require<NumericalFailure>(isfinite(value),
                            "the transform of the kernel {} overflows: use more digits",
                            kernel.properties().name);
  return value;
}

/// A power of two from which on `f` adds nothing to an integral over `R^dimension`.
template <Real T>
T effective_support(const RadialFunction<T>& f, int dimension) {
  if (f.properties().compact) return 1;
  T largest = 0;
  // Only an algebraic decay lasts so long, and defeats quadrature.
  constexpr int kFarthest = 65536;
  for (T r = T(1) / 16; r <= kFarthest; r *= 2) {
    // Two samples, lest one fall on a zero.
    const T size =
        (abs(f.derivative(0, r)) + abs(f.derivative(0, 7 * r / 6))) * integer_power(r, dimension);
    largest = std::max(largest, size);
    if (size < epsilon<T>() * largest) return r;
  }
  throw InvalidInput(fmt::format("the kernel {} decays too slowly for a transform by quadrature",
                                 f.properties().name));
}

}  // namespace detail

template <Real T>
T radial_fourier_quadrature(const Kernel<T>& kernel, int dimension,
                            const std::type_identity_t<T>& omega) {
  const T frequency = detail::unit_frequency(kernel, dimension, omega);
  const RadialFunction<T>& f = kernel.function();
  const T support = detail::effective_support(f, dimension);
  require(frequency * support <= 500,
          "a transform of the kernel {} by quadrature is limited to omega <= {}, not {}",
          f.properties().name, to_double<T>(500 / (support * kernel.scale())), to_double(omega));
  const auto integrand = [&](const T& r) -> T {
    const detail::WideFloat wave =
        detail::transform_wave(dimension, detail::Frequency(frequency * r));
    return f.derivative(0, r) * integer_power(r, dimension - 1) * wave.rounded<T>();
  };
  return detail::rescaled_transform(kernel, dimension, integrate<T>(integrand, 0, support));
}

template <Real T>
T radial_fourier_transform(const Kernel<T>& kernel, int dimension,
                           const std::type_identity_t<T>& omega) {
  const T frequency = detail::unit_frequency(kernel, dimension, omega);
  std::optional<T> closed = kernel.function().fourier_transform(dimension, frequency);
  if (const auto power = kernel.function().polyharmonic_power()) {
    closed =
        detail::polyharmonic_transform(to_rational(*power), dimension, detail::Frequency(frequency))
            .template rounded<T>();
  }
  if (!closed) return radial_fourier_quadrature(kernel, dimension, omega);
  return detail::rescaled_transform(kernel, dimension, *closed);
}

RADIALIS_INSTANTIATE_FUNCTION(radial_fourier_quadrature)
RADIALIS_INSTANTIATE_FUNCTION(radial_fourier_transform)

}  // namespace radialis
