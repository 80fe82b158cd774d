#include "radialis/definitions.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <Real T>
void expect_kernels_match_quad() {
  const auto error = [](const T& value, const Quad& exact) {
    return to_double<Quad>(abs(Quad(value) / exact - 1) / Quad(epsilon<T>()));
  };
  const T r = T(3) / 8;
  for (const KernelFamily& family : kernel_families()) {
    const Kernel<T> kernel = parse_kernel<T>(family.example);
    const Kernel<Quad> wider = parse_kernel<Quad>(family.example);
    EXPECT_LT(error(kernel.derivative(2, r), wider.derivative(2, r)), 50) << family.name;
    EXPECT_LT(error(radial_fourier_transform(kernel, 2, r), radial_fourier_transform(wider, 2, r)),
              50)
        << family.name;
  }
  EXPECT_LT(error(self_convolution(askey(T(1)), 1)(1), Quad(1) / 4), 50);
}

TEST(Headers, KernelsInstantiateFloatAndLongDouble) {
  expect_kernels_match_quad<float>();
  expect_kernels_match_quad<long double>();
}

}  // namespace
}  // namespace radialis
