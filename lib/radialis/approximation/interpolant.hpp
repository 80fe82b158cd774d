#pragma once

#include <optional>

#include "radialis/approximation/gram_system.hpp"
#include "radialis/kernels/polyharmonic.hpp"

namespace radialis {

template <Real T>
struct InterpolantOptions {
  Kernel<T> kernel = thin_plate<T>();
  /// Of the polynomials; -1 for none. By default the least that the kernel needs.
  std::optional<int> degree;
  /// Added to the diagonal of the kernel block.
  T smoothing = 0;
};

/// The global interpolant of `GramSystem`, to values or to any other functionals. It takes
/// `O(n^3)` time and `O(n^2)` memory, and warns if few digits are left.
template <Real T>
class Interpolant {
 public:
  /// `values` has a row per functional. Its columns share one factorisation.
  Interpolant(const Functionals<T>& data, const Matrix<T>& values,
              const InterpolantOptions<T>& options = {});

  /// `s(x)`, for the first column of values.
  T operator()(const Point<T>& x) const;

  /// `(L s)(x)`: a row per point, a column per column of values.
  [[nodiscard]] Matrix<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

  [[nodiscard]] const GramSystem<T>& system() const { return system_; }

 private:
  GramSystem<T> system_;
  Matrix<T> coefficients_;
};

/// The system for these options, with the warnings that a user of it should see.
template <Real T>
GramSystem<T> global_system(const Functionals<T>& data, const InterpolantOptions<T>& options);

namespace detail {

/// The same with these polynomials, whatever the degree in the `options`.
template <Real T>
GramSystem<T> checked_system(PolynomialBasis polynomials, const Functionals<T>& data,
                             const InterpolantOptions<T>& options);

}  // namespace detail
}  // namespace radialis
