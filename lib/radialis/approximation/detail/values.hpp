#pragma once

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// Throws `InvalidInput` unless `values` has a row per node, a column, and finite entries.
template <Real T>
void require_values(const Matrix<T>& values, Index nodes) {
  require(values.rows() == nodes, "there are {} values for {} nodes", values.rows(), nodes);
  require(values.cols() > 0, "there is no column of values to interpolate");
  require(isfinite(max_norm(values)), "the data hold an infinite or NaN value");
}

}  // namespace radialis::detail
