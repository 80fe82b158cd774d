#include "radialis/kernels/compact_kernels.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/kernels/polyharmonic.hpp"
#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

template <Real T>
Kernel<T> kernel_of_unit_scale(const KernelSpec& spec) {
  const auto real = [&](const char* key) { return to_real<T>(spec.parameters.at(key)); };
  const auto whole = [&](const char* key) { return static_cast<int>(real(key)); };
  const std::string& name = spec.family;
  if (name == "thin-plate") return thin_plate<T>();
  if (name == "polyharmonic") return polyharmonic(real("power"));
  if (name == "gaussian") return gaussian<T>();
  if (name == "multiquadric") return multiquadric(real("beta"));
  if (name == "inverse-multiquadric") return inverse_multiquadric(real("beta"));
  if (name == "matern") return matern(real("nu"));
  if (name == "askey") return askey(real("power"));
  if (name == "wendland") return wendland<T>(whole("d"), whole("k"));
  if (name == "missing-wendland") return missing_wendland(real("mu"), real("alpha"));
  if (name == "wu") return wu<T>(whole("l"), whole("k"));
  if (name == "euclid-hat") return euclid_hat<T>(whole("d"));
  if (name == "b-spline") return b_spline<T>(whole("order"));
  require(name == "mollifier", "unknown kernel '{}'", name);
  return mollifier<T>();
}

}  // namespace detail

template <Real T>
Kernel<T> make_kernel(const KernelSpec& spec) {
  const T scale = to_real<T>(spec.scale.value_or(1));
  require(scale > 0 && isfinite(scale),
          "the scale of the kernel {} is too {} for this precision: change the units", spec.family,
          scale > 0 ? "large" : "small");
  return detail::kernel_of_unit_scale<T>(spec).with_scale(scale);
}

template <Real T>
Kernel<T> parse_kernel(std::string_view text) {
  return make_kernel<T>(KernelSpec::parse(text));
}

template <Real T>
std::string kernel_spec(const Kernel<T>& kernel) {
  const std::string& name = kernel.properties().name;
  if (kernel.scale() == 1) return name;
  const char separator = name.find(':') == std::string::npos ? ':' : ',';
  return fmt::format("{}{}scale={}", name, separator, to_string(kernel.scale()));
}

RADIALIS_INSTANTIATE_FUNCTION(make_kernel)
RADIALIS_INSTANTIATE_FUNCTION(parse_kernel)
RADIALIS_INSTANTIATE_FUNCTION(kernel_spec)

}  // namespace radialis
