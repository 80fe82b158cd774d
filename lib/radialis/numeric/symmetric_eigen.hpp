#pragma once

#include "radialis/numeric/matrix.hpp"

namespace radialis {

/// The eigenvalues of a symmetric matrix, ascending, each to about `epsilon |A|_2`.
/// Only the lower triangle is read.
template <Real T>
Vector<T> symmetric_eigenvalues(Matrix<T> a);

}  // namespace radialis
