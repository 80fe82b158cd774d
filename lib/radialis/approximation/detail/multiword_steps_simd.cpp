// The steps of a batch of stencils in multiword numbers.

#include "radialis/approximation/detail/lane_batch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/approximation/detail/multiword_steps_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/approximation/detail/simd_lane_assembly.hpp"
#include "radialis/approximation/detail/simd_null_space.hpp"
#include "radialis/approximation/detail/simd_polynomial_factoring.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

LaneSteps choose_multiword_steps(int words) {
  LaneSteps steps{};
  with_words(words, [&]<int W>() HWY_ATTR {
    steps = {kLanes,
             W,
             LaneAssembly<W>::polynomials,
             PolynomialFactoring<W>::run,
             LaneAssembly<W>::kernel,
             NullSpaceSolver<W>::run};
  });
  return steps;
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(choose_multiword_steps);

LaneSteps multiword_lane_steps(int words) {
  return HWY_DYNAMIC_DISPATCH(choose_multiword_steps)(words);
}

}  // namespace radialis::detail
#endif
