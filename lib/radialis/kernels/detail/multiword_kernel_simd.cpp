// A column of a kernel matrix in multiword numbers.

#include <hwy/aligned_allocator.h>

#include "radialis/kernels/detail/radial_form.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/kernels/detail/multiword_kernel_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/kernels/detail/simd_radial.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

template <int W>
void evaluate_column(const LaneDerivative& function, const Multiword<W>* x,
                     const std::vector<Words>& y, Multiword<W>* values, Size count) {
  const Size d = std::ssize(y);
  const auto work = hwy::AllocateAligned<double>(radial_workspace(d, function.forms) * W * kLanes);
  if (!work) throw std::bad_alloc();
  RadialValues<W> radial(function.forms, d, as_packs<W>(work.get()));
  const bool scales = function.scale != Words{1};
  const Multiword<W> inverse_scale = reciprocal(broadcast<W>(function.scale.data()));
  for (Size first = 0; first < count; first += kRadialPacks) {
    radial.place(std::min(kRadialPacks, count - first), [&](Size e, Size axis) HWY_ATTR {
      const Multiword<W> difference = x[(first + e) * d + axis] - broadcast<W>(y[axis].data());
      return scales ? difference * inverse_scale : difference;
    });
    radial.evaluate(function.terms, values + first);
  }
}

}  // namespace

void evaluate_multiword_column(const LaneDerivative& function, int words, const double* x,
                               const std::vector<Words>& y, double* values, Size count) {
  with_words(words, [&]<int W>() HWY_ATTR {
    evaluate_column(function, as_packs<W>(x), y, as_packs<W>(values), count);
  });
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(evaluate_multiword_column);

void evaluate_across_lanes(const LaneDerivative& function, int words, const double* x,
                           const std::vector<Words>& y, double* values, std::ptrdiff_t count) {
  HWY_DYNAMIC_DISPATCH(evaluate_multiword_column)(function, words, x, y, values, count);
}

}  // namespace radialis::detail
#endif
