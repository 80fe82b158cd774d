#pragma once

#include "radialis/certify/dense.hpp"
#include "support/checks.hpp"
#include "topics.hpp"

namespace radialis::certify {

using proofs::edge_power;
using proofs::scattered_nodes;
using proofs::operator""_q;

/// A fraction with numerator from -9 to 9 and denominator from 1 to 7.
inline Rational random_fraction(Random& random) {
  const Rational numerator = random.below(19) - 9;
  return numerator / (random.below(7) + 1);
}

inline RationalMatrix random_fractions(int rows, int columns, Random& random) {
  return RationalMatrix(rows, columns, [&](int, int) { return random_fraction(random); });
}

inline double relative_width(const Ball& x) {
  return to_real<double>((x.upper() - x.lower()) / abs(x.upper()));
}

}  // namespace radialis::certify
