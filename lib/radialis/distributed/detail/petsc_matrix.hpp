#pragma once

#include "radialis/distributed/detail/petsc.hpp"
#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::distributed::detail {

/// The square matrix of the ranks' `rows`, one after another. It frees them as it goes.
Owned<Mat> petsc_matrix(radialis::detail::SparseRows<double> rows);

/// `a x`, for this rank's entries of `x`.
Vector<double> multiplied(Mat a, const Vector<double>& x);

/// The `MapFactory` of the ranks.
radialis::detail::SparseMap<double> petsc_map(radialis::detail::SparseRows<double> rows);

}  // namespace radialis::distributed::detail
