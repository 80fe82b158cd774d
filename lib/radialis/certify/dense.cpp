#include "radialis/certify/dense.hpp"

#include <flint/fmpq_mat.h>

#include "radialis/certify/detail/arb_matrix.hpp"
#include "radialis/certify/detail/flint_handles.hpp"

namespace radialis::certify {
namespace {

using detail::ArbMatrix;

/// A matrix in FLINT's form.
struct FmpqMatrix {
  FmpqMatrix(int rows, int columns) { fmpq_mat_init(value, rows, columns); }
  explicit FmpqMatrix(const RationalMatrix& a) : FmpqMatrix(a.rows(), a.columns()) {
    for (int i = 0; i < a.rows(); ++i) {
      for (int j = 0; j < a.columns(); ++j) detail::to_flint(fmpq_mat_entry(value, i, j), a(i, j));
    }
  }
  FmpqMatrix(const FmpqMatrix&) = delete;
  ~FmpqMatrix() { fmpq_mat_clear(value); }

  [[nodiscard]] RationalMatrix dense() const {
    return RationalMatrix(value->r, value->c, [&](int i, int j) {
      return detail::from_flint(fmpq_mat_entry(value, i, j));
    });
  }

  fmpq_mat_t value;
};

template <Rigorous T>
void require_product(const Dense<T>& a, const Dense<T>& b) {
  require(a.columns() == b.rows(), "a {} by {} matrix does not fit one with {} rows", a.rows(),
          a.columns(), b.rows());
}

template <Rigorous T>
void require_system(const Dense<T>& a, const Dense<T>& b) {
  require(a.rows() == a.columns(), "the matrix is {} by {}, not square", a.rows(), a.columns());
  require_product(a, b);
}

}  // namespace

BallMatrix enclose(const RationalMatrix& a) {
  return BallMatrix(a.rows(), a.columns(), [&](int i, int j) { return Ball(a(i, j)); });
}

RationalMatrix operator*(const RationalMatrix& a, const RationalMatrix& b) {
  require_product(a, b);
  FmpqMatrix c(a.rows(), b.columns());
  fmpq_mat_mul(c.value, FmpqMatrix(a).value, FmpqMatrix(b).value);
  return c.dense();
}

BallMatrix operator*(const BallMatrix& a, const BallMatrix& b) {
  require_product(a, b);
  BallMatrix c(a.rows(), b.columns());
  if (a.columns() == 0) return c;
  for (int i = 0; i < c.rows(); ++i) {
    for (int j = 0; j < c.columns(); ++j) {
      arb_dot(c(i, j).get(), nullptr, 0, a(i, 0).get(), 1, b(0, j).get(), b.columns(), a.columns(),
              working_bits());
    }
  }
  return c;
}

Rational determinant(const RationalMatrix& a) {
  require_system(a, a);
  detail::Fmpq value;
  fmpq_mat_det(value.get(), FmpqMatrix(a).value);
  return detail::from_flint(value.get());
}

int rank(const RationalMatrix& a) {
  FmpqMatrix echelon(a.rows(), a.columns());
  return static_cast<int>(fmpq_mat_rref(echelon.value, FmpqMatrix(a).value));
}

std::optional<RationalMatrix> solve(const RationalMatrix& a, const RationalMatrix& b) {
  require_system(a, b);
  FmpqMatrix x(b.rows(), b.columns());
  if (fmpq_mat_solve_fraction_free(x.value, FmpqMatrix(a).value, FmpqMatrix(b).value) == 0) {
    return std::nullopt;
  }
  return x.dense();
}

std::optional<BallMatrix> solve(const BallMatrix& a, const BallMatrix& b) {
  require_system(a, b);
  require(b.columns() > 0, "a system needs a right-hand side");
  if (!std::ranges::all_of(a.entries(), &Ball::finite)) return std::nullopt;
  ArbMatrix x(b.rows(), b.columns());
  if (arb_mat_solve(x.value, ArbMatrix(a).value, ArbMatrix(b).value, working_bits()) == 0) {
    return std::nullopt;
  }
  return x.dense();
}

}  // namespace radialis::certify
