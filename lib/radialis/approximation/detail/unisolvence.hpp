#pragma once

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/qr.hpp"

namespace radialis::detail {

/// The monomials of `degree`. Throws `NotUnisolvent` if they outnumber the nodes.
inline PolynomialBasis basis_for(Index nodes, int dimension, int degree) {
  require_enough_nodes(nodes, dimension, degree, "nodes");
  return {dimension, degree};
}

/// The same check for a given `basis`.
inline PolynomialBasis fitting(PolynomialBasis basis, Index nodes) {
  require<NotUnisolvent>(
      nodes >= std::max<Index>(basis.size(), 1),
      "{} nodes are too few for polynomials of degree {}: at least {} are needed", nodes,
      basis.degree(), std::max<Index>(basis.size(), 1));
  return basis;
}

/// Whether functionals determine the polynomials, given their `[lambda_i p_k]` in a unit frame.
template <Real T>
bool is_unisolvent(const Qr<T>& monomials) {
  // Rounding moves nodes off a line by more than epsilon if they lie far from the origin.
  return square(monomials.condition()) * epsilon<T>() < 1;
}

/// Throws `NotUnisolvent` if they do not, and says how the nodes lie.
template <Real T>
void require_unisolvent(const Qr<T>& monomials, const PolynomialBasis& basis) {
  if (is_unisolvent(monomials)) return;
  const int dimension = basis.dimension();
  const int degree = basis.degree();
  std::string place = "on or near the zeros of one, or the precision is too low for the degree";
  if (degree == 0) place = "under derivatives alone";
  if (degree == 1) {
    place = dimension == 1   ? "at one point"
            : dimension == 2 ? "on a line"
            : dimension == 3 ? "in a plane"
                             : "in a hyperplane";
  }
  throw NotUnisolvent(
      fmt::format("the nodes are not unisolvent: they do not determine a {}polynomial of degree "
                  "{}, as they lie {}. Add nodes or lower the degree",
                  degree == 1 ? "linear " : "", degree, place));
}

}  // namespace radialis::detail
