#include "radialis/approximation/detail/frame.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
Point<T> middle_of(const Box<T>& box) {
  return (box.lower + box.upper) / T(2);
}

/// The distance from `centre` to the farthest point; 1 if that is 0.
template <Real T>
T radius_about(const Point<T>& centre, const PointSet<T>& points) {
  T largest = 0;
  for (Index i = 0; i < points.size(); ++i) {
    largest = std::max<T>(largest, (points[i] - centre).squaredNorm());
  }
  return largest > 0 ? T(sqrt(largest)) : T(1);
}

template <Real T>
Frame<T>::Frame(const Functionals<T>& original, const Kernel<T>& original_kernel, int degree)
    : centre(middle_of(original.points().bounding_box())),
      radius(radius_about(centre, original.points())),
      functionals(map(original)),
      divisors(functionals.normalise()),
      kernel(original_kernel.with_scale(original_kernel.scale() / radius)),
      kernel_factor(1),
      own_smoothing_(original.smoothing()) {
  // With enough polynomials a polyharmonic spline spans the same space at every scale.
  const auto power = kernel.function().polyharmonic_power();
  if (power && degree >= kernel.least_degree()) {
    kernel_factor = pow(kernel.scale(), *power);
    kernel = kernel.with_scale(1);
  }
}

RADIALIS_INSTANTIATE_CLASS(Frame)

}  // namespace radialis::detail
