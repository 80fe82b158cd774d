#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "radialis/numeric/scalar.hpp"

namespace radialis {

/// What theory says about a radial function `phi`.
struct KernelProperties {
  static constexpr int kUnlimited = std::numeric_limits<int>::max();

  /// The specification without its scale, such as `polyharmonic:power=3`.
  std::string name;
  /// The order `m` of conditional positive definiteness: polynomials of degree `m - 1` make
  /// interpolation well-posed. 0 means positive definite.
  int order = 0;
  /// The highest dimension in which that holds; 0 for none.
  int max_dimension = kUnlimited;
  /// The largest `k` for which `phi(|x|)` is `C^k` at the origin.
  int smoothness = kUnlimited;
  /// Whether `phi` vanishes from `r = 1` on.
  bool compact = false;
};

template <Real T>
class Kernel;

/// A radial function of unit scale. It supplies `D^j phi` with `D = (1/r) d/dr`, from which every
/// Cartesian derivative follows (`KernelDerivative`). Its members are called concurrently.
template <Real T>
class RadialFunction {
 public:
  explicit RadialFunction(KernelProperties properties) : properties_(std::move(properties)) {}
  virtual ~RadialFunction() = default;

  [[nodiscard]] const KernelProperties& properties() const { return properties_; }

  /// `D^j phi(r)` for `r >= 0`. At `r = 0` this is the limit, and `2j <= smoothness`. Throws
  /// `InvalidInput` at any other `r` where `phi` is not `C^j`.
  [[nodiscard]] virtual T derivative(int j, const T& r) const = 0;

  /// Sets `values[i] = D^(first + i) phi(r)`, for `r > 0`. Override it where they share work.
  virtual void derivatives(int first, const T& r, std::span<T> values) const {
    for (T& value : values) value = derivative(first++, r);
  }

  /// Replaces each `r^2` by `phi(r)`. Override it where a batch is faster than its entries.
  virtual void values_of_squares(std::span<T> squares) const {
    for (T& entry : squares) entry = derivative(0, sqrt(entry));
  }

  /// The `p` of a polyharmonic function, whose interpolants do not depend on the scale.
  [[nodiscard]] virtual std::optional<T> polyharmonic_power() const { return std::nullopt; }

  /// The transform that `radial_fourier_transform` defines, if it has a closed form.
  [[nodiscard]] virtual std::optional<T> fourier_transform(int /*dimension*/,
                                                           const T& /*omega*/) const {
    return std::nullopt;
  }

  /// Empty, except for a `tensor_product`. That is not radial: it has a kernel per axis in place of
  /// `D^j phi`.
  [[nodiscard]] virtual std::span<const Kernel<T>> factors() const { return {}; }

 private:
  KernelProperties properties_;
};

/// The kernel `Phi(x) = phi(|x| / scale)`: a value that is cheap to copy.
template <Real T>
class Kernel {
 public:
  explicit Kernel(std::shared_ptr<const RadialFunction<T>> function, const T& scale = 1);

  [[nodiscard]] const RadialFunction<T>& function() const { return *function_; }
  [[nodiscard]] const KernelProperties& properties() const { return function_->properties(); }
  [[nodiscard]] const T& scale() const { return scale_; }

  /// The same function at another scale.
  [[nodiscard]] Kernel with_scale(const T& scale) const;

  /// The least polynomial degree that makes interpolation well-posed; -1 for none.
  [[nodiscard]] int least_degree() const { return properties().order - 1; }

  /// `phi(r / scale)`.
  T operator()(const T& r) const { return derivative(0, r); }

  /// `D^j` of `phi(r / scale)`. Throws `InvalidInput` if `r` is negative or the derivative does not
  /// exist there, and `NumericalFailure` if it overflows.
  [[nodiscard]] T derivative(int j, const T& r) const;

  /// Throws `InvalidInput` unless the kernel is `C^order` at the origin.
  void require_smoothness(int order) const;

  /// Warns if theory does not promise a solvable system in this dimension and with this degree.
  void warn_if_unsuited(int dimension, int degree) const;

 private:
  std::shared_ptr<const RadialFunction<T>> function_;
  T scale_;
};

}  // namespace radialis
