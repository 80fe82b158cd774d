#pragma once

#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly.h>

#include <type_traits>
#include <utility>

#include "radialis/certify/detail/arb.hpp"
#include "radialis/kernels/rational_polynomial.hpp"

namespace radialis::certify::detail {

/// Owns one of FLINT's or Arb's structures.
template <class Struct, void (*Init)(Struct*), void (*Clear)(Struct*)>
requires std::is_trivial_v<Struct>
class Handle {
 public:
  Handle() { Init(&value_); }
  Handle(Handle&& other) noexcept : Handle() { std::swap(value_, other.value_); }
  Handle& operator=(Handle&& other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Handle() { Clear(&value_); }

  [[nodiscard]] Struct* get() { return &value_; }
  [[nodiscard]] const Struct* get() const { return &value_; }

 private:
  Struct value_;
};

// FLINT's own are `static inline`, which a template argument in a header must not be.
inline void init_fraction(fmpq* x) {
  fmpq_init(x);
}

inline void clear_fraction(fmpq* x) {
  fmpq_clear(x);
}

inline void init_integer(fmpz* x) {
  fmpz_init(x);
}

inline void clear_integer(fmpz* x) {
  fmpz_clear(x);
}

using Fmpz = Handle<fmpz, init_integer, clear_integer>;
using Fmpq = Handle<fmpq, init_fraction, clear_fraction>;
using FmpqPoly = Handle<fmpq_poly_struct, fmpq_poly_init, fmpq_poly_clear>;
using FmpzPoly = Handle<fmpz_poly_struct, fmpz_poly_init, fmpz_poly_clear>;
using ArbPoly = Handle<arb_poly_struct, arb_poly_init, arb_poly_clear>;

inline void to_flint(fmpq* out, const Rational& x) {
  fmpq_set_mpq(out, x.backend().data());
}

inline Rational from_flint(const fmpq* x) {
  Rational out;
  fmpq_get_mpq(out.backend().data(), x);
  return out;
}

}  // namespace radialis::certify::detail
