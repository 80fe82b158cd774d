// The steps of a batch of stencils in `double`.

#include "radialis/approximation/detail/lane_batch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/approximation/detail/double_steps_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/approximation/detail/simd_lane_assembly.hpp"
#include "radialis/approximation/detail/simd_null_space.hpp"
#include "radialis/approximation/detail/simd_polynomial_factoring.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

LaneSteps choose_double_steps() {
  return {kLanes,
          1,
          LaneAssembly<1>::polynomials,
          PolynomialFactoring<1>::run,
          LaneAssembly<1>::kernel,
          NullSpaceSolver<1>::run};
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(choose_double_steps);

LaneSteps double_lane_steps() {
  return HWY_DYNAMIC_DISPATCH(choose_double_steps)();
}

}  // namespace radialis::detail
#endif
