#pragma once

#include "radialis/certify/dense.hpp"

namespace radialis::certify::detail {

/// A matrix in Arb's form.
struct ArbMatrix {
  ArbMatrix(int rows, int columns) { arb_mat_init(value, rows, columns); }
  explicit ArbMatrix(const BallMatrix& a) : ArbMatrix(a.rows(), a.columns()) {
    for (int i = 0; i < a.rows(); ++i) {
      for (int j = 0; j < a.columns(); ++j) arb_set(arb_mat_entry(value, i, j), a(i, j).get());
    }
  }
  ArbMatrix(const ArbMatrix&) = delete;
  ~ArbMatrix() { arb_mat_clear(value); }

  [[nodiscard]] BallMatrix dense() const {
    return BallMatrix(value->r, value->c,
                      [&](int i, int j) { return Ball(arb_mat_entry(value, i, j)); });
  }

  arb_mat_t value;
};

// A `Ball` is laid out as its `arb_struct`, so Arb can stride through an array of them in place.
static_assert(sizeof(Ball) == sizeof(arb_struct) && std::is_standard_layout_v<Ball>);

/// The sum of `a[k] b[k]` over `k < count`.
inline Ball dot(const Ball* a, const Ball* b, Index count) {
  Ball sum;
  if (count > 0) arb_dot(sum.get(), nullptr, 0, a->get(), 1, b->get(), 1, count, working_bits());
  return sum;
}

/// The exact midpoint of `x`.
inline Ball midpoint(Ball x) {
  mag_zero(arb_radref(x.get()));
  return x;
}

/// The radius of `x`, as an exact number.
inline Ball radius(const Ball& x) {
  Ball r;
  arb_get_rad_arb(r.get(), x.get());
  return r;
}

/// `2^exponent x`.
inline Ball scaled_by_two(Ball x, slong exponent) {
  arb_mul_2exp_si(x.get(), x.get(), exponent);
  return x;
}

/// An exact bound on the moduli of `count` balls; not finite unless they all are.
inline Ball largest_modulus(const Ball* x, Index count) {
  Ball largest;
  _arb_vec_get_mag(arb_radref(largest.get()), x->get(), count);
  return radius(largest);
}

/// An `e` with `|x| < 2^e` for the midpoint, and within an `int`. Up to that range it is the least.
inline int exponent_of(const Ball& x) {
  constexpr slong kLimit = 1 << 30;
  return static_cast<int>(
      std::clamp(arf_abs_bound_lt_2exp_si(arb_midref(x.get())), -kLimit, kLimit));
}

}  // namespace radialis::certify::detail
