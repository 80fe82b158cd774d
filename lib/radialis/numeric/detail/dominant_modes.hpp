#pragma once

#include "radialis/numeric/condition.hpp"

namespace radialis::detail {

/// Eigenvalues `real + i imaginary`, by falling modulus. The two columns of a conjugate pair hold
/// the real and the imaginary part of the first one's vector.
template <Real T>
struct Modes {
  Vector<T> real;
  Vector<T> imaginary;
  Matrix<T> vectors;
};

/// The `count` eigenvalues of largest modulus of a real operator of that `size`, and one more
/// rather than half a pair. Throws `NumericalFailure` if they do not converge.
///
/// It is subspace iteration, which unlike Arnoldi's method cannot miss a copy of a multiple
/// eigenvalue. In `double` it starts from the vectors that Spectra's Arnoldi method finds.
template <Real T>
Modes<T> dominant_modes(const LinearMap<T>& a, Index size, Index count);

/// Those vectors, or as many as converged.
Matrix<double> arnoldi_vectors(const LinearMap<double>& a, Index size, Index count);

}  // namespace radialis::detail
