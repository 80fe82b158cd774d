#pragma once

#include "radialis/certify/jet.hpp"
#include "topics.hpp"

// Exact solutions, and their derivatives at a point.
namespace radialis::certify::proofs {

using Jets = std::vector<Jet>;
/// A function of space and then, if it has one, of time.
using Field = std::function<Jet(const Jets&)>;

inline Jets jets_along(const ExactPoint& x, int axis) {
  Jets jets(x.begin(), x.end());
  jets[axis] = Jet::variable(x[axis], 3);
  return jets;
}

inline Ball value(const Field& f, const ExactPoint& x) {
  return f(jets_along(x, 0))[0];
}

inline Ball slope(const Field& f, const ExactPoint& x, int axis) {
  return f(jets_along(x, axis))[1];
}

inline Ball laplacian(const Field& f, const ExactPoint& x, int dimension) {
  Ball sum;
  for (int axis = 0; axis < dimension; ++axis) sum += 2 * f(jets_along(x, axis))[2];
  return sum;
}

inline Jet square(const Jet& x) {
  return x * x;
}

/// Adds the claims on the solutions of linear elasticity.
void add_elasticity(Claims& claims);

}  // namespace radialis::certify::proofs
