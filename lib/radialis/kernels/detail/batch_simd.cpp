#include <algorithm>

#include "radialis/kernels/detail/batch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/kernels/detail/batch_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/numeric/detail/simd_math.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

/// The compiler vectorises this once it knows the dimension. `Dimension` 0 stands for any.
template <int Dimension>
void distances_from(const double* HWY_RESTRICT x, const double* HWY_RESTRICT y, Size d,
                    double* HWY_RESTRICT out, Size count) {
  if constexpr (Dimension > 0) d = Dimension;
  for (Size i = 0; i < count; ++i) {
    double sum = 0;
    for (Size axis = 0; axis < d; ++axis) {
      const double difference = x[i * d + axis] - y[axis];
      sum += difference * difference;
    }
    out[i] = sum;
  }
}

}  // namespace

void squared_distance_lanes(const double* points, const double* y, Size d, double* out,
                            Size count) {
  const auto in_dimension = d == 2   ? distances_from<2>
                            : d == 3 ? distances_from<3>
                                     : distances_from<0>;
  in_dimension(points, y, d, out, count);
}

void polyharmonic_lanes(int power, double sign, double* squares, Size count) {
  // Through an aligned buffer, whose last vector is padded.
  constexpr Size kPiece = 512;
  HWY_ALIGN double buffer[kPiece];
  for (Size first = 0; first < count; first += kPiece) {
    const Size length = std::min(kPiece, count - first);
    const Size vectors = (length + kLanes - 1) / kLanes;
    as_lanes(buffer)[vectors - 1] = splat(1);
    std::copy_n(squares + first, length, buffer);
    polyharmonic_of_squares(power, sign, as_lanes(buffer), vectors);
    std::copy_n(buffer, length, squares + first);
  }
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(squared_distance_lanes);
HWY_EXPORT(polyharmonic_lanes);

void squared_distance_batch(const double* points, std::span<const double> y,
                            std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(squared_distance_lanes)
  (points, y.data(), std::ssize(y), out.data(), std::ssize(out));
}

void polyharmonic_batch(int power, double sign, std::span<double> squares) {
  HWY_DYNAMIC_DISPATCH(polyharmonic_lanes)(power, sign, squares.data(), std::ssize(squares));
}

}  // namespace radialis::detail
#endif
