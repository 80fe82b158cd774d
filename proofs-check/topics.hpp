#pragma once

#include "check.hpp"
#include "radialis/certify/lagrange_basis.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis::certify::proofs {

Claims wendland_claims();
Claims missing_wendland_claims();
Claims convolution_claims();
Claims global_kernel_claims();
Claims interpolation_claims();
Claims stability_claims();
Claims stencil_claims();
Claims least_squares_claims();
Claims transport_claims();
Claims scheme_claims();
Claims solution_claims();

/// Adds the claim that the kernel is positive definite in `dimension`, and the false one, which it
/// returns, that it is so in the next. They are swept over a `family`, unless that is empty.
Claim& add_definiteness(Claims& claims, const std::string& prefix, const std::string& name,
                        const std::string& spec, int dimension, const std::string& family);

using Polynomial = RationalPolynomial;
using enum Form;
using enum Verdict;

/// `(1 - r)^exponent`.
inline Polynomial edge_power(int exponent) {
  return Polynomial{1, -1}.power(exponent);
}

/// The largest `k` for which `p(|x|)` is `C^k` at 0, for a `p` that is not even: `|x|^n` is
/// `C^(n-1)` and no more if `n` is odd.
inline int smoothness_at_origin(const Polynomial& p) {
  int odd = 1;
  while (odd < p.degree() && p.coefficient(odd) == 0) odd += 2;
  return odd - 1;
}

/// Points of the unit cube with three decimals, the same on every platform.
inline ExactNodes scattered_nodes(int count, int dimension, std::uint64_t seed) {
  Random random(seed);
  ExactNodes nodes(count, ExactPoint(dimension));
  for (ExactPoint& x : nodes) {
    for (Rational& coordinate : x) coordinate = Rational(random.below(1001)) / 1000;
  }
  return nodes;
}

inline ExactNodes corners_and_centre() {
  return {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0.5_q, 0.5_q}};
}

/// The integer points of `[low, high]^2`.
inline ExactNodes square_grid(int low, int high) {
  ExactNodes nodes;
  for (int i = low; i <= high; ++i) {
    for (int j = low; j <= high; ++j) nodes.push_back({i, j});
  }
  return nodes;
}

inline ExactNodes scaled(ExactNodes nodes, const Rational& factor) {
  for (ExactPoint& x : nodes) {
    for (Rational& coordinate : x) coordinate *= factor;
  }
  return nodes;
}

inline LagrangeBasis thin_plate_basis(ExactNodes nodes) {
  return {BallKernel("thin-plate"), std::move(nodes), 1};
}

/// The `count` points of the integer grid nearest to `(0.3, 0.2)`, seen from there.
inline ExactNodes departure_stencil(int count) {
  ExactNodes nodes = square_grid(-6, 6);
  for (ExactPoint& x : nodes) x = {x[0] - 0.3_q, x[1] - 0.2_q};
  const auto distance = [](const ExactPoint& x) { return squared_distance(x, {0, 0}); };
  std::ranges::sort(nodes, [&](const ExactPoint& x, const ExactPoint& y) {
    return distance(x) != distance(y) ? distance(x) < distance(y) : x < y;
  });
  require(distance(nodes.at(count - 1)) < distance(nodes.at(count)),
          "the {} nearest nodes are not unique", count);
  nodes.resize(count);
  return nodes;
}

}  // namespace radialis::certify::proofs
