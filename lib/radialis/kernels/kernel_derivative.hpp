#pragma once

#include <memory>
#include <span>
#include <vector>

#include "radialis/geometry/point_set.hpp"
#include "radialis/kernels/kernel.hpp"
#include "radialis/numeric/differential_operator.hpp"

namespace radialis {
namespace detail {

struct LaneDerivative;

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
/// to have one. It throws likewise at the edge of the support.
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
  /// A batch of differences `x_i - y`. The coordinates of `x_i` start at `x + i * stride`.
  struct Differences {
    const T* x;
    Index stride;
    std::span<const T> y;
  };

  void evaluate_batch(const Differences& batch, std::span<T> values) const;
  void evaluate_in_lanes(const Differences& batch, std::span<T> values) const;
  void evaluate_in_scalars(const Differences& batch, std::span<T> values) const;
  void evaluate_values(const Differences& batch, std::span<T> values) const;
  void evaluate_terms(const Differences& batch, std::span<T> values) const;
  void evaluate_factors(const Differences& batch, std::span<T> values) const;
  /// `D^j phi(r)` for the range of `j` that the terms use.
  void radial_parts(const T& r, std::span<T> parts) const;

  Kernel<T> kernel_;
  DifferentialOperator<T> op_;
  int order_;
  std::vector<detail::RadialTerm<T>> terms_;
  /// The same function for multiword numbers, if `T` and the kernel allow.
  std::shared_ptr<const detail::LaneDerivative> lanes_;
  /// For a tensor product: for each term of the operator, a derivative per axis.
  std::vector<std::vector<KernelDerivative>> factors_;
};

}  // namespace radialis
