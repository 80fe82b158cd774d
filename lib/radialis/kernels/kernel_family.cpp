#include "radialis/kernels/kernel_family.hpp"

#include <fmt/ranges.h>

#include "radialis/kernels/detail/parameter_range.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {

// The ranges keep every kernel quick to build, and its values good to all but three digits.
const std::vector<KernelFamily>& kernel_families() {
  static const std::vector<KernelFamily> families{
      {"thin-plate", {}, "r^2 log r", "thin-plate", false},
      {"polyharmonic",
       {{"power", 0.001, 100}},
       "+-r^power, times log r for an even power",
       "polyharmonic:power=3",
       false},
      {"gaussian", {}, "exp(-r^2)", "gaussian"},
      {"multiquadric", {{"beta", -100, 100, false, "1/2"}}, "+-(1 + r^2)^beta", "multiquadric"},
      {"inverse-multiquadric",
       {{"beta", -100, -0.001, false, "-1/2"}},
       "(1 + r^2)^beta",
       "inverse-multiquadric"},
      {"matern", {{"nu", 0.001, 100}}, "2^(1-nu) r^nu K_nu(r) / Gamma(nu)", "matern:nu=5/2"},
      {"askey", {{"power", 0.001, 200}}, "(1 - r)_+^power", "askey:power=2"},
      {"wendland",
       {{"d", 1, 200, true}, {"k", 0, 50, true}},
       "I^k (1 - r)_+^(floor(d/2) + k + 1), normalised",
       "wendland:d=3,k=1"},
      {"missing-wendland",
       {{"mu", 0.001, 200}, {"alpha", 0.001, 50}},
       "Psi_{mu,alpha}(r) / Psi_{mu,alpha}(0)",
       "missing-wendland:mu=3,alpha=3/2"},
      {"wu",
       {{"l", 0, 50, true}, {"k", 0, 50, true}},
       "D^k of the self-convolution of (1 - x^2)_+^l at 2r, normalised",
       "wu:l=3,k=1"},
      {"euclid-hat",
       {{"d", 1, 200, true}},
       "the self-convolution of a ball of diameter 1, normalised",
       "euclid-hat:d=2"},
      {"b-spline",
       {{"order", 2, 30, true}},
       "the centred B-spline of degree order - 1 on [-1, 1], normalised",
       "b-spline:order=4"},
      {"mollifier", {}, "exp(1 - 1 / (1 - r^2)) for r < 1", "mollifier"}};
  return families;
}

const KernelFamily& kernel_family(std::string_view name) {
  for (const KernelFamily& family : kernel_families()) {
    if (family.name == name) return family;
  }
  std::vector<std::string> names;
  for (const KernelFamily& family : kernel_families()) names.push_back(family.name);
  throw InvalidInput(
      fmt::format("unknown kernel '{}': choose from {}", name, fmt::join(names, ", ")));
}

void detail::require_parameter(const KernelFamily& family, std::size_t index, double value) {
  const KernelParameter& parameter = family.parameters.at(index);
  require(value >= parameter.least && value <= parameter.most,
          "the key {} of the kernel {} must be from {} to {}, not {}", parameter.key, family.name,
          parameter.least, parameter.most, value);
}

}  // namespace radialis
