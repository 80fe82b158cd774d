#pragma once

#include <optional>
#include <vector>

#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::certify {

/// The function that is `p` on `[0, end)` and zero beyond.
struct Truncated {
  RationalPolynomial p;
  Rational end = 1;
};

/// The kernel at unit scale as a sum of truncated polynomials, longest first, if it is one.
std::optional<std::vector<Truncated>> truncated_form(const KernelSpec& spec);

/// `P(r^2) L + Q(r^2) S`, with `S = sqrt(1 - r^2)` and `L = log(r / (1 + S))`.
struct LogarithmicForm {
  RationalPolynomial p;
  RationalPolynomial q;

  bool operator==(const LogarithmicForm&) const = default;
};

/// The integral from `r` to 1 of `t (1 - t)^mu (t^2 - r^2)^(n - 1/2)`, which is the missing
/// Wendland function for `alpha = n + 1/2` times `Gamma(alpha) 2^(alpha - 1)` (Zhu, equation 3.9).
LogarithmicForm missing_wendland_form(int mu, int n);

/// The `Q` for which Euclid's hat in the even dimension `d` is
/// `(2 / pi) (arccos r - r sqrt(1 - r^2) Q(r^2))`.
RationalPolynomial even_hat_form(int d);

/// The order `m` of conditional positive definiteness of a kernel of unbounded support: the least
/// for which `(-1)^m` times derivative `m` of `phi(sqrt s)` is completely monotone. Nothing for a
/// compactly supported kernel.
std::optional<int> monotonicity_order(const KernelSpec& spec);

Rational factorial(int n);
Rational binomial(int n, int k);
/// `x^n` for `n >= 0`.
Rational raised(const Rational& x, int n);
/// The least integer that is not below `x`. Throws `InvalidInput` unless it fits an `int`.
int ceiling(const Rational& x);

}  // namespace radialis::certify
