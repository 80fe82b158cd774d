#pragma once

#include <span>
#include <vector>

#include "radialis/geometry/point_set.hpp"
#include "radialis/kernels/kernel.hpp"
#include "radialis/numeric/differential_operator.hpp"

namespace radialis {
namespace detail {

/// `coefficient x^exponents D^j phi(|x|)`. It stems from a derivative of order
/// `2j - |exponents|`.
template <Real T>
struct RadialTerm {
  T coefficient;
  MultiIndex exponents;
  int j;
};

/// `L phi(|x|)` as a sum of such terms, ordered by `j`. They follow from the one rule
/// `d/dx_i D^j phi = x_i D^(j+1) phi`.
template <Real T>
std::vector<RadialTerm<T>> radial_terms(const DifferentialOperator<T>& op);

}  // namespace detail

/// The function `L Phi`, for a differential operator `L` and a kernel `Phi`, in any dimension.
///
/// At the origin it takes the limit, and throws `InvalidInput` if the kernel is not smooth enough
/// to have one.
template <Real T>
class KernelDerivative {
 public:
  KernelDerivative(Kernel<T> kernel, const DifferentialOperator<T>& op);

  /// `(L Phi)(x)`.
  T operator()(const Point<T>& x) const;

  /// Sets `values[i] = (L Phi)(points[first + i] - y)` for every entry of `values`.
  void evaluate(const PointSet<T>& points, Index first, const Point<T>& y,
                std::span<T> values) const;

 private:
  /// `(L Phi)(scale x)`.
  [[nodiscard]] T at_unit_scale(const Point<T>& x) const;

  Kernel<T> kernel_;
  DifferentialOperator<T> op_;
  int order_;
  std::vector<detail::RadialTerm<T>> terms_;
};

}  // namespace radialis
