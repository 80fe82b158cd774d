#pragma once

#include "radialis/geometry/domain.hpp"

namespace radialis {

inline constexpr int kQuadratureDegree = 4;

/// Weights `w` with `sum_i w_i u(x_i)` near the integral of `u` over the domain: they integrate the
/// local interpolant of this `degree`, by Gauss rules on cells that follow the density of the
/// nodes.
///
/// On a box they are exact for the polynomials of that degree. Elsewhere the cells on the boundary
/// are sampled, which costs an error of second order, with a small constant. On the sphere the
/// cells are those of a cube's faces, seen from the centre, and the weights sum to `4 pi`. On
/// uneven nodes some may be negative.
template <Real T>
Vector<T> quadrature_weights(const Domain<T>& domain, const DomainNodes<T>& nodes,
                             int degree = kQuadratureDegree);

}  // namespace radialis
