#pragma once

#include <numeric>
#include <vector>

#include "radialis/numeric/matrix.hpp"

namespace radialis {

/// The exponents `alpha` of a monomial `x^alpha` or a derivative `d^alpha`. Entries past the end
/// are zero, so `{}` is the value and `{0, 1}` is `d/dy` in any dimension from 2.
using MultiIndex = std::vector<int>;

/// `|alpha|`.
inline int total_degree(const MultiIndex& alpha) {
  return std::accumulate(alpha.begin(), alpha.end(), 0);
}

/// `L = sum c_alpha d^alpha` with constant coefficients. Operators add, scale and compose:
///
///     using Op = DifferentialOperator<double>;
///     const Op heat = Op::identity() - 0.01 * Op::laplacian(2);
template <Real T>
class DifferentialOperator {
 public:
  struct Term {
    MultiIndex alpha;  ///< Without trailing zeros.
    T coefficient;
    bool operator==(const Term&) const = default;
  };

  /// The zero operator.
  DifferentialOperator() = default;

  static DifferentialOperator identity();
  static DifferentialOperator partial(MultiIndex alpha);
  /// `d^order / dx_axis^order`, with axes counted from 0.
  static DifferentialOperator along(int axis, int order = 1);
  /// `direction . grad`.
  static DifferentialOperator directional(const Vector<T>& direction);
  static DifferentialOperator laplacian(int dimension);

  /// Ordered by `alpha`; no coefficient is zero.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }

  /// The largest `|alpha|`.
  [[nodiscard]] int order() const;

  /// Throws `InvalidInput` if a derivative is along an axis that `dimension` lacks.
  void require_dimension(int dimension) const;

  /// The formal adjoint `sum (-1)^|alpha| c_alpha d^alpha`. Applied to `x` in `Phi(x - y)`, it does
  /// what `L` does to `y`.
  [[nodiscard]] DifferentialOperator adjoint() const;

  /// `L` in the coordinates `x / length`: `sum c_alpha length^-|alpha| d^alpha`.
  [[nodiscard]] DifferentialOperator in_units_of(const T& length) const;

  DifferentialOperator operator+(const DifferentialOperator& other) const;
  DifferentialOperator operator-(const DifferentialOperator& other) const;
  DifferentialOperator operator-() const;
  DifferentialOperator operator*(const DifferentialOperator& other) const;
  DifferentialOperator operator*(const T& factor) const;
  friend DifferentialOperator operator*(const T& factor, const DifferentialOperator& op) {
    return op * factor;
  }
  bool operator==(const DifferentialOperator&) const = default;

 private:
  void add(MultiIndex alpha, const T& coefficient);

  std::vector<Term> terms_;
};

}  // namespace radialis
